using System.Runtime.CompilerServices;

namespace GnpsVerify.Checking;

internal enum ClockLevel
{
    Low = 0,
    High = 1,
    Unknown,
}

/// <summary>
/// The signals while the clock stands at one level. The values are the phase's last ones, so those of a low phase are what the
/// rising edge takes, and delays inside the RTL do no harm. The first signal is the clock and the second the reset.
/// </summary>
/// <remarks>Whoever makes phases fills one object again and again, so that a cycle allocates nothing.</remarks>
internal class Phase(int signals)
{
    public ulong[] Values { get; } = new ulong[signals];

    /// <summary>The bits of each value that has an x or a z, and null for the others. In <see cref="Values"/> such bits are 0.</summary>
    public string?[] Unknown { get; } = new string?[signals];

    public bool AnyUnknown { get; set; }

    public ClockLevel Level { get; set; }

    /// <summary>Reset was active at some time in the phase.</summary>
    public bool SawReset { get; set; }

    public bool InReset { get; set; }

    /// <summary>The outputs mean nothing in it, as between the transfers of a stream.</summary>
    public bool HidesOutputs { get; set; }

    /// <summary>The phase has only one timestamp.</summary>
    public bool IsInstant { get; set; }

    public bool IsLast { get; set; }

    public long Time { get; set; }
}

/// <summary>A dump, which stands at one of its phases.</summary>
internal abstract class DumpPhases(int signals) : Phase(signals)
{
    /// <summary>The phases so far. In a run of our own testbench, each is half a period of the clock.</summary>
    public long Count { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool NextPhase()
    {
        if (!Advance())
            return false;
        Count++;
        return true;
    }

    protected abstract bool Advance();
}
