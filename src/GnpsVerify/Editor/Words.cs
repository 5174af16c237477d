using System.Text.RegularExpressions;
using GnpsVerify.Syntax.Expressions;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Editor;

/// <summary>A name as it is written: perhaps with dots, and with placeholders of repeats.</summary>
internal readonly record struct WrittenName(string Text, int Start, bool IsDeclared = false);

/// <summary>Finds the names in text that has not been expanded, and may have faults.</summary>
internal static partial class Words
{
    /// <summary>The language's tokens, with each placeholder taken as a part of a name.</summary>
    public static List<Token> Tokens(string text)
    {
        var masked = text.Contains('$') ? Placeholder().Replace(text, match => new string('_', match.Length)) : text;
        return Lexer
            .Tokens(new YamlScalar(default, masked))
            .ConvertAll(token => token with { Text = text.Substring(token.Start, token.Text.Length) });
    }

    /// <summary>Those of functions are left out.</summary>
    public static IEnumerable<WrittenName> In(string text)
    {
        var tokens = Tokens(text);
        for (var index = 0; index < tokens.Count; index++)
        {
            var next = index + 1 < tokens.Count ? tokens[index + 1].Text : null;
            if (tokens[index].Kind == TokenKind.Name && next != "(")
                yield return new WrittenName(tokens[index].Text, tokens[index].Start, next == "=");
        }
    }

    public static IEnumerable<WrittenName> InPlaceholders(string text) =>
        text.Contains('$')
            ? Placeholder()
                .Matches(text)
                .Select(match => match.Groups[1])
                .SelectMany(inner => In(inner.Value), (inner, word) => word with { Start = inner.Index + word.Start })
            : [];

    public static string WithPlaceholders(string text, Func<string, string> change) =>
        Placeholder().Replace(text, match => $"${{{change(match.Groups[1].Value)}}}");

    /// <summary>What <c>x${i}</c>, <c>x${i - 1}</c> and <c>x7</c> have in common.</summary>
    public static string Family(string name) => NumberOrPlaceholder().Replace(name, "#");

    [GeneratedRegex(@"\$\{([^{}$]*)\}")]
    private static partial Regex Placeholder();

    [GeneratedRegex(@"(\$\{[^{}$]*\}|[0-9])+")]
    private static partial Regex NumberOrPlaceholder();
}
