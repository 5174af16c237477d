namespace GnpsVerify.Checking;

/// <summary>
/// The phases of a dump of a design that has no reset. Before the first in which the clock is low, it adds a cycle of reset that shows the
/// same values, so that the checker holds those to the initial ones.
/// </summary>
internal sealed class PoweringUp(DumpPhases dump) : DumpPhases(dump.Values.Length)
{
    private readonly Queue<(ClockLevel Level, bool InReset)> _pending = [];
    private bool _hasPoweredUp;

    protected override bool Advance()
    {
        if (_pending.Count == 0 && !TakeFromDump())
            return false;
        (Level, InReset) = _pending.Dequeue();
        SawReset = InReset;
        IsLast = dump.IsLast && _pending.Count == 0;
        return true;
    }

    private bool TakeFromDump()
    {
        if (!dump.NextPhase())
            return false;
        dump.Values.CopyTo(Values, 0);
        dump.Unknown.CopyTo(Unknown, 0);
        AnyUnknown = dump.AnyUnknown;
        IsInstant = dump.IsInstant;
        Time = dump.Time;
        if (dump.Level == ClockLevel.Low && !_hasPoweredUp)
        {
            _hasPoweredUp = true;
            _pending.Enqueue((ClockLevel.Low, InReset: true));
            _pending.Enqueue((ClockLevel.High, InReset: true));
        }
        _pending.Enqueue((dump.Level, InReset: false));
        return true;
    }
}
