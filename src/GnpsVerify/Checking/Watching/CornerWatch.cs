using GnpsVerify.Reference;
using GnpsVerify.Semantics;

namespace GnpsVerify.Checking.Watching;

internal sealed class CornerWatch(Design design) : IRowObserver
{
    public CornerRecord Record { get; } = new(design);

    public bool Observe(RowInfo row)
    {
        if (!row.IsReset)
            Record.NoteStepFrom(row.Before);
        return true;
    }
}
