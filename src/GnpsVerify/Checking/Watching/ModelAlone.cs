using GnpsVerify.Reference;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Checking.Watching;

internal static class ModelAlone
{
    /// <summary>Shows an observer the rows that the checker would, for rows without jumps and a model without externals.</summary>
    public static void Run(FixedMachine model, IEnumerable<StimulusRow> rows, IRowObserver observer, CancellationToken cancel)
    {
        var row = new RowInfo(model.State.Length) { Cycle = -1 };
        foreach (var held in rows.Prepend(StimulusRow.ResetOf(model.Design)))
        {
            held.ApplyTo(model);
            for (long cycle = 0; cycle < held.Cycles; cycle++)
            {
                cancel.ThrowIfCancellationRequested();
                model.State.AsSpan().CopyTo(row.Before);
                model.Run(held.Reset ? 0 : 1);
                model.Drive();
                (row.Cycle, row.IsReset, row.Depth) = (row.Cycle + 1, held.Reset, held.Reset ? 0 : row.Depth + 1);
                if (!observer.Observe(row))
                    return;
            }
        }
    }
}
