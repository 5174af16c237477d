using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;

namespace GnpsVerify.Stimulus;

/// <summary>The states that a default run may jump to. It has its resets in any case.</summary>
internal enum JumpTargets
{
    None,
    Reachable,
    Any,
}

/// <summary>The <paramref name="Jumps"/>, and the <paramref name="Directed"/> runs that their scout found to be missing.</summary>
internal sealed record JumpPlan(DirectedRuns Directed, InputSequence Jumps, IReadOnlySet<int> ReachedWithoutExternals);

/// <summary>Plans the jumps that follow a random run: first to states that are reachable, then to made-up ones.</summary>
internal static class JumpPlanner
{
    private const int PreviewCycles = 10_000;
    private const int MostLoadedValues = 300_000;
    private const int LongWait = 2500,
        MostLongWaits = 3;

    public static async Task<JumpPlan> PlanAsync(
        Design design,
        RandomStimulus generator,
        InputSequence run,
        long seed,
        JumpTargets targets,
        SearchSolver solver,
        CancellationToken cancel
    )
    {
        var random = new SplitMix(~seed);
        var (scout, states) = Preview(design, run, cancel);
        var most = Math.Clamp(MostLoadedValues / design.Slots.Length, 50, 3000);
        var reached = targets == JumpTargets.None ? null : Reachable(scout, generator, random, cancel).Take(most).ToList();
        var directed = await DirectedRuns.PlanAsync(scout, generator, run, reached, seed, solver, cancel);
        List<StimulusRow> rows = reached is null ? [] : [.. Pulses(design), .. reached];
        if (targets != JumpTargets.Any)
            return new JumpPlan(directed, new InputSequence(rows), new HashSet<int>());

        var ahead = design.HasExternals ? AheadOfExternals.Of(design, AllAt(design, 0), cancel) : AheadOfExternals.None;
        rows.AddRange(ahead.Jumps);
        rows.AddRange(MadeUp(scout, states, generator, random, most, cancel));
        return new JumpPlan(directed, new InputSequence(rows), ahead.Points);
    }

    private static List<StimulusRow> MadeUp(
        FixedMachine scout,
        List<long[]> states,
        RandomStimulus generator,
        SplitMix random,
        int most,
        CancellationToken cancel
    )
    {
        var (design, rows) = (scout.Design, new List<StimulusRow>());
        var thresholds = new ThresholdJumps(scout, states, generator, random);
        var atGuards = thresholds.AtGuards().TakeWhile(_ => !cancel.IsCancellationRequested).Take(most).ToList();
        var reset = StimulusRow.ResetOf(design);
        rows.AddRange(atGuards);
        // One jump after another keeps the externals busy, so each is made once more, just after a reset.
        foreach (var row in atGuards.Where(_ => design.HasExternals))
            rows.AddRange(reset, row with { Jump = null, Cycles = 2 }, row);
        // An external that was set going needs time to answer, as a UART does to send its frame.
        foreach (var row in atGuards.Where(row => StirsExternals(design, row)).Take(MostLongWaits))
            rows.AddRange(reset, row with { Jump = null, Cycles = 2 }, row with { Cycles = LongWait });
        foreach (var (number, row) in thresholds.Scattered().Take(Math.Min(most, 100 + 20 * design.Rules.Length)).Index())
            rows.AddRange(number % 16 == 0 ? [row, .. generator.Reset(1, random)] : [row]);
        var mostAims = Math.Clamp(MostLoadedValues / design.Slots.Length, 50, 2 * Limits.ListEntries);
        rows.AddRange(thresholds.AtAims().TakeWhile(_ => !cancel.IsCancellationRequested).Take(mostAims));
        cancel.ThrowIfCancellationRequested();
        return rows;
    }

    // Noise on a serial line seldom makes a frame, where one slow pulse between long rests does.
    private static IEnumerable<StimulusRow> Pulses(Design design)
    {
        var lines = design
            .Driven.Where(net => net.Signal.Kind == SignalKind.InstanceInput)
            .SelectMany(net => net.Value.Slots())
            .Where(slot => !design.Root.Expectations.SerialLines.Any(line => line.Port.Signal == design.Slots[slot].Signal))
            .ToHashSet();
        StimulusRow Level(bool high, long cycles) =>
            new([.. design.Inputs.Select(input => (long)input.Range.Clamp(high && lines.Contains(input.Index) ? 1 : 0))], cycles);
        return design.Inputs.Any(input => input.Type.IsBit && lines.Contains(input.Index))
            ? [StimulusRow.ResetOf(design), Level(true, 10), Level(false, LongWait / 8), Level(true, 2 * LongWait)]
            : [];
    }

    private static bool StirsExternals(Design design, StimulusRow row)
    {
        if (!design.HasExternals)
            return false;
        var (model, shown) = (new FixedInterpreter(design), new HashSet<string>());
        row.ApplyTo(model);
        for (var cycle = 0; cycle < row.Cycles; cycle++, model.Run(1))
        {
            model.Drive();
            shown.Add(string.Join(' ', model.Driven.Where((_, net) => design.Driven[net].Signal.Kind == SignalKind.InstanceInput)));
        }
        return shown.Count > 1;
    }

    /// <summary>The model after the start of a run, with its coverage, and a sample of the states that it went through.</summary>
    public static (FixedMachine Scout, List<long[]> States) Preview(Design design, InputSequence run, CancellationToken cancel)
    {
        var (scout, states, cycle) = (FixedMachine.Uncompiled(design), new List<long[]> { design.InitialState() }, 0);
        foreach (var row in Previewed(design, run))
        {
            cancel.ThrowIfCancellationRequested();
            row.PlayOn(scout);
            if (cycle++ % 97 == 0)
                states.Add([.. scout.State]);
        }
        return (scout, states);
    }

    /// <summary>As much of a run as the model goes through beforehand. Without the externals' answers, any of it would be a guess.</summary>
    public static IEnumerable<StimulusRow> Previewed(Design design, InputSequence run) =>
        run.Until(design.HasExternals ? 0 : Math.Min(PreviewCycles, 2_000_000 / (design.Rules.Length + 1)));

    /// <summary>The values at which inputs are held while the model runs ahead.</summary>
    public static long[][] Holds(Design design, RandomStimulus generator, SplitMix random) =>
        design.Inputs.IsEmpty
            ? [AllAt(design, 0)]
            : [AllAt(design, 0), generator.Draw(random), generator.Draw(random), generator.Draw(random), AllAt(design, 1)];

    private static long[] AllAt(Design design, Int128 value) =>
        [.. design.Inputs.Select(input => (long)input.Range.Clamp(value << input.Type.Fraction))];

    public static IReadOnlyList<StimulusRow> Reachable(
        FixedMachine scout,
        RandomStimulus generator,
        SplitMix random,
        CancellationToken cancel
    )
    {
        var design = scout.Design;
        var ahead = new RunAhead(scout, cancel);
        var holds = Holds(design, generator, random);
        foreach (var (number, hold) in holds.Index().TakeWhile(_ => !design.HasExternals && Coverage.Of(scout).Missed.Count > 0))
            ahead.Explore(new StimulusRow(hold), 200_000 / (design.Rules.Length + 1) / holds.Length, persist: number == holds.Length - 1);
        return ahead.Found;
    }
}
