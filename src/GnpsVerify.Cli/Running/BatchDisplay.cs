using GnpsVerify.Results;
using GnpsVerify.Runs;

namespace GnpsVerify.Cli.Running;

/// <summary>Shows a batch as it runs, and prints its results in the order of the list.</summary>
internal static class BatchDisplay
{
    public static async Task<RunResult?[]> RunAsync(Batch batch, int width, ResultPrinter printer, Context context)
    {
        var results = new RunResult?[batch.Jobs.Count];
        var printed = 0;
        var live = Terminal.IsInteractive ? new LiveTable(batch.Jobs, results) : null;
        void PrintFinished()
        {
            for (; printed < results.Length && results[printed] is { } next; printed++)
                printer.Print(next);
        }
        void Finish(int job, RunResult result)
        {
            lock (results)
            {
                results[job] = result;
                if (live is null)
                    PrintFinished();
            }
        }

        context.Terminal.Waiting = live is null ? null : [];
        try
        {
            var all = batch.RunAsync(width, live is null ? null : live.Update, Finish, context.Cancel);
            await (live?.ShowUntilAsync(all) ?? Task.CompletedTask);
            return await all;
        }
        finally
        {
            context.Terminal.Waiting?.ForEach(context.Terminal.Error.WriteLine);
            context.Terminal.Waiting = null;
            // Runs that were stopped have left gaps.
            foreach (var result in results.Skip(printed).OfType<RunResult>())
                printer.Print(result);
        }
    }
}
