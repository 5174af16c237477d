using GnpsVerify.Semantics;

namespace GnpsVerify.Reference;

/// <summary>
/// Tells which delay lines a run has passed values through. Where only a line's end is compared, a fault in its last word shows
/// only after twice its length in steps, with no reset between.
/// </summary>
internal sealed class LineFill(FixedMachine model, IReadOnlyList<DelayLine> lines)
{
    private readonly long[] _steps = new long[lines.Count],
        _most = new long[lines.Count];

    public IEnumerable<(DelayLine Line, long Steps)> Unfilled => lines.Zip(_most).Where(line => line.Second < StepsFor(line.First));

    public static long StepsFor(DelayLine line) => 2L * line.Updates.Length;

    public void NoteReset() => Array.Clear(_steps);

    /// <summary>Call this after each step of the model. A line stands still while its module is not enabled.</summary>
    public void NoteStep()
    {
        for (var index = 0; index < _steps.Length; index++)
        {
            if (model.Fired[lines[index].Updates[0].Producers[0].Index])
                _most[index] = Math.Max(_most[index], ++_steps[index]);
        }
    }
}
