using GnpsVerify.Checking.Watching;
using GnpsVerify.Diagnostics;
using GnpsVerify.Harness;
using GnpsVerify.Reference;
using GnpsVerify.Results;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Checking;

/// <summary>Says what a difference means in the model's terms.</summary>
internal sealed class MismatchExplainer(FixedMachine model, RtlHarness harness, CheckerTiming timing, RowInfo row, Difference difference)
{
    private const int ShownCycles = 6,
        MostShownCycles = 16,
        ShownColumns = 6,
        ShownRules = 12;

    private bool IsOfExternal => difference.Probe.Role is ProbeRole.ExternalOutput or ProbeRole.TiedInput;

    // Only outputs go through a pipeline.
    private EarlierStep? ShownStep => difference.Probe.Role == ProbeRole.Output ? timing.ShownStep : null;

    public Mismatch Explain(Waveform window)
    {
        var (design, probe, last) = (model.Design, difference.Probe, window.Cycles.Count - 1);
        var track = window.Tracks.First(track => track.Name == probe.Name && track.Kind == probe.Kind);
        HashSet<int> sources = probe.Role switch
        {
            ProbeRole.Register => [probe.Index],
            ProbeRole.ExternalOutput or ProbeRole.StepDone or ProbeRole.TiedInput => [],
            _ => [.. design.Driven[probe.Index].Value.Slots()],
        };
        var rules = design
            .Updates.Where(update => sources.Contains(update.Slot.Index))
            .SelectMany(update => update.Producers.Concat(update.Consumers))
            .Where(rule => !rule.IsImplied)
            .DistinctBy(rule => rule.Index)
            .OrderByDescending(HasFired)
            .ThenBy(rule => rule.Index)
            .Take(ShownRules)
            .ToList();
        Finding Cited(FlatRule rule) => Finding.At(rule.Source.Span, $"{(HasFired(rule) ? "[fired] " : "")}{rule.Source.InContext}");
        var read = rules.SelectMany(rule => rule.Guard.Slots().Concat(rule.Production.Slots()));
        var unknownSource = probe.Role == ProbeRole.ExternalOutput;
        return new Mismatch(
            row.Cycle,
            probe.Name,
            unknownSource ? "a known value" : probe.Type.Format(track.Model[last]),
            track.RtlText(last),
            unknownSource ? "0 or 1 in each bit" : probe.Type.Hex(track.Model[last]),
            track.Rtl(last) is { } actual ? probe.Type.Hex(actual) : $"0b{track.RtlBits(last)}",
            probe.Kind,
            difference.BeforeEdge,
            row.Origin,
            [.. Notes(track), .. harness.Hints],
            [.. rules.Select(Cited)],
            Table(window, track, [.. read.Select(slot => design.Slots[slot].Name)])
        )
        {
            FiredRules = [.. rules.Where(HasFired).Select(rule => rule.Index)],
            AssignedAt = Assignments(probe) is [_, ..] lines ? lines : null,
        };
    }

    private bool HasFired(FlatRule rule)
    {
        if (row.IsReset || !difference.FollowsRow)
            return false;
        return ShownStep is { } step ? step.Cycle is not null && step.Fired[rule.Index] : model.Fired[rule.Index];
    }

    private List<Finding> Assignments(Probe probe)
    {
        var rtl = harness.Checked.Netlist is null ? harness.Given : null;
        var places = probe.SignalPaths.SelectMany(path => rtl?.AssignmentsOf(path) ?? []).Where(place => File.Exists(place.Path));
        return
        [
            .. places
                .DistinctBy(place => (place.Path, place.Line))
                .Take(ShownRules)
                .OrderBy(place => place.Line)
                .GroupBy(place => place.Path)
                .SelectMany(Quoted),
        ];
    }

    private IEnumerable<Finding> Quoted(IGrouping<string, SourceSpan> places)
    {
        var lines = model.Design.Workspace.ReadAll(places.Key).Split('\n');
        return places.Select(place => Finding.At(place, Printable.Shortened(lines.ElementAtOrDefault((int)place.Line - 1)?.Trim(), 160)));
    }

    private IEnumerable<string> Notes(WaveTrack track)
    {
        foreach (var note in row.IsReset && !IsOfExternal ? new ResetHints(harness, row, difference, track).All() : [])
            yield return note;
        if (difference.Probe.Role == ProbeRole.ExternalOutput)
            yield return $"The external's output '{difference.Probe.Name}' is x or z where its value matters. Reset it in the external's RTL, or read it only under a guard.";
        else if (difference.Probe.Role == ProbeRole.TiedInput)
            yield return "The external's header ties this input to zero, and the RTL does not.";
        else if (difference.BeforeEdge && FollowsInputs(difference.Probe))
            yield return "This is before the clock edge. In the model this signal is no register: it follows the inputs at once.";
        else if (difference.BeforeEdge && !row.IsReset)
            yield return "This is before the clock edge: the RTL changed between edges.";

        if (track.Rtl(track.Model.Length - 1) is null && !IsOfExternal && difference.UnknownSlots is [_, ..] unknown)
            yield return $"{Printable.List(unknown.Select(slot => $"'{model.Design.Slots[slot].Name}'"), 4)} had an x or a z, which the trace shows as 0. A simulator spreads it through all arithmetic, even times 0, but not past a guard or a select.";
        foreach (var note in timing.Notes(row, difference))
            yield return note;
        if (harness.HasDelays)
            yield return $"The RTL has delays, which must settle within half the clock's period of {harness.ClockPeriod}; --period changes that.";
        if (row.IsClosing && row.IsReset)
            yield return "This is the reset that ends the run, after the cycles that were asked for.";
        if (row.Origin == Origin.Reached)
            yield return $"This follows a jump to a reachable state: it is {Printable.Count(row.Depth, "cycle")} from reset.";
        if (row.Origin == Origin.Forced)
            yield return "This follows a jump to a made-up state, which may not be reachable from reset. --no-jump leaves such states out, and prove decides whether it matters.";
        if (harness.ForcedPins.Count > 0)
            yield return "The externals' outputs were held at given values, which the real ones may never show.";
        if (row.Origin != Origin.Reset && !harness.IsOurs)
            yield return "A jump loads only the model's registers; if the RTL keeps other state, use --no-jump.";
        if (difference.Bits.Keys.Select(probe => probe.Name).Distinct().Skip(1).ToList() is [_, ..] others)
            yield return $"Also different: {Printable.List(others, 6)}.";
    }

    private bool FollowsInputs(Probe probe) =>
        probe.Role is ProbeRole.Output or ProbeRole.ExternalInput
        && model.Design.Driven[probe.Index].Value is { Bare: not Term.Read } value
        && value.Slots().Any(slot => model.Design.Slots[slot].Kind == SlotKind.Input);

    private List<IReadOnlyList<string>> Table(Waveform window, WaveTrack failing, HashSet<string> related)
    {
        var context = window
            .Tracks.Where(track =>
                track.Name != failing.Name && (track.Kind == "input" || (related.Contains(track.Name) && track.Kind != "output"))
            )
            .OrderBy(track => !related.Contains(track.Name))
            .Take(ShownColumns)
            .ToList();
        var names = context.Select(track => track.IsCompared ? track.Name : $"{track.Name} (model)");
        string[] header = ["cycle", .. names, $"{failing.Name} (model)", $"{failing.Name} (RTL)"];
        List<IReadOnlyList<string>> table = [header];
        // It reaches back to the state that the step to blame began in.
        var length = Math.Clamp(row.Cycle - ShownStep?.Cycle + 2 ?? 0, ShownCycles, MostShownCycles);
        foreach (var place in Enumerable.Range(0, window.Cycles.Count).TakeLast((int)length))
        {
            var values = context.Append(failing).Select(track => track.Type.Format(track.Model[place]));
            table.Add([$"{window.Events[place]} {window.Cycles[place]}".Trim(), .. values, failing.RtlText(place)]);
        }
        return table;
    }
}
