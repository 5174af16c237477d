using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Syntax.Expressions;

namespace GnpsVerify.Semantics;

/// <summary>Parses one expression, resolving its names and folding its constant parts on the way.</summary>
internal sealed class ExpressionParser
{
    private static readonly Dictionary<string, Relation> Relations = new[]
    {
        Relation.Less,
        Relation.LessOrEqual,
        Relation.Greater,
        Relation.GreaterOrEqual,
        Relation.Equal,
        Relation.NotEqual,
    }.ToDictionary(relation => relation.Symbol());

    private readonly Phrase _phrase;
    private readonly Func<Excerpt, Expr> _resolve;
    private readonly SplitMix? _random;
    private int _next;
    private int _brackets;

    private ExpressionParser(Phrase phrase, Func<Excerpt, Expr> resolve, SplitMix? random) =>
        (_phrase, _resolve, _random) = (phrase, resolve, random);

    private string? Peek => _next < _phrase.Tokens.Count ? _phrase.Tokens[_next].Text : null;

    private int Position => _next < _phrase.Tokens.Count ? _phrase.Tokens[_next].Start : _phrase.At.End;

    private SourceSpan Here => _phrase.Scalar.SpanOf(Position, Position + (Peek?.Length ?? 0));

    public static Expr Condition(Phrase phrase, Func<Excerpt, Expr> resolve) =>
        AsCondition(new ExpressionParser(phrase, resolve, null).Whole());

    /// <summary>With a <paramref name="random"/>, random() is drawn now and folded like any other function.</summary>
    public static Expr Number(Phrase phrase, Func<Excerpt, Expr> resolve, SplitMix? random = null) =>
        AsNumber(new ExpressionParser(phrase, resolve, random).Whole());

    private static Expr AsCondition(Expr expr) =>
        expr.IsCondition
            ? expr
            : throw new InputException(
                expr.At.Span,
                $"'{expr.At}' is a number, but a condition is needed here",
                $"Compare it, as in '{expr.At} > 0'."
            );

    private static Expr AsNumber(Expr expr) =>
        !expr.IsCondition
            ? expr
            : throw new InputException(
                expr.At.Span,
                $"'{expr.At}' is a condition, but a number is needed here",
                "Join comparisons with && or ||, and put a condition in the guard: 'condition | 1 -> variable'."
            );

    private Expr Whole()
    {
        var expr = Or().Expr;
        return Peek is null
            ? expr
            : throw new InputException(
                Here,
                $"unexpected '{Peek}'",
                Peek switch
                {
                    "=" => "Write a test for equality as ==.",
                    ")" => "Remove it, or add the '(' that it closes.",
                    "," => "Write a decimal with a point, as in 2.5.",
                    _ => "An operator may be missing before it.",
                }
            );
    }

    private Parsed Or() => Chain(And, ["||"]);

    private Parsed And() => Chain(Not, ["&&"]);

    private Parsed Not() => Peek == "!" ? Prefixed(Not) : Chain(Sum, ["<", "<=", ">", ">=", "==", "!="]);

    private Parsed Sum() => Chain(Product, ["+", "-"]);

    private Parsed Product() => Chain(Signed, ["*", "/"]);

    private Parsed Signed() => Peek is "-" or "+" ? Prefixed(Signed) : Primary();

    private Parsed Chain(Func<Parsed> operand, ReadOnlySpan<string> symbols)
    {
        var start = Position;
        var left = operand();
        while (Peek is { } symbol && symbols.Contains(symbol))
        {
            _next++;
            var right = operand();
            var at = From(start);
            left = Fold(
                Math.Max(left.Depth, right.Depth),
                symbol switch
                {
                    "||" or "&&" => new Expr.Junction(at, symbol == "&&", AsCondition(left.Expr), AsCondition(right.Expr)),
                    "+" or "-" or "*" or "/" => new Expr.Binary(
                        at,
                        (Arithmetic)"+-*/".IndexOf(symbol[0]),
                        AsNumber(left.Expr),
                        AsNumber(right.Expr)
                    ),
                    _ => new Expr.Compare(at, Relations[symbol], AsNumber(left.Expr), AsNumber(right.Expr)),
                }
            );
        }
        return left;
    }

    private Parsed Prefixed(Func<Parsed> operand)
    {
        var (start, symbol) = (Position, Peek);
        _next++;
        var inner = Nested(operand);
        return symbol switch
        {
            "!" => Fold(inner.Depth, new Expr.Not(From(start), AsCondition(inner.Expr))),
            "-" => Fold(inner.Depth, new Expr.Negate(From(start), AsNumber(inner.Expr))),
            _ => inner with { Expr = AsNumber(inner.Expr) },
        };
    }

    private Parsed Primary()
    {
        if (Peek is null || (_phrase.Tokens[_next].Kind == TokenKind.Symbol && Peek != "("))
            throw new InputException(
                Here,
                Peek is null ? "a value is missing" : $"expected a value before '{Peek}'",
                "Give a number, a name or '('."
            );
        var token = _phrase.Tokens[_next++];
        var at = From(token.Start);
        if (token.Text == "(")
        {
            var inner = Nested(Or);
            Close();
            return inner;
        }
        if (token.Kind == TokenKind.Number)
            return new Parsed(new Expr.Constant(at, Literal(token.Text, at)), 1);
        if (Peek == "(")
            return Call(token);
        return new Parsed(bool.TryParse(token.Text, out var truth) ? new Expr.Truth(at, truth) : _resolve(at), 1);
    }

    private static Quantity Literal(string text, Excerpt at) =>
        Quantity.Parse(text) is { } value && double.IsFinite(value.Real)
            ? value
            : throw new InputException(
                at.Span,
                $"'{at}' is not a number",
                "Write numbers like 12, 0.5, 2.7e7 or 0x3F, and products with '*'."
            );

    private Parsed Call(Token name)
    {
        if (!MathFunction.All.TryGetValue(name.Text, out var function))
            throw new InputException(
                From(name.Start).Span,
                $"unknown function '{name.Text}'",
                Spelling.SuggestOrList(name.Text, MathFunction.All.Keys)
            );
        var arguments = new List<Parsed>();
        do
        {
            _next++;
            if (arguments.Count > 0 || Peek != ")")
                arguments.Add(Nested(Or));
        } while (Peek == ",");
        Close();
        if (arguments.Count < function.LeastArguments || arguments.Count > function.MostArguments)
        {
            throw new InputException(
                From(name.Start).Span,
                $"{function.Name} cannot take {Printable.Count(arguments.Count, "argument")}",
                $"Give it {function.LeastArguments}{(function.MostArguments > function.LeastArguments ? " or more" : "")}."
            );
        }
        var call = new Expr.Call(From(name.Start), function, [.. arguments.Select(argument => AsNumber(argument.Expr))]);
        return Fold(arguments.Select(argument => argument.Depth).DefaultIfEmpty().Max(), call);
    }

    private void Close()
    {
        if (Peek != ")")
            throw new InputException(Here, "expected ')'", "Close the bracket. Inside [...], put quotes round text that holds a comma.");
        _next++;
    }

    private Parsed Nested(Func<Parsed> inner)
    {
        if (++_brackets > Limits.Brackets)
            throw new LimitException(Here, "the nesting of brackets", Limits.Brackets, "Split the expression over several rules.");
        var parsed = inner();
        _brackets--;
        return parsed;
    }

    private Excerpt From(int start) => new(_phrase.Scalar, start, _phrase.Tokens[_next - 1].End);

    private Parsed Fold(int operandDepth, Expr expr)
    {
        if (operandDepth >= Limits.ExpressionDepth)
            throw new LimitException(
                Here,
                "the depth of an expression",
                Limits.ExpressionDepth,
                "Split it over several rules, which add up."
            );
        return new Parsed(ConstantFolder.Fold(expr, _random), operandDepth + 1);
    }

    private readonly record struct Parsed(Expr Expr, int Depth);
}
