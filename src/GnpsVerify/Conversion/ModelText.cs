using GnpsVerify.Diagnostics;
using GnpsVerify.Syntax.Expressions;

namespace GnpsVerify.Conversion;

/// <summary>Keeps text from a PeP file text in YAML.</summary>
internal static class ModelText
{
    private const int LongestComment = 2000;

    public static string Comment(string text) => $"# {Printable.Shortened(text, LongestComment)}";

    public static string Identifier(string text) => Lexer.Underscored(text.Take(100)) is var name && Lexer.IsName(name) ? name : $"m{name}";

    /// <summary>A name that stands alone. Without quotes, this one would be YAML's empty value.</summary>
    public static string Alone(string name) => name == "null" ? "'null'" : name;
}
