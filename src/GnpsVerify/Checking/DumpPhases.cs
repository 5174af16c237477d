namespace GnpsVerify.Checking;

internal enum ClockLevel
{
    Low = 0,
    High = 1,
    Unknown,
}

/// <summary>
/// A dump, one clock phase at a time. The values of a phase are its last ones, so those of a low phase are what the
/// rising edge takes, and delays inside the RTL do no harm. The first signal is the clock and the second the reset.
/// </summary>
internal abstract class DumpPhases(int signals)
{
    public ulong[] Values { get; } = new ulong[signals];

    /// <summary>The bits of each value that has an x or a z, and null for the others.</summary>
    public string?[] Unknown { get; } = new string?[signals];

    public bool AnyUnknown { get; protected set; }

    public ClockLevel Level { get; protected set; }

    /// <summary>Reset was active at some time in the phase.</summary>
    public bool SawReset { get; protected set; }

    public bool InReset { get; protected set; }

    /// <summary>The phase has only one timestamp.</summary>
    public bool IsInstant { get; protected set; }

    public bool IsLast { get; protected set; }

    public long Time { get; protected set; }

    public abstract bool NextPhase();
}
