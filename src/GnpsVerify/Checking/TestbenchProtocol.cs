using System.Globalization;
using System.Runtime.CompilerServices;
using GnpsVerify.Checking.Watching;
using GnpsVerify.Harness;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Checking;

/// <summary>The stimulus of a run, and its records as the simulator was given them.</summary>
internal sealed record Sent(InputSequence Plan, StimulusReader Records);

/// <summary>A dump of our own testbench, whose last four signals are <see cref="TestbenchWriter.OwnSignals"/>. It must hold every planned cycle.</summary>
internal sealed class TestbenchProtocol(Design design, ImmutableArray<Probe> probes, DumpPhases dump, Sent? sent, int latency)
    : IDumpProtocol
{
    private readonly long? _plannedCycles = sent?.Plan.Cycles;
    private readonly IReadOnlyDictionary<int, long>? _held = sent?.Plan.Held is { Count: > 0 } held ? held : null;
    private readonly int _planned = probes.Length,
        _inputs = design.Inputs.Length;
    private readonly ulong[] _masks = [.. probes.Select(probe => probe.Type.Mask)];
    private readonly bool _hasAllRegisters = probes.Count(probe => probe.Role == ProbeRole.Register) == design.Registers.Length;
    private long _cyclesLeftInRow;
    private long _drainingCycles;
    private long _cycle = -1;
    private bool _done;

    public bool CountsFirstResets => true;

    public bool IsClosing => _cycle > Planned;

    public bool HadNoTimeToChange(int signal) => false;

    private long Planned
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _plannedCycles ?? (long)dump.Values[_planned];
    }

    public bool Accept(bool started, bool isWithinStep)
    {
        _done = dump.Values[_planned + 1] == 1;
        // The last phase of a dump that was cut off may be only half written.
        if (_done || dump.IsLast)
            return false;
        if (dump.AnyUnknown && (dump.Level == ClockLevel.Unknown || dump.Unknown.AsSpan(0, 2 + _inputs).ContainsAnyExcept((string?)null)))
            throw Fault("the testbench's own signals are x or z at time {2}");
        return true;
    }

    public (Origin Origin, long Depth) BeginCycle(bool started, bool isWithinStep)
    {
        _cycle += isWithinStep ? 0 : 1;
        var origin = (Origin)dump.Values[_planned + 2];
        if (origin > Origin.Forced || (origin != Origin.Reset && !_hasAllRegisters))
            throw Fault("cycle {0} is a jump, but the dump does not hold every register");
        if (origin != Origin.Reset && isWithinStep)
            throw Fault("cycle {0} has a jump within its step; give the --cycles-per-step that the testbench was made with");
        if (sent is null && _cycle > Planned + latency && !dump.InReset)
            throw Fault("the dump has more than the {1:N0} planned cycles");
        _drainingCycles += IsClosing && !dump.InReset ? 1 : 0;
        if (sent is not null)
            Confirm(origin, sent.Records);
        return (origin, (long)dump.Values[_planned + 3]);
    }

    public void Finish(RowInfo row, bool started)
    {
        var closing = sent?.Plan.Closing.Sum(reset => reset.Cycles);
        if (!_done || !started || row.Cycle < Planned || Planned == 0)
            throw new BadDumpException($"the dump ends after {Math.Min(row.Cycle, Planned):N0} of {Planned:N0} planned cycles");
        if (row.Cycle < Planned + closing)
            throw new BadDumpException("the dump lacks the cycles that end the run");
        if (sent is null && _drainingCycles < latency)
            throw new BadDumpException(
                $"the dump ends before its last inputs reach the outputs; generate the testbench with --latency {latency}"
            );
        while (dump.NextPhase()) { }
    }

    private void Confirm(Origin origin, StimulusReader record)
    {
        var isNew = _cyclesLeftInRow == 0;
        if (isNew && !record.Next())
            throw Fault("the dump has more than the {1:N0} planned cycles");
        _cyclesLeftInRow = (isNew ? record.Cycles : _cyclesLeftInRow) - 1;
        if (record.Reset != dump.InReset || origin != (isNew ? record.Origin : Origin.Reset) || !Shows(record.Inputs, 2))
            throw Fault("the inputs of cycle {0} in the dump are not those that were sent");
        if (_held is not null && _cycle > 0 && !ShowsHeld(_held))
            throw Fault("an external's output did not take the value that the table holds it at; try --sim icarus");
        if (origin != Origin.Reset && !Shows(record.Registers, _planned - record.Registers.Length))
            throw Fault("the registers did not take the values of the jump at cycle {0}; try --no-jump");
    }

    // An interpolated string would cost its method time on every cycle, also where it is not needed.
    private BadDumpException Fault(string format) => new(string.Format(CultureInfo.InvariantCulture, format, _cycle, Planned, dump.Time));

    private bool ShowsHeld(IReadOnlyDictionary<int, long> held) =>
        probes
            .Index()
            .Where(probe => probe.Item.Role == ProbeRole.ExternalOutput && held.ContainsKey(probe.Item.Index))
            .All(probe => Shows([held[probe.Item.Index]], probe.Index));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Shows(long[] values, int first)
    {
        for (var index = 0; index < values.Length; index++)
        {
            if (((ulong)values[index] & _masks[first + index]) != dump.Values[first + index])
                return false;
        }
        return true;
    }
}
