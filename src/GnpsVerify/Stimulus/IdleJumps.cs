using GnpsVerify.Semantics;

namespace GnpsVerify.Stimulus;

/// <summary>A jump can land only where each import with a stream is idle, since the model does not have what its RTL holds in mid-step.</summary>
internal static class IdleJumps
{
    // For the steps that follow the jumps which were moved.
    private const long MostFurtherCycles = 30_000;

    public static StreamedImport? BusyIn(Design design, long[] state) =>
        design.Streams.FirstOrDefault(import => import.Phase is { } phase && state[phase.Index] != 0);

    /// <summary>A jump to mid-step is moved to before that step, and so to a made-up state. Its inputs are held until such a step would be over.</summary>
    public static InputSequence Of(Design design, InputSequence run) =>
        design.Streams.IsEmpty ? run : new InputSequence([.. Moved(design, run.Rows)]);

    private static IEnumerable<StimulusRow> Moved(Design design, IEnumerable<StimulusRow> rows)
    {
        var left = MostFurtherCycles;
        foreach (var row in rows)
        {
            var state = row.Jump?.State(design);
            var cycles = 0;
            while (state is not null && BusyIn(design, state) is { } import)
            {
                state[import.Phase!.Index] = 0;
                cycles = Math.Max(cycles, import.Cycles);
            }
            if (cycles == 0)
            {
                yield return row;
                continue;
            }
            var further = row.Reset || cycles > left ? 0 : cycles;
            left -= further;
            yield return row with
            {
                Jump = Jump.To(design, state!, Origin.Forced),
                Cycles = row.Cycles + further,
            };
        }
    }
}
