using GnpsVerify.Diagnostics;
using GnpsVerify.Reference;
using GnpsVerify.Results;

namespace GnpsVerify.Reports;

/// <summary>What runs covered and missed, in words.</summary>
internal static class CoverageText
{
    public static void Write(TextFields fields, RunResult run, Coverage coverage)
    {
        if (coverage.PercentFromReset is { } percent)
            fields.Add("reached", [$"{percent}% from reset: {Tallies(coverage, tally => tally.FromReset)}"]);
        var unreached = run.Test is null ? TextFields.Capped([.. Unreached(coverage)]).ToList() : [];
        fields.Add(
            "unreached",
            unreached.Count > 0 && coverage.Missed.Count > 0 ? [.. unreached, "and all else that is under 'missed'"] : unreached
        );
        fields.Add("search", run.SearchNote is null ? [] : [run.SearchNote]);
        fields.Add("coverage", [Describe(coverage)]);
        fields.Add(
            "missed",
            run.Test is not null
                ? []
                : TextFields.Capped([.. coverage.Missed.Select(point => $"{point.File}:{point.Line}: {Describe(point)}")])
        );
        if (coverage.Corners is { } corners && run.Test is null)
            fields.Add(
                "corners",
                [
                    $"{corners.Covered}/{corners.Total} reached",
                    .. TextFields.Capped([.. (coverage.MissedCorners ?? []).Select(point => $"{point.File}:{point.Line}: {point.Text}")]),
                ]
            );
    }

    /// <summary>A line for each model whose runs, taken together, left something out.</summary>
    public static string Together(Report report) =>
        string.Concat(
            report
                .Coverage.Where(merged => (merged.Coverage.MissedFromReset ?? merged.Coverage.Missed).Count > 0)
                .Select(merged =>
                    Printable.Line(
                        $"{merged.Model}, {merged.Runs} runs together: {Describe(merged.Coverage)}{(merged.Coverage.PercentFromReset is { } reached ? $"; {reached}% from reset" : "")}"
                    ) + "\n"
                )
        );

    public static string Describe(CoveragePoint point) =>
        point.Kind switch
        {
            PointKind.Rule or PointKind.Transition => "never fired",
            PointKind.Corner => "corner",
            PointKind.State => "never in state",
            PointKind.Boundary => "never at its boundary",
            _ => $"never {point.Kind.ToString().ToLowerInvariant()}",
        } + $": {Printable.Shortened(point.Text)}";

    private static string Describe(Coverage coverage) => $"{coverage.Percent}%: {Tallies(coverage, tally => tally.Covered)}";

    private static string Tallies(Coverage coverage, Func<Tally, int?> count) =>
        $"{count(coverage.Rules)}/{coverage.Rules.Total} rules fired"
        + string.Concat(
            new[] { (coverage.Comparisons, "comparison outcomes"), (coverage.States, "states"), (coverage.Transitions, "transitions") }
                .Where(part => part.Item1.Total > 0)
                .Select(part => $", {count(part.Item1)}/{part.Item1.Total} {part.Item2}")
        );

    // What no state covered is listed as missed, and needs no second line unless it is waived.
    private static IEnumerable<string> Unreached(Coverage coverage)
    {
        var missed = coverage.Missed.Select(point => point.Id).ToHashSet();
        foreach (
            var point in (coverage.MissedFromReset ?? [])
                .Where(point => point.Waived is not null || !missed.Contains(point.Id))
                .OrderBy(point => point.Unreachable == true)
        )
            yield return $"{point.File}:{point.Line}: {Describe(point)}{(point.Waived is null ? "" : point.Unreachable == true ? $" (proved unreachable, and waived: {point.Waived})" : " (waived, but not proved unreachable)")}";
    }
}
