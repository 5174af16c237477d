using GnpsVerify.Diagnostics;
using GnpsVerify.Reports;
using GnpsVerify.Results;

namespace GnpsVerify.Cli.Running;

internal sealed class ResultPrinter(Terminal terminal, TextWriter output, int runs)
{
    private const int MostRunsInFull = 2;

    public void Print(RunResult run)
    {
        if (run.Error is { } error)
            terminal.Say(error.Message);
        if (run.Error is null || runs > 1)
            output.Write(
                $"{Terminal.Label(run.Verdict)} {TextReport.Headline(run)}{Figures(run)}\n{(run.Error is null ? TextReport.Body(run, IsBrief(run)) : null)}"
            );
        output.Flush();
    }

    public void Summarise(Report report)
    {
        foreach (var test in report.Skipped ?? [])
            output.WriteLine($"{TextReport.SkippedLabel} {TextReport.Describe(test)}");
        foreach (var reason in report.Reasons ?? [])
            output.WriteLine($"{Terminal.Label(reason.Verdict)} {reason.Finding}");
        if (runs != 1 || report is not { Shard: null, Gates: null, Skipped: null, NotRun: null })
            output.Write(TextReport.Summary(report));
    }

    private bool IsBrief(RunResult run) =>
        run.Verdict == Verdict.Pass && run.Proof is null && (runs > MostRunsInFull || run.Test is not null);

    private string Figures(RunResult run) =>
        IsBrief(run) && run.Coverage is { } coverage
            ? $": {Printable.Count(run.Cycles, "cycle")}{(run.Test is null ? $", {coverage.Rules.Covered}/{coverage.Rules.Total} rules fired, coverage {coverage.Percent}%{(coverage.PercentFromReset is { } reached ? $" ({reached}% from reset)" : "")}" : "")}{(run.Rtl is null ? "" : Printable.Line($", on {run.Rtl}"))}"
            : "";
}
