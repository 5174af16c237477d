using GnpsVerify.Checking.Watching;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Harness;
using GnpsVerify.Reference;
using GnpsVerify.Results;
using GnpsVerify.Stimulus;
using GnpsVerify.Tools.Simulators;
using GnpsVerify.Waves;

namespace GnpsVerify.Checking;

/// <summary>One pass of the checker over one dump, or over one live run.</summary>
internal sealed class DumpCheck
{
    private readonly RtlHarness _harness;
    private readonly Evidence _evidence;
    private readonly CancellationToken _cancel;
    private Checker? _checker;
    private DumpPhases? _dump;
    private DumpPhases? _phases;
    private long _phasesChecked;
    private bool _hasStoppedItself;
    private long _lastPhaseOfSteps;
    private long? _phaseOfFailedRow;

    // The thread that reads the log sets this when the RTL objects.
    private long _lastPhase = long.MaxValue;

    /// <summary>The number of <paramref name="cycles"/> is a guess, which tells whether compiling the model pays.</summary>
    public DumpCheck(
        RtlHarness harness,
        Func<FixedMachine, RtlHarness, CheckerTiming> timing,
        Interests interests,
        long cycles,
        CancellationToken cancel
    )
    {
        _harness = harness;
        _cancel = cancel;
        Model = FixedMachine.For(harness.Design, cycles);
        Timing = timing(Model, harness);
        _evidence = new Evidence(harness, Model, Timing, interests, cycles, cancel);
    }

    public FixedMachine Model { get; }

    public CheckerTiming Timing { get; }

    /// <summary>The dump was read to its end, and had no difference.</summary>
    public bool HasMatched { get; private set; }

    /// <summary>What else watches the rows.</summary>
    public List<IRowObserver> Observers { get; } = [];

    public ModelTrace? Trace { get; set; }

    /// <summary>What the simulator printed, if this check ran one.</summary>
    public SimulatorLog? Log { get; private set; }

    /// <summary>The steps that were taken outside reset.</summary>
    public long Steps => _evidence.Activity.Steps;

    /// <inheritdoc cref="Checker.WrongGuesses"/>
    public IReadOnlyDictionary<string, long> WrongGuesses => _checker!.WrongGuesses;

    /// <summary>The log came late, so the checker had passed the phase of this objection. A check that is told beforehand stops there.</summary>
    public RtlMessage? ObjectionPassed => Log?.Objection is { } objection && _dump?.Count > objection.HalfPeriod + 1 ? objection : null;

    /// <summary>For a check with a <see cref="Trace"/>: the phase in which the run failed, or else the last before the cycles that close it.</summary>
    public long PhaseOfFailure => Log?.Objection?.HalfPeriod ?? (HasMatched ? _phaseOfFailedRow ?? _lastPhaseOfSteps : _dump!.Count - 1);

    public void StopAt(RtlMessage objection) => Volatile.Write(ref _lastPhase, objection.HalfPeriod);

    public SimulatorLog NewLog(SimulatorSession session) => Log = new SimulatorLog(session.Sources.FileNamed) { OnObjection = StopAt };

    /// <summary>Runs the simulator, and checks its dump as it comes. <paramref name="copy"/> receives what was read of it.</summary>
    public Task RunAsync(SimulatorSession session, InputSequence stimulus, Stream? copy = null) =>
        session.Plan.IsLive
            ? LiveCheck.RunAsync(session, this, live => live.PlayAsync(stimulus.Rows), stimulus.Closing, _cancel)
            : new Playback(session, NewLog(session)).RunAsync(stimulus, (dump, sent) => ReadRun(dump, sent, stimulus, copy), _cancel);

    public void Begin(DumpPhases dump, IDumpProtocol protocol)
    {
        _checker = new Checker(Model, _harness.Probes, Timing, protocol, _evidence.Observers.OfType<IRowObserver>().Concat(Observers));
        _dump = dump;
        _phases = Timing.PhasesOf(dump);
    }

    /// <summary>Hands the checker phases, until it stops or there are no more for now.</summary>
    public CheckState TakeAvailable()
    {
        var (checker, dump, phases) = (_checker!, _dump!, _phases!);
        var state = CheckState.Going;
        while (state == CheckState.Going && dump.Count <= Volatile.Read(ref _lastPhase) && phases.NextPhase())
        {
            _cancel.ThrowIfCancellationRequested();
            state = checker.Take(phases);
            if (state != CheckState.Over)
                _phasesChecked = dump.Count;
            if (Trace is not null)
                NoteInTrace(Trace, dump.Count - 1);
        }
        _hasStoppedItself = state == CheckState.Stopped || Timing.HasFailed;
        return _hasStoppedItself || dump.Count > Volatile.Read(ref _lastPhase) ? CheckState.Stopped : state;
    }

    /// <inheritdoc cref="Checker.Finish"/>
    public void Finish()
    {
        _checker!.Finish();
        HasMatched = true;
    }

    public bool ReadTestbench(VcdReader dump, Func<string, VcdSignal?> find, Sent? sent = null, bool readsAhead = false)
    {
        VcdSignal Need(string wire, int? width) =>
            find(wire) is { } signal && signal.Width == (width ?? signal.Width)
                ? signal
                : throw new BadDumpException(
                    $"the dump lacks the testbench's signal '{wire}'{(width is null ? "" : $" of {Printable.Count(width.Value, "bit")}")}"
                );
        List<VcdSignal> signals =
        [
            .. _harness.Probes.Select(probe => Need(probe.Wire, probe.Type.Width)),
            .. TestbenchWriter.OwnSignals.Select(signal => Need(signal.Name, null)),
        ];
        using var ahead = readsAhead ? new PhasesAhead(signals.Count, () => Sampler(dump, signals)) : null;
        var protocol = new TestbenchProtocol(_harness.Design, _harness.Probes, sent, Timing.DrainingCycles);
        return Check((DumpPhases?)ahead ?? Sampler(dump, signals), protocol);
    }

    /// <summary><paramref name="find"/> is asked only for what the RTL has. The clock fills the place of a reset that it lacks.</summary>
    public void ReadForeign(VcdReader dump, Func<Probe, VcdSignal> find, IReadOnlyList<(VcdSignal Signal, ulong Value)> ties)
    {
        var signals = _harness.Probes.Select(probe => find(probe.IsInRtl ? probe : _harness.Probes[0]));
        var phases = Sampler(dump, signals.Concat(ties.Select(tie => tie.Signal)));
        Check(_harness.Design.HasReset ? phases : new PoweringUp(phases), new ForeignProtocol(_harness.Probes, ties));
    }

    /// <summary>The result of a run that is to stand for the design's behaviour, with doubts if too little happened in it.</summary>
    public RunResult Result(string simulator)
    {
        var result = Result(simulator, isExcerpt: false);
        return result with { Doubts = [.. Doubts(), .. result.Doubts] };
    }

    /// <summary>The result of a run that is short on purpose, as a scenario is. An obligation that is open at its end is no failure.</summary>
    public RunResult ResultOfExcerpt(string simulator) => Result(simulator, isExcerpt: true);

    private RunResult Result(string simulator, bool isExcerpt)
    {
        // A difference says nothing if a memory was left without its contents.
        if (Log?.Errors.FirstOrDefault(line => line.Contains("$readmem")) is { } unread)
            throw new ToolException($"{simulator} could not fill a memory: {unread}");
        // RTL that objects at power-up may leave no dump at all.
        _checker ??= new Checker(Model, _harness.Probes, Timing, new LiveProtocol(), []);
        var result = _evidence.Result(simulator, _checker, HasMatched, isExcerpt, _cancel) with { Assertion = Assertion() };
        return _phases is null ? result : Timing.AddTo(result with { Printed = Log?.Printed ?? [] });
    }

    private void NoteInTrace(ModelTrace trace, long phase)
    {
        trace.Note(phase);
        if (_evidence.HasFailed)
            _phaseOfFailedRow ??= phase;
        if (!_checker!.Row.IsClosing)
            _lastPhaseOfSteps = phase;
    }

    // What the RTL says after the checker has stopped for a reason of its own is no part of the run.
    private RtlAssertion? Assertion()
    {
        if (Log?.Objection is not { } objection || (_hasStoppedItself && objection.HalfPeriod >= _phasesChecked))
            return null;
        var row = _checker!.Row;
        var cyclesNotDumped = Math.Max(0, objection.HalfPeriod / 2 - (_phasesChecked - 1) / 2);
        var afterJump =
            $"This follows a jump to a reachable state, about {Printable.Count(row.Depth, "cycle")} from reset. "
            + "A jump loads only the model's registers; if the assertion rests on other state, use --no-jump.";
        return new RtlAssertion(row.Cycle + cyclesNotDumped, objection.File, objection.Line, objection.Text)
        {
            Notes = row.Origin == Origin.Reached ? [afterJump] : [],
        };
    }

    private bool ReadRun(Stream stream, Stream records, InputSequence stimulus, Stream? copy)
    {
        VcdReader? dump = null;
        try
        {
            dump = new VcdReader(copy is null ? stream : new CopyingStream(stream, copy), "the dump");
            var own = dump.Header.Signals.Where(signal => signal.Scope.Split('.')[^1] == TestbenchWriter.Module);
            var signals = own.ToLookup(signal => signal.Name);
            var sent = new Sent(stimulus, new StimulusReader(records, _harness.Design));
            // A copy must end where the checking does.
            var readsAhead = copy is null && stimulus.Cycles > SimulatorSession.LongRun;
            return ReadTestbench(dump, name => signals[name].FirstOrDefault(), sent, readsAhead);
        }
        catch (InputException fault) when (fault.Diagnostics is [{ Span.Path: "the dump" } only])
        {
            var place = dump is null ? "" : $" (line {only.Span!.Value.Line}, after cycle {_checker?.Cycles})";
            throw new BadDumpException(only.Message + place);
        }
    }

    private IEnumerable<string> Doubts()
    {
        var activity = _evidence.Activity;
        if (activity.IsNearlyAllReset)
            yield return $"the design was in reset for {Printable.Count(activity.ResetCycles, "cycle")}, and out of it for only {activity.Steps:N0}. "
                + "Release reset for longer, and check that the model has its polarity.";
    }

    private DumpSampler Sampler(VcdReader dump, IEnumerable<VcdSignal> signals) =>
        new(dump, [.. signals], _harness.Design.Root.Clocking.ActiveHigh);

    private bool Check(DumpPhases dump, IDumpProtocol protocol)
    {
        Begin(dump, protocol);
        if (TakeAvailable() == CheckState.Stopped)
            return false;
        Finish();
        // The simulator cannot end before all that it writes has been read.
        while (dump.NextPhase()) { }
        return true;
    }
}
