using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Syntax.Expressions;

namespace GnpsVerify.Semantics;

/// <summary>Gives an expression its meaning: looks its names up, tells numbers from conditions, and folds its constant parts.</summary>
internal sealed class Binder(Func<Excerpt, Expr> resolve, SplitMix? random)
{
    private static readonly Dictionary<string, Relation> Comparisons = Enum.GetValues<Relation>().ToDictionary(Relations.Symbol);

    private long _parts;
    private int _depth,
        _deepest;

    public static IEnumerable<string> FunctionNames => Operators.FunctionNames.Union(MathFunction.All.Keys).Append("select");

    public static Expr Condition(Phrase phrase, Func<Excerpt, Expr> resolve) => new Binder(resolve, null).AsCondition(Parse(phrase));

    /// <summary>With a <paramref name="random"/>, random() is drawn now and folded like any other function.</summary>
    public static Expr Number(Phrase phrase, Func<Excerpt, Expr> resolve, SplitMix? random = null) =>
        new Binder(resolve, random).AsNumber(Parse(phrase));

    /// <summary>What an alias stands for: a number or a condition.</summary>
    public static (Expr Value, ExprSize Size) Either(Phrase phrase, Func<Excerpt, Expr> resolve, SplitMix? random)
    {
        var binder = new Binder(resolve, random);
        var value = binder.Bind(Parse(phrase));
        return (value, new ExprSize(binder._parts, binder._deepest));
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
                "the size of an expression with its aliases and powers written out",
                Limits.ExpandedParts,
                Remedy
            );
        if (_deepest > Limits.ExpressionDepth)
            throw new LimitException(
                at.Span,
                "the number of nested or chained operations in an expression with its aliases and powers written out",
                Limits.ExpressionDepth,
                Remedy
            );
    }

    private Expr Meaning(ExpressionSyntax syntax) =>
        syntax switch
        {
            ExpressionSyntax.Name name => bool.TryParse(name.At.Text, out var truth) ? new Expr.Truth(name.At, truth) : Named(name.At),
            ExpressionSyntax.Indexed indexed => Lookup(indexed),
            ExpressionSyntax.Number number => Literal(number),
            ExpressionSyntax.Infix infix => ConstantFolder.Fold(Infix(infix), random),
            ExpressionSyntax.Bracketed bracketed => Bind(bracketed.Inner),
            ExpressionSyntax.Prefix { Symbol: "+" } plus => AsNumber(plus.Operand),
            ExpressionSyntax.Prefix { Symbol: "!" } not => ConstantFolder.Fold(new Expr.Not(not.At, AsCondition(not.Operand)), random),
            ExpressionSyntax.Prefix prefix => ConstantFolder.Fold(Operation(prefix.At, prefix.Symbol, [prefix.Operand])!, random),
            ExpressionSyntax.Call { Function.Text: "select" } call => Select(call),
            ExpressionSyntax.Call call => ConstantFolder.Fold(Operation(call.At, call.Function.Text, call.Arguments) ?? Call(call), random),
            _ => throw new System.Diagnostics.UnreachableException("A broken tree has a fault."),
        };

    private Expr Named(Excerpt at)
    {
        var named = resolve(at);
        if (named is Expr.ListName)
            throw new InputException(
                Code.WrongType.At(at.Span),
                $"'{at}' is a list, but one number is needed here",
                $"Name an entry, as in {at}[0]."
            );
        if (named is not Expr.Alias alias)
            return named;
        Grow(at, alias.Size);
        return alias.Value switch
        {
            Expr.Constant constant => new Expr.Constant(at, constant.Value, null, alias),
            Expr.Truth truth => new Expr.Truth(at, truth.Value, alias),
            _ => alias,
        };
    }

    private Expr Lookup(ExpressionSyntax.Indexed indexed)
    {
        if (resolve(indexed.List) is not Expr.ListName { List: var list })
            throw new InputException(
                Code.WrongType.At(indexed.List.Span),
                $"'{indexed.List}' is not a list",
                $"Only a constant can be one. For a bit, write bit({indexed.List}, n). For many variables, use repeat, with names such as x${{i}}."
            );
        var lookup = new Expr.Lookup(indexed.At, list, AsNumber(indexed.Index));
        try
        {
            return lookup.Index is Expr.Constant index ? new Expr.Constant(lookup.At, list.At(index.Value.Real), null, lookup) : lookup;
        }
        catch (ArithmeticException fault)
        {
            throw new InputException(Code.BadValue.At(indexed.At.Span), fault.Message, "Change the index, or lengthen the list.");
        }
    }

    private Expr Select(ExpressionSyntax.Call call)
    {
        if (call.Arguments.Length != 3)
            throw WrongCount(call, "a condition and two numbers");
        var condition = AsCondition(call.Arguments[0]);

        // The arm that is not taken need not have a value, as in select(K != 0, 1 / K, 0).
        Expr Arm(int position, bool when) =>
            random is not null && condition is Expr.Truth truth && truth.Value != when
                ? new Binder(resolve, null).AsNumber(call.Arguments[position])
                : AsNumber(call.Arguments[position]);
        return ConstantFolder.Fold(new Expr.Select(call.At, condition, Arm(1, true), Arm(2, false)), random);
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
            "len" => "Keep the length of a list in a constant of its own.",
            _ when IsList(function) => $"Write an entry of a list as {function}[0].",
            var name => Spelling.SuggestOrList(name, FunctionNames),
        };

    private bool IsList(Excerpt name)
    {
        try
        {
            return resolve(name) is Expr.ListName;
        }
        catch (InputException fault) when (fault is not LimitException)
        {
            return false;
        }
    }
}
