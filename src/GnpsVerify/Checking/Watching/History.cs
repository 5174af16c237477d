using GnpsVerify.Checking.Results;
using GnpsVerify.Harness;
using GnpsVerify.Reference;

namespace GnpsVerify.Checking.Watching;

/// <summary>Keeps a window of cycles, the latest or the first, in constant memory.</summary>
internal sealed class History(FixedMachine model, RealTwin? twin, bool keepFirst) : IRowObserver
{
    private const int Length = 128;

    private readonly int _width = model.State.Length + model.Driven.Length;
    private readonly long[] _values = new long[Length * (model.State.Length + model.Driven.Length)];
    private readonly (long Cycle, bool IsReset, bool Jumped)[] _marks = new (long, bool, bool)[Length];
    private readonly double[]?[] _real = new double[]?[Length];
    private long _rows;

    public bool Observe(RowInfo row)
    {
        if (keepFirst && _rows == Length)
            return true;
        var place = (int)((ulong)_rows++ % Length);
        model.State.AsSpan().CopyTo(_values.AsSpan(place * _width));
        model.Driven.AsSpan().CopyTo(_values.AsSpan(place * _width + model.State.Length));
        _marks[place] = (row.Cycle, row.IsReset, row.Jumped);
        if (twin is not null)
            _real[place] = twin.IsFollowing ? [.. twin.State] : null;
        return true;
    }

    /// <summary>With a difference, the row on which it arose is added as the last.</summary>
    public Waveform Window(ImmutableArray<Probe> probes, RowInfo row, Difference? difference)
    {
        if (difference is { FollowsRow: true })
            twin?.Observe(row);
        if (difference is not null)
            Observe(row);
        var places = Enumerable
            .Range(0, (int)Math.Min(_rows, Length))
            .Select(index => (int)((Math.Max(0, _rows - Length) + index) % Length))
            .ToList();
        WaveTrack Track(Probe probe)
        {
            var isDriven = probe.Role is ProbeRole.Output or ProbeRole.ExternalInput;
            var source = isDriven ? model.Design.Driven[probe.Index].Value.Slots().DefaultIfEmpty(-1).First() : probe.Index;
            return new WaveTrack(
                probe.Name,
                probe.Kind,
                probe.Type,
                [.. places.Select(place => probe.ToRtl(_values[place * _width + probe.Index + (isDriven ? model.State.Length : 0)]))],
                difference?.Bits.GetValueOrDefault(probe),
                twin is null || source < 0 || probe.Role is <= ProbeRole.ExternalOutput or ProbeRole.StepDone
                    ? null
                    : [.. places.Select(place => _real[place]?[source] ?? double.NaN)]
            );
        }
        return new Waveform(
            [.. places.Select(place => _marks[place].Cycle)],
            [
                .. places.Select(place =>
                    _marks[place].IsReset ? "reset"
                    : _marks[place].Jumped ? "jump"
                    : ""
                ),
            ],
            [.. probes.Where(probe => probe.Role > ProbeRole.Reset).Select(Track)]
        );
    }
}
