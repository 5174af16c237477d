using System.CommandLine;
using GnpsVerify.Checking;
using GnpsVerify.Checking.Results;
using GnpsVerify.Cli.Options;
using GnpsVerify.Cli.Running;
using GnpsVerify.Diagnostics;
using GnpsVerify.Reports;
using GnpsVerify.Tools;

namespace GnpsVerify.Cli.Commands;

/// <summary>A command that makes a list of runs and gives a verdict on them.</summary>
internal abstract class JudgingVerb : Verb
{
    private readonly Option<double?> _timeout;
    private readonly Option<int?> _jobs;
    private readonly Option<string> _shard;
    private readonly Option<string> _out;
    private readonly ReportFlags _reports;

    protected JudgingVerb(
        string name,
        string description,
        string example,
        string timeoutHelp = "Give up on a run after this long. Default: 600, and 1 more for each 1000 cycles."
    )
        : base(name, description, example)
    {
        ModelFlags = new ModelFlags(this);
        _timeout = this.Number("--timeout", "SECONDS", timeoutHelp, 0.001, 2e6);
        _jobs = this.Number("--jobs", "N", "Runs at a time. Default: the number of cores.", 1, 1024, "-j");
        _shard = this.Flag<string>("--shard", "I/N", "Make only part I of the runs, from 1 to N.");
        _out = this.Flag<string>(
            "--out",
            "DIR",
            "Keep the RTL, the testbench and a failure's files here. Default: only a failure's, in gnps-out."
        );
        _reports = new ReportFlags(this);
    }

    protected ModelFlags ModelFlags { get; }

    public sealed override async Task<int> RunAsync(Context context)
    {
        _reports.Claim(context);
        using var finished = CancellationTokenSource.CreateLinkedTokenSource(context.Cancel);
        var warmUp = Task.Run(() => WarmUpAsync(context, finished.Token), finished.Token);
        Report report;
        try
        {
            report = await RunJobsAsync(context);
        }
        catch (InputException fault)
        {
            // The reports are written even so, lest an earlier pass be left in their place.
            report = new Report([]) { Error = RunError.From(fault) };
        }
        finally
        {
            await finished.CancelAsync();
            await warmUp.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        return _reports.Finish(context, report);
    }

    /// <summary>Work for another core while the model is read. The runs repeat whatever of it fails, and report that.</summary>
    protected virtual Task WarmUpAsync(Context context, CancellationToken cancel) => Task.CompletedTask;

    protected abstract RunPlan Plan(Context context, VerifyOptions options);

    private VerifyOptions CommonOptions(Context context) =>
        new()
        {
            Timeout = context.Get(_timeout) is { } seconds ? TimeSpan.FromSeconds(seconds) : null,
            OutFolder = context.Get(_out) ?? "gnps-out",
            KeepSources = context.Get(_out) is not null,
            KeepWaveform = _reports.WantsHtml(context),
            Warn = context.Terminal.Say,
        };

    private async Task<Report> RunJobsAsync(Context context)
    {
        var plan = Plan(context, CommonOptions(context));
        var (jobs, models, options) = plan;
        options = await SharedSources.CheckAsync(models, options, context.Cancel);
        var shard = ReadShard(context, jobs, options) is { } part ? part with { Sources = SourceDigest.Of(plan) } : null;
        jobs = [.. jobs.Where((_, position) => shard is null || position % shard.Count == shard.Index - 1)];
        if (options.Vcd is not null && jobs.Count > 1)
            throw new InputException(
                null,
                $"--vcd keeps the dump of one run, and there are {jobs.Count}",
                "Name one model, one seed and one simulator."
            );

        var printer = _reports.Printer(context, jobs.Count);
        var runs = await JobRunner.RunAsync(jobs, options, context.Get(_jobs) ?? Environment.ProcessorCount, printer, context);
        var ofNoRun = context.Terminal.Warnings.Select(Finding.Briefly).Except(runs.SelectMany(run => run.Warnings)).ToList();
        var report = new Report(runs) { Shard = shard, Warnings = ofNoRun.Count > 0 ? ofNoRun : null };
        printer.Summarise(report);
        return report;
    }

    private Shard? ReadShard(Context context, List<Job> jobs, VerifyOptions options)
    {
        if (context.Get(_shard) is not { } text)
            return null;
        return
            text.Split('/') is [var first, var second]
            && int.TryParse(first, out var index)
            && int.TryParse(second, out var count)
            && index >= 1
            && index <= count
            ? new Shard(
                index,
                count,
                BuildCache.Key([(options with { Timeout = null }).CommandLine(Name), .. jobs.Select(job => job.Name)])[..12],
                jobs.Count
            )
            : throw new InputException(null, $"--shard cannot take '{text}'", "Write I/N with I from 1 to N, such as 2/4.");
    }
}
