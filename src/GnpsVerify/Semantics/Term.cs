using GnpsVerify.Numbers;

namespace GnpsVerify.Semantics;

/// <summary>
/// An expression of the whole design, over its slots, with every conversion spelled out. It serves both arithmetics:
/// real arithmetic ignores the types. A condition has the type of one bit.
/// </summary>
internal abstract record Term(NumberType Type)
{
    public static readonly Constant True = new(NumberType.Bit, 1, 1);

    public virtual IEnumerable<Term> Operands => [];

    public IEnumerable<Term> Walk()
    {
        var pending = new Stack<Term>([this]);
        while (pending.TryPop(out var next))
        {
            yield return next;
            foreach (var operand in next.Operands.Reverse())
                pending.Push(operand);
        }
    }

    public IEnumerable<int> Slots() => Walk().OfType<Read>().Select(read => read.Slot);

    public Term As(NumberType type) => type == Type ? this : new Convert(type, this);

    /// <summary><paramref name="Raw"/> is not wrapped, so it is negative where an unsigned encoding subtracts.</summary>
    internal sealed record Constant(NumberType Type, double Real, Int128 Raw) : Term(Type)
    {
        public Constant(NumberType type, Quantity value)
            : this(type, value.Real, value.Raw(type.Fraction)) { }
    }

    internal sealed record Read(NumberType Type, int Slot) : Term(Type);

    internal sealed record Convert(NumberType Type, Term Operand) : Term(Type)
    {
        public override IEnumerable<Term> Operands => [Operand];
    }

    internal sealed record Negate(Term Operand) : Term(Operand.Type)
    {
        public override IEnumerable<Term> Operands => [Operand];
    }

    /// <summary>The constant of a product is always on the right.</summary>
    internal sealed record Binary(Arithmetic Operation, Term Left, Term Right) : Term(Left.Type)
    {
        public override IEnumerable<Term> Operands => [Left, Right];
    }

    internal sealed record Call(NumberType Type, MathFunction Function, ImmutableArray<Term> Arguments) : Term(Type)
    {
        public override IEnumerable<Term> Operands => Arguments;
    }

    /// <summary><paramref name="Index"/> is its place in <see cref="Design.Comparisons"/>, or -1 outside the rules.</summary>
    internal sealed record Compare(Relation Relation, Term Left, Term Right, int Index) : Term(NumberType.Bit)
    {
        public override IEnumerable<Term> Operands => [Left, Right];
    }

    internal sealed record Not(Term Operand) : Term(NumberType.Bit)
    {
        public override IEnumerable<Term> Operands => [Operand];
    }

    internal sealed record Junction(bool IsAnd, Term Left, Term Right) : Term(NumberType.Bit)
    {
        public override IEnumerable<Term> Operands => [Left, Right];
    }
}
