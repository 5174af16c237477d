using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Syntax.Expressions;

namespace GnpsVerify.Semantics;

/// <summary>Gives an expression its meaning: looks its names up, tells numbers from conditions, and folds its constant parts.</summary>
internal sealed class Binder(Func<Excerpt, Expr> resolve, SplitMix? random)
{
    private static readonly Dictionary<string, Relation> Comparisons = Enum.GetValues<Relation>().ToDictionary(Relations.Symbol);

    public static Expr Condition(Phrase phrase, Func<Excerpt, Expr> resolve) => new Binder(resolve, null).AsCondition(Parse(phrase));

    /// <summary>With a <paramref name="random"/>, random() is drawn now and folded like any other function.</summary>
    public static Expr Number(Phrase phrase, Func<Excerpt, Expr> resolve, SplitMix? random = null) =>
        new Binder(resolve, random).AsNumber(Parse(phrase));

    private static ExpressionSyntax Parse(Phrase phrase)
    {
        var (tree, faults) = ExpressionParser.Parse(phrase);
        return faults.IsEmpty ? tree : throw new InputException([faults[0]]);
    }

    private static Expr.Constant Literal(ExpressionSyntax.Number number) =>
        Quantity.Parse(number.Digits) is { } value && double.IsFinite(value.Real)
            ? new Expr.Constant(number.At, value)
            : throw new InputException(
                number.At.Span,
                $"'{number.At}' is not a number",
                "Write numbers like 12, 0.5, 2.7e7 or 0x3F, and products with '*'."
            );

    private static InputException WrongCount(ExpressionSyntax.Call call, string wanted) =>
        new(call.At.Span, $"{call.Function} cannot take {Printable.Count(call.Arguments.Length, "argument")}", $"Give it {wanted}.");

    private Expr AsCondition(ExpressionSyntax syntax)
    {
        var expr = Bind(syntax);
        return expr.IsCondition
            ? expr
            : throw new InputException(
                expr.At.Span,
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
                expr.At.Span,
                $"'{expr.At}' is a condition, but a number is needed here",
                "Join comparisons with && or ||, and put a condition in the guard: 'condition | 1 -> variable'."
            );
    }

    private Expr Bind(ExpressionSyntax syntax) =>
        syntax switch
        {
            ExpressionSyntax.Name name => bool.TryParse(name.At.Text, out var truth) ? new Expr.Truth(name.At, truth) : resolve(name.At),
            ExpressionSyntax.Number number => Literal(number),
            ExpressionSyntax.Infix infix => ConstantFolder.Fold(Infix(infix), random),
            ExpressionSyntax.Bracketed bracketed => Bind(bracketed.Inner),
            ExpressionSyntax.Prefix { Symbol: "+" } plus => AsNumber(plus.Operand),
            ExpressionSyntax.Prefix { Symbol: "!" } not => ConstantFolder.Fold(new Expr.Not(not.At, AsCondition(not.Operand)), random),
            ExpressionSyntax.Prefix prefix => ConstantFolder.Fold(Operation(prefix.At, prefix.Symbol, [prefix.Operand])!, random),
            ExpressionSyntax.Call call => ConstantFolder.Fold(Operation(call.At, call.Function.Text, call.Arguments) ?? Call(call), random),
            _ => throw new System.Diagnostics.UnreachableException("A broken tree has a fault."),
        };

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
        if (Operators.FunctionNames.Contains(name))
            throw WrongCount(call, Operators.Spelled(name, 1) is null ? "2" : "1");
        if (!MathFunction.All.TryGetValue(name, out var function))
            throw new InputException(
                call.Function.Span,
                $"unknown function '{name}'",
                Spelling.SuggestOrList(name, MathFunction.All.Keys.Concat(Operators.FunctionNames))
            );
        if (call.Arguments.Length < function.LeastArguments || call.Arguments.Length > function.MostArguments)
            throw WrongCount(call, $"{function.LeastArguments}{(function.MostArguments > function.LeastArguments ? " or more" : "")}");
        return new Expr.Call(call.At, function, [.. call.Arguments.Select(AsNumber)]);
    }
}
