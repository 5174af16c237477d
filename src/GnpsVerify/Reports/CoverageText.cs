using GnpsVerify.Diagnostics;
using GnpsVerify.Reference;
using GnpsVerify.Results;

namespace GnpsVerify.Reports;

/// <summary>What runs covered and missed, in words.</summary>
internal static class CoverageText
{
    public static void Write(TextFields fields, RunResult run, Coverage coverage)
    {
        // A scenario is not meant to cover everything, so its gaps are not listed.
        var listsGaps = run.Test is null;
        if (coverage.PercentFromReset is { } percent)
            fields.Add("reached", $"{percent}% from reset: {Tallies(coverage, tally => tally.FromReset)}");
        if (listsGaps && Unreached(coverage).ToList() is [_, ..] unreached)
            fields.Add(
                "unreached",
                [.. TextFields.Capped(unreached), coverage.Missed.Count > 0 ? "and all else that is under 'missed'" : null]
            );
        fields.Add("search", run.SearchNote);
        fields.Add("coverage", Describe(coverage));
        if (!listsGaps)
            return;
        fields.Add("missed", TextFields.Capped([.. coverage.Missed.Select(Line)]));
        var missedCorners = (coverage.MissedCorners ?? []).Select(point => $"{point.File}:{point.Line}: {point.Text}");
        if (coverage.Corners is { } corners)
            fields.Add("corners", [$"{corners.Covered}/{corners.Total} reached", .. TextFields.Capped([.. missedCorners])]);
    }

    /// <summary>A line for each model whose runs, taken together, left something out or are held to a gate.</summary>
    public static string Together(Report report)
    {
        bool IsListed(ModelCoverage model)
        {
            var hasGaps = (model.Coverage.MissedFromReset ?? model.Coverage.Missed).Count > 0;
            var isOfScenariosAlone = !report.IsMerged && model.Parts.All(run => run.Test is not null);
            return report.Gates is not null || (hasGaps && !isOfScenariosAlone);
        }
        return string.Concat(report.Coverage.Where(IsListed).Select(model => $"{Printable.Line(Describe(model))}\n"));
    }

    /// <summary>A point that was missed, with its place and its waiver.</summary>
    public static string Line(CoveragePoint point) => $"{point.File}:{point.Line}: {Describe(point)}{Waiver(point)}";

    public static string Waiver(CoveragePoint point) =>
        point switch
        {
            { Waived: null } => "",
            { Unreachable: true } => $" (proved unreachable, and waived: {point.Waived})",
            _ => " (waived, but not proved unreachable)",
        };

    public static string Describe(CoveragePoint point) =>
        point.Kind switch
        {
            PointKind.Rule or PointKind.Transition => "never fired",
            PointKind.Corner => "corner",
            PointKind.State => "never in state",
            PointKind.Boundary => "never at its boundary",
            _ => $"never {point.Kind.ToString().ToLowerInvariant()}",
        } + $": {Printable.Shortened(point.Text)}";

    private static string Describe(ModelCoverage model)
    {
        var runs = model.Runs == 1 ? "1 run" : $"{model.Runs} runs together";
        var reached = model.Coverage.PercentFromReset is { } percent ? $"; {percent}% from reset" : "";
        return $"{model.Model}, {runs}: {Describe(model.Coverage)}{reached}";
    }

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
        var listed = (coverage.MissedFromReset ?? []).Where(point => point.Waived is not null || !missed.Contains(point.Id));
        return listed.OrderBy(point => point.Unreachable == true).Select(Line);
    }
}
