using GnpsVerify.Checking.Results;
using GnpsVerify.Diagnostics;
using GnpsVerify.Harness;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Checking;

/// <summary>After a mismatch, goes over the run again to see whether the outputs are right, only earlier or later.</summary>
internal static class LatencySearch
{
    /// <summary><paramref name="run"/> takes the check through the run once more. Wrong RTL ends it within a few cycles.</summary>
    public static async Task<RunResult> AddToAsync(
        RunResult result,
        RtlHarness harness,
        VerifyOptions options,
        Func<DumpCheck, RtlHarness, Task> run,
        CancellationToken cancel
    )
    {
        if (
            result.Mismatch is not { Origin: Origin.Reset } mismatch
            || !options.SuggestLatency
            || harness.Signals.Outputs.Count == 0
            || harness.Design.CyclesPerStep > 1
        )
            return result;
        var atPorts = harness.Delayed(0);
        var delay = new OutputDelay(harness.Design, Enumerable.Range(0, OutputDelay.MostSuggested + 1));
        var check = new DumpCheck(atPorts, new VerifyOptions(), mismatch.Cycle, cancel) { Delay = delay };
        try
        {
            await run(check, atPorts);
        }
        catch (Exception fault) when (fault is ToolException or InputException or OperationCanceledException)
        {
            // The failure is already known, and this was only to explain it.
            return result;
        }
        // Several latencies are left where the outputs moved too little to tell them apart.
        if (!check.HasMatched || delay.Latencies is not [var latency] || latency == harness.Latency)
            return result;
        var note = $"Every output would match at a latency of {Printable.Count(latency, "cycle")}: try --latency {latency}.";
        return result with { Mismatch = mismatch with { MatchingLatency = latency, Notes = [note, .. mismatch.Notes] } };
    }
}
