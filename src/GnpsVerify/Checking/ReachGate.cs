using GnpsVerify.Checking.Results;
using GnpsVerify.Diagnostics;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;
using GnpsVerify.Solving;

namespace GnpsVerify.Checking;

/// <summary>Settles the waived points that a run missed from reset, and applies <c>--min-reached</c>.</summary>
internal static class ReachGate
{
    private static readonly TimeSpan ProofTime = TimeSpan.FromSeconds(30);

    public static async Task<RunResult> ApplyAsync(RunResult run, VerifyOptions options, CancellationToken cancel)
    {
        if (run is not { Design: { } design, Coverage: { MissedFromReset: { } missed } coverage, Mismatch: null, Error: null })
            return run;
        var waived = Waivers.Of(design).ToDictionary(entry => entry.Key.Id);
        if (waived.Count > 0)
            coverage = coverage with { MissedFromReset = await SettleAsync(design, missed, waived, options, cancel) };
        foreach (var waiver in Waivers.Disproved(design, missed))
            options.Warn(
                Diagnostic.Warning(waiver.Span, $"'{Printable.Shortened(waiver.Subject)}' is waived, but this run reached it from reset")
            );
        if (!(coverage.PercentFromReset < options.MinReached))
            return run with { Coverage = coverage };
        var failure = new Finding($"{coverage.PercentFromReset}% is reached from reset, below the {options.MinReached}% asked for");
        return run with { Coverage = coverage, Verdict = Verdict.Fail, Inconclusive = null, Failures = [.. run.Failures, failure] };
    }

    private static async Task<List<CoveragePoint>> SettleAsync(
        Design design,
        IReadOnlyList<CoveragePoint> missed,
        Dictionary<int, KeyValuePair<Point, string>> waived,
        VerifyOptions options,
        CancellationToken cancel
    )
    {
        var (goals, solver, budget) = (
            new Goals(design),
            new Solver(options.Tools, cancel),
            new Budget(options.MinReached is null ? TimeSpan.Zero : ProofTime)
        );
        var settled = new List<CoveragePoint>();
        foreach (var point in missed)
        {
            settled.Add(
                waived.TryGetValue(point.Id, out var waiver)
                    ? point with
                    {
                        Waived = waiver.Value,
                        Unreachable =
                            await Reachable.DecideAsync(design, goals.Of(waiver.Key), solver, budget.Share(0.5))
                            == Satisfiability.Unsatisfiable,
                    }
                    : point
            );
        }

        return settled;
    }
}
