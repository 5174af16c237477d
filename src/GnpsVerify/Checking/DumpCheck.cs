using GnpsVerify.Checking.Results;
using GnpsVerify.Checking.Watching;
using GnpsVerify.Diagnostics;
using GnpsVerify.Harness;
using GnpsVerify.Reference;
using GnpsVerify.Stimulus;
using GnpsVerify.Waves;

namespace GnpsVerify.Checking;

/// <summary>One pass of the checker over one dump, with everything that watches its rows, and the verdict that follows.</summary>
internal sealed class DumpCheck
{
    private readonly RtlHarness _harness;
    private readonly VerifyOptions _options;
    private readonly PropertyWatch _properties;
    private readonly Activity _activity;
    private readonly RealTwin _twin;
    private readonly OverflowWatch _overflow;
    private readonly CornerWatch? _corners;
    private readonly LineWatch? _lines;
    private readonly NumbersStudy? _study;
    private readonly History _latest;
    private readonly History? _first;
    private Checker? _checker;
    private Waveform? _atFailure;
    private bool _complete;
    private bool _readsAhead;

    public DumpCheck(RtlHarness harness, VerifyOptions options, long cycles, CancellationToken cancel)
    {
        var design = harness.Design;
        (_harness, _options, Model) = (harness, options, FixedMachine.For(design, cycles));
        Delay = harness.Latency > 0 ? new OutputDelay(design, [harness.Latency]) : null;
        (_properties, _activity) = (new PropertyWatch(Model, cancel, KeepFailure), new Activity(Model));
        _twin = new RealTwin(Model, cycles, toTheEnd: options.Numbers || options.KeepWaveform);
        _overflow = new OverflowWatch(Model, options.FailOnOverflow ? KeepFailure : null);
        _lines = harness.HiddenLines() is [_, ..] lines ? new LineWatch(Model, lines) : null;
        _corners = design.Corners.Value.IsEmpty ? null : new CornerWatch(design);
        _study = options.Numbers || options.KeepWaveform ? new NumbersStudy(Model, _twin) : null;
        _latest = new History(Model, options.KeepWaveform ? _twin : null, keepFirst: false);
        _first = options.KeepWaveform ? new History(Model, _twin, keepFirst: true) : null;
    }

    public FixedMachine Model { get; }

    /// <summary>The latencies at which the outputs may match, unless that is only 0.</summary>
    public OutputDelay? Delay { get; init; }

    public bool HasMatched => _complete;

    /// <summary>Something else that watches the rows.</summary>
    public IRowObserver? Extra { get; init; }

    /// <summary>Runs the simulator, and checks its dump as it comes. <paramref name="copy"/> receives what was read of it.</summary>
    public Task RunAsync(SimulatorSession session, InputSequence stimulus, Stream? copy, CancellationToken cancel) =>
        session.RunAsync(
            stimulus,
            (stream, sent) =>
            {
                VcdReader? dump = null;
                // A copy must end where the checking does.
                _readsAhead = copy is null && stimulus.Cycles > SimulatorSession.LongRun;
                try
                {
                    dump = new VcdReader(copy is null ? stream : new CopyingStream(stream, copy), "the dump");
                    var signals = dump
                        .Header.Signals.Where(signal => signal.Scope.Split('.')[^1] == TestbenchWriter.Module)
                        .ToLookup(signal => signal.Name);
                    return ReadTestbench(
                        dump,
                        name => signals[name].FirstOrDefault(),
                        new Sent(stimulus, new StimulusReader(sent, _harness.Design)),
                        cancel
                    );
                }
                catch (InputException fault) when (fault.Diagnostics is [{ Span.Path: "the dump" } only])
                {
                    throw new BadDumpException(
                        only.Message + (dump is null ? "" : $" (line {only.Span!.Value.Line}, after cycle {_checker?.Row.Cycle})")
                    );
                }
            },
            cancel
        );

    public bool ReadTestbench(VcdReader dump, Func<string, VcdSignal?> find, Sent? sent, CancellationToken cancel)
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
        using var ahead = _readsAhead ? new PhasesAhead(signals.Count, () => Sampler(dump, signals)) : null;
        var phases = (DumpPhases?)ahead ?? Sampler(dump, signals);
        return Check(
            phases,
            new TestbenchProtocol(_harness.Design, _harness.Probes, phases, sent, _harness.Latency),
            sent?.Plan.Cycles,
            cancel
        );
    }

    public void ReadForeign(VcdReader dump, IEnumerable<VcdSignal> signals, CancellationToken cancel)
    {
        var sampler = Sampler(dump, signals);
        Check(sampler, new ForeignProtocol(_harness.Probes, sampler), null, cancel);
    }

    public RunResult Result(string simulator, CancellationToken cancel)
    {
        var (design, row, difference) = (_harness.Design, _checker!.Row, _checker.Difference);
        var coverage = _checker.Coverage.WithCorners(design, _corners?.Record.Reached ?? []);
        var isStrict = design.Root.Expectations.Strict && !_options.LeaveObligationsPending;
        var properties = _properties.Results(_complete || row.IsClosing, isStrict);
        var window = Window(difference, properties);
        var failures = new List<Finding>();
        if (_complete && coverage.Percent < _options.MinCoverage)
            failures.Add(new Finding($"coverage is {coverage.Percent}%, below the {_options.MinCoverage}% asked for"));
        if (_options.FailOnOverflow && _overflow.First is { } overflow)
            failures.Add(overflow.Finding);
        if (_options.FailOnOverflow)
            failures.AddRange(properties.Select(property => property.Overflow).OfType<Finding>());
        var (encoding, note) = _options.Numbers ? _study!.SmallestEncoding(_options.Load, _options.Tolerance, cancel) : (null, null);
        var fails = difference is not null || failures.Count > 0 || properties.Any(property => property.Verdict == PropertyVerdict.Fail);
        var inconclusive = fails
            ? null
            : design.Root.Expectations.Unread ?? (_options.LeaveObligationsPending ? null : WhyInconclusive(cancel));
        return new RunResult
        {
            Model = design.Path,
            Simulator = simulator,
            Seed = _options.Seed,
            Cycles = row.IsClosing ? _activity.LastCycle : row.Cycle,
            Rtl = _harness.CheckedWith(),
            Inconclusive = inconclusive,
            Constants = _options.Load.ConstantsIfAny,
            Verdict =
                fails ? Verdict.Fail
                : inconclusive is null ? Verdict.Pass
                : Verdict.Undecided,
            Rules = RuleCount.Of(coverage),
            Mismatch = difference is null ? null : MismatchExplainer.Explain(Model, _harness, row, difference, window),
            Properties = properties,
            Failures = failures,

            Signals = _harness.Signals with
            {
                NeverMoved = _complete && _activity.StillOutputs is [_, ..] still ? still : null,
                Unfilled = _complete && _lines?.Unfilled is [_, ..] unfilled ? unfilled : null,
            },
            Coverage = coverage,
            Jumps = new JumpCount(_checker.JumpCounts[(int)Origin.Reached], _checker.JumpCounts[(int)Origin.Forced], null),
            Numbers = new NumbersResult(
                _overflow.First,
                _twin.GuardDifference,
                _study?.Variables,
                _options.Numbers ? _options.Tolerance : null,
                encoding,
                note,
                _twin.Fault
            ),
            Design = design,
            Waveform = window,
        };
    }

    // A run goes on after a property has failed, so those cycles are set aside.
    private void KeepFailure() => _atFailure ??= _latest.Window(_harness.Probes, _checker!.Row, null) with { EndsInFailure = true };

    private Waveform Window(Difference? difference, List<PropertyResult> properties)
    {
        if (difference is null && _atFailure is not null)
            return _atFailure;
        var failsAtEnd = !_complete || properties.Exists(property => property.Verdict == PropertyVerdict.Fail);
        return (failsAtEnd ? _latest : _first ?? _latest).Window(_harness.Probes, _checker!.Row, difference) with
        {
            EndsInFailure = failsAtEnd,
        };
    }

    private string? WhyInconclusive(CancellationToken cancel)
    {
        if (_activity.IsNearlyAllReset)
            return $"the design was in reset for {Printable.Count(_activity.ResetCycles, "cycle")}, and out of it for only {_activity.Steps:N0}. "
                + "Release reset for longer, and check that the model has its polarity.";
        if (_harness.Checked.Kind == RtlKind.Dump && _harness.Latency > 0 && _activity.LongestStretch <= _harness.Latency)
            return $"the design never ran for more than the latency of {Printable.Count(_harness.Latency, "cycle")}, so no step reached an output. Run it for longer.";
        if (_options.IsDefaultRun && _lines?.Unfilled is [var line, ..])
            return $"{line}. Shorten it with --set, ask for enough --cycles with --no-jump, or use prove.";
        var noneMoved = _activity.StillOutputs.Count > 0 && _activity.StillOutputs.Count == _harness.Signals.Outputs.Count;
        if (
            noneMoved
            && _harness.Checked.Kind == RtlKind.Given
            && _options.IsDefaultRun
            && OutputMotion.Find(_harness.Design, cancel) is { } motion
        )
            return $"no output ever moved, though the model moves '{motion.Output}' within {Printable.Count(motion.Steps, "cycle")}. "
                + "Shorten its delays with --set, match every register with --map so that the run can jump, ask for enough --cycles, or use prove.";
        return null;
    }

    private DumpSampler Sampler(VcdReader dump, IEnumerable<VcdSignal> signals) =>
        new(dump, [.. signals], _harness.Design.Root.Clocking.ActiveHigh);

    private bool Check(DumpPhases phases, IDumpProtocol protocol, long? planned, CancellationToken cancel)
    {
        // Those that can fail the run come after the histories, which then hold the failing row.
        IRowObserver?[] observers =
        [
            _activity,
            _corners,
            _lines,
            _twin,
            _study,
            _latest,
            _first,
            _properties.HasProperties ? _properties : null,
            _overflow,
            Extra,
            _options.Progress is { } report && planned > 0 ? new Progress(report, planned.Value) : null,
        ];
        _checker = new Checker(Model, _harness.Probes, phases, protocol, observers.OfType<IRowObserver>(), Delay);
        return _complete = _checker.Run(cancel);
    }

    private sealed class Progress(Action<double> report, long planned) : IRowObserver
    {
        public bool Observe(RowInfo row)
        {
            if (row.Cycle % 1024 == 0)
                report((double)row.Cycle / planned);
            return true;
        }
    }

    // Copies whole lines only, so that the copy is a valid dump wherever the reading stops.
    private sealed class CopyingStream(Stream source, Stream copy) : Files.ReadOnlyStream
    {
        private byte[] _held = [];

        public override int Read(Span<byte> buffer)
        {
            var read = source.Read(buffer);
            var whole = buffer[..read].LastIndexOf((byte)'\n') + 1;
            if (whole > 0)
            {
                copy.Write(_held);
                copy.Write(buffer[..whole]);
            }
            _held = [.. whole > 0 ? [] : _held, .. buffer[whole..read]];
            return read;
        }
    }
}
