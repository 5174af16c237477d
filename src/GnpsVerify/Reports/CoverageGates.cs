using GnpsVerify.Diagnostics;
using GnpsVerify.Reference;
using GnpsVerify.Results;

namespace GnpsVerify.Reports;

/// <summary>The least that the runs of each model in a report must cover together.</summary>
internal sealed record CoverageGates(double? MinCoverage, double? MinReached)
{
    /// <summary>Null if there is neither.</summary>
    public static CoverageGates? Of(double? minCoverage, double? minReached) =>
        (minCoverage ?? minReached) is null ? null : new(minCoverage, minReached);

    public IEnumerable<Reason> ReasonsFor(IReadOnlyList<RunResult> runs, IReadOnlyList<SkippedTest> skipped)
    {
        var models = ModelCoverage.Of(runs);
        List<Reason?> reasons = [];
        foreach (var model in models)
        {
            if (MinCoverage is { } covered)
                reasons.Add(Judge(model, new Gate("--min-coverage", covered, "covered", all => all.Percent, all => all.Missed)));
            if (MinReached is { } reached)
                reasons.Add(
                    Judge(
                        model,
                        new Gate("--min-reached", reached, "reached from reset", all => all.PercentFromReset, all => all.MissedFromReset)
                    )
                );
        }
        reasons.AddRange(Unmeasured(models, runs, skipped).Select(NothingToJudge));
        return reasons.OfType<Reason>();
    }

    private static Reason? Judge(ModelCoverage model, Gate gate)
    {
        if (gate.Percent(model.Coverage) is not { } percent)
            return Undecided($"{model.Model}: a report of an earlier release lacks what {gate.Flag} judges. Make its runs again.");
        if (percent < gate.Least)
        {
            var headline =
                $"{model.Model}: {percent}% is {gate.Measure} in {Printable.Count(model.Runs, "run")}, below the {gate.Least}% of {gate.Flag}";
            var points = gate.Missed(model.Coverage)!.Where(point => point.Unreachable != true).Select(CoverageText.Line).ToList();
            var lines = TextFields.Capped(points).Prepend(headline).Select(Printable.Line);
            return new Reason(Verdict.Fail, new Finding(string.Join("\n  ", lines)));
        }
        var restsOnMerging = model.Parts.Any(run => gate.Percent(run.Coverage!) < gate.Least);
        return model.ModelDigest is null && restsOnMerging
            ? Undecided(
                $"{model.Model}: its runs meet {gate.Flag} only together, and reports of an earlier release do not tell whether they ran on one version of it. Make them again."
            )
            : null;
    }

    // A run that failed needs no further reason. A skipped test and a run of an earlier release have no digest, so their path must do.
    private static IEnumerable<string> Unmeasured(
        List<ModelCoverage> models,
        IReadOnlyList<RunResult> runs,
        IReadOnlyList<SkippedTest> skipped
    )
    {
        var digests = models.Select(model => model.ModelDigest).ToHashSet();
        var paths = models.SelectMany(model => model.Parts, (_, run) => run.Model).ToHashSet();
        bool IsMeasured(RunResult run) => run.ModelDigest is null ? paths.Contains(run.Model) : digests.Contains(run.ModelDigest);
        var ofSkipped = skipped.Select(test => test.Model).Where(model => !paths.Contains(model));
        return runs.Where(run => run.Verdict < Verdict.Fail && !IsMeasured(run)).Select(Report.Title).Union(ofSkipped);
    }

    private static Reason NothingToJudge(string model) =>
        Undecided(
            $"{model}: there is no coverage to judge. Add a report of verify or test on this version of it, with the same constants."
        );

    private static Reason Undecided(string message) => new(Verdict.Undecided, new Finding(Printable.Line(message)));

    private sealed record Gate(
        string Flag,
        double Least,
        string Measure,
        Func<Coverage, double?> Percent,
        Func<Coverage, IReadOnlyList<CoveragePoint>?> Missed
    );
}
