using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Syntax.Expressions;

namespace GnpsVerify.Semantics;

/// <summary>With its aliases, sums and powers written out.</summary>
internal readonly record struct ExprSize(long Parts, int Depth);

/// <summary>An expression of one module, with its names resolved and its constant parts folded.</summary>
internal abstract record Expr(Excerpt At)
{
    public bool IsCondition => this is Truth or Compare or Not or Junction or Alias { Value.IsCondition: true };

    public virtual ImmutableArray<Expr> Operands => [];

    /// <summary>This expression and all within it. The parts of a folded constant are left out unless asked for.</summary>
    public IEnumerable<Expr> Walk(bool intoFolded = false)
    {
        var pending = new Stack<Expr>([this]);
        while (pending.TryPop(out var next))
        {
            yield return next;
            var unfolded = intoFolded ? (next as Constant)?.Unfolded ?? (next as Truth)?.Unfolded : null;
            var operands = unfolded is null ? next.Operands : [unfolded];
            for (var index = operands.Length - 1; index >= 0; index--)
                pending.Push(operands[index]);
        }
    }

    /// <summary>Also those that were folded into other values.</summary>
    public IEnumerable<NamedConstant> NamedConstants() =>
        Walk(intoFolded: true).OfType<Constant>().Select(part => part.Name).OfType<NamedConstant>();

    /// <summary>Notes that the shape of the model depends on this value; see <see cref="NamedConstant.IsShaping"/>.</summary>
    public void MarkAsShaping()
    {
        foreach (var constant in NamedConstants())
            constant.IsShaping = true;
    }

    /// <summary>The first read of each signal. A variable index may read any element.</summary>
    public IEnumerable<Read> NamesRead()
    {
        var arrays = new HashSet<SignalArray>();
        IEnumerable<Read> ReadsOf(Expr part) =>
            part switch
            {
                Read read => [read],
                Element { Array: var array } when arrays.Add(array) => array.Elements.Select(element => new Read(
                    new Excerpt(part.At.Scalar.WithText(element.Name)),
                    element
                )),
                _ => [],
            };
        return Walk().Where(part => part is Read or Element).SelectMany(ReadsOf).DistinctBy(read => read.Signal).ToList();
    }

    /// <summary>A signal may come several times.</summary>
    public IEnumerable<Signal> Reads()
    {
        var signals = new List<Signal>();
        HashSet<SignalArray>? arrays = null;
        void Visit(Expr part)
        {
            if (part is Read read)
                signals.Add(read.Signal);
            if (part is Element { Array: var array } && (arrays ??= []).Add(array))
                signals.AddRange(array.Elements);
            foreach (var operand in part.Operands)
                Visit(operand);
        }
        Visit(this);
        return signals;
    }

    /// <summary>A number. It has a <paramref name="Name"/> if it is a bare named constant, and <paramref name="Unfolded"/> if it was computed.</summary>
    internal sealed record Constant(Excerpt At, Quantity Value, NamedConstant? Name = null, Expr? Unfolded = null) : Expr(At)
    {
        /// <summary>For a bound or a length, on which the shape of the model then depends.</summary>
        public int AsShapingWhole()
        {
            MarkAsShaping();
            return double.IsInteger(Value.Real) && Value.Real is >= int.MinValue and <= int.MaxValue
                ? (int)Value.Real
                : throw new InputException(
                    Code.BadValue.At(At.Span),
                    $"'{At}' is {RealText.Shortest(Value.Real)}, which is not a whole number of up to 32 bits",
                    "To round a quotient down, write floor(a / b)."
                );
        }
    }

    internal sealed record Truth(Excerpt At, bool Value, Expr? Unfolded = null) : Expr(At);

    internal sealed record Read(Excerpt At, Signal Signal) : Expr(At)
    {
        /// <summary>It is the port of an alias of a condition, and so may stand for that condition as well as for 1 or 0.</summary>
        public bool ShowsCondition { get; init; }
    }

    internal sealed record Operation(Excerpt At, Operator Operator, Expr First, Expr? Second = null) : Expr(At)
    {
        public override ImmutableArray<Expr> Operands => Second is null ? [First] : [First, Second];
    }

    internal sealed record Call(Excerpt At, MathFunction Function, ImmutableArray<Expr> Arguments) : Expr(At)
    {
        public override ImmutableArray<Expr> Operands => Arguments;

        /// <summary>For a power that hardware can compute, the number of its factors.</summary>
        public int? Factors =>
            Function == MathFunction.Pow
            && Arguments[1] is Constant { Value.Real: >= 1 and <= Limits.HighestPower and var power }
            && double.IsInteger(power)
                ? (int)power
                : null;

        /// <summary>For a call of bits that hardware can compute, where the field lies.</summary>
        public (int Low, int Width)? Field =>
            Function == MathFunction.Bits
            && Arguments is [_, Constant { Value.Real: var high }, Constant { Value.Real: var low }]
            && Operators.IsCount(low)
            && Operators.IsCount(high - low)
            && high < Limits.ValueBits
                ? ((int)low, (int)(high - low) + 1)
                : null;
    }

    internal sealed record Select(Excerpt At, Expr Condition, Expr Then, Expr Otherwise) : Expr(At)
    {
        public override ImmutableArray<Expr> Operands => [Condition, Then, Otherwise];
    }

    /// <summary>A list's name. It has a value only in a <see cref="Lookup"/>.</summary>
    internal sealed record ListName(Excerpt At, NamedList List) : Expr(At);

    /// <summary>An entry of a list. It has an index for each of the list's <see cref="NamedList.Lengths"/>.</summary>
    internal sealed record Lookup(Excerpt At, NamedList List, ImmutableArray<Expr> Indexes) : Expr(At)
    {
        public override ImmutableArray<Expr> Operands => Indexes;

        /// <summary>Such as TAPS_3, if its indexes are constant.</summary>
        public string EntryName =>
            string.Join('_', Indexes.Cast<Constant>().Select(index => $"{(int)index.Value.Real}").Prepend(List.Name));
    }

    /// <summary>An array's name. It has a value only with an index.</summary>
    internal sealed record ArrayName(Excerpt At, SignalArray Array) : Expr(At);

    /// <summary>An element by a variable index. With a constant one it is a <see cref="Read"/>.</summary>
    internal sealed record Element(Excerpt At, SignalArray Array, Expr Index) : Expr(At)
    {
        public override ImmutableArray<Expr> Operands => [Index];
    }

    /// <summary>A use of an alias of an expression. All its uses have the very same <paramref name="Value"/>.</summary>
    internal sealed record Alias(Excerpt At, string Name, Expr Value, ExprSize Size) : Expr(At)
    {
        /// <summary>If it has a type, the wire that its value is fitted to before any use.</summary>
        public Signal? Stored { get; init; }

        public override ImmutableArray<Expr> Operands => [Value];
    }

    internal sealed record Compare(Excerpt At, Relation Relation, Expr Left, Expr Right) : Expr(At)
    {
        public override ImmutableArray<Expr> Operands => [Left, Right];
    }

    internal sealed record Not(Excerpt At, Expr Operand) : Expr(At)
    {
        public override ImmutableArray<Expr> Operands => [Operand];
    }

    internal sealed record Junction(Excerpt At, bool IsAnd, Expr Left, Expr Right) : Expr(At)
    {
        public override ImmutableArray<Expr> Operands => [Left, Right];
    }
}
