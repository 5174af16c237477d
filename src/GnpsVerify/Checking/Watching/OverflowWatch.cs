using GnpsVerify.Checking.Results;
using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Reference;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Checking.Watching;

/// <summary>Notes the first overflow in a reachable state.</summary>
internal sealed class OverflowWatch(FixedMachine model) : IRowObserver
{
    public OverflowResult? First { get; private set; }

    /// <summary>True if the model alone overflows on this stimulus.</summary>
    public static bool Occurs(FixedMachine model, IEnumerable<StimulusRow> rows) =>
        rows.Any(row =>
        {
            row.ApplyTo(model);
            for (var cycle = 0; cycle < row.Cycles && !row.Reset && !model.Overflowed; cycle++)
            {
                model.Run(1);
                model.Drive();
            }
            return model.Overflowed;
        });

    public bool Observe(RowInfo row)
    {
        if (model.Overflowed && First is null && row.Origin != Origin.Forced)
            First = Describe(row);
        model.Overflowed = false;
        return true;
    }

    // The model in use may be compiled, and know only that something wrapped; the interpreter retakes the step.
    private OverflowResult? Describe(RowInfo row)
    {
        var replay = new FixedInterpreter(model.Design);
        row.Before.CopyTo(replay.State, 0);
        if (row.IsReset)
            replay.Reset();
        replay.Run(row.IsReset ? 0 : 1);
        replay.Drive();
        if (replay.FirstOverflow is not var (rule, target, span, value, type))
            return null;
        var where =
            target is null ? $"in '{Printable.Shortened(rule!.Source.Text)}'"
            : rule is null ? $"on the way to '{target}'"
            : $"of '{target}' after '{Printable.Shortened(rule.Source.Text)}'";
        return new OverflowResult(
            row.Cycle,
            value,
            Finding.At(span, $"overflow at cycle {row.Cycle}: the value {RealText.SixDecimals(value)} {where} does not fit {type}")
        );
    }
}
