using GnpsVerify.Checking.Watching;
using GnpsVerify.Harness;
using GnpsVerify.Reference;
using GnpsVerify.Results;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Checking;

/// <summary>What a check is to keep beyond what a verdict needs.</summary>
/// <param name="NumbersWithin">Each register's range and error, and the smallest encoding that keeps within this tolerance.</param>
/// <param name="WholeWaveform">The first cycles too, with real values, as an HTML report shows them.</param>
/// <param name="Overflow">The waveform ends at the first overflow, since that will fail the run.</param>
internal sealed record Interests(Tolerances? NumbersWithin = null, bool WholeWaveform = false, bool Overflow = false);

/// <summary>All that watches the rows of one check, and the result that it makes of them.</summary>
internal sealed class Evidence
{
    private readonly RtlHarness _harness;
    private readonly FixedMachine _model;
    private readonly CheckerTiming _timing;
    private readonly Interests _interests;
    private readonly PropertyWatch _properties;
    private readonly RealTwin _twin;
    private readonly OverflowWatch _overflow;
    private readonly CornerWatch? _corners;
    private readonly LineWatch? _lines;
    private readonly LostSamples _lost;
    private readonly NumbersStudy? _study;
    private readonly NoiseMeter? _noise;
    private readonly History _latest;
    private readonly History? _first;
    private Waveform? _atFailure;

    public Evidence(
        RtlHarness harness,
        FixedMachine model,
        CheckerTiming timing,
        Interests interests,
        long cycles,
        CancellationToken cancel
    )
    {
        var needsReals = interests.NumbersWithin is not null || interests.WholeWaveform;
        _harness = harness;
        _model = model;
        _timing = timing;
        _interests = interests;
        _properties = new PropertyWatch(model, cancel, KeepFailure);
        Activity = new Activity(model);
        _twin = new RealTwin(model, cycles, toTheEnd: needsReals);
        _overflow = new OverflowWatch(model, interests.Overflow ? KeepFailure : null);
        _lines = harness.HiddenLines() is [_, ..] lines ? new LineWatch(model, lines) : null;
        _lost = new LostSamples(model.Design);
        _corners = model.Design.Corners.Value.IsEmpty ? null : new CornerWatch(model.Design);
        _study = needsReals ? new NumbersStudy(model, _twin) : null;
        NumbersStudy.RequireNames(model.Design, interests.NumbersWithin);
        _noise = interests.NumbersWithin is null ? null : new NoiseMeter(model, _twin);
        _latest = new History(model, interests.WholeWaveform ? _twin : null, () => timing.ShownStep, keepFirst: false);
        _first = interests.WholeWaveform ? new History(model, _twin, () => timing.ShownStep, keepFirst: true) : null;
    }

    public Activity Activity { get; }

    /// <summary>A property has failed, or an overflow that fails the run has occurred. The run goes on after those.</summary>
    public bool HasFailed => _atFailure is not null;

    // Those that can fail the run come after the histories, which then hold the failing row.
    public IEnumerable<IRowObserver?> Observers =>
        [
            Activity,
            _corners,
            _lines,
            _lost.IsWatching ? new SampleWatch(_lost) : null,
            _twin,
            _study,
            _noise,
            _latest,
            _first,
            _properties.HasProperties ? _properties : null,
            _overflow,
        ];

    /// <summary>A run <paramref name="isComplete"/> if the checker was not stopped. If it <paramref name="isExcerpt"/>, no open obligation fails.</summary>
    public RunResult Result(string simulator, Checker checker, bool isComplete, bool isExcerpt, CancellationToken cancel)
    {
        var coverage = checker.Coverage.WithCorners(_model.Design, _corners?.Record.Reached ?? []);
        var properties = _properties.Results(isComplete || checker.Row.IsClosing, isExcerpt);
        var window = Window(checker, failsAtEnd: !isComplete || properties.Exists(property => property.Verdict == PropertyVerdict.Fail));
        return new RunResult
        {
            Model = _model.Design.Path,
            Simulator = simulator,
            Cycles = checker.Cycles,
            Rtl = _harness.CheckedWith(),
            Mismatch = checker.Difference is { } difference
                ? new MismatchExplainer(_model, _harness, _timing, checker.Row, difference).Explain(window)
                : null,
            Properties = properties,
            Doubts = isComplete ? [.. NeverCompared(checker), .. _timing.Doubts] : [],
            Signals = _harness.Without(checker.WrongGuesses).Signals with
            {
                TimesCompared = TimesCompared(checker) is { Count: > 0 } times ? times : null,
                NeverMoved = isComplete && Activity.StillOutputs is [_, ..] still ? still : null,
                Unfilled = isComplete && _lines?.Unfilled is [_, ..] unfilled ? unfilled : null,
            },
            Coverage = coverage,
            LostSamples = _lost.Warnings,
            Jumps = new JumpCount(checker.JumpCounts[(int)Origin.Reached], checker.JumpCounts[(int)Origin.Forced], null),
            Numbers = Numbers(cancel),
            Design = _model.Design,
            Waveform = window,
        };
    }

    private Dictionary<string, long> TimesCompared(Checker checker) =>
        _harness
            .Probes.Where(probe => probe.Condition is not null && !probe.IsGuess)
            .DistinctBy(probe => probe.Name)
            .ToDictionary(probe => probe.Name, probe => checker.TimesCompared[probe.Condition!.Value]);

    private IEnumerable<string> NeverCompared(Checker checker)
    {
        var times = TimesCompared(checker);
        return _model
            .Design.Root.Expectations.CompareConditions.Where(condition => times.GetValueOrDefault(condition.Name, -1) == 0)
            .Select(condition =>
                $"'{condition.Name}' was never compared, since '{condition.When.At}' at {condition.When.At.Span.FileAndLine} never held. Check that condition, or give inputs that meet it."
            );
    }

    private NumbersResult Numbers(CancellationToken cancel)
    {
        var (encoding, note) = _interests.NumbersWithin is { } tolerance ? _study!.SmallestEncoding(tolerance, cancel) : (null, null);
        return new(
            _overflow.First,
            _twin.GuardDifference,
            _study?.Variables,
            _interests.NumbersWithin?.OfOthers,
            encoding,
            note,
            _twin.Fault
        )
        {
            Outputs = _noise?.Outputs,
            Tolerances = _interests.NumbersWithin?.ByName is { Count: > 0 } own ? own : null,
        };
    }

    // A run goes on after a property has failed, so those cycles are set aside.
    private void KeepFailure() => _atFailure ??= _latest.Window(_harness.Probes, endsInFailure: true);

    private Waveform Window(Checker checker, bool failsAtEnd)
    {
        if (checker.Difference is { } difference)
            _latest.AddDiffering(checker.Row, difference, _timing.StepInputs);
        else if (_atFailure is not null)
            return _atFailure;
        return (failsAtEnd ? _latest : _first ?? _latest).Window(_harness.Probes, failsAtEnd, checker.Difference);
    }
}
