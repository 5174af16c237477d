using GnpsVerify.Checking.Watching;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Harness;
using GnpsVerify.Reference;
using GnpsVerify.Results;
using GnpsVerify.Stimulus;
using GnpsVerify.Waves;

namespace GnpsVerify.Checking;

/// <summary>One pass of the checker over one dump.</summary>
internal sealed class DumpCheck
{
    private readonly RtlHarness _harness;
    private readonly Evidence _evidence;
    private readonly CancellationToken _cancel;
    private Checker? _checker;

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

    /// <summary>Runs the simulator, and checks its dump as it comes. <paramref name="copy"/> receives what was read of it.</summary>
    public Task RunAsync(SimulatorSession session, InputSequence stimulus, Stream? copy = null) =>
        session.RunAsync(stimulus, (stream, records) => ReadRun(stream, records, stimulus, copy), _cancel);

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
        var result = _evidence.Result(simulator, _checker!, HasMatched, isExcerpt: false, _cancel);
        return result with { Doubts = [.. Doubts(), .. result.Doubts] };
    }

    /// <summary>The result of a run that is short on purpose, as a scenario is. An obligation that is open at its end is no failure.</summary>
    public RunResult ResultOfExcerpt(string simulator) => _evidence.Result(simulator, _checker!, HasMatched, isExcerpt: true, _cancel);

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
        var observers = _evidence.Observers.OfType<IRowObserver>().Concat(Observers);
        var checker = _checker = new Checker(Model, _harness.Probes, Timing, protocol, observers);
        var state = CheckState.Going;
        var phases = Timing.PhasesOf(dump);
        while (state == CheckState.Going && phases.NextPhase())
        {
            _cancel.ThrowIfCancellationRequested();
            state = checker.Take(phases);
        }
        if (state == CheckState.Stopped || Timing.HasFailed)
            return false;
        checker.Finish();
        // The simulator cannot end before all that it writes has been read.
        while (dump.NextPhase()) { }
        return HasMatched = true;
    }
}
