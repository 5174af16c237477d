using System.Runtime.CompilerServices;
using GnpsVerify.Harness;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;

namespace GnpsVerify.Checking;

/// <summary>Moves the values of a phase into the model, and compares the others with it. The probes are in the order of their roles.</summary>
internal sealed class ProbeReader(FixedMachine model, ImmutableArray<Probe> probes, CheckerTiming timing, UnknownValues unknowns)
{
    private readonly Tap[] _taps = [.. probes.Where(probe => probe.Role <= ProbeRole.Register).Select(Tap.Of)];
    private readonly bool _hasReset = model.Design.HasReset;
    private readonly bool _holdsAcrossResetStyles = model.Design.Streams.Any(import =>
        model.Design.PartOf(import.Scope.Module).MixesResets
    );
    private readonly int _firstInput = probes.Count(probe => probe.Role < ProbeRole.Input);
    private readonly int _firstExternal = probes.Count(probe => probe.Role < ProbeRole.ExternalOutput);
    private readonly int _firstDriven = probes.Count(probe => probe.Role < ProbeRole.Output);
    private readonly int _firstState = probes.Count(probe => probe.Role < ProbeRole.StepDone);
    private readonly int _firstRegister = probes.Count(probe => probe.Role < ProbeRole.Register);

    // The registers that the RTL holds in their ports' types, and the model's state with those converted.
    private readonly Probe[] _inPortType = [.. probes.Where(probe => probe.PortType is not null)];
    private readonly long[] _expectedState = probes.Any(probe => probe.PortType is not null) ? new long[model.State.Length] : model.State;

    /// <summary>The registers that were matched by a guess and have differed, each with the cycle. </summary>
    public Dictionary<string, long> WrongGuesses { get; } = [];

    /// <summary>Takes all that the model is given: the clock, the reset, the inputs and the outputs of externals.</summary>
    public void TakeGiven(Phase phase)
    {
        model.State[Design.ClockSlot] = phase.InReset && !_hasReset ? 0 : (long)phase.Level;
        model.State[Design.ResetSlot] = phase.InReset ? 1 : 0;
        Take(phase, _firstInput, _firstExternal, timing.InputTarget);
        Take(phase, _firstExternal, _firstDriven, model.State);
        unknowns.Take(phase);
    }

    public void RestoreInputs(long[] earlier)
    {
        var target = timing.InputTarget;
        for (var index = _firstInput; index < _firstExternal; index++)
            target[_taps[index].Index] = earlier[_taps[index].Index];
    }

    public void TakeRegisters(Phase phase)
    {
        Take(phase, _firstRegister, _taps.Length, model.State);
        foreach (var register in _inPortType)
            model.State[register.Index] = register.FromRtl(model.State[register.Index]);
    }

    /// <summary>The RTL's bits of each probe that differs from the model or is unknown. Null if there is none.</summary>
    public Dictionary<Probe, string>? Differences(Phase phase, long cycle)
    {
        timing.Drive();
        timing.Expect(phase);
        if (_inPortType.Length > 0)
            ConvertToPortTypes();
        var wrongBits =
            WrongBits(phase, _firstDriven, _firstState, model.Driven) | WrongBits(phase, _firstState, _taps.Length, _expectedState);
        return wrongBits == 0 && !phase.AnyUnknown ? null : FindDifferences(phase, cycle);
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
            wrong |= ((ulong)expected[_taps[index].Index] & _taps[index].Mask) ^ (phase.Values[index] & _taps[index].Compared);
        return wrong;
    }

    private void ConvertToPortTypes()
    {
        model.State.AsSpan().CopyTo(_expectedState);
        foreach (var register in _inPortType)
            _expectedState[register.Index] = register.ToRtl(_expectedState[register.Index]);
    }

    private Dictionary<Probe, string>? FindDifferences(Phase phase, long cycle)
    {
        Dictionary<Probe, string>? bits = null;
        List<Probe>? guesses = null;
        for (var index = _firstDriven; index < _taps.Length; index++)
        {
            var probe = probes[index];
            var differs =
                phase.Unknown[index] is not null
                || WrongBits(phase, index, index + 1, index < _firstState ? model.Driven : _expectedState) != 0;
            if (!differs || probe.IsInTestbench || !IsCompared(probe, phase))
                continue;
            if (probe.IsGuess)
                (guesses ??= []).Add(probe);
            else
                (bits ??= [])[probe] = phase.Unknown[index] ?? probe.Type.Binary((long)phase.Values[index]);
        }
        // A guess that has held until the RTL goes wrong is not to blame.
        if (bits is null)
            guesses?.ForEach(guess => WrongGuesses.TryAdd(guess.Name, cycle));
        return bits;
    }

    private bool IsCompared(Probe probe, Phase phase)
    {
        // The model computes what an import holds from its registers. Until the edge, a reset has then cleared only some of those.
        if (_holdsAcrossResetStyles && phase is { InReset: true, Level: ClockLevel.Low } && !IsVariable(probe))
            return false;
        var isDue = probe.Condition is not { } condition || timing.IsDue[condition];
        var isBetweenSteps = phase.Level == ClockLevel.High || phase.InReset || phase.IsLast;
        return isDue && !(isBetweenSteps && unknowns.LeavesOpen(probe));
    }

    private bool IsVariable(Probe probe) => probe.Role == ProbeRole.Register && model.Design.Slots[probe.Index].Kind == SlotKind.Register;

    private readonly record struct Tap(int Index, ulong Mask, ulong Compared, int SignShift)
    {
        // With no bit in its mask, a tied input is expected to be 0.
        public static Tap Of(Probe probe) =>
            new(
                probe.Index,
                probe.Role == ProbeRole.TiedInput || probe.IsInTestbench ? 0 : probe.Type.Mask,
                probe.IsInTestbench ? 0 : ulong.MaxValue,
                probe.Type.Signed ? 64 - probe.Type.Width : 0
            );
    }
}
