using System.Text.RegularExpressions;
using GnpsVerify.Diagnostics;
using GnpsVerify.Syntax.Expressions;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Syntax.Pep;

/// <summary>Knows a program of the literature or of PeP that was typed as a rule, and says how to write it.</summary>
internal static partial class PepHabits
{
    private const int LongestRule = 2000;

    /// <summary>Null if the rule has neither a repartition nor an enzyme.</summary>
    public static InputException? Explain(YamlScalar rule, Func<string, bool> isVariable)
    {
        if (rule.Text.Length > LongestRule || Program().Match(rule.Text) is not { Success: true, Groups: var parts })
            return null;
        var (guard, production, enzyme) = (parts["guard"].Value.Trim(), parts["production"].Value.Trim(), parts["enzyme"].Value);
        // Papers write the enzyme after a bar, where a guard's production would stand.
        if (enzyme == "" && guard != "" && isVariable(production) && parts["shares"].Success && !guard.AsSpan().ContainsAny("<>=!"))
            (guard, production, enzyme) = ("", guard, production);
        if (
            (enzyme == "" && !parts["shares"].Success)
            || SharesOf(parts["shares"].Success ? parts["shares"].Value : $"1|{parts["target"].Value}") is not { } shares
        )
            return null;

        var read = Lexer
            .Tokens(rule.WithText(production))
            .Where(token => token.Kind == TokenKind.Name && isVariable(token.Text))
            .Select(token => token.Text);
        var gate = enzyme == "" ? null : PepTranslation.Guard(enzyme, read);
        var condition =
            gate is null ? guard
            : guard == "" ? gate
            : $"({guard}) && {gate}";
        var rules = PepTranslation
            .Portions(FormulaOf(production), shares)
            .Zip(shares, (portion, share) => $"\n    - {(condition == "" ? "" : $"{condition} | ")}{portion} -> {share.Target.Text}");
        return new InputException(
            rule.Span,
            $"a rule cannot have {(enzyme == "" ? "a repartition" : "an enzyme")}",
            $"An enzyme is a guard, and each share is a rule of its own. For a whole file of PeP, use 'gnps-verify convert'. This one is:{string.Concat(rules)}"
        );
    }

    [GeneratedRegex(
        @"^(?:(?<guard>(?:[^|]|\|\|)+)\|(?!\|))??(?<production>[^|]+?)(?:[\[(]\s*(?<enzyme>\w+)\s*(?:->|→)\s*[\])]|->|→)\s*(?:(?<shares>\d+\s*\|[\w\s|+]+)|(?<target>\w+)\s*)$"
    )]
    private static partial Regex Program();

    private static ImmutableArray<PepShare>? SharesOf(string text) =>
        Parsed(text, parser => parser.Shares().ToList()) is { } shares ? [.. shares] : null;

    // What is not PeP's syntax is taken to be ours.
    private static Formula FormulaOf(string production) =>
        Parsed($"{production} -> 1|x", parser => PepTranslation.Production(parser.Read().Production, name => name))
        ?? new Formula(production, Formula.Rank.Sum);

    private static T? Parsed<T>(string text, Func<PepProgramParser, T> read)
        where T : class
    {
        try
        {
            var tokens = new PepLexer(new SourceFile("", text));
            var parsed = read(new PepProgramParser(tokens));
            return tokens.Next.Kind == PepTokenKind.End ? parsed : null;
        }
        catch (InputException)
        {
            return null;
        }
    }
}
