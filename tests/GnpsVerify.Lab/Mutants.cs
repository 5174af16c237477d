using System.Numerics;
using System.Text.RegularExpressions;
using GnpsVerify.Files;

namespace GnpsVerify.Lab;

/// <summary>One small change to one line of emitted RTL.</summary>
internal sealed record Mutant(string Kind, EmittedFile File, int Line, string Before, string After)
{
    public string Text => string.Join('\n', File.Text.Split('\n').Select((line, index) => index == Line ? After : line));

    public override string ToString() => $"{File.Name}:{Line + 1} ({Kind}): {Before.Trim()}  =>  {After.Trim()}";
}

internal static class Mutants
{
    private static readonly (string Kind, string Pattern, Func<Match, string[]> Changes)[] Rules =
    [
        Swap("operator", " + ", " - "),
        Swap("operator", " - ", " + "),
        Swap("operator", " < ", " <= ", " > "),
        Swap("operator", " > ", " >= ", " < "),
        Swap("operator", " >= ", " > "),
        Swap("operator", " == ", " != ", " >= "),
        Swap("operator", " != ", " == "),
        Swap("operator", " && ", " || "),
        Swap("operator", " || ", " && "),
        ("operator", @"(?<=assign .*|wire .*) <= ", _ => [" < "]),
        ("operator", @"(?<= = .*)!(?!=)", _ => [""]),
        ("constant", @"(\d+'s?d)(\d+)", match => [$"{match.Groups[1]}{BigInteger.Parse(match.Groups[2].Value, null) ^ 1}"]),
        ("constant", @"(?<=>>> |<<< |<< )\d+", match => [$"{int.Parse(match.Value, null) + 1}"]),
        Swap("signedness", " >>> ", " >> "),
        ("signedness", @"(?<!output logic|input  wire ) signed ", _ => [" "]),
        ("reset", @"(?<=^ +state_\w+ <= )(?!next_)[^;]+", match => [$"{match.Value} ^ 1'b1"]),
        ("reset", @"(?<=^ +)state_\w+ <= (?!next_)[^;]+;", _ => [";"]),
        ("reset", @" or (pos|neg)edge \w+", _ => [""]),
    ];

    public static IEnumerable<Mutant> Of(EmittedFile file) =>
        from line in file.Text.Split('\n').Index()
        let code = line.Item.Split("//")[0]
        // The guard on pinned parameters, and those parameters themselves, are no part of the logic.
        where !line.Item.Contains("pinned")
        from rule in Rules
        from match in Regex.Matches(code, rule.Pattern)
        from change in rule.Changes(match)
        select new Mutant(rule.Kind, file, line.Index, code, code[..match.Index] + change + code[(match.Index + match.Length)..]);

    private static (string, string, Func<Match, string[]>) Swap(string kind, string text, params string[] changes) =>
        (kind, Regex.Escape(text), _ => changes);
}
