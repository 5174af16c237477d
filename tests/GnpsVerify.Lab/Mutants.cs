using System.Numerics;
using System.Text.RegularExpressions;
using GnpsVerify.Files;
using GnpsVerify.Numbers;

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

    // A schedule is mostly selectors, slices and a table, which the other rules hardly touch.
    private static readonly (string Kind, string Pattern, Func<Match, string[]> Changes)[] RulesForSchedules =
    [
        ("control", @"(?<=control_in = )(\d+)'d(\d+)", match => [WithAnyBitFlipped(match)]),
        ("selector", @"\b[a-z]\w*(\[\d+\])? \? ", match => [$"!{match.Value}"]),
        ("wiring", @"(?<=_last|_kept\d)\[([1-9]\d*)\]", match => [$"[{int.Parse(match.Groups[1].Value, null) - 1}]"]),
        ("wiring", @"(?<= = .*\b(accumulator|sum|difference|choice)\d+)_kept\d", _ => [""]),
        ("reset", @"(?<=^ +)(step_phase|step_full|\w+_written) <= \d+'[bd]0;", _ => [";"]),
    ];

    public static IEnumerable<Mutant> Of(EmittedFile file) => Of(file, file.Text.Split('\n').Index(), Rules);

    /// <summary>Without the wires that show a RAM's words to a testbench. Those are no hardware, and their mutants are too easy to catch.</summary>
    public static IEnumerable<Mutant> OfSchedule(EmittedFile file) =>
        Of(
            file,
            file.Text.Split('\n').Index().Where(line => !Regex.IsMatch(line.Item, @"wire .*(_address\d+|_written\d+|state_\w+) = ")),
            [.. Rules, .. RulesForSchedules]
        );

    private static string WithAnyBitFlipped(Match literal)
    {
        var width = int.Parse(literal.Groups[1].Value, null);
        var value = BigInteger.Parse(literal.Groups[2].Value, null);
        return $"{width}'d{value ^ (BigInteger.One << new SplitMix((long)(value % int.MaxValue)).Below(width))}";
    }

    private static IEnumerable<Mutant> Of(
        EmittedFile file,
        IEnumerable<(int Index, string Item)> lines,
        (string Kind, string Pattern, Func<Match, string[]> Changes)[] rules
    ) =>
        from line in lines
        let code = line.Item.Split("//")[0]
        // The guard on pinned parameters, and those parameters themselves, are no part of the logic.
        where !line.Item.Contains("pinned")
        from rule in rules
        from match in Regex.Matches(code, rule.Pattern)
        from change in rule.Changes(match)
        select new Mutant(rule.Kind, file, line.Index, code, code[..match.Index] + change + code[(match.Index + match.Length)..]);

    private static (string, string, Func<Match, string[]>) Swap(string kind, string text, params string[] changes) =>
        (kind, Regex.Escape(text), _ => changes);
}
