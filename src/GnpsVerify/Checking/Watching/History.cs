using System.Collections;
using GnpsVerify.Harness;
using GnpsVerify.Reference;
using GnpsVerify.Results;
using GnpsVerify.Semantics;

namespace GnpsVerify.Checking.Watching;

/// <summary>Keeps a window of cycles, the latest or the first, in constant memory.</summary>
/// <remarks>With a <paramref name="twin"/> it keeps all that an HTML report shows.</remarks>
internal sealed class History(FixedMachine model, RealTwin? twin, Func<EarlierStep?> shownStep, bool keepFirst) : IRowObserver
{
    private const int LatestRows = 128,
        MostFirstRows = 2048,
        MostFirstValues = 40_000,
        MostModelOnly = 64;

    private readonly int _width = model.State.Length + model.Driven.Length;
    private readonly long[] _values = new long[LengthFor(model, keepFirst) * (model.State.Length + model.Driven.Length)];
    private readonly (long Cycle, bool IsReset, bool Jumped, bool HidesOutputs)[] _marks = new (long, bool, bool, bool)[
        LengthFor(model, keepFirst)
    ];
    private readonly Detail?[] _details = new Detail?[LengthFor(model, keepFirst)];
    private readonly int _conditions = model.Design.CompareConditions.Count;
    private readonly bool[] _wereDue = new bool[LengthFor(model, keepFirst) * model.Design.CompareConditions.Count];
    private long _rows;

    private int Length => _marks.Length;

    // A power of two, so that finding a row's place takes no division.
    private static int LengthFor(FixedMachine model, bool keepFirst) =>
        keepFirst
            ? 1 << int.Log2(Math.Clamp(MostFirstValues / (model.State.Length + model.Driven.Length), LatestRows, MostFirstRows))
            : LatestRows;

    public bool Observe(RowInfo row)
    {
        if (keepFirst && _rows == Length)
            return true;
        var place = (int)(_rows++ & (Length - 1));
        model.State.AsSpan().CopyTo(_values.AsSpan(place * _width));
        model.Driven.AsSpan().CopyTo(_values.AsSpan(place * _width + model.State.Length));
        _marks[place] = (row.Cycle, row.IsReset, row.Jumped, row.HidesOutputs);
        if (_conditions > 0)
            row.IsDue.CopyTo(_wereDue, place * _conditions);
        if (twin is not null)
            _details[place] = DetailOf(row, twin);
        return true;
    }

    /// <summary>Adds the row on which a difference arose, which the checker shows to no observer.</summary>
    public void AddDiffering(RowInfo row, Difference difference, long[] stepInputs)
    {
        if (difference.FollowsRow)
            twin?.Observe(row);
        Observe(row);
        if (difference.FollowsRow)
            return;
        // No step has ended on this row, so no rule has fired and real arithmetic has not got there.
        var place = (int)((_rows - 1) % Length);
        _details[place] = null;
        foreach (var input in model.Design.Inputs)
            _values[place * _width + input.Index] = stepInputs[input.Index];
    }

    public Waveform Window(ImmutableArray<Probe> probes, bool endsInFailure, Difference? difference = null)
    {
        var places = Enumerable
            .Range(0, (int)Math.Min(_rows, Length))
            .Select(index => (int)((Math.Max(0, _rows - Length) + index) % Length))
            .ToList();
        long[] Column(int index) => [.. places.Select(place => _values[place * _width + index])];
        WaveTrack Track(Probe probe)
        {
            var isDriven = probe.Role is ProbeRole.Output or ProbeRole.ExternalInput;
            var column = probe.Index + (isDriven ? model.State.Length : 0);
            long[] values = probe.Role == ProbeRole.TiedInput ? new long[places.Count] : [.. Column(column).Select(probe.ToRtl)];
            var source = isDriven ? (model.Design.Driven[probe.Index].Value.Bare as Term.Read)?.Slot ?? -1 : probe.Index;
            var lacksReals =
                twin is null || source < 0 || probe.Role is <= ProbeRole.ExternalOutput or ProbeRole.StepDone or ProbeRole.TiedInput;
            double RealAt(int place) =>
                (probe.Role == ProbeRole.Output && shownStep() is not null ? RealsOfShownStep(place) : _details[place]?.Reals)?[source]
                ?? double.NaN;
            double[]? reals = lacksReals ? null : [.. places.Select(RealAt)];
            bool WasFree(int place) =>
                (probe.Role == ProbeRole.Output && _marks[place].HidesOutputs)
                || (probe.Condition is { } condition && !_wereDue[place * _conditions + condition]);
            return new WaveTrack(probe.Name, probe.Kind, probe.Type, values, difference?.Bits.GetValueOrDefault(probe), reals)
            {
                WasFree = places.Exists(WasFree) ? [.. places.Select(WasFree)] : null,
            };
        }
        WaveTrack OfModel(Slot register) => new(register.Name, WaveTrack.ModelOnly, register.Type, Column(register.Index), null, null);
        string EventAt(int place) =>
            _marks[place].IsReset ? "reset"
            : _marks[place].Jumped ? "jump"
            : "";

        // A property reads the model's own row, whatever the outputs show by then.
        var followsOutputs = shownStep() is not null && (difference is not null || !endsInFailure);
        return new Waveform(
            [.. places.Select(place => _marks[place].Cycle)],
            [.. places.Select(EventAt)],
            [
                .. probes
                    .Where(probe => probe is { Role: > ProbeRole.Reset and <= ProbeRole.Register, IsInTestbench: false })
                    .Select(Track),
                .. Unshown(probes).Select(OfModel),
            ]
        )
        {
            EndsInFailure = endsInFailure,
            Fired = twin is null
                ? null
                : [.. places.Select(place => followsOutputs ? _details[place]?.ShownFired : _details[place]?.Fired)],
            StepCycles = [.. places.Select(place => followsOutputs ? _details[place]?.StepCycle : null)],
        };
    }

    private Detail DetailOf(RowInfo row, RealTwin twin)
    {
        double[]? reals = twin.IsFollowing ? [.. twin.State] : null;
        if (row.IsReset)
            return new Detail(reals, Fired: null);
        var detail = new Detail(reals, new BitArray(model.Fired));
        return shownStep() is { Cycle: { } cycle } step ? detail with { StepCycle = cycle, ShownFired = new BitArray(step.Fired) } : detail;
    }

    // Null while a pipeline fills, and where that step has left the window.
    private double[]? RealsOfShownStep(int place)
    {
        if (_details[place]?.StepCycle is not { } cycle)
            return null;
        var earlier = (int)((place - (_marks[place].Cycle - cycle)) & (Length - 1));
        return _marks[earlier].Cycle == cycle ? _details[earlier]?.Reals : null;
    }

    // They tell why the model did what it did. The inside of a delay line does not.
    private IEnumerable<Slot> Unshown(ImmutableArray<Probe> probes)
    {
        var inRam = model.Design.DelayLines.SelectMany(line => line.Hidden, (_, slot) => slot.Name);
        // An output that comes late does not show what its variable holds now.
        var shown = probes.Where(probe => probe.Role != ProbeRole.Output || shownStep() is null).Select(probe => probe.Name);
        return model.Design.Variables.ExceptBy(shown.Concat(inRam), register => register.Name).Take(MostModelOnly);
    }

    /// <summary>What only an HTML report shows of a row. The last two are those of an <see cref="EarlierStep"/>.</summary>
    private sealed record Detail(double[]? Reals, BitArray? Fired, long? StepCycle = null, BitArray? ShownFired = null);
}
