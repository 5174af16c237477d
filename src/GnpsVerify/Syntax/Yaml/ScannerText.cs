using System.Text.RegularExpressions;

namespace GnpsVerify.Syntax.Yaml;

/// <summary>A file's text as YamlDotNet's scanner must be given it. Every character keeps its place.</summary>
internal static partial class ScannerText
{
    // The scanner sees a private-use character for each of these. A leading '!' is our negation and never a tag. The other three
    // end a line in YAML 1.1, which the scanner follows, and are plain text in 1.2.
    private const string Hidden = "!\u0085\u2028\u2029";
    private const string StandIns = "\uE021\uE022\uE023\uE024";

    public static string Of(string text)
    {
        var spaced = text.Contains('\t') ? SeparatingTabs().Replace(text, tabs => new string(' ', tabs.Length)) : text;
        return Swapped(spaced.Replace('\u00A0', ' '), Hidden, StandIns);
    }

    public static string Restored(string scanned) => Swapped(scanned, StandIns, Hidden);

    private static string Swapped(string text, string from, string to)
    {
        for (var index = 0; index < from.Length; index++)
            text = text.Replace(from[index], to[index]);
        return text;
    }

    // On a line with nothing but a comment, a tab indents nothing.
    [GeneratedRegex(@"^[ \t]+(?=#|$)", RegexOptions.Multiline)]
    private static partial Regex SeparatingTabs();
}
