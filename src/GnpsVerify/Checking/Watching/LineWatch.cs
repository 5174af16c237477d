using GnpsVerify.Diagnostics;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;

namespace GnpsVerify.Checking.Watching;

/// <summary>Notes whether anything came out of the delay lines whose inner registers are not compared.</summary>
internal sealed class LineWatch(FixedMachine model, IReadOnlyList<DelayLine> lines) : IRowObserver
{
    private readonly LineFill _fill = new(model, lines);

    public List<string> Unfilled =>
        [
            .. _fill.Unfilled.Select(unfilled =>
                $"the delay line that ends in '{unfilled.Line.Last.Name}' was not checked in full: it took at most {Printable.Count(unfilled.Steps, "step")} "
                + $"between resets, and a fault in it may need {LineFill.StepsFor(unfilled.Line):N0} to show"
            ),
        ];

    public bool Observe(RowInfo row)
    {
        if (row.IsReset || row.FollowsPulse)
            _fill.NoteReset();
        if (!row.IsReset)
            _fill.NoteStep();
        return true;
    }
}
