using System.Runtime.CompilerServices;
using GnpsVerify.Waves;

namespace GnpsVerify.Checking;

/// <summary>Takes the phases of some signals from a VCD.</summary>
internal sealed class DumpSampler : DumpPhases
{
    private readonly VcdReader _dump;
    private readonly VcdSignal[] _signals;
    private readonly int[] _codes;
    private readonly VcdWire[] _wires;
    private readonly ulong[] _bits;

    // As in the dump of our C++ testbench.
    private readonly bool _areInOrder;
    private readonly ulong _resetLevel;

    private bool _hasSample;

    public DumpSampler(VcdReader dump, IReadOnlyCollection<VcdSignal> signals, bool resetActiveHigh)
        : base(signals.Count)
    {
        (_dump, _signals, _resetLevel) = (dump, [.. signals], resetActiveHigh ? 1UL : 0);
        _codes =
        [
            .. _signals.Select(signal => signal.Pieces is [var only] && only.Width == dump.Values.Wires[only.Code].Width ? only.Code : -1),
        ];
        (_wires, _bits, _areInOrder) = (dump.Values.Wires, dump.Values.Bits, _codes.SequenceEqual(Enumerable.Range(0, _codes.Length)));
    }

    protected override bool Advance()
    {
        if (IsLast || (!_hasSample && !(_hasSample = _dump.Next())))
            return false;
        var start = _dump.Time;
        (Level, SawReset) = (Clock(), false);
        do
        {
            Take();
            SawReset |= InReset;
            IsLast = !_dump.Next();
        } while (!IsLast && Clock() == Level);
        IsInstant = Time == start;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ClockLevel Clock()
    {
        var code = _codes[0];
        if (code >= 0 && _wires[code].IsPlain)
            return (ClockLevel)_bits[code];
        return (ClockLevel?)_dump.Values.Number(_signals[0]) ?? ClockLevel.Unknown;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Take()
    {
        Time = _dump.Time;
        if (AnyUnknown)
            Array.Clear(Unknown);
        AnyUnknown = false;
        if (_areInOrder && _dump.Values.AreAllPlain)
            _bits.AsSpan(0, Values.Length).CopyTo(Values);
        else
            TakeOneByOne();
        InReset = Values[1] == _resetLevel && (!AnyUnknown || Unknown[1] is null);
    }

    private void TakeOneByOne()
    {
        for (var index = 0; index < _codes.Length; index++)
        {
            if (_codes[index] >= 0 && _wires[_codes[index]].IsPlain)
                Values[index] = _bits[_codes[index]];
            else
                TakeSlowly(index);
        }
    }

    private void TakeSlowly(int index)
    {
        var bits = _dump.Values.Text(_signals[index]);
        Values[index] = VcdValues.SetBitsOf(bits);
        if (VcdValues.UnknownBitsOf(bits) == 0)
            return;
        Unknown[index] = bits;
        AnyUnknown = true;
    }
}
