using System.Runtime.CompilerServices;
using GnpsVerify.Checking.Watching;
using GnpsVerify.Harness;
using GnpsVerify.Reference;
using GnpsVerify.Results;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Checking;

internal enum CheckState
{
    Going,

    /// <summary>The run has reached its end, and all of it matched. It counts only after <see cref="Checker.Finish"/>.</summary>
    Over,

    /// <summary>There is a difference, or an observer wants no more.</summary>
    Stopped,
}

/// <summary>
/// Steps the model beside the RTL, whose signals it is handed one clock phase at a time. It compares every probe twice a cycle: just
/// before the rising edge, which shows an output that follows an input too early, and after it.
/// </summary>
internal sealed class Checker
{
    private readonly FixedMachine _model;
    private readonly ImmutableArray<Probe> _probes;
    private readonly CheckerTiming _timing;
    private readonly IDumpProtocol _protocol;
    private readonly ProbeReader _reader;
    private readonly UnknownValues _unknowns;
    private readonly CycleCount _count;
    private readonly CoverageLedger _ledger;
    private readonly ComparisonTally _tally;
    private readonly LongReset? _longReset;
    private readonly Slot[] _asynchronous;

    // A call through the interface is slow at a place that meets many classes.
    private readonly Func<RowInfo, bool>[] _observers;
    private Coverage? _coverageAtClosing;
    private ClockLevel _lastLevel = ClockLevel.Unknown;

    public Checker(
        FixedMachine model,
        ImmutableArray<Probe> probes,
        CheckerTiming timing,
        IDumpProtocol protocol,
        IEnumerable<IRowObserver> observers
    )
    {
        _model = model;
        _probes = probes;
        _timing = timing;
        _protocol = protocol;
        _unknowns = new UnknownValues(model, probes, timing);
        _reader = new ProbeReader(model, probes, timing, _unknowns);
        _count = new CycleCount(protocol.CountsFirstResets);
        _ledger = new CoverageLedger(model);
        _tally = new ComparisonTally(timing);
        _longReset = model.Design.ResetCycles is { } cycles ? new LongReset(cycles) : null;
        _asynchronous = [.. model.Design.Registers.Where(register => !register.Scope.Module.Clocking.Synchronous)];
        _observers = [.. observers.Select(Func<RowInfo, bool> (observer) => observer.Observe)];
        Row = new RowInfo(model.State.Length) { IsDue = timing.IsDue };
    }

    /// <summary>The cycle under way.</summary>
    public RowInfo Row { get; }

    public Difference? Difference { get; private set; }

    /// <summary>The cycles that were compared, up to and with one that differs. Those that only close the run do not count.</summary>
    public long Cycles => Difference is null || Row.IsClosing ? _count.Counted : Row.Cycle;

    /// <summary>What those cycles covered.</summary>
    public Coverage Coverage => _coverageAtClosing ?? _ledger.Now();

    /// <summary>The number of jumps of each <see cref="Origin"/>.</summary>
    public int[] JumpCounts { get; } = new int[3];

    /// <inheritdoc cref="ComparisonTally.Counts"/>
    public IReadOnlyList<long> TimesCompared => _tally.Counts;

    /// <inheritdoc cref="ProbeReader.WrongGuesses"/>
    public IReadOnlyDictionary<string, long> WrongGuesses => _reader.WrongGuesses;

    private bool IsWithinStep => _timing.Edges > 0 || _longReset is { IsPartDone: true };

    private bool WaitsForReset => _longReset is { IsWaiting: true };

    /// <exception cref="BadDumpException">The phase is not what the protocol allows.</exception>
    public CheckState Take(Phase phase)
    {
        if (!_protocol.Accept(phase, _count.HasStarted))
            return CheckState.Over;
        var isRisingEdge = _lastLevel == ClockLevel.Low && phase.Level == ClockLevel.High;
        _lastLevel = phase.Level;
        if (phase.Level == ClockLevel.Low)
            return BeforeEdge(phase);
        return isRisingEdge ? AfterEdge(phase) : CheckState.Going;
    }

    /// <summary>Call this when no more phases come. Without it, a run that broke off would look like one that matched.</summary>
    /// <exception cref="BadDumpException">Cycles are missing.</exception>
    public void Finish() => _protocol.Finish(_count);

    // While the clock is low, the inputs for the coming edge arrive, and so may a reset or a jump.
    private CheckState BeforeEdge(Phase phase)
    {
        var wasWithinStep = IsWithinStep;
        Row.IsReset = phase.InReset;
        _longReset?.Follow(phase);
        if (!wasWithinStep || phase.SawReset)
        {
            Row.Jumped = false;
            Row.FollowsPulse = false;
        }
        if (phase.SawReset)
            ResetAtOnce(phase);
        _reader.TakeGiven(phase);

        var start = _protocol.BeginCycle(phase, wasWithinStep);
        if (start.IsClosing && !Row.IsClosing)
        {
            Row.IsClosing = true;
            _coverageAtClosing = _ledger.Now();
        }
        if (start.Origin != Origin.Reset)
            Jump(phase, start);

        // No edge follows the last phase, so that is still part of the cycle before.
        Row.Cycle = phase.IsLast ? _count.Completed : _count.NumberOfNext(Row.IsReset);
        if (!_count.HasStarted || WaitsForReset)
            return CheckState.Going;
        var willStep = !Row.IsReset && !phase.IsLast;
        return (!willStep || IsKnown(_unknowns.BlameForStep(phase), phase)) && Matches(phase) ? CheckState.Going : CheckState.Stopped;
    }

    private CheckState AfterEdge(Phase phase)
    {
        if (Row.IsReset)
            _longReset?.TakeEdge();
        var isEarlyInReset = Row.IsReset && WaitsForReset;
        _longReset?.Follow(phase);
        if (isEarlyInReset || (!_count.HasStarted && !Row.IsReset))
            return CheckState.Going;
        var endsStep = !Row.IsReset && _timing.TakeEdge(Row);
        _model.State.AsSpan().CopyTo(Row.Before);
        if (Row.IsReset)
            ResetAtEdge();
        else if (endsStep)
            Step();

        // Someone else's testbench may already have changed the inputs, or the reset.
        if (phase.SawReset && !Row.IsReset)
            ResetAtOnce(phase);
        _reader.TakeGiven(phase);
        var matches = WaitsForReset || Matches(phase);
        // A row has the inputs that its step took, and not those that have come since.
        if (endsStep || Row.IsReset)
            _reader.RestoreInputs(Row.Before);
        if (!matches)
            return ForgiveAtEndOfDump(phase);
        return endsStep || Row.IsReset ? CompleteRow(phase) : CheckState.Going;
    }

    private bool Matches(Phase phase)
    {
        Row.HidesOutputs = phase.HidesOutputs;
        if (phase.HidesOutputs)
        {
            _model.Drive();
            return true;
        }
        if (!IsKnown(_unknowns.BlameForCompared(), phase))
            return false;
        if (_reader.Differences(phase, Row.Cycle) is { } bits)
        {
            Differ(phase, bits);
            return false;
        }
        _tally.Note(Row);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsKnown(Probe? unknown, Phase phase)
    {
        if (unknown is not null)
            Blame(unknown, phase);
        return unknown is null;
    }

    // An unknown value that matters is the fault of whoever gave it: the testbench, or an external's RTL.
    private void Blame(Probe unknown, Phase phase)
    {
        if (unknown.Role == ProbeRole.Input)
            throw BadDumpException.Unknown(unknown, phase.Time);
        _timing.Drive();
        Differ(phase, new() { [unknown] = phase.Unknown[_probes.IndexOf(unknown)] ?? new string('x', unknown.Type.Width) });
    }

    private void Differ(Phase phase, Dictionary<Probe, string> bits) =>
        Difference = new Difference(bits.Keys.First(), BeforeEdge: phase.Level == ClockLevel.Low, bits)
        {
            EdgesOfStep = _timing.Edges,
            UnknownSlots = [.. _unknowns.Recent],
        };

    // A dump that ends on a clock edge gave RTL with delays no time to answer it, so that cycle does not count.
    private CheckState ForgiveAtEndOfDump(Phase phase)
    {
        if (!Difference!.Bits.Keys.All(probe => _protocol.HadNoTimeToChange(phase, _probes.IndexOf(probe))))
            return CheckState.Stopped;
        Difference = null;
        return CheckState.Over;
    }

    private CheckState CompleteRow(Phase phase)
    {
        if (!Row.IsClosing && !IsKnown(_unknowns.BlameForRow(Row), phase))
            return CheckState.Stopped;
        _count.Complete(Row);
        if (Row.IsClosing)
            return CheckState.Going;
        Row.UnknownBits = _unknowns.Bits;
        var wantMore = true;
        foreach (var observe in _observers)
            wantMore &= observe(Row);
        return wantMore ? CheckState.Going : CheckState.Stopped;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Step()
    {
        _ledger.Enter(Row.Origin);
        _model.Run(1);
        Row.Depth++;
    }

    private void Jump(Phase phase, CycleStart start)
    {
        _reader.TakeRegisters(phase);
        _longReset?.Restart();
        Row.Jumped = true;
        Row.Origin = start.Origin;
        Row.Depth = start.Depth;
        JumpCounts[(int)start.Origin]++;
    }

    private void ResetAtEdge()
    {
        _model.Reset();
        _timing.Reset();
        StartFromReset();
    }

    // An asynchronous reset does not wait for the clock.
    private void ResetAtOnce(Phase phase)
    {
        foreach (var register in _asynchronous)
            _model.State[register.Index] = (long)register.Initial.Raw;
        if (!_model.Design.Root.Clocking.Synchronous)
            _timing.Reset();
        if (!Row.IsReset)
            TakePulse(phase);
    }

    // A pulse of reset is one that the cycle's edge does not see.
    private void TakePulse(Phase phase)
    {
        if (_asynchronous.Length == _model.Design.Registers.Length)
        {
            Row.IsReset = phase.Level == ClockLevel.High;
            Row.FollowsPulse = phase.Level == ClockLevel.Low;
            StartFromReset();
        }
        else if (_asynchronous.Length > 0)
        {
            // It reset only some of the modules, which no run of the model does.
            Row.Origin = Origin.Forced;
        }
    }

    private void StartFromReset()
    {
        _count.Start();
        Row.Origin = Origin.Reset;
        Row.Depth = 0;
    }
}
