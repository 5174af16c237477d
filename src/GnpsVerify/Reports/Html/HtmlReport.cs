using GnpsVerify.Diagnostics;
using GnpsVerify.Harness;
using GnpsVerify.Results;

namespace GnpsVerify.Reports.Html;

/// <summary>One page that needs nothing else: no file or font from elsewhere. Where there is too much to show, failures come first.</summary>
internal static class HtmlReport
{
    private const int MostRows = 2000;
    private const int MostDetailedRuns = 200;
    private const int CharactersForRuns = 4_500_000;
    private const int CharactersForModels = 2_000_000;

    // A run that did not pass has so many times the room of one that did.
    private const int WeightOfFailure = 8;

    public static string Write(Report report)
    {
        var worstFirst = report
            .Runs.Index()
            .OrderBy(run => run.Item.Verdict != Verdict.Fail)
            .ThenByDescending(run => run.Item.Verdict)
            .Take(MostRows)
            .ToList();
        var detailed = worstFirst.Take(MostDetailedRuns).ToList();
        var assets = PageAssets.With("theme.js", "memory.js", "tracks.js", "waves.js", "runs.js");
        return Templates.Fill(
            "report",
            new
            {
                Verdict = TextReport.Label(report.Verdict),
                Counts = TextReport.Counts(report),
                Summary = RunHtml.Cut($"{report.Error?.Message}\n{CoverageText.Together(report)}{TextReport.Warnings(report)}".Trim()),
                Remarks = Remarks(report).Take(MostRows).ToList(),
                Rows = worstFirst.Select((run, position) => Row(run.Item, position < MostDetailedRuns ? IdOf(run.Index) : null)).ToList(),
                LeftOut = report.Runs.Count <= MostDetailedRuns
                    ? null
                    : $"The table has the first {worstFirst.Count:N0} runs, of which {detailed.Count} can be opened. --json has them all.",
                Models = Models(report, detailed),
                assets.Style,
                assets.Script,
                assets.ScriptHash,
            }
        );
    }

    private static string IdOf(int index) => $"run{index}";

    private static int WeightOf(RunResult run) => run.Verdict == Verdict.Pass ? 1 : WeightOfFailure;

    private static string Percent(double? percent) => percent is null ? "" : $"{percent}%";

    private static IEnumerable<object> Models(Report report, List<(int Index, RunResult Run)> detailed)
    {
        var roomForRuns = new Room(CharactersForRuns, detailed.Sum(each => WeightOf(each.Run)));
        var models = detailed
            .ConvertAll(each => new
            {
                Model = Report.Title(each.Run),
                Id = IdOf(each.Index),
                IsFirst = each.Index == detailed[0].Index,
                Html = roomForRuns.Take(WeightOf(each.Run), share => RunHtml.Of(each.Run, share)),
            })
            .GroupBy(run => run.Model)
            .ToList();
        var runsOf = report.Runs.ToLookup(Report.Title);
        var roomForModels = new Room(CharactersForModels, models.Sum(model => runsOf[model.Key].Max(WeightOf)));
        return models.ConvertAll(model => new
        {
            Title = model.Key,
            model.First().IsFirst,
            Runs = model.ToList(),
            Html = roomForModels.Take(runsOf[model.Key].Max(WeightOf), share => ModelHtml.Of([.. runsOf[model.Key]], share)),
        });
    }

    private static object Row(RunResult run, string? id)
    {
        var coverage = run.WasCutShort ? null : run.Coverage;
        return new
        {
            Id = id,
            Verdict = TextReport.Label(run.Verdict),
            Name = Printable.Shortened(TextReport.Name(run), 200),
            Rtl = run.Rtl is { Kind: not RtlKind.Emitted, File: { } file } ? Printable.Shortened(file, 200) : null,
            run.Simulator,
            run.Seed,
            Cycles = $"{run.Cycles:N0}",
            Seconds = $"{run.Seconds:0.00}",
            Reached = Percent(coverage?.PercentFromReset),
            Covered = Percent(coverage?.Percent),
            Cause = Printable.Shortened(TextReport.CauseOrWarning(run), 200),
        };
    }

    private static IEnumerable<object> Remarks(Report report) =>
        [
            .. (report.Reasons ?? []).Select(reason => new
            {
                Label = TextReport.Label(reason.Verdict),
                Text = RunHtml.Cut(reason.Finding.Message),
            }),
            .. (report.Skipped ?? []).Select(test => new
            {
                Label = TextReport.SkippedLabel,
                Text = RunHtml.Cut(TextReport.Describe(test)),
            }),
        ];
}
