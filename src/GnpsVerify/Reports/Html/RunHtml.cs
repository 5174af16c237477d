using GnpsVerify.Results;

namespace GnpsVerify.Reports.Html;

/// <summary>The part of the page that shows one run: what the terminal says of it, its plant and its waveforms.</summary>
internal static class RunHtml
{
    private const int MostText = 10_000;
    private const int MostVariables = 50;

    /// <summary>It shortens the waveforms to stay near so many <paramref name="characters"/>.</summary>
    public static string Of(RunResult run, int characters)
    {
        var views = run.Views;
        var curves = run.Plant?.Curves;
        var fields = run.Error is null ? FieldsOf(run) : [];
        var text = fields.Sum(field => field.Lines.Sum(line => line.Length));
        var room = new Room(characters - text, views.Count + (curves is null ? 0 : 1));
        return Templates.Fill(
            "run",
            new
            {
                Verdict = TextReport.Label(run.Verdict),
                Headline = TextReport.Headline(run),
                Error = run.Error is null ? null : Cut(run.Error.Message),
                Fields = fields,
                Plant = curves is null ? null : room.Take(1, share => PlantCharts.Of(curves, run.Responses ?? [], share)),
                Views = views.Select(view => new { view.Title, Json = room.Take(1, share => JsonWithin(view, share)) }).ToList(),
                WhyNoWaves = views.Count == 0 && run.Error is null ? WhyNoWaves(run) : null,
                Numbers = Numbers(run),
            }
        );
    }

    public static string Cut(string text) => text.Length <= MostText ? text : $"{text[..MostText]}...";

    // The first fields say why the run failed.
    private static List<TextField> FieldsOf(RunResult run)
    {
        var kept = new List<TextField>();
        var left = MostText;
        foreach (var field in TextReport.Body(run, withModelWarnings: true).All)
        {
            var lines = field.Lines.TakeWhile(line => (left -= line.Length) > 0).ToList();
            if (lines.Count < field.Lines.Count)
                return [.. kept, field with { Lines = [.. lines, "... --json has the rest."] }];
            kept.Add(field);
        }
        return kept;
    }

    private static string JsonWithin(WaveView view, int characters)
    {
        var json = view.ToJson();
        while (json.Length > characters)
        {
            // A tenth is for what does not shrink with the values.
            var smaller = view.Within((int)(0.9 * view.ValueCount * characters / json.Length));
            if (smaller.ValueCount == view.ValueCount)
                break;
            view = smaller;
            json = view.ToJson();
        }
        return json;
    }

    private static string WhyNoWaves(RunResult run) =>
        run switch
        {
            { Design: null, Verdict: Verdict.Fail } =>
                "There are no waveforms: the JSON report of this run holds none. Repeat the run with --html.",
            { Design: null } => "There are no waveforms: a JSON report keeps only those that end in a failure. Repeat the run with --html.",
            { Monitored: not null } => "There are no waveforms: monitor keeps only the rows that lead to a failed property.",
            { Proof: not null } => "There are no waveforms: a proof has them only for a counterexample.",
            _ => "There are no waveforms: no cycle was compared.",
        };

    // With a tolerance, the fields have this table.
    private static List<string[]> Numbers(RunResult run) =>
        run.Numbers is { Tolerance: null, Variables: { } variables } ? [.. variables.Take(MostVariables).Select(NumbersText.Row)] : [];
}
