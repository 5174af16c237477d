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
internal sealed class Checker(
    FixedMachine model,
    ImmutableArray<Probe> probes,
    CheckerTiming timing,
    IDumpProtocol protocol,
    IEnumerable<IRowObserver> observers
)
{
    private readonly ProbeReader _probes = new(model, probes, timing);
    private readonly CycleCount _count = new(protocol.CountsFirstResets);
    private readonly CoverageLedger _ledger = new(model);
    private readonly Slot[] _asynchronous = [.. model.Design.Registers.Where(register => !register.Scope.Module.Clocking.Synchronous)];

    // A call through the interface is slow at a place that meets many classes.
    private readonly Func<RowInfo, bool>[] _observers = [.. observers.Select(Func<RowInfo, bool> (observer) => observer.Observe)];
    private Coverage? _coverageAtClosing;
    private ClockLevel _lastLevel = ClockLevel.Unknown;

    /// <summary>The cycle under way.</summary>
    public RowInfo Row { get; } = new(model.State.Length);

    public Difference? Difference { get; private set; }

    /// <summary>The cycles that were compared, up to and with one that differs. Those that only close the run do not count.</summary>
    public long Cycles => Difference is null || Row.IsClosing ? _count.Counted : Row.Cycle;

    /// <summary>What those cycles covered.</summary>
    public Coverage Coverage => _coverageAtClosing ?? _ledger.Now();

    /// <summary>The number of jumps of each <see cref="Origin"/>.</summary>
    public int[] JumpCounts { get; } = new int[3];

    private bool IsWithinStep => timing.Edges > 0;

    /// <exception cref="BadDumpException">The phase is not what the protocol allows.</exception>
    public CheckState Take(Phase phase)
    {
        if (!protocol.Accept(phase, _count.HasStarted, IsWithinStep))
            return CheckState.Over;
        var isRisingEdge = _lastLevel == ClockLevel.Low && phase.Level == ClockLevel.High;
        _lastLevel = phase.Level;
        if (phase.Level == ClockLevel.Low)
            return BeforeEdge(phase);
        return isRisingEdge ? AfterEdge(phase) : CheckState.Going;
    }

    /// <summary>Call this when no more phases come. Without it, a run that broke off would look like one that matched.</summary>
    /// <exception cref="BadDumpException">Cycles are missing.</exception>
    public void Finish() => protocol.Finish(_count);

    // While the clock is low, the inputs for the coming edge arrive, and so may a reset or a jump.
    private CheckState BeforeEdge(Phase phase)
    {
        var wasWithinStep = IsWithinStep;
        Row.IsReset = phase.InReset;
        if (!wasWithinStep || phase.SawReset)
        {
            Row.Jumped = false;
            Row.FollowsPulse = false;
        }
        if (phase.SawReset)
            ResetAtOnce(phase);
        _probes.TakeGiven(phase);

        var start = protocol.BeginCycle(phase, wasWithinStep);
        if (start.IsClosing && !Row.IsClosing)
        {
            Row.IsClosing = true;
            _coverageAtClosing = _ledger.Now();
        }
        if (start.Origin != Origin.Reset)
            Jump(phase, start);

        // No edge follows the last phase, so that is still part of the cycle before.
        Row.Cycle = phase.IsLast ? _count.Completed : _count.NumberOfNext(Row.IsReset);
        return !_count.HasStarted || Matches(phase) ? CheckState.Going : CheckState.Stopped;
    }

    private CheckState AfterEdge(Phase phase)
    {
        if (!_count.HasStarted && !Row.IsReset)
            return CheckState.Going;
        var endsStep = !Row.IsReset && timing.TakeEdge();
        model.State.AsSpan().CopyTo(Row.Before);
        if (Row.IsReset)
            ResetAtEdge();
        else if (endsStep)
            Step();

        // Someone else's testbench may already have changed the inputs, or the reset.
        if (phase.SawReset && !Row.IsReset)
            ResetAtOnce(phase);
        _probes.TakeGiven(phase);
        if (!Matches(phase))
            return ForgiveAtEndOfDump(phase);
        return endsStep || Row.IsReset ? CompleteRow() : CheckState.Going;
    }

    private bool Matches(Phase phase)
    {
        if (_probes.Differences(phase) is not { } bits)
            return true;
        Difference = new Difference(bits.Keys.First(), BeforeEdge: phase.Level == ClockLevel.Low, bits) { EdgesOfStep = timing.Edges };
        return false;
    }

    // A dump that ends on a clock edge gave RTL with delays no time to answer it, so that cycle does not count.
    private CheckState ForgiveAtEndOfDump(Phase phase)
    {
        if (!Difference!.Bits.Keys.All(probe => protocol.HadNoTimeToChange(phase, probes.IndexOf(probe))))
            return CheckState.Stopped;
        Difference = null;
        return CheckState.Over;
    }

    private CheckState CompleteRow()
    {
        _count.Complete(Row);
        // A row has the inputs that its step took, and not those that have come since.
        _probes.RestoreInputs(Row.Before);
        if (Row.IsClosing)
            return CheckState.Going;
        var wantMore = true;
        foreach (var observe in _observers)
            wantMore &= observe(Row);
        return wantMore ? CheckState.Going : CheckState.Stopped;
    }

    private void Step()
    {
        _ledger.Enter(Row.Origin);
        model.Run(1);
        Row.Depth++;
    }

    private void Jump(Phase phase, CycleStart start)
    {
        _probes.TakeRegisters(phase);
        Row.Jumped = true;
        Row.Origin = start.Origin;
        Row.Depth = start.Depth;
        JumpCounts[(int)start.Origin]++;
    }

    private void ResetAtEdge()
    {
        model.Reset();
        timing.Reset();
        StartFromReset();
    }

    // An asynchronous reset does not wait for the clock.
    private void ResetAtOnce(Phase phase)
    {
        foreach (var register in _asynchronous)
            model.State[register.Index] = (long)register.Initial.Raw;
        if (!model.Design.Root.Clocking.Synchronous)
            timing.Reset();
        if (!Row.IsReset)
            TakePulse(phase);
    }

    // A pulse of reset is one that the cycle's edge does not see.
    private void TakePulse(Phase phase)
    {
        if (_asynchronous.Length == model.Design.Registers.Length)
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
