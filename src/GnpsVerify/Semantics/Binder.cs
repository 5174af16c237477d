using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Syntax.Expressions;

namespace GnpsVerify.Semantics;

/// <summary>Gives an expression its meaning: looks its names up, tells numbers from conditions, and folds its constant parts.</summary>
/// <remarks>One binder serves one expression. With a <paramref name="random"/>, random() is drawn now and folded like any other function.</remarks>
internal sealed class Binder(Func<Excerpt, Expr> resolve, SplitMix? random = null, SumTally? sums = null)
{
    private static readonly Dictionary<string, Relation> Comparisons = Enum.GetValues<Relation>().ToDictionary(Relations.Symbol);

    private readonly SumTally _sums = sums ?? new();

    // The variables of the sums that are being written out. Few expressions have a sum.
    private Dictionary<string, long>? _counters;
    private SplitMix? _random = random;
    private long _parts;
    private int _depth,
        _deepest;

    public static IEnumerable<string> FunctionNames => Operators.FunctionNames.Union(MathFunction.All.Keys).Append("select");

    /// <summary>Set for a condition of a property, which alone may use <c>prev</c>.</summary>
    public PreviousRow? Previous { get; init; }

    public Expr Condition(Phrase phrase) => AsCondition(Parse(phrase));

    public Expr Number(Phrase phrase) => AsNumber(Parse(phrase));

    /// <summary>What an alias stands for: a number or a condition.</summary>
    public (Expr Value, ExprSize Size) Either(Phrase phrase) => (Bind(Parse(phrase)), new ExprSize(_parts, _deepest));

    /// <summary>The list that the phrase names, or the row of one. Null if it is anything else.</summary>
    public NamedList? List(Phrase phrase) =>
        Parse(phrase) switch
        {
            ExpressionSyntax.Name name when !bool.TryParse(name.At.Text, out _) => (Resolve(name.At) as Expr.ListName)?.List,
            ExpressionSyntax.Indexed { Indexes: [var row] } indexed
                when Resolve(indexed.List) is Expr.ListName { List: { Columns: not null } list } => Indexing.Row(
                indexed.At,
                list,
                AsNumber(row)
            ),
            _ => null,
        };

    /// <summary>Tells from its form alone, before its names have a meaning. <paramref name="namesOne"/> tells it of a bare name.</summary>
    public static bool IsCondition(Phrase phrase, Func<string, bool> namesOne)
    {
        bool IsOne(ExpressionSyntax syntax) =>
            syntax switch
            {
                ExpressionSyntax.Bracketed bracketed => IsOne(bracketed.Inner),
                ExpressionSyntax.Name name => bool.TryParse(name.At.Text, out _) || namesOne(name.At.Text),
                ExpressionSyntax.Infix infix => infix.Symbol is "&&" or "||" || Comparisons.ContainsKey(infix.Symbol),
                _ => syntax is ExpressionSyntax.Prefix { Symbol: "!" },
            };
        return IsOne(ExpressionParser.Parse(phrase).Tree);
    }

    private static ExpressionSyntax Parse(Phrase phrase)
    {
        var (tree, faults) = ExpressionParser.Parse(phrase);
        return faults.IsEmpty ? tree : throw new InputException([faults[0]]);
    }

    private static Expr.Constant Literal(ExpressionSyntax.Number number) =>
        Lexer.Infinities.Contains(number.Digits) ? new Expr.Constant(number.At, double.PositiveInfinity)
        : Quantity.Parse(number.Digits) is { } value && double.IsFinite(value.Real) ? new Expr.Constant(number.At, value)
        : throw new InputException(
            Code.Syntax.At(number.At.Span),
            $"'{number.At}' is not a number",
            "Write numbers like 12, 0.5, 2.7e7 or 0x3F, and products with '*'."
        );

    private static InputException WrongCount(ExpressionSyntax.Call call, string wanted) =>
        new(
            Code.WrongType.At(call.At.Span),
            $"{call.Function} cannot take {Printable.Count(call.Arguments.Length, "argument")}",
            $"Give it {wanted}."
        );

    private Expr AsCondition(ExpressionSyntax syntax)
    {
        var expr = Bind(syntax);
        if (expr is Expr.Read { ShowsCondition: true })
            return new Expr.Compare(expr.At, Relation.NotEqual, expr, new Expr.Constant(expr.At, 0));
        return expr.IsCondition
            ? expr
            : throw new InputException(
                Code.WrongType.At(expr.At.Span),
                $"'{expr.At}' is a number, but a condition is needed here",
                $"Compare it, as in '{expr.At} > 0'."
            );
    }

    private Expr AsNumber(ExpressionSyntax syntax)
    {
        var expr = Bind(syntax);
        return !expr.IsCondition
            ? expr
            : throw new InputException(
                Code.WrongType.At(expr.At.Span),
                $"'{expr.At}' is a condition, but a number is needed here",
                "Join comparisons with && or ||. To make a number of a condition, write select(condition, 1, 0)."
            );
    }

    private Expr Bind(ExpressionSyntax syntax)
    {
        // Brackets add nothing to the depth that later steps recurse to.
        var level = syntax is ExpressionSyntax.Bracketed or ExpressionSyntax.Prefix { Symbol: "+" } ? 0 : 1;
        (_parts, _depth) = (_parts + level, _depth + level);
        _deepest = Math.Max(_deepest, _depth);
        var expr = Meaning(syntax);
        _depth -= level;
        return expr;
    }

    private void Grow(Excerpt at, ExprSize size)
    {
        const string Remedy = "Keep a part of it in a variable.";
        (_parts, _deepest) = (_parts + size.Parts, Math.Max(_deepest, _depth + size.Depth));
        if (_parts > Limits.ExpandedParts)
            throw new LimitException(
                at.Span,
                "the size of an expression with its aliases, sums and powers written out",
                Limits.ExpandedParts,
                Remedy
            );
        if (_deepest > Limits.ExpressionDepth)
            throw new LimitException(
                at.Span,
                "the number of nested or chained operations in an expression with its aliases, sums and powers written out",
                Limits.ExpressionDepth,
                Remedy
            );
    }

    private Expr Meaning(ExpressionSyntax syntax) =>
        syntax switch
        {
            ExpressionSyntax.Name name => bool.TryParse(name.At.Text, out var truth) ? new Expr.Truth(name.At, truth) : Named(name.At),
            ExpressionSyntax.Indexed indexed => Indexed(indexed),
            ExpressionSyntax.Number number => Literal(number),
            ExpressionSyntax.Infix infix => ConstantFolder.Fold(Infix(infix), _random),
            ExpressionSyntax.Bracketed bracketed => Bind(bracketed.Inner),
            ExpressionSyntax.Prefix { Symbol: "+" } plus => AsNumber(plus.Operand),
            ExpressionSyntax.Prefix { Symbol: "!" } not => ConstantFolder.Fold(new Expr.Not(not.At, AsCondition(not.Operand)), _random),
            ExpressionSyntax.Prefix prefix => ConstantFolder.Fold(Operation(prefix.At, prefix.Symbol, [prefix.Operand])!, _random),
            ExpressionSyntax.Call { Function.Text: "select" } call => Select(call),
            ExpressionSyntax.Call { Function.Text: "sum" } call => Sum(call),
            ExpressionSyntax.Call { Function.Text: PreviousRow.Function } call => OnPreviousRow(call),
            ExpressionSyntax.Call call => ConstantFolder.Fold(
                Operation(call.At, call.Function.Text, call.Arguments) ?? Call(call),
                _random
            ),
            _ => throw new System.Diagnostics.UnreachableException("A broken tree has a fault."),
        };

    private Expr Resolve(Excerpt at) =>
        _counters is not null && _counters.TryGetValue(at.Text, out var value) ? new Expr.Constant(at, Quantity.Of(value)) : resolve(at);

    private Expr Named(Excerpt at)
    {
        var named = Resolve(at);
        if (named is Expr.ListName or Expr.ArrayName)
            throw new InputException(
                Code.WrongType.At(at.Span),
                $"'{at}' is {(named is Expr.ListName ? "a list" : "an array")}, but one number is needed here",
                $"Give it an index, as in {at}[0]."
            );
        if (named is not Expr.Alias alias)
            return named;
        Grow(at, alias.Size);
        return alias.Value switch
        {
            _ when alias.Stored is not null => alias,
            Expr.Constant constant => new Expr.Constant(at, constant.Value, null, alias),
            Expr.Truth truth => new Expr.Truth(at, truth.Value, alias),
            _ => alias,
        };
    }

    private Expr Indexed(ExpressionSyntax.Indexed indexed) =>
        Indexing.Of(indexed.At, Resolve(indexed.List), [.. indexed.Indexes.Select(AsNumber)]);

    private Expr Select(ExpressionSyntax.Call call)
    {
        if (call.Arguments.Length != 3)
            throw WrongCount(call, "a condition and two numbers");
        var condition = AsCondition(call.Arguments[0]);

        // The arm that is not taken need not have a value, as in select(K != 0, 1 / K, 0).
        Expr Arm(int position, bool when)
        {
            var outer = _random;
            _random = condition is Expr.Truth truth && truth.Value != when ? null : outer;
            var arm = AsNumber(call.Arguments[position]);
            _random = outer;
            return arm;
        }

        return ConstantFolder.Fold(new Expr.Select(call.At, condition, Arm(1, true), Arm(2, false)), _random);
    }

    private Expr OnPreviousRow(ExpressionSyntax.Call call)
    {
        if (Previous is null)
            throw new InputException(
                Code.BadName.At(call.Function.Span),
                $"'{call.At}' can stand only in the condition of a property",
                "Write it there, and not in an alias. Anywhere else, keep the earlier value in a variable, with a rule such as 'x => last_x'."
            );
        return call.Arguments is [var operand] ? Previous.Of(call.At, Bind(operand)) : throw WrongCount(call, "one number or condition");
    }

    private Expr Sum(ExpressionSyntax.Call call)
    {
        if (call.Arguments is not [ExpressionSyntax.Name { At.Text: var counter }, var from, var to, var term] || !Lexer.IsName(counter))
            throw new InputException(
                Code.WrongType.At(call.At.Span),
                $"'{call.At}' is not a sum",
                "Write sum(i, first, last, term), as in sum(i, 0, 7, c[i] * x[i])."
            );
        _counters ??= [];
        if (_counters.ContainsKey(counter))
            throw new InputException(
                Code.DuplicateName.At(call.Arguments[0].At.Span),
                $"an enclosing sum already uses '{counter}'",
                "Choose another name."
            );
        var (first, last) = (Bound(from), Bound(to));
        _sums.Count(call.At, Math.Max(0, last - first + 1), parts: 0);

        var addends = ImmutableArray.CreateBuilder<Expr>();
        for (var value = first; value <= last; value++)
        {
            var before = _parts - _sums.Parts;
            _counters[counter] = value;
            addends.Add(AsNumber(term));
            // An inner sum has counted its own parts.
            _sums.Count(call.At, addends: 0, Math.Max(0, _parts - _sums.Parts - before));
        }
        _counters.Remove(counter);
        return addends.Count == 0
            ? new Expr.Constant(call.At, 0)
            : ConstantFolder.Fold(new Expr.Call(call.At, MathFunction.Sum, addends.ToImmutable()), _random);
    }

    private long Bound(ExpressionSyntax syntax)
    {
        if (AsNumber(syntax) is not Expr.Constant bound)
            throw new InputException(
                Code.NotConstant.At(syntax.At.Span),
                $"'{syntax.At}' is not constant, and the bounds of a sum must be",
                "Sum up to the largest bound, and leave terms out with select(i <= n, term, 0)."
            );
        return bound.AsShapingWhole();
    }

    private Expr Infix(ExpressionSyntax.Infix infix)
    {
        var (at, symbol, left, right) = infix;
        if (symbol is "&&" or "||")
            return new Expr.Junction(at, symbol == "&&", AsCondition(left), AsCondition(right));
        return Comparisons.TryGetValue(symbol, out var relation)
            ? new Expr.Compare(at, relation, AsNumber(left), AsNumber(right))
            : Operation(at, symbol, [left, right])!;
    }

    private Expr? Operation(Excerpt at, string spelling, ImmutableArray<ExpressionSyntax> operands) =>
        Operators.Spelled(spelling, operands.Length) is { } @operator
            ? new Expr.Operation(at, @operator, AsNumber(operands[0]), operands.Length > 1 ? AsNumber(operands[1]) : null)
            : null;

    private Expr.Call Call(ExpressionSyntax.Call call)
    {
        var name = call.Function.Text;
        if (Operators.FunctionNames.Contains(name) && !MathFunction.All.ContainsKey(name))
            throw WrongCount(call, Operators.Spelled(name, 1) is null ? "2" : "1");
        if (!MathFunction.All.TryGetValue(name, out var function))
            throw new InputException(
                Code.UnknownName.At(call.Function.Span),
                $"unknown function '{name}'",
                RemedyForUnknown(call.Function)
            );
        if (call.Arguments.Length < function.LeastArguments || call.Arguments.Length > function.MostArguments)
            throw WrongCount(call, $"{function.LeastArguments}{(function.MostArguments > function.LeastArguments ? " or more" : "")}");
        var before = _parts;
        var bound = new Expr.Call(call.At, function, [.. call.Arguments.Select(AsNumber)]);
        if (bound is { Factors: { } factors, Arguments: [not Expr.Constant, _] })
            Grow(call.At, new ExprSize((_parts - before) * (factors - 1), 0));
        return bound;
    }

    private string RemedyForUnknown(Excerpt function) =>
        function.Text switch
        {
            "sign" or "sgn" => "Write select(x < 0, -1, 1).",
            "sat" or "saturate" or "limit" => "Write clamp(x, low, high).",
            "len" => "Keep the length in a constant of its own.",
            _ when IsList(function) => $"Write an index in square brackets, as in {function}[0].",
            var name => Spelling.SuggestOrList(name, Previous is null ? FunctionNames : FunctionNames.Append(PreviousRow.Function)),
        };

    private bool IsList(Excerpt name)
    {
        try
        {
            return Resolve(name) is Expr.ListName or Expr.ArrayName;
        }
        catch (InputException fault) when (fault is not LimitException)
        {
            return false;
        }
    }
}
