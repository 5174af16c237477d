using GnpsVerify.Harness;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Checking.Streams;

/// <summary>
/// Turns the clock cycles of a stream into phases in which each cycle is a step, as the checker takes them. A step comes once the RTL
/// shows its results, with the inputs of its transfer. The cycles of a reset stay as they are.
/// </summary>
internal abstract class StreamPhases(DumpPhases dump, RtlHarness harness) : DumpPhases(dump.Values.Length)
{
    private const int RecentCycles = 128;
    private const int FirstCycles = 512;

    private readonly Queue<Due> _due = [];
    private readonly Queue<Beat> _recent = [];
    private readonly List<Beat> _first = [];
    private Beat? _beforeEdge;
    private long _edges;
    private long _rows = -1;

    public abstract StreamMeter Meter { get; }

    /// <summary>The steps whose results have not been shown.</summary>
    public abstract int UnderWay { get; }

    /// <summary>It ends the phases, and is in the last of the <see cref="Recent"/> cycles.</summary>
    public ProtocolFault? Fault { get; protected set; }

    /// <summary>That of the state which the RTL is in.</summary>
    public Origin Origin { get; protected set; }

    /// <summary>The latest clock cycles, the oldest first.</summary>
    public IReadOnlyCollection<Beat> Recent => _recent;

    /// <summary>The last of them.</summary>
    public Beat Latest { get; private set; } = null!;

    public IReadOnlyCollection<Beat> First => _first;

    /// <summary>The rows of the stimulus that the testbench has played or begun, or a few more.</summary>
    public long RowsPlayed => _rows + 1;

    protected RtlHarness Harness => harness;

    protected bool HasBeenReset { get; private set; }

    /// <summary>The places of the outputs and the registers.</summary>
    protected int[] Results { get; } = [.. harness.PlacesOf(ProbeRole.Output), .. harness.PlacesOf(ProbeRole.Register)];

    /// <summary>Called with each phase of the dump, after any edge that began it has been taken.</summary>
    protected abstract void Watch(Phase phase);

    protected abstract void TakeEdge(Beat beat);

    protected sealed override bool Advance()
    {
        while (_due.Count == 0 && Fault is null && dump.NextPhase())
            Follow();
        if (!_due.TryDequeue(out var due))
            return false;
        due.Beat.Values.CopyTo(Values, 0);
        due.Beat.Unknown.CopyTo(Unknown, 0);
        foreach (var place in due.Results is null ? [] : Results)
        {
            Values[place] = due.Results!.Values[place];
            Unknown[place] = due.Results.Unknown[place];
        }
        AnyUnknown = Unknown.AsSpan().ContainsAnyExcept((string?)null);
        HidesOutputs = due.Results is null;
        Level = due.Level;
        Time = due.Beat.Time;
        InReset = due.Beat.InReset;
        SawReset = InReset;
        IsLast = due.IsLast;
        return true;
    }

    /// <summary>The signals as the dump shows them now.</summary>
    protected Beat Present()
    {
        var stream = harness.Design.Stream!;
        bool IsSet(Signal? signal) => signal is null || dump.Values[harness.PlaceOf(signal)] == 1;
        return new Beat(_edges, dump.Time, [.. dump.Values], [.. dump.Unknown])
        {
            InReset = dump.InReset,
            InValid = IsSet(stream.InValid),
            InReady = IsSet(stream.InReady),
            OutValid = IsSet(stream.OutValid),
            OutReady = IsSet(stream.OutReady),
        };
    }

    protected void Remember(Beat beat)
    {
        if (_recent.Count == RecentCycles)
            _recent.Dequeue();
        if (_first.Count < FirstCycles)
            _first.Add(beat);
        _recent.Enqueue(beat);
        Latest = beat;
    }

    /// <summary>A row of the stimulus has been taken: a step's inputs, or a cycle of reset.</summary>
    protected void CountRow(Beat beat)
    {
        HasBeenReset |= beat.InReset;
        _rows++;
    }

    /// <summary>Gives the checker a cycle with these inputs. It compares the results that are given, before and after the edge.</summary>
    protected void AddCycle(Beat inputs, Beat? before, Beat? after)
    {
        _due.Enqueue(new Due(inputs, ClockLevel.Low, before));
        _due.Enqueue(new Due(inputs, ClockLevel.High, after));
    }

    private void Follow()
    {
        if (dump.Level == ClockLevel.High && _beforeEdge is { } beat)
        {
            _edges++;
            Remember(beat);
            if (HasBeenReset && !beat.InReset && beat.Unknown[1] is not null)
                throw BadDumpException.Unknown(harness.Probes[1], beat.Time);
            TakeEdge(beat);
        }
        _beforeEdge = dump.Level == ClockLevel.Low ? Present() : null;
        if (dump.Level == ClockLevel.Unknown && HasBeenReset)
            throw BadDumpException.Unknown(harness.Probes[0], dump.Time);
        if (Fault is null)
            Watch(dump);
        if (dump.IsLast && Fault is null)
            _due.Enqueue(new Due(Present(), ClockLevel.Low, IsLast: true));
    }

    private readonly record struct Due(Beat Beat, ClockLevel Level, Beat? Results = null, bool IsLast = false);
}
