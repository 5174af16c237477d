using System.Numerics;
using GnpsVerify.Numbers;

namespace GnpsVerify.Semantics;

/// <summary>A list as hardware holds it. Its range includes the 0 that lies outside it.</summary>
internal sealed record Rom(NamedList List, NumberType Type, ValueRange Range, ImmutableArray<BigInteger> Entries);

/// <summary>
/// A typed expression over the design's slots. Its value is a raw integer within <see cref="Range"/>, with the fraction bits of
/// its <see cref="Type"/>. Only a <see cref="Round"/> or a <see cref="Fit"/> loses bits, and real arithmetic passes both by.
/// A condition is one bit. Two terms are the same only by identity.
/// </summary>
internal abstract class Term
{
    public static readonly Constant True = new(NumberType.Bit, 1, null);

    private Term(NumberType type, ValueRange range, params ImmutableArray<Term> operands)
    {
        (Type, Range, Operands) = (type, range, operands);
        Bare = this is Wire or Round or Fit or NotZero ? operands[0].Bare : this;
        WidestValue = range.SignedWidth;
        foreach (var operand in operands)
        {
            WidestValue = Math.Max(WidestValue, operand.WidestValue);
            Depth = Math.Max(Depth, operand.Depth + 1);
            TreeSize = (int)Math.Min(int.MaxValue, (long)TreeSize + (operand is Words ? 1 : operand.TreeSize));
        }
    }

    /// <summary>The type in which it is held or, for an exact result, the narrowest that holds its range.</summary>
    public NumberType Type { get; }

    public ValueRange Range { get; }

    // Each kind also keeps them in fields of its own, which the evaluators reach more quickly.
    public ImmutableArray<Term> Operands { get; }

    /// <summary>The signed width of the widest value in it or below it.</summary>
    public int WidestValue { get; }

    /// <summary>The number of its parts, if each were written out at every use.</summary>
    public int TreeSize { get; } = 1;

    /// <summary>The number of terms on the longest way down from it.</summary>
    public int Depth { get; }

    /// <summary>It is an alias that would be far larger written out. Whoever goes through terms must take such a one only once.</summary>
    public bool IsCostly { get; set; }

    /// <summary>It is costly, or a term is that lies between it and its <see cref="Bare"/> value.</summary>
    public bool WrapsCostly => IsCostly || (this != Bare && Operands[0].WrapsCostly);

    /// <summary>As real arithmetic sees it: without the wires, roundings and fits on top.</summary>
    public Term Bare { get; }

    public Term Unwired => this is Wire wire ? wire.Value.Unwired : this;

    /// <summary>Without the fraction bits that were added to line it up with another.</summary>
    public Term Unaligned => this is Round { CanLose: false } aligned ? aligned.Operand.Unaligned : this;

    /// <summary>A condition that is there only to have the value computed.</summary>
    public static Term Computing(Term value) => new Compare(Relation.Equal, value, new Constant(value.Type, 0, null));

    /// <summary>From the left, as far as they hold.</summary>
    public static Term All(ImmutableArray<Term> conditions)
    {
        var all = conditions.IsEmpty ? True : conditions[0];
        for (var index = 1; index < conditions.Length; index++)
            all = new Junction(true, all, conditions[index]);
        return all;
    }

    /// <summary>Without <paramref name="largeArrays"/>, the words of one that <see cref="Words.IsLarge"/> are left out.</summary>
    public IEnumerable<Term> Walk(bool largeArrays = true)
    {
        var pending = new Stack<Term>([this]);
        HashSet<Term>? taken = null;
        while (pending.TryPop(out var next))
        {
            if ((next.IsCostly || next is Words) && !(taken ??= []).Add(next))
                continue;
            yield return next;
            var operands = largeArrays || next is not Words { IsLarge: true } ? next.Operands : [];
            for (var index = operands.Length - 1; index >= 0; index--)
                pending.Push(operands[index]);
        }
    }

    /// <summary>The fits in it that are risks, also those of the connections that it reads.</summary>
    public IEnumerable<Fit> Risks() => Graphs.Reached([this], term => term.Operands).OfType<Fit>().Where(fit => fit.IsRisk);

    public IEnumerable<int> Slots(bool largeArrays = true) => Walk(largeArrays).OfType<Read>().Select(read => read.Slot);

    /// <summary>In an unsigned encoding, a constant that is added may be negative.</summary>
    internal sealed class Constant : Term
    {
        /// <summary>The range of one that <paramref name="mayBeOverridden"/> is that of its type.</summary>
        public Constant(NumberType type, Quantity value, Expr? source, bool mayBeOverridden = false)
            : this(type, value.Scaled(type.Fraction), mayBeOverridden) => (Real, Source) = (value.Real, source);

        private Constant(NumberType type, BigInteger raw, bool isAnyOfType)
            : base(type, isAnyOfType ? ValueRange.Of(type) : ValueRange.Only(raw)) => Raw = raw;

        public double Real { get; }

        public BigInteger Raw { get; }

        /// <summary>What the model wrote.</summary>
        public Expr? Source { get; }
    }

    internal sealed class Read(Signal signal, int slot) : Term(signal.Type, ValueRange.Of(signal.Type))
    {
        public Signal Signal { get; } = signal;
        public int Slot => slot;
    }

    /// <summary>A signal that shows another value. Its range is its type's, so that all instances of a module have the same terms.</summary>
    internal sealed class Wire(Signal signal, Term value) : Term(signal.Type, ValueRange.Of(signal.Type), value)
    {
        public Signal Signal { get; } = signal;
        public Term Value { get; } = value;
    }

    /// <summary>The exact sum of what a variable keeps in a step and what the fired rules add to it.</summary>
    internal sealed class Total(int fraction, ValueRange range) : Term(range.TypeWith(fraction), range);

    /// <summary>An exact result. One that need not end after its type's fraction bits, such as a quotient, stands under a <see cref="Round"/>.</summary>
    internal sealed class Operation(Operator @operator, Term first, Term? second, ExactShape shape)
        : Term(shape.Range.TypeWith(shape.Fraction), shape.Range, second is null ? [first] : [first, second])
    {
        public Operator Operator => @operator;
        public bool NeedsRounding { get; } = shape.Rounding is not null;
        public Term First { get; } = first;
        public Term? Second { get; } = second;

        /// <summary>For a quotient: the power of two by which that of the raw operands is scaled.</summary>
        public int Scale => Type.Fraction - First.Type.Fraction + Second!.Type.Fraction;
    }

    /// <summary>Real arithmetic calls the function. Hardware has it only if it is also given as operators on the same arguments.</summary>
    internal sealed class Call(NumberType type, MathFunction function, ImmutableArray<Term> arguments, Term? inHardware)
        : Term(inHardware?.Type ?? type, inHardware?.Range ?? ValueRange.Of(type), inHardware is null ? arguments : [inHardware])
    {
        public MathFunction Function => function;

        public ImmutableArray<Term> Arguments { get; } = arguments;

        public Term? InHardware { get; } = inHardware;
    }

    /// <summary>Only the arm that is taken counts. Both have the type's fraction bits.</summary>
    internal sealed class Select(NumberType type, Term condition, Term then, Term otherwise)
        : Term(type, then.Range.Union(otherwise.Range), condition, then, otherwise)
    {
        public Term Condition { get; } = condition;

        public Term Then { get; } = then;

        public Term Otherwise { get; } = otherwise;
    }

    /// <summary>An entry of a list, or 0 outside it. The index is a whole number.</summary>
    internal sealed class Lookup(Rom rom, Term index) : Term(rom.Type, rom.Range, index)
    {
        public Rom Rom { get; } = rom;

        public Term Index { get; } = index;
    }

    /// <summary>The values of an array. It has none of its own, and stands only under an <see cref="Element"/>.</summary>
    internal sealed class Words(SignalArray array, ImmutableArray<Term> words) : Term(words[0].Type, ValueRange.Of(words[0].Type), words)
    {
        private const int MostToFollow = 256;

        public SignalArray Array => array;

        /// <summary>The slot of the first, if each is the next slot as it stands.</summary>
        public int? FirstSlot { get; } =
            words[0].Unwired is Read { Slot: var first }
            && words.Index().All(word => (word.Item.Unwired as Read)?.Slot == first + word.Index)
                ? first
                : null;

        /// <summary>An analysis takes such words to be any value of their type, since to follow each would take too long.</summary>
        public bool IsLarge => FirstSlot is not null && Operands.Length > MostToFollow;
    }

    /// <summary>The word at a whole index, or 0 outside the array. Only that word counts.</summary>
    internal sealed class Element(Words words, Term index) : Term(words.Type, words.Range, index, words)
    {
        public Words Source { get; } = words;

        public Term Index { get; } = index;

        /// <summary>-1 outside the array.</summary>
        public int PlaceOf(BigInteger value) => value >= 0 && value < Source.Operands.Length ? (int)value : -1;

        public Term? At(BigInteger value) => PlaceOf(value) is >= 0 and var place ? Source.Operands[place] : null;
    }

    /// <summary>The operand with another number of fraction bits. Its range is the operand's, rounded alike.</summary>
    internal sealed class Round(Term operand, int fraction, Rounding mode, ValueRange range)
        : Term(range.TypeWith(fraction), range, operand)
    {
        public Term Operand { get; } = operand;
        public Rounding Mode => mode;

        /// <summary>The fraction bits that it adds, or drops if this is negative.</summary>
        public int Shift { get; } = fraction - operand.Type.Fraction;

        /// <summary>False if it only adds bits.</summary>
        public bool CanLose => Shift < 0 || Operand is Operation { NeedsRounding: true };
    }

    /// <summary>
    /// The operand, which has the type's fraction bits, made to fit the type: its low bits, or the nearest value if it
    /// <see cref="Saturates"/>. Any change of value is an overflow.
    /// </summary>
    internal sealed class Fit : Term
    {
        public Fit(Term operand, NumberType type, bool saturates = false)
            : this(operand, type, !ValueRange.Of(type).Contains(operand.Range), saturates) { }

        private Fit(Term operand, NumberType type, bool canOverflow, bool saturates)
            : base(type, canOverflow ? ValueRange.Of(type) : operand.Range, operand) =>
            (Operand, CanOverflow, Saturates) = (operand, canOverflow, canOverflow && saturates);

        public Term Operand { get; }

        public bool CanOverflow { get; }

        public bool Saturates { get; }

        /// <summary>The type asks for its wrap or its saturation, so the reports do not count that as an overflow.</summary>
        public bool IsMeant { get; init; }

        /// <summary>It can overflow, and that is not meant.</summary>
        public bool IsRisk => CanOverflow && !IsMeant;

        /// <summary>The alias whose type this is, if it is one's.</summary>
        public Signal? Alias { get; init; }

        /// <summary>What is stored, before it is rounded: an operation, a total, or a value that is converted.</summary>
        public Term Source
        {
            get => field ?? (Operand is Round round ? round.Operand : Operand);
            init;
        }
    }

    /// <summary>The conversion to one bit of logic.</summary>
    internal sealed class NotZero(Term operand) : Term(NumberType.Bit, ValueRange.Of(NumberType.Bit), operand)
    {
        public Term Operand { get; } = operand;
    }

    internal sealed class Compare(Relation relation, Term left, Term right)
        : Term(NumberType.Bit, ValueRange.Of(NumberType.Bit), left, right)
    {
        public Relation Relation => relation;
        public Term Left { get; } = left;
        public Term Right { get; } = right;

        /// <summary>Its place in <see cref="Design.Comparisons"/>, or -1 outside the rules.</summary>
        public int Index { get; init; } = -1;

        /// <summary>The smallest step that its sides can take. They are at the boundary when they differ by less.</summary>
        public long Grain { get; init; } = 1;
    }

    internal sealed class Not(Term operand) : Term(NumberType.Bit, ValueRange.Of(NumberType.Bit), operand)
    {
        public Term Operand { get; } = operand;
    }

    /// <summary>The right side counts only where the left does not decide.</summary>
    internal sealed class Junction(bool isAnd, Term left, Term right) : Term(NumberType.Bit, ValueRange.Of(NumberType.Bit), left, right)
    {
        public bool IsAnd => isAnd;
        public Term Left { get; } = left;
        public Term Right { get; } = right;
    }
}
