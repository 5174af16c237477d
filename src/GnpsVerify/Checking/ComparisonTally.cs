using System.Runtime.CompilerServices;
using GnpsVerify.Checking.Watching;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Checking;

/// <summary>Counts the cycles in which each of the model's conditions let its signal be compared. A made-up state does not count.</summary>
internal sealed class ComparisonTally(CheckerTiming timing)
{
    private readonly long[] _lastCycles = [.. timing.IsDue.Select(_ => -1L)];

    /// <summary>In the order of <see cref="Design.CompareConditions"/>.</summary>
    public long[] Counts { get; } = new long[timing.IsDue.Length];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Note(RowInfo row)
    {
        for (var index = 0; index < Counts.Length; index++)
        {
            if (!timing.IsDue[index] || row.Origin == Origin.Forced || _lastCycles[index] == row.Cycle)
                continue;
            _lastCycles[index] = row.Cycle;
            Counts[index]++;
        }
    }
}
