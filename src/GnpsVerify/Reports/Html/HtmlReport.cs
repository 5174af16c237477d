using GnpsVerify.Checking.Results;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Numbers;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;

namespace GnpsVerify.Reports.Html;

/// <summary>One page that needs nothing else: no script, and no file or font from elsewhere.</summary>
internal static class HtmlReport
{
    private const int MostSourceLines = 3000;

    public static string Write(Report report)
    {
        var runs = report.Runs.Index().ToList();
        var rows = runs.Select(run =>
            Markup.Of(
                $"""
                <tr><td>{Badge(run.Item.Verdict)}</td><td><a href="#run{run.Index}">{TextReport.Name(
                    run.Item
                )}</a></td><td>{run.Item.Simulator}</td><td class="n">{run.Item.Seed}</td>
                <td class="n">{run.Item.Cycles.ToString("N0")}</td><td class="n">{(run.Item.Coverage?.PercentFromReset is { } reached ? $"{reached}%" : "")}</td><td class="n">{(
                    run.Item.Coverage is { } coverage ? $"{coverage.Percent}%" : ""
                )}</td><td>{TextReport.Cause(run.Item)}</td></tr>
                """
            )
        );
        return Markup
            .Of(
                $"""
                <!DOCTYPE html>
                <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
                <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
                <title>gnps-verify: {TextReport.Label(report.Verdict)}</title><style>{Markup.Trusted(
                    TextFiles.Resource("report.css")
                )}</style></head><body>
                <h1>{Badge(report.Verdict)} gnps-verify</h1><pre class="plain">{report.Error?.Message} {TextReport.Summary(
                    report
                ).Trim()}</pre>
                <div class="scroll"><table><tr><th>verdict</th><th>run</th><th>on</th><th class="n">seed</th><th class="n">cycles</th><th class="n">from reset</th><th class="n">coverage</th><th>cause</th></tr>{rows}</table></div>
                {runs.GroupBy(run => run.Item.Model + Report.Describe(run.Item.Constants)).Select(model => Section(model.Key, [.. model]))}
                </body></html>

                """
            )
            .ToString();
    }

    private static Markup Badge(Verdict verdict) =>
        $"""<span class="badge {verdict.ToString().ToLowerInvariant()}">{TextReport.Label(verdict)}</span>""";

    private static Markup Section(string title, List<(int Index, RunResult Run)> runs)
    {
        var design = runs.Select(entry => entry.Run.Design).FirstOrDefault(found => found is not null);
        var coverages = runs.Select(entry => entry.Run.Coverage).OfType<Coverage>().ToList();
        var merged = coverages.Count == 0 ? null : coverages.Aggregate((all, next) => all.Merge(next));
        IReadOnlyList<CoveragePoint>? missed = merged is null ? null : [.. merged.Missed, .. merged.MissedCorners ?? []];
        // Every failure is drawn, and of the passes the first.
        var firstPass = runs.FindIndex(entry => entry.Run.Verdict == Verdict.Pass);
        return $"""
            <section><h2>{title}</h2><p>{design?.Root.Description}</p>
            {runs.Select(
                (entry, position) =>
                    Run(entry.Index, entry.Run, entry.Run.Verdict != Verdict.Pass || position == firstPass || entry.Run.Test is not null)
            )}
            {(design is null ? Markup.None : Model(design, missed))}</section>
            """;
    }

    private static Markup Run(int index, RunResult run, bool inFull) =>
        $"""
            <h3 id="run{index}">{Badge(run.Verdict)} {TextReport.Headline(run)}</h3>
            <pre>{run.Error?.Message ?? TextReport.Body(run).TrimEnd()}</pre>
            {(inFull && run.Waveform is { Cycles.Count: > 0 } waveform ? new WaveformSvg(waveform, run.Mismatch).Draw() : Markup.None)}
            {(inFull && run.Numbers is { Tolerance: null, Variables: [_, ..] variables } ? Numbers(variables) : Markup.None)}
            """;

    private static Markup Numbers(IReadOnlyList<VariableNumbers> variables) =>
        $"""
        <h4>Numbers</h4><table><tr><th>variable</th><th>type</th><th class="n">least</th><th class="n">most</th><th class="n">worst error</th></tr>
        {variables.Take(200).Select(variable => Markup.Of($"""
            <tr><td>{variable.Name}</td><td>{variable.Type}</td><td class="n">{RealText.SixDecimals(variable.Min)}</td><td class="n">{RealText.SixDecimals(variable.Max)}</td>
            <td class="n">{variable.WorstError.ToString("G3")}</td></tr>
            """))}</table>
        """;

    private static Markup Model(Design design, IReadOnlyList<CoveragePoint>? missed)
    {
        var (clock, reset, activeHigh, synchronous) = design.Root.Clocking;
        var ports = design.Root.Ports.Select(port =>
            Markup.Of(
                $"<tr><td>{port.RtlName}</td><td>{(port.IsInput ? "input" : "output")}</td><td>{port.Type}</td><td>{port.Type.Range}</td></tr>"
            )
        );
        var machines = design.Scopes.SelectMany(scope => scope.Module.Fsms, (scope, machine) => (scope, machine)).Take(50);
        return $"""
            <h4>Ports</h4><table><tr><th>name</th><th>direction</th><th>type</th><th>values</th></tr>
            <tr><td>{clock.Name}</td><td>input</td><td>clock</td><td></td></tr>
            <tr><td>{reset.Name}</td><td>input</td><td>reset</td><td>active {(activeHigh ? "high" : "low")}, {(
                synchronous ? "synchronous" : "asynchronous"
            )}</td></tr>{ports}</table>
            {machines.Select(entry => FsmSvg.Draw(design, entry.scope, entry.machine, missed ?? []))}
            {design.Sources.Select(source => Source(design, source, missed))}
            """;
    }

    private static Markup Source(Design design, SourceFile source, IReadOnlyList<CoveragePoint>? missed)
    {
        var ruleLines = design
            .Rules.Where(rule => missed is not null && rule.Source.Span.Source == source)
            .Select(rule => rule.Source.Span.Line)
            .ToHashSet();
        var gaps = (missed ?? []).Where(point => point.File == source.Path).ToLookup(point => point.Line);
        var lines = Enumerable
            .Range(1, Math.Min(source.LineCount - (source.Text.EndsWith('\n') ? 1 : 0), MostSourceLines))
            .Select(line =>
            {
                var style =
                    gaps[line].Any(point => point.Kind is PointKind.Rule or PointKind.Transition) ? "missed"
                    : gaps[line].Any() ? "partly"
                    : ruleLines.Contains(line) ? "fired"
                    : "";
                var note = gaps[line].Any() ? Printable.List(gaps[line].Select(CoverageText.Describe), 3) : style;
                return Markup.Of(
                    $"""<tr class="{style}"><td class="n">{line}</td><td class="code">{Printable.Shortened(source.Line(line), 400)}</td><td>{note}</td></tr>"""
                );
            });
        return $"""<h4>{source.Path}{(source.LineCount > MostSourceLines ? $", the first {MostSourceLines:N0} lines" : "")}</h4><table class="source">{lines}</table>""";
    }
}
