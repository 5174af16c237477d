using GnpsVerify.Checking;
using GnpsVerify.Checking.Results;

namespace GnpsVerify.Cli.Running;

/// <summary>Runs jobs side by side, and prints their results in the order of the list.</summary>
internal static class JobRunner
{
    public static async Task<List<RunResult>> RunAsync(
        IReadOnlyList<Job> jobs,
        VerifyOptions options,
        int width,
        ResultPrinter printer,
        Context context
    )
    {
        var (results, printed, gate) = (new RunResult?[jobs.Count], 0, new Lock());
        var live = Terminal.IsInteractive ? new LiveTable(jobs, context.Terminal) : null;
        void PrintFinished()
        {
            for (; printed < results.Length && results[printed] is { } next; printed++)
                printer.Print(next);
        }

        context.Terminal.Held = live is null ? null : [];
        var all = Parallel.ForEachAsync(
            Enumerable.Range(0, jobs.Count),
            new ParallelOptions { MaxDegreeOfParallelism = width, CancellationToken = context.Cancel },
            async (job, _) =>
            {
                live?.Update(job, 0);
                var own = options with { Progress = live is null ? null : fraction => live.Update(job, fraction) };
                var result = await WarningLog.KeepAsync(own, jobs[job].RunAsync);
                context.Cancel.ThrowIfCancellationRequested();
                live?.Finish(job, result);
                lock (gate)
                {
                    results[job] = result;
                    if (live is null)
                        PrintFinished();
                }
            }
        );
        try
        {
            await (live?.ShowUntilAsync(all) ?? Task.CompletedTask);
            await all;
        }
        finally
        {
            context.Terminal.Held?.ForEach(context.Terminal.Error.WriteLine);
            context.Terminal.Held = null;
            PrintFinished();
        }
        return [.. results.OfType<RunResult>()];
    }
}
