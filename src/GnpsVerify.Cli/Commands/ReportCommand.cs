using System.CommandLine;
using GnpsVerify.Cli.Options;
using GnpsVerify.Diagnostics;
using GnpsVerify.Reports;
using GnpsVerify.Runs;

namespace GnpsVerify.Cli.Commands;

internal sealed class ReportCommand : Verb
{
    private readonly Argument<string[]> _files;
    private readonly Option<string> _minCoverage,
        _minReached;
    private readonly ReportFlags _reports;

    public ReportCommand()
        : base(
            "report",
            "Merge JSON reports, such as those of shards, into one verdict. A missing shard is an error.",
            "report shard-1.json shard-2.json --junit all.xml"
        )
    {
        _files = this.Positional<string[]>("REPORT.json", "Files that --json wrote.", ArgumentArity.OneOrMore);
        _minCoverage = this.Flag<string>("--min-coverage", "PERCENT", "Fail if the runs of a model together cover less.");
        _minReached = this.Flag<string>("--min-reached", "PERCENT", "Fail if they cover less from reset.");
        _reports = new ReportFlags(this);
    }

    public override Task<int> RunAsync(Context context)
    {
        Report Read(string path)
        {
            try
            {
                return Report.Read(path, context.Workspace);
            }
            catch (InputException fault)
            {
                return ReportFlags.ReportOf(fault);
            }
        }

        _reports.Claim(context);
        var merged = WithGates(context, Report.Merge([.. context.Get(_files)!.Select(Read)]));
        foreach (var warning in merged.Runs.SelectMany(run => run.Warnings).Concat(merged.Warnings ?? []))
            context.Terminal.Say(warning.As(Severity.Warning));
        var printer = _reports.Printer(context, merged.Runs.Count);
        foreach (var run in merged.Runs)
            printer.Print(run);
        printer.Summarise(merged);
        return Task.FromResult(_reports.Finish(context, merged));
    }

    // An option wins over the gate that a report has kept.
    private Report WithGates(Context context, Report merged)
    {
        double? Percent(Option<string> option) =>
            context.Get(option) is { } text ? new FlagValue(option.Name, text, context.Terminal.Say).Percentage() : null;
        try
        {
            var gates = CoverageGates.Of(
                Percent(_minCoverage) ?? merged.Gates?.MinCoverage,
                Percent(_minReached) ?? merged.Gates?.MinReached
            );
            return merged with { Gates = gates };
        }
        catch (InputException fault)
        {
            return ReportFlags.ReportOf(fault);
        }
    }
}
