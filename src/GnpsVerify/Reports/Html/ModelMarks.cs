using GnpsVerify.Diagnostics;
using GnpsVerify.Reference;
using GnpsVerify.Results;
using GnpsVerify.Semantics;

namespace GnpsVerify.Reports.Html;

internal sealed record Mark(string? File, long? Line, Standing Standing, string Text);

/// <summary>What all runs of one model found, by place: their coverage together, and where each of them failed or overflowed.</summary>
internal sealed class ModelMarks
{
    private readonly HashSet<int> _rulesAtFault;
    private readonly HashSet<int> _missed;
    private readonly HashSet<int> _missedFromReset;

    public ModelMarks(Design design, IReadOnlyList<RunResult> runs)
    {
        // What a run had not reached when the RTL went wrong is no gap.
        var coverages = runs.Where(run => !run.WasCutShort).Select(run => run.Coverage).OfType<Coverage>().ToList();
        var coverage = coverages.Count == 0 ? null : coverages.Aggregate((all, next) => all.Merge(next));
        HasCoverage = coverage is not null;
        _rulesAtFault = [.. runs.SelectMany(run => run.Mismatch?.FiredRules ?? [])];
        _missed = [.. (coverage?.Missed ?? []).Select(point => point.Id)];
        _missedFromReset = [.. (coverage?.MissedFromReset ?? []).Select(point => point.Id)];
        Points = Point.AllOf(design);

        var ofRuns = runs.SelectMany(run => Failures(run).Select(mark => runs.Count == 1 ? mark : Naming(run, mark)));
        ByLine = ofRuns.Concat(coverage is null ? [] : Covered(design, coverage)).ToLookup(mark => (mark.File, mark.Line));
    }

    public bool HasCoverage { get; }

    public List<Point> Points { get; }

    public ILookup<(string? File, long? Line), Mark> ByLine { get; }

    public Standing Of(Point point) =>
        point.Rule is { } rule && _rulesAtFault.Contains(rule.Index) ? Standing.Fault
        : _missed.Contains(point.Id) ? Standing.Missed
        : _missedFromReset.Contains(point.Id) ? Standing.MadeUp
        : HasCoverage ? Standing.Reached
        : Standing.None;

    private static Mark Naming(RunResult run, Mark mark) =>
        mark with
        {
            Text = $"{mark.Text} ({Printable.Shortened(run.Test ?? $"seed {run.Seed}")} on {run.Simulator})",
        };

    private static IEnumerable<Mark> Failures(RunResult run)
    {
        foreach (var (place, rule) in (run.Mismatch?.Rules ?? []).Index())
        {
            var wrong = $"'{run.Mismatch!.Signal}', which is wrong at cycle {run.Mismatch.Cycle}";
            yield return place < run.Mismatch.FiredRules.Count
                ? new Mark(rule.File, rule.Line, Standing.Fault, $"fired for {wrong}")
                : new Mark(rule.File, rule.Line, Standing.Feeds, $"feeds {wrong}");
        }
        foreach (var property in run.Properties.Where(property => property.Verdict == PropertyVerdict.Fail))
        {
            var when = property.Row is { } row ? $" at {(run.Monitored is null ? "cycle" : "row")} {row}" : "";
            yield return new Mark(property.File, property.Line, Standing.Fault, property.Mark + when);
        }
        foreach (var failure in run.Failures)
            yield return new Mark(failure.File, failure.Line, Standing.Fault, Printable.Shortened(failure.Message, 200));
        var foreseen = run.Proof?.Remarks.Where(remark => remark.Code == Code.Overflow.Name()) ?? [];
        foreach (var overflow in run.Overflows.Concat(foreseen).Except(run.Failures))
            yield return new Mark(overflow.File, overflow.Line, Standing.Overflow, Printable.Shortened(overflow.Message, 200));
    }

    private IEnumerable<Mark> Covered(Design design, Coverage coverage)
    {
        foreach (var rule in design.WrittenRules.Where(rule => !_missedFromReset.Contains(rule.Index) && !_missed.Contains(rule.Index)))
            yield return new Mark(rule.Source.Span.Path, rule.Source.Span.Line, Standing.Reached, "fired");
        foreach (var point in coverage.Missed.Concat(coverage.MissedCorners ?? []))
        {
            var standing = point.Kind is PointKind.Rule or PointKind.Transition or PointKind.State ? Standing.Missed : Standing.Partly;
            yield return new Mark(point.File, point.Line, standing, CoverageText.Describe(point) + CoverageText.Waiver(point));
        }
        foreach (var point in (coverage.MissedFromReset ?? []).Where(point => !_missed.Contains(point.Id)))
            yield return new Mark(
                point.File,
                point.Line,
                Standing.MadeUp,
                $"from reset, {CoverageText.Describe(point)}{CoverageText.Waiver(point)}"
            );
    }
}
