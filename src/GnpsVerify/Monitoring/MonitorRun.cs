using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Reference;
using GnpsVerify.Results;
using GnpsVerify.Runs;
using GnpsVerify.Semantics;
using GnpsVerify.Tables.Sound;
using GnpsVerify.Tools;

namespace GnpsVerify.Monitoring;

/// <summary>Checks a model's properties with no hardware: the <c>monitor</c> command.</summary>
internal static class MonitorRun
{
    public static Task<RunResult> RunAsync(Design design, MonitorSettings settings, RunRequest request, CancellationToken cancel)
    {
        async Task<RunResult> InTimeAsync(RunRequest own)
        {
            var result = await Deadline.WithinAsync(
                own.Services.Timeout ?? TimeSpan.MaxValue,
                timed => Task.Run(() => Judge(design, settings, own.Services.Warn, timed), timed).WaitAsync(timed),
                cancel
            );
            return result with
            {
                Repeat = own.CommandLine(RunFlags.OfMonitor, [Monitored.Tool, Paths.AsArgument(design.Path), .. settings.Words()]),
            };
        }
        return Run.MakeAsync(design, Monitored.Tool, request with { Stimulus = new() { Seed = settings.Seed } }, InTimeAsync, cancel);
    }

    private static RunResult Judge(Design design, MonitorSettings settings, Action<Diagnostic> warn, CancellationToken cancel)
    {
        if (design.Properties.IsEmpty)
            throw new InputException(
                Code.NothingToCheck.At(design.Root.Span),
                "the model has no properties to check",
                design.Unread.FirstOrDefault() is { } unread
                    ? $"Note that {unread}"
                    : "Add some under verification.properties, or write 'check_properties: true' on an import that has some."
            );

        var file = settings.Trace ?? settings.Input;
        if (settings.Trace is { } log && SoundFiles.IsNamedWav(log))
            throw new InputException(
                Code.WrongFile.At(new SourceSpan(log, 1)),
                "a log names its columns, and a sound file does not",
                "To run the model on this sound, give it with --input."
            );
        using var stream =
            file is null ? null
            : file == "-" ? Console.OpenStandardInput()
            : design.Workspace.Open(file);
        var chosen = design.Properties.RemoveAll(property => !property.Declared.IsForMonitor);
        if (settings.Trace is not null && chosen.FirstOrDefault(property => property.IsNewRow is not null) is { } paced)
            throw new InputException(
                Code.Usage.At(paced.Span),
                $"'{paced.Id}' counts the steps of an import with a stream, and a log does not tell those from its other rows",
                "Give that import's own file a log of its steps, and leave 'check_properties' out here."
            );
        using var inputs =
            settings.Trace is null && stream is not null ? InputRows.Open(stream, file!, design, warn, settings.Layout) : null;
        IRows rows = settings.Trace is not null
            ? new RecordedRows(design, settings, TextFiles.Decode(stream!), chosen.SelectMany(property => property.Conditions))
            : new SimulatedRows(design, settings, inputs);
        var window = new RowWindow(rows.Signals);
        var monitors = chosen.ToDictionary(property => property.Id, property => new LabelledMonitor(property, rows, window.Stop));
        var count = 0L;
        foreach (var label in rows.Read(cancel))
        {
            window.Add();
            foreach (var monitor in monitors.Values)
                monitor.Judge(count, label);
            count++;
        }

        var results = design.Properties.Select(property => monitors.GetValueOrDefault(property.Id)?.Result() ?? Skipped(property)).ToList();
        var failed = results.FindAll(result => result.Verdict == PropertyVerdict.Fail);
        var source =
            settings.Trace is not null ? MonitoredSource.Trace
            : settings.Input is not null ? MonitoredSource.Input
            : MonitoredSource.Steps;
        return new RunResult
        {
            Model = design.Path,
            Simulator = Monitored.Tool,
            Cycles = count - 1,
            Doubts = monitors.Count == 0 ? ["every property was skipped, so nothing was checked. Add native to the targets of one."] : [],
            Properties = results,
            OtherViews = failed.Count == 0 ? [] : [window.View(failed)],
            Numbers = rows.Overflow is { } overflow ? new NumbersResult(overflow, GuardDifference: null) : null,
            Monitored = new Monitored(source, file, settings.Fixed, count, rows.LabelColumn),
        };
    }

    private static PropertyResult Skipped(Property property) =>
        PropertyResult.Of(property, PropertyVerdict.Skipped) with
        {
            Detail = "its targets leave out native",
        };
}
