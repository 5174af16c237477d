using System.Text.RegularExpressions;

namespace GnpsVerify.Lab.Rehearsals;

/// <summary>
/// The part of GitHub's expressions that our workflows use, in a job whose steps have all passed so far. False is the empty text.
/// </summary>
internal sealed partial class Expressions(IReadOnlyDictionary<string, string> values, string workspace)
{
    private const string True = "true";

    public string Expand(string text) => Braces().Replace(text, match => Evaluate(match.Groups[1].Value));

    public bool Holds(string? condition) => condition is null || Evaluate(Braces().Replace(condition, "$1")) != "";

    private static string Truth(bool holds) => holds ? True : "";

    private string Evaluate(string expression)
    {
        if (expression.Split("||", 2) is [var first, var otherwise])
            return Evaluate(first) is { Length: > 0 } value ? value : Evaluate(otherwise);
        if (expression.Split("&&", 2) is [var condition, var then])
            return Evaluate(condition) == "" ? "" : Evaluate(then);
        if (expression.Split("!=", 2) is [var left, var right])
            return Truth(Evaluate(left) != Evaluate(right));
        return expression.Trim() switch
        {
            ['!', .. var negated] => Truth(Evaluate(negated) == ""),
            ['\'', .. var literal, '\''] when !literal.Contains('\'') => literal,
            "always()" => True,
            "failure()" or "cancelled()" => "",
            var name when values.TryGetValue(name, out var value) => value,
            var name when UnsetVariable().IsMatch(name) => "",
            var call when HashFiles().Match(call) is { Success: true } match => Truth(HasFiles(match.Groups[1].Value)),
            var other => throw RehearsalException.Unknown($"the expression '{other}'"),
        };
    }

    private bool HasFiles(string pattern)
    {
        var folder = Path.Combine(workspace, Path.GetDirectoryName(pattern)!);
        return Directory.Exists(folder) && Directory.EnumerateFiles(folder, Path.GetFileName(pattern)).Any();
    }

    [GeneratedRegex(@"\$\{\{(.*?)\}\}")]
    private static partial Regex Braces();

    [GeneratedRegex(@"^vars\.\w+$")]
    private static partial Regex UnsetVariable();

    [GeneratedRegex(@"^hashFiles\('([^']*)'\)$")]
    private static partial Regex HashFiles();
}
