using GnpsVerify.Numbers;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;

namespace GnpsVerify.Stimulus;

/// <summary>Short runs of a stream that keeps exact time, each cut off by a reset. The few resets of the random inputs would miss most moments of a step.</summary>
internal static class Interruptions
{
    private const int MostRuns = 48;
    private const int LongestRun = 6;

    /// <summary>They begin with a reset, and have no more than about so many <paramref name="steps"/>.</summary>
    public static InputSequence Of(Design design, RandomStimulus generator, long steps, SplitMix random)
    {
        IEnumerable<StimulusRow> Run() =>
            Enumerable.Range(0, 1 + random.Below(LongestRun)).Select(_ => new StimulusRow(generator.Draw(random)));

        var cycles = design.CyclesPerStep;
        List<StimulusRow> rows = [StimulusRow.ResetOf(design), .. Run()];
        for (var run = 0; run < Math.Min(MostRuns, steps / LongestRun); run++)
        {
            // Every other reset meets the outputs as they are first offered. The sink does not take them.
            var idle = run % 2 == 0 ? cycles - 1 : random.Below(cycles + 1);
            rows.Add(new StimulusRow(generator.Draw(random), Reset: true) { Pace = new Pace(idle, idle + 1, 0) });
            rows.AddRange(Run());
        }
        return new InputSequence(rows);
    }
}
