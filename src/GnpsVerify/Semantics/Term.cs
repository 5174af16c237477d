using System.Numerics;
using GnpsVerify.Numbers;

namespace GnpsVerify.Semantics;

internal enum Rounding
{
    Down,
    TowardZero,
}

/// <summary>
/// A typed expression over the design's slots. Its value is a raw integer within <see cref="Range"/>, with the fraction bits of
/// its <see cref="Type"/>. Only a <see cref="Round"/> or a <see cref="Wrap"/> loses bits, and real arithmetic passes both by.
/// A condition is one bit. Two terms are the same only by identity.
/// </summary>
internal abstract class Term
{
    public static readonly Constant True = new(NumberType.Bit, 1, null);

    private Term(NumberType type, ValueRange range, params ReadOnlySpan<Term?> operands)
    {
        (Type, Range, Bare, WidestValue) = (type, range, this, range.SignedWidth);
        foreach (var operand in operands)
            WidestValue = Math.Max(WidestValue, operand?.WidestValue ?? 0);
    }

    /// <summary>The type in which it is held or, for an exact result, the narrowest that holds its range.</summary>
    public NumberType Type { get; }

    public ValueRange Range { get; }

    // Each kind keeps its operands in fields of its own, which the evaluators reach more quickly than an array.
    public virtual ImmutableArray<Term> Operands => [];

    /// <summary>The signed width of the widest value in it or below it.</summary>
    public int WidestValue { get; private init; }

    /// <summary>As real arithmetic sees it: without the wires, roundings and wraps on top.</summary>
    public Term Bare { get; private init; }

    public Term Unwired => this is Wire wire ? wire.Value.Unwired : this;

    public IEnumerable<Term> Walk()
    {
        var pending = new Stack<Term>([this]);
        while (pending.TryPop(out var next))
        {
            yield return next;
            var operands = next.Operands;
            for (var index = operands.Length - 1; index >= 0; index--)
                pending.Push(operands[index]);
        }
    }

    public IEnumerable<int> Slots() => Walk().OfType<Read>().Select(read => read.Slot);

    private static ValueRange Only(BigInteger value) => new(value, value);

    /// <summary>In an unsigned encoding, a constant that is added may be negative.</summary>
    internal sealed class Constant(NumberType type, Quantity value, Expr? source) : Term(type, Only(value.Raw(type.Fraction)))
    {
        public double Real { get; } = value.Real;
        public BigInteger Raw { get; } = value.Raw(type.Fraction);

        /// <summary>What the model wrote.</summary>
        public Expr? Source => source;
    }

    internal sealed class Read(Signal signal, int slot) : Term(signal.Type, ValueRange.Of(signal.Type))
    {
        public Signal Signal { get; } = signal;
        public int Slot => slot;
    }

    /// <summary>A signal that shows another value. Its range is its type's, so that all instances of a module have the same terms.</summary>
    internal sealed class Wire : Term
    {
        public Wire(Signal signal, Term value)
            : base(signal.Type, ValueRange.Of(signal.Type), value) => (Signal, Value, Bare) = (signal, value, value.Bare);

        public Signal Signal { get; }
        public Term Value { get; }
        public override ImmutableArray<Term> Operands => [Value];
    }

    /// <summary>The exact sum of what a variable keeps in a step and what the fired rules add to it.</summary>
    internal sealed class Total(int fraction, ValueRange range) : Term(range.TypeWith(fraction), range);

    /// <summary>An exact result. One that need not end after its type's fraction bits, such as a quotient, stands under a <see cref="Round"/>.</summary>
    internal sealed class Operation(Operator @operator, Term first, Term? second, ExactShape shape)
        : Term(shape.Range.TypeWith(shape.Fraction), shape.Range, first, second)
    {
        public Operator Operator => @operator;
        public bool NeedsRounding { get; } = shape.NeedsRounding;
        public Term First { get; } = first;
        public Term? Second { get; } = second;
        public override ImmutableArray<Term> Operands => Second is null ? [First] : [First, Second];
    }

    /// <summary>Only real arithmetic has it.</summary>
    internal sealed class Call(NumberType type, MathFunction function, ImmutableArray<Term> arguments)
        : Term(type, ValueRange.Of(type), [.. arguments])
    {
        public MathFunction Function => function;
        public override ImmutableArray<Term> Operands => arguments;
    }

    /// <summary>The operand with another number of fraction bits.</summary>
    internal sealed class Round : Term
    {
        public Round(Term operand, int fraction, Rounding mode)
            : this(operand, fraction, operand.Range.Shifted(fraction - operand.Type.Fraction)) => Mode = mode;

        private Round(Term operand, int fraction, ValueRange range)
            : base(range.TypeWith(fraction), range, operand) =>
            (Operand, Shift, Bare) = (operand, fraction - operand.Type.Fraction, operand.Bare);

        public Term Operand { get; }
        public override ImmutableArray<Term> Operands => [Operand];
        public Rounding Mode { get; }

        /// <summary>The fraction bits that it adds, or drops if this is negative.</summary>
        public int Shift { get; }
    }

    /// <summary>The low bits of the operand, which has the type's fraction bits. Any change of value is an overflow.</summary>
    internal sealed class Wrap : Term
    {
        public Wrap(Term operand, NumberType type)
            : base(type, Fits(operand, type) ? operand.Range : ValueRange.Of(type), operand) =>
            (Operand, CanOverflow, Bare) = (operand, !Fits(operand, type), operand.Bare);

        public Term Operand { get; }
        public override ImmutableArray<Term> Operands => [Operand];
        public bool CanOverflow { get; }

        /// <summary>What is stored, before it is rounded: an operation, a total, or a value that is converted.</summary>
        public Term Source => Operand is Round round ? round.Operand : Operand;

        private static bool Fits(Term operand, NumberType type) => ValueRange.Of(type).Contains(operand.Range);
    }

    /// <summary>The conversion to one bit of logic.</summary>
    internal sealed class NotZero : Term
    {
        public NotZero(Term operand)
            : base(NumberType.Bit, ValueRange.Of(NumberType.Bit), operand) => (Operand, Bare) = (operand, operand.Bare);

        public Term Operand { get; }
        public override ImmutableArray<Term> Operands => [Operand];
    }

    internal sealed class Compare(Relation relation, Term left, Term right)
        : Term(NumberType.Bit, ValueRange.Of(NumberType.Bit), left, right)
    {
        public Relation Relation => relation;
        public Term Left { get; } = left;
        public Term Right { get; } = right;
        public override ImmutableArray<Term> Operands => [Left, Right];

        /// <summary>Its place in <see cref="Design.Comparisons"/>, or -1 outside the rules.</summary>
        public int Index { get; init; } = -1;

        /// <summary>The smallest step that its sides can take. They are at the boundary when they differ by less.</summary>
        public long Grain { get; init; } = 1;
    }

    internal sealed class Not(Term operand) : Term(NumberType.Bit, ValueRange.Of(NumberType.Bit), operand)
    {
        public Term Operand { get; } = operand;
        public override ImmutableArray<Term> Operands => [Operand];
    }

    /// <summary>The right side counts only where the left does not decide.</summary>
    internal sealed class Junction(bool isAnd, Term left, Term right) : Term(NumberType.Bit, ValueRange.Of(NumberType.Bit), left, right)
    {
        public bool IsAnd => isAnd;
        public Term Left { get; } = left;
        public Term Right { get; } = right;
        public override ImmutableArray<Term> Operands => [Left, Right];
    }
}
