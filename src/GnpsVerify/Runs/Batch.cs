using GnpsVerify.Diagnostics;
using GnpsVerify.Results;
using GnpsVerify.Tools;

namespace GnpsVerify.Runs;

/// <summary>The runs that a command is to make on these models.</summary>
internal sealed record Batch(List<Job> Jobs, IReadOnlyCollection<string> Models, RunRequest Request)
{
    /// <summary>What else the runs read, such as scenarios.</summary>
    public IReadOnlyCollection<string> FurtherFiles { get; init; } = [];

    public IReadOnlyList<SkippedTest> Skipped { get; init; } = [];

    /// <summary>Runs that are due, and for which it has no job.</summary>
    public IReadOnlyList<RunId> Unmatched { get; init; } = [];

    /// <summary>The first run that fails or errs stops the others.</summary>
    public bool FailsFast { get; init; }

    /// <summary>A shard may well have no run, if another has.</summary>
    public bool IsAllSkipped => Skipped.Count > 0 && (Shard?.Runs ?? Jobs.Count) == 0;

    public Shard? Shard { get; private init; }

    /// <summary>Every Nth run, for the <paramref name="text"/> "I/N". The <paramref name="command"/> and its flags tell one list from another.</summary>
    public Batch Part(string text, string command, IEnumerable<Flag> flags)
    {
        if (
            text.Split('/') is not [var first, var second]
            || !int.TryParse(first, out var index)
            || !int.TryParse(second, out var count)
            || index < 1
            || index > count
        )
            throw new InputException(Code.Usage, $"--shard cannot take '{text}'", "Write I/N with I from 1 to N, such as 2/4.");
        // Machines of different speed may need different time limits.
        var asked = Request.CommandLine(flags.Where(flag => flag.Name != RunFlags.Timeout.Name), command);
        var plan = BuildCache.Key([asked, .. Jobs.Select(job => job.Name)])[..12];
        return this with
        {
            Jobs = [.. Jobs.Where((_, position) => position % count == index - 1)],
            Shard = new Shard(index, count, plan, Jobs.Count) { Sources = SourceDigest.Of(this) },
        };
    }

    /// <summary>
    /// Makes the runs side by side, and returns their results in the order of the list, with null for those that were stopped or
    /// never begun. Each callback gets the number of its job.
    /// </summary>
    public async Task<RunResult?[]> RunAsync(
        int width,
        Action<int, double>? progress,
        Action<int, RunResult> finished,
        CancellationToken cancel
    )
    {
        if (Request.Outputs.Vcd is not null && Jobs.Count > 1)
            throw new InputException(
                Code.Usage,
                $"--vcd keeps the dump of one run, and there are {Jobs.Count}",
                "Name one model, one seed and one simulator."
            );
        var results = new RunResult?[Jobs.Count];
        // A merged report needs the proof of a waiver only once, and not for each seed and simulator.
        var firsts = Jobs.DistinctBy(job => (job.Id.Model, job.Id.Test)).ToHashSet();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        async ValueTask MakeAsync(int job)
        {
            progress?.Invoke(job, 0);
            var own = Request with
            {
                Gates = Request.Gates with { ProvesWaivers = Request.Gates.ProvesWaivers && firsts.Contains(Jobs[job]) },
                Services = Request.Services with { Progress = progress is null ? null : fraction => progress(job, fraction) },
            };
            var result = await Jobs[job].RunAsync(own, stop.Token);
            // A run whose tools were killed may end in any way.
            stop.Token.ThrowIfCancellationRequested();
            results[job] = result;
            finished(job, result);
            if (FailsFast && result.Verdict >= Verdict.Fail)
                await stop.CancelAsync();
        }

        try
        {
            var options = new ParallelOptions { MaxDegreeOfParallelism = width, CancellationToken = stop.Token };
            await Parallel.ForAsync(0, Jobs.Count, options, (job, _) => MakeAsync(job));
        }
        catch (Exception) when (stop.IsCancellationRequested && !cancel.IsCancellationRequested)
        {
            // A failure has stopped the others, and all of them have ended by now.
        }
        return results;
    }
}
