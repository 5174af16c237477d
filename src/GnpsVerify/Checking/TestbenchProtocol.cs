using System.Globalization;
using System.Runtime.CompilerServices;
using GnpsVerify.Harness;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Checking;

/// <summary>The stimulus of a run, and its records as the simulator was given them.</summary>
internal sealed record Sent(InputSequence Plan, StimulusReader Records);

/// <summary>A dump of our own testbench, whose last four signals are <see cref="TestbenchWriter.OwnSignals"/>. It must hold every planned cycle.</summary>
internal sealed class TestbenchProtocol(Design design, ImmutableArray<Probe> probes, Sent? sent, int drainingCycles) : IDumpProtocol
{
    private const int FirstInput = 2;

    private readonly IReadOnlyDictionary<int, long>? _forced = sent?.Plan.ForcedPins is { Count: > 0 } forced ? forced : null;
    private readonly int _firstOwn = probes.Length;
    private readonly int _firstRegister = probes.Count(probe => probe.Role < ProbeRole.Register);
    private readonly ulong[] _masks = [.. probes.Select(probe => probe.Type.Mask)];
    private readonly bool _hasAllRegisters = probes.Count(probe => probe.Role == ProbeRole.Register) == design.Loaded.Length;
    private long _planned = sent?.Plan.Cycles ?? 0;
    private long _cyclesLeftInRow;
    private long _drained;
    private long _cycle = -1;
    private bool _done;

    private enum Own
    {
        Planned,
        Done,
        Origin,
        Depth,
    }

    public bool CountsFirstResets => true;

    /// <summary>That of the signal whose value is the <see cref="Origin"/> of a jump in this cycle.</summary>
    public static int PlaceOfJumpKind(ImmutableArray<Probe> probes) => probes.Length + (int)Own.Origin;

    public bool HadNoTimeToChange(Phase phase, int signal) => false;

    public bool Accept(Phase phase, bool started)
    {
        _done = Value(phase, Own.Done) == 1;
        if (sent is null)
            _planned = Value(phase, Own.Planned);
        // The last phase of a dump that was cut off may be only half written.
        if (_done || phase.IsLast)
            return false;
        if (phase.AnyUnknown && phase.Unknown.AsSpan(0, FirstInput + design.Inputs.Length).ContainsAnyExcept((string?)null))
            throw Fault("the testbench's own signals are x or z at time {2}", phase.Time);
        return true;
    }

    public CycleStart BeginCycle(Phase phase, bool isWithinStep)
    {
        if (!isWithinStep)
            _cycle++;
        var origin = (Origin)Value(phase, Own.Origin);
        if (origin > Origin.Forced || (origin != Origin.Reset && !_hasAllRegisters))
            throw Fault("cycle {0} is a jump, but the dump does not hold every register");
        if (origin != Origin.Reset && isWithinStep)
            throw Fault("cycle {0} has a jump within its step; give the --cycles-per-step that the testbench was made with");
        if (sent is null && _cycle > _planned + drainingCycles && !phase.InReset)
            throw Fault("the dump has more than the {1:N0} planned cycles");
        if (_cycle > _planned && !phase.InReset)
            _drained++;
        if (sent is not null)
            Confirm(phase, origin, sent.Records);
        return new CycleStart(origin, Value(phase, Own.Depth), IsClosing: _cycle > _planned);
    }

    public void Finish(CycleCount count)
    {
        if (!_done || count.Completed < _planned || _planned == 0)
            throw new BadDumpException($"the dump ends after {Math.Min(count.Completed, _planned):N0} of {_planned:N0} planned cycles")
            {
                EndsEarly = true,
            };
        if (count.Completed < _planned + sent?.Plan.Closing.Sum(row => row.Cycles))
            throw new BadDumpException("the dump lacks the cycles that end the run");
        if (sent is null && _drained < drainingCycles)
            throw new BadDumpException(
                $"the dump ends before its last inputs reach the outputs; generate the testbench with --latency {drainingCycles}"
            );
    }

    private long Value(Phase phase, Own signal) => (long)phase.Values[_firstOwn + (int)signal];

    private void Confirm(Phase phase, Origin origin, StimulusReader record)
    {
        var isNew = _cyclesLeftInRow == 0;
        if (isNew && !record.Next())
            throw Fault("the dump has more than the {1:N0} planned cycles");
        _cyclesLeftInRow = (isNew ? record.Cycles : _cyclesLeftInRow) - 1;
        if (record.Reset != phase.InReset || origin != (isNew ? record.Origin : Origin.Reset) || !Shows(phase, record.Inputs, FirstInput))
            throw Fault("the inputs of cycle {0} in the dump are not those that were sent");
        if (_forced is not null && _cycle > 0 && !ShowsForced(phase, _forced))
            throw Fault("an external's output did not take the value that the table holds it at; try --sim icarus");
        if (origin != Origin.Reset && !Shows(phase, record.Registers, _firstRegister))
            throw Fault("the registers did not take the values of the jump at cycle {0}; try --no-jump");
    }

    // An interpolated string would cost its method time on every cycle, also where it is not needed.
    private BadDumpException Fault(string format, long time = 0) =>
        new(string.Format(CultureInfo.InvariantCulture, format, _cycle, _planned, time));

    private bool ShowsForced(Phase phase, IReadOnlyDictionary<int, long> forced) =>
        probes
            .Index()
            .Where(probe => probe.Item.Role == ProbeRole.ExternalOutput && forced.ContainsKey(probe.Item.Index))
            .All(probe => Shows(phase, [forced[probe.Item.Index]], probe.Index));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Shows(Phase phase, long[] values, int first)
    {
        for (var index = 0; index < values.Length; index++)
        {
            if (((ulong)values[index] & _masks[first + index]) != phase.Values[first + index])
                return false;
        }
        return true;
    }
}
