using System.Text.RegularExpressions;

namespace GnpsVerify.Tables;

/// <summary>What instruments write in and under a table's header.</summary>
internal static partial class Headings
{
    private const string Unit =
        @"(?:[pnuµμmckMG]?(?:s|sec|V|A|Hz|W|Ω|[Oo]hms?|m|g|K|Pa|N|Nm|F|H|T|J)|°[CF]?|deg[CF]?|rad|%|dB\w?|rpm|LSB|(?i:volts?|seconds?|amps?|amperes?|counts?|bits?|samples?|sequence))";

    /// <summary>The name in each heading, without a unit or a range of bits. The port p of an instance a is a__p, and may be written a.p.</summary>
    public static string[] Names(string[] headings)
    {
        // Beside x itself, or beside x[7:4], the heading x[3:0] is not x.
        var taken = headings.Where(heading => !Suffixed().IsMatch(heading)).Select(heading => heading.Split('[')[0].Trim()).ToHashSet();
        string Name(string heading) =>
            Suffixed().Match(heading) is { Success: true } match && !taken.Contains(match.Groups[1].Value)
                ? match.Groups[1].Value
                : heading;

        return [.. headings.Select(heading => Name(heading).Replace(".", "__"))];
    }

    /// <summary>Such as "(ms),(V)" or "s,Volt".</summary>
    public static bool AreUnits(string[] cells) =>
        cells.All(cell => cell is "" or "-" || UnitCell().IsMatch(cell)) && cells.Any(UnitCell().IsMatch);

    [GeneratedRegex(@"^([^\[(]*[^\[(\s])\s*(?:\[(?:\d+:0|0:\d+)\]|\[[^\]\d][^\]]*\]|\([^)\d][^)]*\))$")]
    private static partial Regex Suffixed();

    [GeneratedRegex($@"^(?:\([^)\d][^)]*\)|\[[^\]\d][^\]]*\]|{Unit}(?:[/·*]{Unit}(?:\^?\d|²)?)*)$")]
    private static partial Regex UnitCell();
}
