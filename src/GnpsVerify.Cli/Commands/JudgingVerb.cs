using System.CommandLine;
using GnpsVerify.Cli.Options;
using GnpsVerify.Cli.Running;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Reports;
using GnpsVerify.Results;
using GnpsVerify.Runs;

namespace GnpsVerify.Cli.Commands;

/// <summary>A command that makes a list of runs and gives a verdict on them.</summary>
internal abstract class JudgingVerb : Verb
{
    private readonly RequestOptions _request;
    private readonly Option<int?> _jobs;
    private readonly Option<string> _shard;
    private readonly ReportFlags _reports;
    private BatchFlags? _batch;

    protected JudgingVerb(string name, string description, string example, Flag[] flags)
        : base(name, description, example)
    {
        _request = new RequestOptions(this, flags);
        _jobs = this.Number("--jobs", "N", "Runs at a time. Default: the number of cores.", 1, 1024, "-j");
        _shard = this.Flag<string>("--shard", "I/N", "Make only part I of the runs, from 1 to N.");
        _reports = new ReportFlags(this);
    }

    public sealed override async Task<int> RunAsync(Context context)
    {
        if (_batch is not null && context.Get(_batch.List))
            return List(context);
        _reports.Claim(context);
        using var finished = CancellationTokenSource.CreateLinkedTokenSource(context.Cancel);
        var warmUp = Task.CompletedTask;
        Report? report;
        try
        {
            var request = _request.Read(context);
            using var profile = new StartUpProfile(request.Services.Cache, Name);
            warmUp = Task.Run(() => WarmUpAsync(context, request, finished.Token), finished.Token);
            var outputs = request.Outputs with { KeepsWaveform = _reports.WantsHtml(context) };
            var gates = request.Gates with { ProvesWaivers = _reports.WantsJson(context) };
            report = await RunAsync(context, request with { Outputs = outputs, Gates = gates });
            // A run that went wrong has not taken the usual way.
            if (report?.Verdict == Verdict.Pass)
                await profile.KeepAsync();
        }
        catch (InputException fault)
        {
            // The reports are written even so, lest an earlier pass be left in their place.
            report = ReportFlags.ReportOf(fault);
        }
        finally
        {
            await finished.CancelAsync();
            await warmUp.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        // A slip on the command line must not cost the list of failures.
        return report is null
            ? ExitCode.Pass
            : _reports.Finish(context, report, sparesJson: report.Error is not null && RewritesEarlier(context));
    }

    public sealed override IEnumerable<string> NamedInputs(Context context) =>
        FailedFrom(context) is { } path && !RewritesEarlier(context) ? base.NamedInputs(context).Append(path) : base.NamedInputs(context);

    // Runs that are made again have their own seeds.
    public sealed override bool PicksSeed(Context context) => base.PicksSeed(context) && FailedFrom(context) is null;

    protected void OfferBatchFlags() => _batch = new BatchFlags(this);

    /// <summary>Work for another core while the model is read. The runs repeat whatever of it fails, and report that.</summary>
    protected virtual Task WarmUpAsync(Context context, RunRequest request, CancellationToken cancel) => Task.CompletedTask;

    protected abstract Batch Plan(Context context, RunRequest request);

    private static InputException ClashWithShard(string option, string remedy) =>
        new(Code.Usage, $"--shard and {option} do not go together", remedy);

    private string? FailedFrom(Context context) => _batch is null ? null : context.Get(_batch.FailedFrom);

    private bool RewritesEarlier(Context context) => FailedFrom(context) is { } path && _reports.WritesJsonTo(context, path);

    // The command's own workspace would refuse to replace a file that it has read.
    private Rerun? RerunOf(Context context) => FailedFrom(context) is { } path ? new Rerun(Report.Read(path, new Workspace()), path) : null;

    /// <summary>The runs to make. Null if there is nothing to run again.</summary>
    private Batch? Choose(Context context, RunRequest request, Rerun? rerun)
    {
        var part = context.Get(_shard);
        if (part is not null && rerun is not null)
            throw ClashWithShard("--failed-from", "Leave --shard out. The report of a shard holds only that shard's runs.");
        if (part is not null && PicksSeed(context))
            throw ClashWithShard("--seed random", "Each shard would pick another seed. Pick one, and give its number to all of them.");
        var batch = Plan(context, request) with { FailsFast = _batch is not null && context.Get(_batch.FailFast) };
        if (rerun is null)
            return part is null ? batch : batch.Part(part, Name, _request.Flags);

        var narrowed = rerun.Narrow(batch);
        if (narrowed is null)
            context.Terminal.Say($"nothing to rerun: every run in {FailedFrom(context)} passed. No report is written.");
        foreach (var run in narrowed?.Unmatched ?? [])
            context.Terminal.Say(
                Printable.Line($"note: '{run}' did not pass in {FailedFrom(context)}, and is not among this command's runs")
            );
        return narrowed;
    }

    private int List(Context context)
    {
        if (Choose(context, _request.Read(context), RerunOf(context)) is not { } batch)
            return ExitCode.Pass;
        foreach (var job in batch.Jobs)
        {
            if (job.Fault is null)
                context.Terminal.Out.WriteLine(Printable.Line(job.Name));
            else
                context.Terminal.Say(job.Fault);
        }
        foreach (var test in batch.Skipped)
            context.Terminal.Say($"{TextReport.SkippedLabel} {TextReport.Describe(test)}");
        if (_reports.WantsAny(context))
            context.Terminal.Say("note: --list makes no run, and so writes no report");
        return batch.Jobs.Exists(job => job.Fault is not null) ? ExitCode.BadInput : ExitCode.Pass;
    }

    private async Task<Report?> RunAsync(Context context, RunRequest request)
    {
        var rerun = RerunOf(context);
        if (Choose(context, request, rerun) is not { } batch)
            return null;
        batch = batch with { Request = await Sharing.OfSourcesAsync(batch.Models, batch.Request, context.Cancel) };

        var printer = _reports.Printer(context, batch.Jobs.Count);
        var results = await BatchDisplay.RunAsync(batch, context.Get(_jobs) ?? Environment.ProcessorCount, printer, context);
        var runs = results.OfType<RunResult>().ToList();
        foreach (var warning in rerun?.Warnings(runs) ?? [])
            context.Terminal.Say(warning);
        var stopped = batch.Jobs.Where((_, position) => results[position] is null).Select(job => job.Id);
        var report = new Report(runs)
        {
            Shard = batch.Shard,
            Skipped = Report.OrNull(batch.Skipped),
            AllSkipped = batch.IsAllSkipped ? true : null,
            NotRun = Report.OrNull(stopped.Concat(batch.Unmatched)),
            Warnings = Report.OrNull(context.Terminal.Warnings.Select(Finding.Briefly).Except(runs.SelectMany(run => run.Warnings))),
        };
        printer.Summarise(report);
        return report;
    }
}
