using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Stimulus;

/// <summary>Plays steps that take several clock cycles. The inputs move within each, and a reset may cut one short.</summary>
internal static class LongStepRows
{
    public static IEnumerable<StimulusRow> Of(Design design, IEnumerable<StimulusRow> steps)
    {
        var (random, cycles, wasReset) = (new SplitMix(0x57A6E), design.CyclesPerStep, true);
        foreach (var row in steps)
        {
            if (row is { Reset: true, Jump: null } && !wasReset && random.Below(cycles) is > 0 and var begun)
                yield return new StimulusRow(Moved(design, row.Inputs, random), begun);
            wasReset = row.Reset;
            if (row.Reset)
                yield return row;
            for (long step = 0; step < row.Cycles && !row.Reset; step++)
            {
                yield return new StimulusRow(row.Inputs, Jump: step == 0 ? row.Jump : null);
                yield return new StimulusRow(Moved(design, row.Inputs, random), cycles - 1);
            }
        }
    }

    // Other values within the environment. The mirror image differs in the most bits, but a magnitude would not tell it apart.
    private static long[] Moved(Design design, long[] inputs, SplitMix random)
    {
        var moved = new long[inputs.Length];
        for (var index = 0; index < inputs.Length; index++)
        {
            var (range, value) = (design.Inputs[index].Range, design.Inputs[index].Type.Raw(inputs[index]));
            moved[index] = (long)(
                random.OneIn(2) ? range.Clamp(range.Least + range.Most - value) : random.Between(range.Least, range.Most)
            );
        }
        return moved;
    }
}
