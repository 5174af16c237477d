using System.Runtime.CompilerServices;
using GnpsVerify.Harness;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;

namespace GnpsVerify.Checking;

/// <summary>Moves the values of a phase into the model, and compares the others with it.</summary>
internal sealed class ProbeReader(FixedMachine model, ImmutableArray<Probe> probes, CheckerTiming timing, UnknownValues unknowns)
{
    private readonly Tap[] _inputs = TapsOf(probes, probe => probe.Role == ProbeRole.Input);
    private readonly Tap[] _externals = TapsOf(probes, probe => probe.Role == ProbeRole.ExternalOutput);
    private readonly Tap[] _registers = TapsOf(probes, probe => probe.Role == ProbeRole.Register);
    private readonly Tap[] _comparedNets = TapsOf(probes, probe =>
        probe is { Role: >= ProbeRole.Output and < ProbeRole.StepDone, IsInTestbench: false }
    );
    private readonly Tap[] _comparedState = TapsOf(probes, probe =>
        probe is { Role: >= ProbeRole.StepDone and <= ProbeRole.Register, IsInTestbench: false }
    );
    private readonly bool _hasReset = model.Design.HasReset;
    private readonly bool _holdsAcrossResetStyles = model.Design.Streams.Any(import =>
        model.Design.PartOf(import.Scope.Module).MixesResets
    );

    // The registers that the RTL holds in their ports' types, and the model's state with those converted.
    private readonly Probe[] _inPortType = [.. probes.Where(probe => probe.PortType is not null)];
    private readonly long[] _expectedState = probes.Any(probe => probe.PortType is not null) ? new long[model.State.Length] : model.State;

    /// <summary>The registers that were matched by a guess and have differed, each with the cycle. </summary>
    public Dictionary<string, long> WrongGuesses { get; } = [];

    /// <summary>Takes all that the model is given: the clock, the reset, the inputs and the outputs of externals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void TakeGiven(Phase phase)
    {
        model.State[Design.ClockSlot] = phase.InReset && !_hasReset ? 0 : (long)phase.Level;
        model.State[Design.ResetSlot] = phase.InReset ? 1 : 0;
        Take(_inputs, phase.Values, timing.InputTarget);
        Take(_externals, phase.Values, model.State);
        unknowns.Take(phase);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void RestoreInputs(long[] earlier)
    {
        var target = timing.InputTarget;
        foreach (var input in _inputs)
            target[input.Index] = earlier[input.Index];
    }

    public void TakeRegisters(Phase phase)
    {
        Take(_registers, phase.Values, model.State);
        foreach (var register in _inPortType)
            model.State[register.Index] = register.FromRtl(model.State[register.Index]);
    }

    /// <summary>The RTL's bits of each probe that differs from the model or is unknown. Null if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Dictionary<Probe, string>? Differences(Phase phase, long cycle)
    {
        timing.Drive();
        timing.Expect(phase);
        if (_inPortType.Length > 0)
            ConvertToPortTypes();
        var wrongBits = WrongBits(_comparedNets, phase.Values, model.Driven) | WrongBits(_comparedState, phase.Values, _expectedState);
        return wrongBits == 0 && !phase.AnyUnknown ? null : FindDifferences(phase, cycle);
    }

    private static Tap[] TapsOf(ImmutableArray<Probe> probes, Func<Probe, bool> isWanted) =>
        [.. probes.Index().Where(probe => isWanted(probe.Item)).Select(probe => new Tap(probe.Index, probe.Item))];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Take(Tap[] taps, ulong[] values, long[] state)
    {
        foreach (var tap in taps)
            state[tap.Index] = (long)values[tap.Place] << tap.SignShift >> tap.SignShift;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong WrongBits(Tap[] taps, ulong[] values, long[] expected)
    {
        var wrong = 0UL;
        foreach (var tap in taps)
            wrong |= tap.WrongBits(values, expected);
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
        Collect(_comparedNets, model.Driven);
        Collect(_comparedState, _expectedState);
        // A guess that has held until the RTL goes wrong is not to blame.
        if (bits is null)
            guesses?.ForEach(guess => WrongGuesses.TryAdd(guess.Name, cycle));
        return bits;

        void Collect(Tap[] taps, long[] expected)
        {
            foreach (var tap in taps)
            {
                var probe = probes[tap.Place];
                var differs = phase.Unknown[tap.Place] is not null || tap.WrongBits(phase.Values, expected) != 0;
                if (!differs || !IsCompared(probe, phase))
                    continue;
                if (probe.IsGuess)
                    (guesses ??= []).Add(probe);
                else
                    (bits ??= [])[probe] = phase.Unknown[tap.Place] ?? probe.Type.Binary((long)phase.Values[tap.Place]);
            }
        }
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

    /// <summary>A probe, by its <paramref name="place"/> among the values of a phase and its index among those of the model.</summary>
    private readonly struct Tap(int place, Probe probe)
    {
        // With no bit in its mask, a tied input is expected to be 0.
        private readonly ulong _mask = probe.Role == ProbeRole.TiedInput ? 0 : probe.Type.Mask;

        public int Place { get; } = place;

        public int Index { get; } = probe.Index;

        public int SignShift { get; } = probe.Type.Signed ? 64 - probe.Type.Width : 0;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ulong WrongBits(ulong[] values, long[] expected) => ((ulong)expected[Index] & _mask) ^ values[Place];
    }
}
