using System.Runtime.CompilerServices;
using GnpsVerify.Harness;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;

namespace GnpsVerify.Checking;

/// <summary>Moves the values of a phase into the model, and compares the others with it. The probes are in the order of their roles.</summary>
internal sealed class ProbeReader
{
    private readonly FixedMachine _model;
    private readonly CheckerTiming _timing;
    private readonly ImmutableArray<Probe> _probes;
    private readonly Tap[] _taps;
    private readonly int _firstInput;
    private readonly int _firstExternal;
    private readonly int _firstDriven;
    private readonly int _firstState;
    private readonly int _firstRegister;

    // The registers that the RTL holds in their ports' types, and the model's state with those converted.
    private readonly Probe[] _inPortType;
    private readonly long[] _expectedState;

    public ProbeReader(FixedMachine model, ImmutableArray<Probe> probes, CheckerTiming timing)
    {
        int First(ProbeRole role) => probes.Count(probe => probe.Role < role);

        _model = model;
        _timing = timing;
        _probes = probes;
        _taps = [.. probes.Select(Tap.Of)];
        _firstInput = First(ProbeRole.Input);
        _firstExternal = First(ProbeRole.ExternalOutput);
        _firstDriven = First(ProbeRole.Output);
        _firstState = First(ProbeRole.StepDone);
        _firstRegister = First(ProbeRole.Register);
        _inPortType = [.. probes.Where(probe => probe.PortType is not null)];
        _expectedState = _inPortType.Length == 0 ? model.State : new long[model.State.Length];
    }

    /// <summary>Takes all that the model is given: the clock, the reset, the inputs and the outputs of externals.</summary>
    public void TakeGiven(Phase phase)
    {
        _model.State[Design.ClockSlot] = (long)phase.Level;
        _model.State[Design.ResetSlot] = phase.InReset ? 1 : 0;
        Take(phase, _firstInput, _firstExternal, _timing.InputTarget);
        Take(phase, _firstExternal, _firstDriven, _model.State);
    }

    public void RestoreInputs(long[] earlier)
    {
        var target = _timing.InputTarget;
        for (var index = _firstInput; index < _firstExternal; index++)
            target[_taps[index].Index] = earlier[_taps[index].Index];
    }

    public void TakeRegisters(Phase phase)
    {
        Take(phase, _firstRegister, _taps.Length, _model.State);
        foreach (var register in _inPortType)
            _model.State[register.Index] = register.FromRtl(_model.State[register.Index]);
    }

    /// <summary>The RTL's bits of each probe that differs from the model or is unknown. Null if there is none.</summary>
    public Dictionary<Probe, string>? Differences(Phase phase)
    {
        _model.Drive();
        _timing.Expect(phase.Values.AsSpan(_firstDriven));
        if (_inPortType.Length > 0)
            ConvertToPortTypes();
        var wrongBits =
            WrongBits(phase, _firstDriven, _firstState, _model.Driven) | WrongBits(phase, _firstState, _taps.Length, _expectedState);
        return wrongBits == 0 && !phase.AnyUnknown ? null : FindDifferences(phase);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Take(Phase phase, int first, int end, long[] state)
    {
        for (var index = first; index < end; index++)
            state[_taps[index].Index] = (long)phase.Values[index] << _taps[index].SignShift >> _taps[index].SignShift;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong WrongBits(Phase phase, int first, int end, long[] expected)
    {
        var wrong = 0UL;
        for (var index = first; index < end; index++)
            wrong |= ((ulong)expected[_taps[index].Index] & _taps[index].Mask) ^ phase.Values[index];
        return wrong;
    }

    private void ConvertToPortTypes()
    {
        _model.State.AsSpan().CopyTo(_expectedState);
        foreach (var register in _inPortType)
            _expectedState[register.Index] = register.ToRtl(_expectedState[register.Index]);
    }

    private Dictionary<Probe, string>? FindDifferences(Phase phase)
    {
        var bits = new Dictionary<Probe, string>();
        for (var index = _firstExternal; index < _taps.Length; index++)
        {
            var probe = _probes[index];
            var expected = index >= _firstDriven && index < _firstState ? _model.Driven : _expectedState;
            if (probe.IsUsed && (phase.Unknown[index] is not null || WrongBits(phase, index, index + 1, expected) != 0))
                bits[probe] = phase.Unknown[index] ?? probe.Type.Binary((long)phase.Values[index]);
        }
        return bits.Count == 0 ? null : bits;
    }

    private readonly record struct Tap(int Index, ulong Mask, int SignShift)
    {
        // With no bit in its mask, a tied input is expected to be 0.
        public static Tap Of(Probe probe) =>
            new(probe.Index, probe.Role == ProbeRole.TiedInput ? 0 : probe.Type.Mask, probe.Type.Signed ? 64 - probe.Type.Width : 0);
    }
}
