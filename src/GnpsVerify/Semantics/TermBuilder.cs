using System.Diagnostics;
using System.Numerics;
using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Syntax.Expressions;

namespace GnpsVerify.Semantics;

/// <summary>Types the expressions of one instance. The comparisons of its rules are added to <paramref name="comparisons"/>.</summary>
internal sealed class TermBuilder(Scope scope, Typing typing, Func<Signal, Term> read, List<Comparison>? comparisons = null)
{
    private const int SmallAlias = 64;
    private const int MostRepetition = 3;

    private const int CoarsestGrain = 60;
    private const int LongestRun = 32;

    private readonly NumberType _encoding = typing.Arithmetic.Encoding;
    private readonly Dictionary<Expr, Term> _shared = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<ConstantKey, Term> _constants = [];
    private readonly Dictionary<NamedList, Rom> _roms = [];
    private readonly Dictionary<Signal, Term> _typedAliases = [];
    private readonly Dictionary<SignalArray, Term.Words> _words = [];

    /// <summary>The expressions whose values need more bits than hardware may have. Their terms serve real arithmetic only.</summary>
    public List<Diagnostic> TooWide { get; } = [];

    /// <summary>The terms that aliases stand for.</summary>
    public Dictionary<Term, string> Aliases { get; } = [];

    /// <summary>The same term each time. So the condition of an 'if', or an alias, counts once for coverage.</summary>
    public Term Shared(Expr expr)
    {
        if (!_shared.TryGetValue(expr, out var term))
            _shared[expr] = term = expr is Expr.Not not ? new Term.Not(Shared(not.Operand)) : Build(expr);
        return term;
    }

    public Term Build(Expr expr) =>
        expr switch
        {
            Expr.Constant constant => Constant(constant),
            Expr.Read name => typing.Operand(read(name.Signal)),
            // The constant of a product always goes on the right.
            Expr.Operation(_, Operator.Multiply, Expr.Constant factor, { } other) => Apply(
                expr,
                Operator.Multiply,
                Build(other),
                Build(factor)
            ),
            Expr.Operation(_, var @operator, var value, Expr.Constant count) when @operator.TakesCount() => Apply(
                expr,
                @operator,
                Build(value),
                Count(count)
            ),
            Expr.Operation operation => Apply(
                expr,
                operation.Operator,
                Build(operation.First),
                operation.Second is { } second ? Build(second) : null
            ),
            Expr.Compare compare => Compare(compare),
            Expr.Junction junction => new Term.Junction(junction.IsAnd, Build(junction.Left), Build(junction.Right)),
            Expr.Not not => new Term.Not(Build(not.Operand)),
            Expr.Truth truth => new Term.Constant(NumberType.Bit, truth.Value ? 1 : 0, truth),
            Expr.Call call => Call(call),
            Expr.Select select => Limited(expr.At, typing.Select(Build(select.Condition), Build(select.Then), Build(select.Otherwise))),
            Expr.Lookup lookup => Limited(expr.At, new Term.Lookup(RomOf(lookup.List), PlaceOf(lookup))),
            Expr.Element element => typing.Operand(Element(element)),
            Expr.Alias alias => Alias(alias),
            _ => throw new UnreachableException(),
        };

    /// <summary>An alias that is an output, as its wire holds it.</summary>
    public Term Shown(Signal wire, Expr.Alias alias) => typing.Store(Build(alias), wire);

    /// <summary>In the array's own type.</summary>
    public Term.Element Element(Expr.Element element)
    {
        var words = _words.GetOrAdd(element.Array, () => new Term.Words(element.Array, [.. element.Array.Elements.Select(read)]));
        return new Term.Element(words, typing.Floor(Build(element.Index)));
    }

    /// <summary>Notes a value that is too wide, and gives a narrow one in its place, so that the ranges stop growing.</summary>
    public Term Limited(Excerpt at, Term value)
    {
        if (!typing.Arithmetic.IsExact)
            return value;
        var width = value.Operands.Append(value).Max(WidthOf);
        if (width <= Limits.ValueBits)
            return value;
        TooWide.Add(
            new Diagnostic(
                Severity.HardwareError,
                Code.NotHardware.At(at.Span),
                $"'{at}' needs {width:N0} bits, and hardware has at most {Limits.ValueBits}",
                "Store a part of it in a variable, or use narrower types."
            )
        );
        return new Term.Fit(value, _encoding);
    }

    // The sum of squares under hypot's root is a value too.
    private static int WidthOf(Term term) =>
        term is Term.Operation { Operator: Operator.Hypot } length ? 2 * length.Operands.Max(side => side.Type.Width) + 1 : term.Type.Width;

    private static long Grain(Term term) =>
        term.Unwired switch
        {
            _ when term is Term.Wire { IsCostly: true } => 1,
            Term.Fit { Alias: not null } => 1,
            Term.Constant => 1L << CoarsestGrain,
            Term.Operation
            {
                Operator: Operator.Add
                    or Operator.Subtract
                    or Operator.Negate
                    or Operator.Abs
                    or Operator.Min
                    or Operator.Max
                    or Operator.Mod
            } sum => sum.Operands.Min(Grain),
            Term.Select select => Math.Min(Grain(select.Then), Grain(select.Otherwise)),
            Term.Call { InHardware: { } operators } => Grain(operators),
            Term.Round { CanLose: false } aligned => 1L << Math.Min((int)long.Log2(Grain(aligned.Operand)) + aligned.Shift, CoarsestGrain),
            Term.Fit { Source: Term.Read or Term.Wire } conversion => 1L
                << Math.Clamp(term.Type.Fraction - conversion.Walk().Min(part => part.Type.Fraction), 0, CoarsestGrain),
            Term.Fit { Source: not Term.Constant } result => Grain(result.Operand),
            _ => 1,
        };

    private static Term.Constant Count(Expr.Constant number) => new(NumberType.Logic(false, NumberType.MaxWidth), number.Value, number);

    private Term Constant(Expr.Constant constant)
    {
        var key = new ConstantKey(
            constant.Value,
            double.IsNegative(constant.Value.Real),
            constant.Name,
            constant.Unfolded is null ? null : constant.At.Text
        );
        if (!_constants.TryGetValue(key, out var term))
            _constants[key] = term = Limited(constant.At, typing.Constant(constant.Value, constant));
        return term;
    }

    // A row outside the list gives a place outside it, but a column outside its row would give one in the next.
    private Term PlaceOf(Expr.Lookup lookup)
    {
        if (lookup is not { List.Columns: { } columns, Indexes: [var rowIndex, var columnIndex] })
            return typing.Floor(Build(lookup.Indexes[0]));
        var (row, column) = (WholeIndex(rowIndex), WholeIndex(columnIndex));
        var place = Wholes.Apply(Operator.Add, Wholes.Apply(Operator.Multiply, row, Typing.Whole(columns)), column);
        if (new ValueRange(0, columns - 1).Contains(column.Range))
            return place;
        var isInRow = Term.All([
            new Term.Compare(Relation.GreaterOrEqual, column, Typing.Whole(0)),
            new Term.Compare(Relation.Less, column, Typing.Whole(columns)),
        ]);
        return Wholes.Select(isInRow, place, Typing.Whole(-1));
    }

    private Typing Wholes => field ??= new(Arithmetic.Exact(_encoding));

    // The floor is an operation here, since real arithmetic must take it too.
    private Term WholeIndex(Expr index)
    {
        if (index is not Expr.Constant constant)
            return Wholes.Apply(Operator.Floor, Build(index));
        constant.MarkAsShaping();
        return Typing.Whole((int)constant.Value.Real);
    }

    private Rom RomOf(NamedList list) => _roms.GetOrAdd(list, () => typing.Rom(list));

    private Term Alias(Expr.Alias alias)
    {
        var term = alias.Stored is { } wire
            ? _typedAliases.GetOrAdd(wire, () => typing.Store(Shared(alias.Value), wire))
            : Shared(alias.Value);
        if (Aliases.TryAdd(term, alias.Name))
            term.IsCostly = IsFarLargerWrittenOut(term);
        return term;
    }

    // Each use of an alias draws random() anew, so such an alias must be computed at each use.
    public static bool IsFarLargerWrittenOut(Term term) =>
        term.TreeSize > SmallAlias
        && Graphs.Reached([term], part => part.Operands) is var parts
        && term.TreeSize > MostRepetition * parts.Count
        && !parts.Any(part => part is Term.Call call && call.Function == MathFunction.Random);

    private Term Apply(Expr expr, Operator @operator, Term first, Term? second) => Limited(expr.At, typing.Apply(@operator, first, second));

    private Term.Call Call(Expr.Call call)
    {
        ImmutableArray<Term> arguments = [.. call.Arguments.Select(Build)];
        Term Picked(Operator pick, ReadOnlySpan<Term> among) =>
            among is [var only]
                ? only
                : Apply(call, pick, Picked(pick, among[..((among.Length + 1) / 2)]), Picked(pick, among[((among.Length + 1) / 2)..]));
        var inHardware = call.Function.Name switch
        {
            "min" => Picked(Operator.Min, arguments.AsSpan()),
            "max" => Picked(Operator.Max, arguments.AsSpan()),
            "clamp" => Apply(call, Operator.Min, Apply(call, Operator.Max, arguments[0], arguments[1]), arguments[2]),
            "sum" => Summed(call, arguments),
            _ when call.Field is var (low, width) => Apply(
                call,
                Operator.Mod,
                typing.Exact(Operator.Shr, arguments[0], Typing.Whole(low)),
                Typing.Whole(BigInteger.One << width)
            ),
            _ when call.Factors is { } count => Enumerable
                .Repeat(arguments[0], count)
                .Aggregate((product, factor) => Apply(call, Operator.Multiply, product, factor)),
            _ => null,
        };
        return new Term.Call(_encoding, call.Function, arguments, inHardware);
    }

    // Exact terms are added in a tree, which is quickest. Those that wrap are added as written, but in runs, which bounds the depth.
    private Term Summed(Expr.Call sum, ImmutableArray<Term> addends)
    {
        Term Add(Term one, Term other) => Apply(sum, Operator.Add, one, other);
        Term Partial(ImmutableArray<Term> run) => new Term.Call(_encoding, sum.Function, run, Summed(sum, run));

        if (addends.Length > LongestRun)
            return Summed(sum, [.. addends.Chunk(LongestRun).Select(run => Partial([.. run]))]);
        return typing.Arithmetic.IsExact ? Graphs.Balanced(addends.AsSpan(), Add) : addends.Aggregate(Add)!;
    }

    // No width depends on a named constant that is only compared with, so the RTL can keep it a free parameter.
    private Term Side(Expr side)
    {
        if (!typing.Arithmetic.IsExact || side is not Expr.Constant { Name.IsState: false, Value: { IsInfinite: false } value })
            return Build(side);
        var inEncoding = value.Scaled(_encoding.Fraction);
        var isSame = inEncoding << typing.Arithmetic.Fraction == value.Scaled(typing.Arithmetic.Fraction) << _encoding.Fraction;
        return isSame && ValueRange.Of(_encoding).Contains(inEncoding)
            ? new Term.Constant(_encoding, value, side, mayBeOverridden: true)
            : Build(side);
    }

    private Term.Compare Compare(Expr.Compare compare)
    {
        var (left, right) = typing.Aligned(Side(compare.Left), Side(compare.Right));
        (left, right) = (Limited(compare.At, left), Limited(compare.At, right));
        if (comparisons is null)
            return new Term.Compare(compare.Relation, left, right);
        var term = new Term.Compare(compare.Relation, left, right)
        {
            Index = comparisons.Count,
            Grain = Math.Min(Grain(left), Grain(right)),
        };
        comparisons.Add(new Comparison(term, scope, compare.At, null));
        return term;
    }

    // Within a module, the same text folds to the same value from the same named constants.
    private sealed record ConstantKey(Quantity Value, bool IsNegative, NamedConstant? Name, string? FoldedText);
}
