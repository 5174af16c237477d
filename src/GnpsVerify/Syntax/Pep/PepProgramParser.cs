using System.Globalization;
using System.Numerics;
using GnpsVerify.Diagnostics;

namespace GnpsVerify.Syntax.Pep;

/// <summary>Reads a program: <c>production [enzyme -> ] 1|x + 2|y</c>.</summary>
internal sealed class PepProgramParser(PepLexer tokens)
{
    private const string SplitIt = "Split the production over several programs.";
    private const string Negation = "~";

    /// <summary>
    /// From the loosest. In PeP each operator and each function has a level of its own, and all group to the left. A function's brackets
    /// do not end it, so <c>sqrt(a) min b</c> is the root of the lesser.
    /// </summary>
    private static readonly List<string> Levels =
    [
        "==",
        "!=",
        "<",
        "<=",
        ">",
        ">=",
        "+",
        "-",
        "*",
        "/",
        "^",
        Negation,
        .. PepFunctions.Names,
    ];

    private int _start;
    private int _brackets;

    public PepProgram Read()
    {
        var span = tokens.SpanOf(tokens.Next);
        _start = tokens.Next.Start;
        var production = Expression(0);
        PepName? enzyme = null;
        if (tokens.TakeIf("["))
        {
            const string Remedy = "Write an enzyme as [e -> ].";
            enzyme = tokens.ExpectName("an enzyme's name", Remedy);
            tokens.Expect("->", Remedy);
            tokens.Expect("]", Remedy);
        }
        else
        {
            tokens.Expect(
                "->",
                tokens.Next.Text == ")"
                    ? "Remove it, or add the '(' that it closes."
                    : "An operator may be missing. A program is: production -> 1|x + 2|y."
            );
        }

        var shares = Shares();
        return new PepProgram(span, WithoutComments(tokens.TextFrom(_start)), production, enzyme, shares);
    }

    private ImmutableArray<PepShare> Shares()
    {
        const string Remedy = "Write the repartition as whole shares, such as 1|x + 2|y.";
        var (shares, first) = (new List<PepShare>(), tokens.Next);
        do
        {
            CheckLength();
            if (tokens.Next.Kind != PepTokenKind.Number || tokens.Next.Text.Contains('.'))
                throw tokens.Unexpected("a whole share", Remedy);
            var proportion = BigInteger.Parse(tokens.Take().Text, CultureInfo.InvariantCulture);
            tokens.Expect("|", Remedy);
            shares.Add(new PepShare(proportion, tokens.ExpectName("a variable's name", Remedy)));
        } while (tokens.TakeIf("+"));
        return shares.Any(share => share.Proportion > 0)
            ? [.. shares]
            : throw new InputException(Code.BadValue.At(tokens.SpanOf(first)), "the shares add up to 0", "Make one of them at least 1.");
    }

    private static string WithoutComments(string text) =>
        string.Join(
            ' ',
            text.Split('\n').SelectMany(line => line.Split('#')[0].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
        );

    private static bool IsPrefix(PepToken token) => token.Text == Negation || PepFunctions.ArgumentsOf(token.Text) > 0;

    private static bool IsInfix(PepToken token) =>
        Levels.Contains(token.Text) && token.Text != Negation && PepFunctions.ArgumentsOf(token.Text) != 1;

    private PepExpression Expression(int loosest) => Continued(Prefixed(loosest), loosest);

    private PepExpression Continued(PepExpression left, int loosest)
    {
        while (IsInfix(tokens.Next) && Levels.IndexOf(tokens.Next.Text) is var level && level >= loosest)
            left = Node(tokens.Take(), left, Expression(level + 1));
        return left;
    }

    private PepExpression Prefixed(int loosest)
    {
        if (!IsPrefix(tokens.Next))
            return Primary(tokens.Next.Text == "-" ? "PeP negates with ~, as in ~x." : "Give a number, a name or '('.");
        var level = Levels.IndexOf(tokens.Next.Text);
        if (level < loosest)
            throw Misread(waiting: Levels[loosest - 1]);
        var prefix = tokens.Take();
        return PepFunctions.ArgumentsOf(prefix.Text) == 2 ? Pair(prefix, level) : Node(prefix, Expression(level + 1));
    }

    // On meeting a looser operator, PeP applies the waiting one at once, to whatever values came before.
    private InputException Misread(string waiting) =>
        tokens.Unexpected(
            "a value",
            waiting == Negation
                ? "PeP cannot read two signs in a row. Write ~(~x)."
                : $"PeP would apply {waiting} too early. Put '{tokens.Next.Text}' and what it applies to in brackets."
        );

    private PepExpression Pair(PepToken function, int level)
    {
        var remedy = $"PeP takes two arguments in brackets of their own, with no comma: {function.Text}((a) (b)).";
        PepExpression Second(int loosest) => tokens.Next.Text == "," ? throw tokens.Unexpected("a value", remedy) : Expression(loosest);
        if (!tokens.TakeIf("("))
            return Node(function, Primary(remedy), Second(level + 1));

        var startsWithPrefix = IsPrefix(tokens.Next);
        var first = Nested(() => startsWithPrefix ? Expression(0) : Primary(remedy));
        if (startsWithPrefix || tokens.Next is { Text: not ("(" or Negation), Kind: PepTokenKind.Symbol })
        {
            // The brackets hold only the first, as in min(a + 1) (b).
            var whole = Nested(() => Continued(first, 0));
            tokens.Expect(")", remedy);
            return Node(function, whole, Second(level + 1));
        }

        var second = Nested(() => Expression(0));
        tokens.Expect(")", remedy);
        return Node(function, first, Continued(second, level + 1));
    }

    private PepExpression Primary(string remedy)
    {
        if (tokens.Next.Kind is PepTokenKind.Number or PepTokenKind.Name && PepFunctions.ArgumentsOf(tokens.Next.Text) == 0)
        {
            var leaf = Node(tokens.Take());
            return leaf.IsName && tokens.Next.Text == "(" && tokens.Next.Start == tokens.Last.End
                ? throw new InputException(
                    Code.UnknownName.At(leaf.Span),
                    $"PeP has no function '{leaf.Token.Text}'",
                    Spelling.SuggestOrList(leaf.Token.Text, PepFunctions.Names)
                )
                : leaf;
        }

        if (!tokens.TakeIf("("))
            throw tokens.Unexpected("a value", remedy);
        var inner = Nested(() => Expression(0));
        tokens.Expect(")", "Close the bracket, or add the operator that is missing.");
        return inner;
    }

    private PepExpression Nested(Func<PepExpression> inner)
    {
        if (++_brackets > Limits.Brackets)
            throw new LimitException(tokens.LastSpan, "the nesting of brackets", Limits.Brackets, SplitIt);
        var parsed = inner();
        _brackets--;
        return parsed;
    }

    private PepExpression Node(PepToken token, params ImmutableArray<PepExpression> operands)
    {
        CheckLength();
        var node = new PepExpression(token, tokens.SpanOf(token), operands);
        if (node.Depth >= Limits.ExpressionDepth)
            throw new LimitException(
                node.Span,
                "the number of nested or chained operations in an expression",
                Limits.ExpressionDepth,
                SplitIt
            );
        return node;
    }

    private void CheckLength()
    {
        if (tokens.Last.End - _start > Limits.ProgramCharacters)
            throw new LimitException(tokens.LastSpan, "the length of a program", Limits.ProgramCharacters, "Split it into several.");
    }
}
