using System.Runtime.CompilerServices;
using GnpsVerify.Checking.Watching;

namespace GnpsVerify.Checking;

/// <summary>Numbers the cycles of a run. Cycle 0 is the first reset, and cycle k follows input k.</summary>
/// <param name="countsFirstResets">False if several cycles of reset at the start are all cycle 0.</param>
internal sealed class CycleCount(bool countsFirstResets)
{
    /// <summary>There has been a reset. Until then the RTL's state is not known, and nothing is compared.</summary>
    public bool HasStarted { get; private set; }

    /// <summary>The last cycle that matched to its end.</summary>
    public long Completed { get; private set; }

    /// <summary>The same, but for the cycles that only close the run.</summary>
    public long Counted { get; private set; }

    public void Start() => HasStarted = true;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long NumberOfNext(bool isReset)
    {
        var prolongsFirstReset = isReset && Completed == 0 && !countsFirstResets;
        return HasStarted && !prolongsFirstReset ? Completed + 1 : Completed;
    }

    public void Complete(RowInfo row)
    {
        Completed = row.Cycle;
        if (!row.IsClosing)
            Counted = row.Cycle;
    }
}
