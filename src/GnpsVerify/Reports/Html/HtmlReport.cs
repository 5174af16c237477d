using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Reference;
using GnpsVerify.Results;

namespace GnpsVerify.Reports.Html;

/// <summary>One page that needs nothing else: no file or font from elsewhere. Where there is too much to show, failures come first.</summary>
internal sealed class HtmlReport
{
    private const int MostRows = 2000,
        MostDetailedRuns = 200,
        MostTextPerRun = 10_000,
        MostVariables = 50;

    // For waveforms, diagrams and sources together.
    private int _charactersLeft = 5_000_000;

    public static string Write(Report report) => new HtmlReport().Page(report);

    private static string Percent(double? percent) => percent is null ? "" : $"{percent}%";

    private static object Row(RunResult run, string? id) =>
        new
        {
            Id = id,
            Verdict = TextReport.Label(run.Verdict),
            Name = Printable.Shortened(TextReport.Name(run), 200),
            run.Simulator,
            run.Seed,
            Cycles = $"{run.Cycles:N0}",
            Seconds = $"{run.Seconds:0.00}",
            Reached = Percent(run.Coverage?.PercentFromReset),
            Covered = Percent(run.Coverage?.Percent),
            Cause = Printable.Shortened(TextReport.CauseOrWarning(run), 200),
        };

    private static IEnumerable<object> Remarks(Report report) =>
        [
            .. (report.Reasons ?? []).Select(reason => new
            {
                Label = TextReport.Label(reason.Verdict),
                Text = Cut(reason.Finding.Message),
            }),
            .. (report.Skipped ?? []).Select(test => new { Label = TextReport.SkippedLabel, Text = Cut(TextReport.Describe(test)) }),
        ];

    private static string Cut(string text) => text.Length <= MostTextPerRun ? text : $"{text[..MostTextPerRun]}...";

    private string Page(Report report)
    {
        var worstFirst = report.Runs.Index().OrderBy(run => run.Item.Verdict == Verdict.Pass).Take(MostRows).ToList();
        var detailed = worstFirst.Take(MostDetailedRuns).ToList();
        var models = detailed.GroupBy(run => Report.Title(run.Item)).ToList();
        var runsOf = report.Runs.ToLookup(run => Report.Title(run));

        // The first run, then each model, and then the other runs, take of the room that is left.
        var waves = detailed.Take(1).ToDictionary(run => run.Index, run => WavesOf(run.Item));
        var modelParts = models.ConvertAll(model => IfThereIsRoom(() => ModelOf([.. runsOf[model.Key]])));
        foreach (var (index, run) in detailed.Skip(1))
            waves[index] = WavesOf(run);

        var assets = PageAssets.With("waves.js", "runs.js");
        return Templates.Fill(
            "report",
            new
            {
                Verdict = TextReport.Label(report.Verdict),
                Summary = Cut($"{report.Error?.Message} {TextReport.Summary(report)}{TextReport.Warnings(report)}".Trim()),
                Remarks = Remarks(report).Take(MostRows).ToList(),
                Rows = worstFirst.Select((run, position) => Row(run.Item, position < MostDetailedRuns ? $"run{run.Index}" : null)).ToList(),
                LeftOut = report.Runs.Count <= MostDetailedRuns
                    ? null
                    : $"The table has the first {worstFirst.Count:N0} runs, of which {detailed.Count} can be opened. --json has them all.",
                Models = models
                    .Zip(modelParts, (model, html) => new
                        {
                            Title = model.Key,
                            IsFirst = model == models[0],
                            Runs = model
                                .Select(run => Details(run.Item, run.Index, run.Index == detailed[0].Index, waves[run.Index]))
                                .ToList(),
                            Html = html,
                        })
                    .ToList(),
                assets.Style,
                assets.Script,
                assets.ScriptHash,
            }
        );
    }

    private object Details(RunResult run, int index, bool isFirst, string? waves) =>
        new
        {
            Id = $"run{index}",
            IsFirst = isFirst,
            Verdict = TextReport.Label(run.Verdict),
            Headline = TextReport.Headline(run),
            Body = Cut(run.Error?.Message ?? TextReport.Body(run, withModelWarnings: true).TrimEnd()),
            HasWaves = run.Waveform is { Cycles.Count: > 0 },
            Waves = waves,
            HasPlant = run.Plant?.Curves is not null,
            Plant = run.Plant?.Curves is { } curves ? IfThereIsRoom(() => PlantCharts.Of(curves, run.Responses ?? [])) : null,
            Numbers = (run.Numbers is { Tolerance: null, Variables: { } variables } ? variables : [])
                .Take(MostVariables)
                .Select(row => new
                {
                    row.Name,
                    row.Type,
                    Least = RealText.SixDecimals(row.Min),
                    Most = RealText.SixDecimals(row.Max),
                    Error = $"{row.WorstError:G3}",
                })
                .ToList(),
        };

    private static string? ModelOf(List<RunResult> runs)
    {
        var coverages = runs.Select(run => run.Coverage).OfType<Coverage>().ToList();
        var merged = coverages.Count == 0 ? null : coverages.Aggregate((all, next) => all.Merge(next));
        return runs.Find(run => run.Design is not null)?.Design is { } design
            ? ModelHtml.Of(design, merged is null ? null : [.. merged.Missed, .. merged.MissedCorners ?? []])
            : null;
    }

    private string? WavesOf(RunResult run) =>
        run is { Waveform: { Cycles.Count: > 0 } waveform, Design: { } design }
            ? IfThereIsRoom(() => WaveJson.Of(run, waveform, design))
            : null;

    private string? IfThereIsRoom(Func<string?> make)
    {
        var part = _charactersLeft > 0 ? make() : null;
        _charactersLeft -= part?.Length ?? 0;
        return _charactersLeft >= 0 ? part : null;
    }
}
