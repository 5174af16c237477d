using System.Runtime.CompilerServices;
using GnpsVerify.Checking.Results;
using GnpsVerify.Checking.Watching;
using GnpsVerify.Harness;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Checking;

/// <summary>
/// Steps the model beside a dump, and compares every probe twice a cycle: just before the rising edge, which shows an
/// output that follows an input too early, and after it.
/// </summary>
internal sealed class Checker
{
    private const int FirstInput = 2;

    private readonly FixedMachine _model;
    private readonly DumpPhases _dump;
    private readonly IDumpProtocol _protocol;

    // A call through the interface is slow at a place that meets many classes.
    private readonly Func<RowInfo, bool>[] _observers;
    private readonly ImmutableArray<Probe> _probes;
    private readonly Tap[] _taps;
    private readonly Slot[] _asynchronous;
    private readonly int _firstExternal,
        _firstDriven,
        _firstState,
        _firstRegister;

    // The probes from the first input up to these are put into the model's state as they stand.
    private readonly int _endOfInputs,
        _endOfGiven;
    private readonly LongStep? _longStep;
    private readonly Probe[] _inPortType;
    private readonly OutputDelay? _delay;
    private readonly long[] _shown;
    private readonly CoverageLedger _ledger;
    private Coverage? _coverageAtClosing;
    private bool _started;

    public Checker(
        FixedMachine model,
        ImmutableArray<Probe> probes,
        DumpPhases dump,
        IDumpProtocol protocol,
        IEnumerable<IRowObserver> observers,
        OutputDelay? delay
    )
    {
        (_model, _probes, _dump, _protocol, _observers) = (
            model,
            probes,
            dump,
            protocol,
            [.. observers.Select(Func<RowInfo, bool> (observer) => observer.Observe)]
        );
        (_delay, _ledger) = (delay, new CoverageLedger(model));
        _taps = [.. probes.Select(Tap.Of)];
        _asynchronous = [.. model.Design.Registers.Where(register => !register.Scope.Module.Clocking.Synchronous)];
        int Count(ProbeRole before) => probes.Count(probe => probe.Role < before);
        (_firstExternal, _firstDriven) = (Count(ProbeRole.ExternalOutput), Count(ProbeRole.Output));
        (_firstState, _firstRegister) = (Count(ProbeRole.StepDone), Count(ProbeRole.Register));
        _longStep = model.Design.CyclesPerStep > 1 ? new LongStep(model) : null;
        (_endOfInputs, _endOfGiven) = _longStep is null ? (_firstExternal, _firstDriven) : (FirstInput, FirstInput);
        _inPortType = [.. probes.Where(probe => probe.PortType is not null)];
        _shown = _inPortType.Length == 0 ? model.State : new long[model.State.Length];
        Row = new RowInfo(model.State.Length);
    }

    public RowInfo Row { get; }

    public Difference? Difference { get; private set; }

    /// <summary>What the counted cycles covered.</summary>
    public Coverage Coverage => _coverageAtClosing ?? _ledger.Now();

    public int[] JumpCounts { get; } = new int[3];

    private bool IsWithinStep => _longStep is { Edges: > 0 };

    /// <summary>True if the dump was read to its end; false at a difference, or when an observer ended the run.</summary>
    public bool Run(CancellationToken cancel)
    {
        var previous = ClockLevel.Unknown;
        while (_dump.NextPhase() && _protocol.Accept(_started, IsWithinStep))
        {
            cancel.ThrowIfCancellationRequested();
            var isRisingEdge = previous == ClockLevel.Low && _dump.Level == ClockLevel.High;
            if (_dump.Level == ClockLevel.Low && !BeforeEdge())
                return false;
            if (isRisingEdge && !AfterEdge())
                return false;
            previous = _dump.Level;
        }
        _protocol.Finish(Row, _started);
        return true;
    }

    private bool BeforeEdge()
    {
        var (state, wasWithinStep) = (_model.State, IsWithinStep);
        Row.IsReset = _dump.InReset;
        if (!wasWithinStep || _dump.SawReset)
            (Row.Jumped, Row.FollowsPulse) = (false, false);
        Take(FirstInput, _endOfGiven, clock: 0);
        if (_dump.SawReset)
            ResetAtOnce();
        _longStep?.Sample(_dump.Values.AsSpan(FirstInput));
        var (origin, depth) = _protocol.BeginCycle(_started, wasWithinStep);
        if (_protocol.IsClosing && !Row.IsClosing)
            (Row.IsClosing, _coverageAtClosing) = (true, _ledger.Now());
        if (origin != Origin.Reset)
        {
            Take(_firstRegister, _taps.Length, clock: 0);
            foreach (var register in _inPortType)
                state[register.Index] = register.FromRtl(state[register.Index]);
            (Row.Jumped, Row.Origin, Row.Depth) = (true, origin, depth);
            JumpCounts[(int)origin]++;
        }
        state.AsSpan().CopyTo(Row.Before);
        if (!_started || Compare(beforeEdge: true))
            return true;
        Row.Cycle += _dump.IsLast ? 0 : 1;
        return false;
    }

    private bool AfterEdge()
    {
        if (!_started && !Row.IsReset)
            return true;
        var endsRow = Row.IsReset || _longStep is null || _longStep.Advance();
        if (endsRow)
            StepOrReset();

        // Someone else's testbench may already have changed the inputs, or the reset.
        Take(FirstInput, _endOfGiven, clock: 1);
        if (_dump.SawReset && !Row.IsReset)
            ResetAtOnce();
        if (!Compare(beforeEdge: false))
        {
            Row.Cycle += endsRow ? 0 : 1;
            return EndedOnTheEdge();
        }
        if (!endsRow && !Row.IsReset)
            return true;
        for (var index = FirstInput; index < _endOfInputs; index++)
            _model.State[_taps[index].Index] = Row.Before[_taps[index].Index];
        if (Row.IsClosing)
            return true;
        var goOn = true;
        foreach (var observer in _observers)
            goOn &= observer(Row);
        return goOn;
    }

    private void StepOrReset()
    {
        Row.Cycle += _started && (Row.Cycle > 0 || !Row.IsReset || _protocol.CountsFirstResets) ? 1 : 0;
        _started = true;
        if (Row.IsReset)
        {
            _model.Reset();
            _longStep?.Reset();
            FillDelay();
            (Row.Origin, Row.Depth) = (Origin.Reset, 0);
            return;
        }
        if (_longStep is not null)
            _model.State.AsSpan().CopyTo(Row.Before);
        if (_delay is not null)
        {
            _model.Drive();
            _delay.Shift(_model.Driven);
        }
        _ledger.Enter(Row.Origin);
        _model.Run(1);
        Row.Depth++;
    }

    // A dump that ends on a clock edge gave RTL with delays no time to answer it, so that cycle does not count.
    private bool EndedOnTheEdge()
    {
        if (!Difference!.Bits.Keys.All(probe => _protocol.HadNoTimeToChange(_probes.IndexOf(probe))))
            return false;
        Difference = null;
        Row.Cycle--;
        return true;
    }

    private void ResetAtOnce()
    {
        foreach (var register in _asynchronous)
            _model.State[register.Index] = (long)register.Initial.Raw;
        if (!_model.Design.Root.Clocking.Synchronous)
        {
            _longStep?.Reset();
            FillDelay();
        }
        if (Row.IsReset)
            return;
        // What follows is for a pulse of reset that no clock edge sees.
        if (_asynchronous.Length == _model.Design.Registers.Length)
        {
            (Row.IsReset, Row.FollowsPulse) = (_dump.Level == ClockLevel.High, _dump.Level == ClockLevel.Low);
            (Row.Origin, Row.Depth, _started) = (Origin.Reset, 0, true);
        }
        else if (_asynchronous.Length > 0)
        {
            // It reset only some of the modules, which no run of the model does.
            Row.Origin = Origin.Forced;
        }
    }

    private void FillDelay()
    {
        if (_delay is null)
            return;
        // Under an asynchronous reset, the registers of a synchronous import still hold their values.
        long[] state = [.. _model.State];
        _model.Reset();
        _model.Drive();
        _delay.Fill(_model.Driven);
        state.CopyTo(_model.State, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Take(int first, int end, long clock)
    {
        var (state, values) = (_model.State, _dump.Values);
        (state[Design.ClockSlot], state[Design.ResetSlot]) = (clock, _dump.InReset ? 1 : 0);
        for (var index = first; index < end; index++)
            state[_taps[index].Index] = (long)values[index] << _taps[index].SignShift >> _taps[index].SignShift;
    }

    private bool Compare(bool beforeEdge)
    {
        _model.Drive();
        _delay?.Apply(_model.Driven, _dump.Values, _firstDriven);
        if (_inPortType.Length > 0)
            ShowInPortTypes();
        var (taps, values, driven, state, differences) = (_taps, _dump.Values, _model.Driven, _shown, 0UL);
        for (var index = _firstDriven; index < _firstState; index++)
            differences |= ((ulong)driven[taps[index].Index] & taps[index].Mask) ^ values[index];
        for (var index = _firstState; index < taps.Length; index++)
            differences |= ((ulong)state[taps[index].Index] & taps[index].Mask) ^ values[index];
        return (differences == 0 && !_dump.AnyUnknown) || !FindDifference(beforeEdge);
    }

    private void ShowInPortTypes()
    {
        _model.State.AsSpan().CopyTo(_shown);
        foreach (var register in _inPortType)
            _shown[register.Index] = register.ToRtl(_shown[register.Index]);
    }

    private bool FindDifference(bool beforeEdge)
    {
        var bits = new Dictionary<Probe, string>();
        for (var index = _firstExternal; index < _taps.Length; index++)
        {
            var (probe, tap) = (_probes[index], _taps[index]);
            var expected = index >= _firstDriven && index < _firstState ? _model.Driven[tap.Index] : _shown[tap.Index];
            if (probe.IsUsed && (_dump.Unknown[index] is not null || ((ulong)expected & tap.Mask) != _dump.Values[index]))
                bits[probe] = _dump.Unknown[index] ?? probe.Type.Binary((long)_dump.Values[index]);
        }
        Difference = bits.Count == 0 ? null : new Difference(bits.Keys.First(), beforeEdge, bits) { EdgesOfStep = _longStep?.Edges ?? 0 };
        return Difference is not null;
    }

    private readonly record struct Tap(int Index, ulong Mask, int SignShift)
    {
        // With no bit in its mask, a tied input is expected to be 0.
        public static Tap Of(Probe probe) =>
            new(probe.Index, probe.Role == ProbeRole.TiedInput ? 0 : probe.Type.Mask, probe.Type.Signed ? 64 - probe.Type.Width : 0);
    }
}
