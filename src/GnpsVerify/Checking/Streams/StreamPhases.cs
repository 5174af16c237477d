using GnpsVerify.Harness;
using GnpsVerify.Semantics;

namespace GnpsVerify.Checking.Streams;

/// <summary>
/// Turns the clock cycles of a stream into phases in which each cycle is a step, as the checker takes them. A step comes once the RTL
/// shows its outputs, with the inputs of its transfer. The cycles of a reset stay as they are.
/// </summary>
internal sealed class StreamPhases : DumpPhases
{
    private const int RecentCycles = 8;

    private readonly DumpPhases _dump;
    private readonly RtlHarness _harness;
    private readonly int[] _outputs;
    private readonly Queue<Due> _due = [];
    private readonly Queue<Beat> _recent = [];
    private Beat? _beforeEdge;
    private long _edges;
    private long _rows = -1;
    private bool _hasBeenReset;
    private bool _wasInReset;
    private bool _sawReset;

    public StreamPhases(DumpPhases dump, RtlHarness harness)
        : base(dump.Values.Length)
    {
        _dump = dump;
        _harness = harness;
        _outputs = harness.PlacesOf(ProbeRole.Output);
        Protocol = new StreamProtocol(harness, AddStep);
    }

    public StreamProtocol Protocol { get; }

    /// <summary>It ends the phases.</summary>
    public ProtocolFault? Fault { get; private set; }

    /// <summary>The latest clock cycles, the oldest first.</summary>
    public IEnumerable<Beat> Recent => _recent;

    /// <summary>The rows of the stimulus that the testbench has played or begun, or a few more.</summary>
    public long RowsPlayed => _rows + 1;

    protected override bool Advance()
    {
        while (_due.Count == 0 && Fault is null && _dump.NextPhase())
            Follow();
        if (!_due.TryDequeue(out var due))
            return false;
        due.Beat.Values.CopyTo(Values, 0);
        due.Beat.Unknown.CopyTo(Unknown, 0);
        foreach (var place in due.Outputs is null ? [] : _outputs)
        {
            Values[place] = due.Outputs!.Values[place];
            Unknown[place] = due.Outputs.Unknown[place];
        }
        AnyUnknown = Unknown.AsSpan().ContainsAnyExcept((string?)null);
        HidesOutputs = due.Outputs is null;
        Level = due.Level;
        Time = due.Beat.Time;
        InReset = due.Beat.InReset;
        SawReset = InReset;
        IsLast = due.IsLast;
        return true;
    }

    private void Follow()
    {
        if (_dump.Level == ClockLevel.High && _beforeEdge is { } beat)
            TakeEdge(beat);
        _sawReset |= _dump.SawReset;
        _beforeEdge = _dump.Level == ClockLevel.Low ? Present() : null;
        if (_dump.Level == ClockLevel.Unknown && _hasBeenReset)
            throw BadDumpException.Unknown(_harness.Probes[0], _dump.Time);
        if (_dump.IsLast && Fault is null)
            _due.Enqueue(new Due(Present(), ClockLevel.Low, IsLast: true));
    }

    private Beat Present()
    {
        var stream = _harness.Design.Stream!;
        bool IsSet(Signal? signal) => signal is null || _dump.Values[_harness.PlaceOf(signal)] == 1;
        return new Beat(_edges, _dump.Time, [.. _dump.Values], [.. _dump.Unknown])
        {
            InReset = _dump.InReset,
            InValid = IsSet(stream.InValid),
            InReady = IsSet(stream.InReady),
            OutValid = IsSet(stream.OutValid),
            OutReady = IsSet(stream.OutReady),
        };
    }

    private void TakeEdge(Beat beat)
    {
        _edges++;
        // An asynchronous reset needs no edge.
        if (_sawReset && !beat.InReset && !_wasInReset && !_harness.Design.IsSynchronous(_harness.Design.Root))
            TakeReset(beat with { InReset = true });
        _sawReset = false;
        _wasInReset = beat.InReset;
        if (_recent.Count == RecentCycles)
            _recent.Dequeue();
        _recent.Enqueue(beat);
        if (beat.InReset)
            TakeReset(beat);
        else if (_hasBeenReset)
            TakeRunning(beat);
    }

    private void TakeReset(Beat beat)
    {
        _hasBeenReset = true;
        _rows++;
        Protocol.Reset();
        Protocol.Meter.Note(beat, underWay: 0, hasWork: false);
        AddCycle(beat, null);
    }

    private void TakeRunning(Beat beat)
    {
        if (beat.Unknown[1] is not null)
            throw BadDumpException.Unknown(_harness.Probes[1], beat.Time);
        _rows += beat.IsTaken ? 1 : 0;
        Fault = Protocol.Take(beat);
    }

    private void AddStep(Transfer step) => AddCycle(step.Input, step.Output);

    private void AddCycle(Beat beat, Beat? outputs)
    {
        _due.Enqueue(new Due(beat, ClockLevel.Low));
        _due.Enqueue(new Due(beat, ClockLevel.High, outputs));
    }

    private readonly record struct Due(Beat Beat, ClockLevel Level, Beat? Outputs = null, bool IsLast = false);
}
