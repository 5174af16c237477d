using System.CommandLine;
using GnpsVerify.Cli.Running;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Reports;
using GnpsVerify.Reports.Html;
using GnpsVerify.Results;

namespace GnpsVerify.Cli.Options;

/// <summary>The options that say where a report goes.</summary>
internal sealed class ReportFlags(Command command)
{
    private readonly Option<string> _json = command.Flag<string>("--json", "FILE|-", "Write the verdict as JSON; - is standard output.");
    private readonly Option<string> _junit = command.Flag<string>("--junit", "FILE", "Write a JUnit case for each run.");
    private readonly Option<string> _html = command.Flag<string>("--html", "FILE", "Write a page with waveforms, coverage and diagrams.");

    private (Option<string> Option, Func<Report, string> Write)[] Forms =>
        [(_json, report => report.ToJson()), (_junit, CiReports.JUnit), (_html, HtmlReport.Write)];

    /// <summary>What is written when a fault leaves no runs to report.</summary>
    public static Report ReportOf(InputException fault) => new([]) { Error = RunError.From(fault) };

    public bool WantsHtml(Context context) => context.Get(_html) is not null;

    public bool WantsJson(Context context) => context.Get(_json) is not null;

    public bool WantsAny(Context context) => Forms.Any(form => context.Get(form.Option) is not null);

    public bool WritesJsonTo(Context context, string path) =>
        context.Get(_json) is { } json && File.Exists(json) && File.Exists(path) && FileId.Of(json) == FileId.Of(path);

    public ResultPrinter Printer(Context context, int runs) =>
        new(context.Terminal, context.TextBeside(Forms.Select(form => context.Get(form.Option))), runs);

    /// <summary>Refuses, before anything runs, a report that would replace what the user needs.</summary>
    public void Claim(Context context)
    {
        foreach (var (option, _) in Forms)
            context.Workspace.Guard.Claim(option.Name, context.Get(option));
    }

    /// <summary>With <paramref name="sparesJson"/>, the file of <c>--json</c> is left as it is.</summary>
    public int Finish(Context context, Report report, bool sparesJson = false)
    {
        if (report.Error is { } error)
            context.Terminal.Say(error.Message);
        foreach (var annotation in CiReports.Annotations(report).Where(_ => Terminal.IsGitHubActions))
            context.Terminal.Say(annotation);
        foreach (var (option, write) in Forms)
        {
            if (context.Get(option) is not { } path || (sparesJson && option == _json))
                continue;
            if (report.Verdict == Verdict.Error && path != "-")
                OverwriteGuard.CheckIsReport(option.Name, path);
            context.Write(path, write(report));
        }
        return ExitCode.Of(report);
    }
}
