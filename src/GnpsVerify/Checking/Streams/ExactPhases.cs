using GnpsVerify.Diagnostics;
using GnpsVerify.Harness;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Checking.Streams;

/// <summary>
/// The phases of our own RTL, which keeps exact time. In every phase, its valid and its ready must be what the handshake gives.
/// Its outputs and registers are compared after each step and each reset, and must hold still in between.
/// </summary>
internal sealed class ExactPhases(DumpPhases dump, RtlHarness harness) : StreamPhases(dump, harness)
{
    private readonly Design _design = harness.Design;
    private readonly Handshake _stream = harness.Design.Stream!;
    private readonly StreamModel _model = new(harness.Design);
    private readonly int[] _inputs = harness.PlacesOf(ProbeRole.Input);
    private readonly int[] _registers = harness.PlacesOf(ProbeRole.Register);
    private readonly int? _jumpKind = dump is LivePhases ? null : TestbenchProtocol.PlaceOfJumpKind(harness.Probes);
    private readonly bool _resetsAtOnce = !harness.Design.Modules.Any(harness.Design.IsSynchronous);
    private readonly bool _resetsAtEdge = harness.Design.Modules.All(harness.Design.IsSynchronous);

    // The cycle that began the step under way, and the edges that this step has yet to take.
    private Beat? _begun;
    private int _left;
    private bool _full;

    // The results of the last step, reset or jump.
    private Beat? _held;

    public override StreamMeter Meter { get; } = new();

    public override int UnderWay => _begun is null ? 0 : 1;

    /// <summary>For the first offer that came in mid-step, with no ready to hold it off.</summary>
    public Diagnostic? LostSample { get; private set; }

    protected override void Watch(Phase phase)
    {
        if (!HasBeenReset || phase.IsLast || (phase.InReset && _design.ResetCycles is not null))
            return;
        if (phase.Level == ClockLevel.Low && _jumpKind is { } place && phase.Values[place] != 0)
            TakeJump(Present(), (Origin)phase.Values[place]);
        var isResetDue = phase is { InReset: true, Level: ClockLevel.Low };
        var isCleared = isResetDue && !_design.IsSynchronous(_design.Root);
        var isFull = _full && !isCleared;
        var isReady = isCleared || CanStart(sinkIsReady: _stream.OutReady is null || phase.Values[Harness.PlaceOf(_stream.OutReady)] == 1);
        Fault = Mistimed(phase, _stream.OutValid, isFull)
            ?? Mistimed(phase, _stream.InReady, isReady)
            ?? (isResetDue && !_resetsAtEdge ? null : Moved(phase));
        if (Fault is not null)
            Remember(Present());
    }

    protected override void TakeEdge(Beat beat)
    {
        if (beat.InReset)
            TakeReset(beat);
        else if (HasBeenReset)
            TakeRunning(beat);
    }

    private bool CanStart(bool sinkIsReady) => _left == 0 && (!_full || sinkIsReady);

    private void TakeJump(Beat beat, Origin origin)
    {
        if (_begun is not null || _full || _registers.Length != _design.Registers.Length)
            throw new BadDumpException($"the jump at time {beat.Time} does not find the stream idle, with every register in the dump");
        _model.Load([.. _registers.Select(place => (long)beat.Values[place])]);
        _held = beat;
        Origin = origin;
    }

    // A step that is cut off counts as taken, and is not compared.
    private void TakeReset(Beat beat)
    {
        if (_begun is not null)
            AddCycle(_begun, before: null, after: null);
        CountRow(beat);
        Meter.Note(beat, underWay: 0, hasWork: false);
        _model.Reset();
        _begun = null;
        _left = 0;
        _full = false;
        _held = Present();
        Origin = Origin.Reset;
        AddCycle(beat, before: _resetsAtOnce ? beat : null, _held);
    }

    private void TakeRunning(Beat beat)
    {
        if (beat.InValid && CanStart(beat.OutReady))
        {
            CountRow(beat);
            _begun = beat;
            _left = _design.CyclesPerStep;
        }
        else if (beat.InValid && _stream.InReady is null)
        {
            LostSample ??= LostSamples.Warning(_stream, "", $"at clock cycle {beat.Number}");
        }
        Meter.Note(beat, UnderWay + (_full ? 1 : 0), hasWork: beat.InValid || _begun is not null);
        _full &= !beat.OutReady;
        if (_begun is not { } begun || --_left > 0)
            return;
        _begun = null;
        _held = Present();
        _full = _model.Step([.. _inputs.Select(place => (long)begun.Values[place])]);
        if (_full)
            Meter.NoteAnswer(begun, _held);
        AddCycle(begun, before: null, _held);
    }

    private ProtocolFault? Mistimed(Phase phase, Signal? port, bool isDue)
    {
        if (port is null)
            return null;
        var (place, expected) = (Harness.PlaceOf(port), isDue ? 1UL : 0);
        if (phase.Values[place] == expected && phase.Unknown[place] is null)
            return null;
        var now = _begun is null
            ? "No step is under way"
            : $"The step under way has had {_design.CyclesPerStep - _left} of its {_design.CyclesPerStep} edges";
        var rule =
            port == _stream.OutValid
                ? "is 1 from the last edge of a step that gives a transfer, until that is taken"
                : "is 1 exactly while no step is under way, and any waiting outputs are being taken";
        return new ProtocolFault(place, $"{expected}", $"0x{expected}", $"{now}. In the emitted RTL, '{port.Name}' {rule}.");
    }

    private ProtocolFault? Moved(Phase phase)
    {
        foreach (var place in Results)
        {
            if (phase.Values[place] == _held!.Values[place] && phase.Unknown[place] == _held.Unknown[place])
                continue;
            var type = Harness.Probes[place].Type;
            const string Cause = "Outputs and registers must hold still until the edge at which a step takes effect.";
            return new ProtocolFault(place, _held.Text(place, type), type.Hex((long)_held.Values[place]), Cause);
        }
        return null;
    }
}
