using System.Text.RegularExpressions;
using GnpsVerify.Diagnostics;

namespace GnpsVerify.Tools.Sources;

/// <summary>The definition of a module whose name stands on this line of this file.</summary>
internal sealed partial record ModuleText(string Name, string Path, long Line)
{
    /// <summary>The file's text with blanks in place of the definition. Every line keeps its number.</summary>
    public string RemovedFrom(string text) =>
        Find(text) is { } module ? text.Remove(module.Index, module.Length).Insert(module.Index, Blank(module.Value)) : text;

    /// <summary>The definition without its comments and layout, or null if a macro makes it.</summary>
    public string? Words(string text) => Find(text) is { } module ? Spaces().Replace(module.Value, " ") : null;

    public override string ToString() => $"{Files.Paths.Display(Path)}:{Line}";

    [GeneratedRegex("""(?<string>"(?:\\.|[^"\\\n])*")|//.*|/\*[\s\S]*?\*/""")]
    private static partial Regex CommentOrString();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();

    private static string Blank(string text) => string.Concat(text.Select(c => c == '\n' ? c : ' '));

    private Match? Find(string text)
    {
        var code = CommentOrString().Replace(text, match => match.Groups["string"].Success ? match.Value : Blank(match.Value));
        var source = new SourceFile(Path, code);
        return Regex
            .Matches(code, $@"\b(?:macro)?module\s+(?:automatic\s+)?(?<name>{Regex.Escape(Name)})\b[\s\S]*?\bendmodule\b(?:\s*:\s*\w+)?")
            .FirstOrDefault(module => source.LineAt(module.Groups["name"].Index) == Line);
    }
}
