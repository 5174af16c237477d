using GnpsVerify.Reference;
using GnpsVerify.Semantics;

namespace GnpsVerify.Stimulus;

/// <summary>A run from reset that is long enough to pass values through delay lines which are compared only at their ends.</summary>
internal static class FillingRun
{
    // An enable may hold a line still for most of the cycles.
    private const int MostCyclesPerStep = 16;

    /// <summary>It has no rows if the random run does as much in its first <paramref name="unbroken"/> cycles.</summary>
    public static InputSequence Of(
        Design design,
        IReadOnlyList<DelayLine> lines,
        RandomStimulus generator,
        long seed,
        long unbroken,
        CancellationToken cancel
    )
    {
        var needed = lines.Select(LineFill.StepsFor).DefaultIfEmpty().Max();
        var waits = lines.Any(line => line.Updates[0].Gate is not null);
        if (!waits && needed <= unbroken)
            return new InputSequence([]);
        var most = waits
            ? Math.Max(needed, Math.Min(Math.Max(unbroken, MostCyclesPerStep * needed), Effort.Steps(design, share: 500)))
            : needed;
        var run = generator.Generate(~seed, most, resets: false);
        var cycles = waits && !design.HasExternals ? CyclesToFill(design, lines, run, cancel) : most;
        return new InputSequence(run.Until(cycles).Prepend(StimulusRow.ResetOf(design)), cycles + 1, HasJumps: false);
    }

    private static long CyclesToFill(Design design, IReadOnlyList<DelayLine> lines, InputSequence run, CancellationToken cancel)
    {
        var model = FixedMachine.Uncompiled(design);
        var (fill, cycles) = (new LineFill(model, lines), 0L);
        foreach (var row in run.Rows.TakeWhile(_ => fill.Unfilled.Any()))
        {
            cancel.ThrowIfCancellationRequested();
            row.ApplyTo(model);
            for (var held = 0; held < row.Cycles; held++, cycles++)
            {
                model.Run(1);
                fill.NoteStep();
            }
        }
        return cycles;
    }
}
