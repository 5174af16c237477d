using GnpsVerify.Diagnostics;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Syntax.Expressions;

internal enum TokenKind
{
    Number,
    Name,
    Symbol,

    /// <summary>A character that the language does not have.</summary>
    Invalid,
}

internal readonly record struct Token(TokenKind Kind, string Text, int Start)
{
    public int End => Start + Text.Length;
}

internal static class Lexer
{
    private static readonly string[] Symbols =
    [
        "->",
        "=>",
        "||",
        "&&",
        "<=",
        ">=",
        "==",
        "!=",
        "<",
        ">",
        "+",
        "-",
        "*",
        "/",
        "!",
        "(",
        ")",
        "[",
        "]",
        ",",
        "|",
        ":",
        "=",
    ];

    public static readonly string[] Infinities = [".inf", ".Inf", ".INF"];

    public static bool IsName(string text)
    {
        foreach (var c in text)
        {
            if (!IsNamePart(c))
                return false;
        }
        return text.Length > 0 && !char.IsAsciiDigit(text[0]);
    }

    /// <summary>The text with an underscore for each character that a name cannot have.</summary>
    public static string Underscored(IEnumerable<char> text) => string.Concat(text.Select(c => IsNamePart(c) ? c : '_'));

    public static List<Token> Tokens(YamlScalar scalar)
    {
        var text = scalar.Text.Replace('\u2212', '-');
        // With spaces between them, tokens take some three characters each.
        var tokens = new List<Token>(capacity: text.Length / 3 + 1);
        for (var start = 0; start < text.Length; )
        {
            if (char.IsWhiteSpace(text[start]))
            {
                start++;
                continue;
            }
            tokens.Add(Next(text, start) ?? new Token(TokenKind.Invalid, $"{text[start]}", start));
            start = tokens[^1].End;
        }
        return tokens;
    }

    public static Diagnostic FaultOf(Token invalid, YamlScalar scalar) =>
        (invalid.Text == "$" ? scalar.Unexpanded : null)
        ?? Diagnostic.Error(
            Code.Syntax.At(scalar.SpanOf(invalid.Start, invalid.End)),
            $"unexpected character '{invalid.Text}'",
            invalid.Text switch
            {
                "^" => "Write a power as pow(a, b), and the exclusive or of bits as bitxor(a, b).",
                "&" => "Write 'and' as &&, and that of bits as bitand(a, b).",
                "%" => "Write a remainder as mod(a, m).",
                "'" => "A number has no width here: write 8'hff as 0xff.",
                ";" => "Leave it out, and write each rule as an item of its own.",
                "." => "Put the name of a port or a state after the dot, with no space.",
                "?" => "Write a choice as select(condition, a, b).",
                "$" => "Write ${…} round a whole-number expression of constants and of the variables of repeats, as in ${N - 1}.",
                _ => "Names use A-Z, a-z, 0-9 and _. The operators are + - * / < <= > >= == != ! && ||.",
            }
        );

    private static bool IsNamePart(char c) => char.IsAsciiLetterOrDigit(c) || c == '_';

    private static Token? Next(string text, int start)
    {
        char At(int index) => index < text.Length ? text[index] : ' ';
        var end = start;
        if (At(start) == '.' && !IsNamePart(At(start + 4)) && start + 4 <= text.Length && Infinities.Contains(text.Substring(start, 4)))
            return new Token(TokenKind.Number, text.Substring(start, 4), start);

        if (char.IsAsciiDigit(At(start)) || (At(start) == '.' && char.IsAsciiDigit(At(start + 1))))
        {
            var isHex = At(start + 1) is 'x' or 'X';
            while (
                IsNamePart(At(end))
                || At(end) == '.'
                || (At(end) is '+' or '-' && !isHex && At(end - 1) is 'e' or 'E' && char.IsAsciiDigit(At(end + 1)))
            )
                end++;
            return new Token(TokenKind.Number, text[start..end], start);
        }
        while (IsNamePart(At(end)) || (end > start && At(end) == '.' && IsNamePart(At(end + 1))))
            end++;
        if (end > start)
            return new Token(TokenKind.Name, text[start..end], start);
        foreach (var symbol in Symbols)
        {
            if (text.AsSpan(start).StartsWith(symbol))
                return new Token(TokenKind.Symbol, symbol, start);
        }
        return null;
    }

    public static bool IsArrow(string token) => token is "->" or "=>";

    /// <summary>For a key's value, which YAML may have parted from the guard of a rule.</summary>
    public static bool HasArrow(string text) => text.Contains("->") || text.Contains("=>");
}
