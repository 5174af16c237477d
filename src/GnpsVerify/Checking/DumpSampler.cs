using System.Runtime.CompilerServices;
using GnpsVerify.Waves;

namespace GnpsVerify.Checking;

internal enum ClockLevel
{
    Low = 0,
    High = 1,
    Unknown,
}

/// <summary>
/// Reads a dump one clock phase at a time. The values of a phase are its last ones, so those of a low phase are what the
/// rising edge takes, and delays inside the RTL do no harm.
/// </summary>
internal sealed class DumpSampler
{
    private readonly VcdReader _dump;
    private readonly VcdSignal[] _signals;
    private readonly int[] _codes;
    private readonly ulong _resetLevel;
    private long _start;
    private bool _hasSample;
    private bool _hadUnknown;

    /// <summary>The first signal is the clock and the second the reset.</summary>
    public DumpSampler(VcdReader dump, IEnumerable<VcdSignal> signals, bool resetActiveHigh)
    {
        (_dump, _signals, _resetLevel) = (dump, [.. signals], resetActiveHigh ? 1UL : 0);
        _codes =
        [
            .. _signals.Select(signal => signal.Pieces is [var only] && only.Width == dump.Values.Wires[only.Code].Width ? only.Code : -1),
        ];
        (Values, Unknown) = (new ulong[_signals.Length], new string?[_signals.Length]);
    }

    public ulong[] Values { get; }

    /// <summary>The bits of each value that has an x or a z, and null for the others.</summary>
    public string?[] Unknown { get; }

    public bool AnyUnknown => _hadUnknown;

    public ClockLevel Level { get; private set; }

    /// <summary>Reset was active at some time in the phase.</summary>
    public bool SawReset { get; private set; }

    /// <summary>The phase has only one timestamp.</summary>
    public bool IsInstant => Time == _start;

    public bool IsLast { get; private set; }

    public bool InReset => Values[1] == _resetLevel && Unknown[1] is null;

    public long Time { get; private set; }

    public bool NextPhase()
    {
        if (IsLast || (!_hasSample && !(_hasSample = _dump.Next())))
            return false;
        (Level, SawReset, _start) = (Clock(), false, _dump.Time);
        do
        {
            Take();
            SawReset |= InReset;
            IsLast = !_dump.Next();
        } while (!IsLast && Clock() == Level);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ClockLevel Clock()
    {
        var isPlain = _codes[0] >= 0 && _dump.Values.Wires[_codes[0]].IsPlain;
        var bit = isPlain ? _dump.Values.Wires[_codes[0]].Bits : _dump.Values.Number(_signals[0]);
        return bit is { } known ? (ClockLevel)known : ClockLevel.Unknown;
    }

    private void Take()
    {
        var (wires, codes, values) = (_dump.Values.Wires, _codes, Values);
        Time = _dump.Time;
        if (_hadUnknown)
            Array.Clear(Unknown);
        _hadUnknown = false;
        for (var index = 0; index < codes.Length; index++)
        {
            if (codes[index] >= 0 && wires[codes[index]].IsPlain)
                values[index] = wires[codes[index]].Bits;
            else
                TakeSlowly(index);
        }
    }

    private void TakeSlowly(int index)
    {
        var number = _dump.Values.Number(_signals[index]);
        Values[index] = number ?? 0;
        if (number is null)
            (Unknown[index], _hadUnknown) = (_dump.Values.Text(_signals[index]), true);
    }
}
