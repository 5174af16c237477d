using GnpsVerify.Diagnostics;
using GnpsVerify.Reference;
using GnpsVerify.Results;
using GnpsVerify.Semantics;
using GnpsVerify.Solving;

namespace GnpsVerify.Runs;

/// <summary>Further reasons to fail that a user may ask for.</summary>
internal sealed record Gates
{
    private static readonly TimeSpan TimeForWaivers = TimeSpan.FromSeconds(30);

    public double? MinCoverage { get; init; }
    public double? MinReached { get; init; }
    public bool FailOnOverflow { get; init; }

    /// <summary>The run's report may meet a gate later, so its waivers get the solvers' time even without <see cref="MinReached"/>.</summary>
    public bool ProvesWaivers { get; init; }

    /// <summary>They judge what a run on RTL has seen. A proof asks its solvers about overflow instead.</summary>
    public async Task<RunResult> ApplyAsync(RunResult run, Services services, CancellationToken cancel)
    {
        if (run.Coverage is null)
            return run;
        if (!run.WasCutShort)
            run = run with { Coverage = await WithWaiversAsync(run.Design!, run.Coverage, services, cancel) };
        return run with { Failures = [.. run.Failures, .. Failures(run, run.Coverage)] };
    }

    private IEnumerable<Finding> Failures(RunResult run, Coverage coverage)
    {
        if (!run.WasCutShort && coverage.Percent < MinCoverage)
            yield return new Finding($"coverage is {coverage.Percent}%, below the {MinCoverage}% asked for");
        if (!run.WasCutShort && coverage.PercentFromReset < MinReached)
            yield return new Finding($"{coverage.PercentFromReset}% is reached from reset, below the {MinReached}% asked for");
        foreach (var overflow in FailOnOverflow ? run.Overflows : [])
            yield return overflow;
    }

    // A waived point that was missed is left out of the percentage only if it is proved unreachable.
    private async Task<Coverage> WithWaiversAsync(Design design, Coverage coverage, Services services, CancellationToken cancel)
    {
        if (coverage.MissedFromReset is not { } missed)
            return coverage;
        foreach (var waiver in Waivers.Disproved(design, missed))
            services.Warn(
                Diagnostic.Warning(
                    Code.WaiverReached.At(waiver.Span),
                    $"'{Printable.Shortened(waiver.Subject)}' is waived, but this run reached it from reset"
                )
            );
        var settled = missed.ToDictionary(point => point.Id);
        var goals = new Goals(design);
        var solver = new Solver(services.Tools, cancel);
        var budget = new Budget(ProvesWaivers || MinReached is not null ? TimeForWaivers : TimeSpan.Zero);
        foreach (var (point, reason) in Waivers.Of(design).Where(waived => settled.ContainsKey(waived.Key.Id)))
        {
            var answer = await StepCondition.CanHoldAsync(design, goals.Of(point), solver, budget.Share(0.5));
            settled[point.Id] = settled[point.Id] with { Waived = reason, Unreachable = answer == Satisfiability.Unsatisfiable };
        }
        return coverage with { MissedFromReset = [.. settled.Values] };
    }
}
