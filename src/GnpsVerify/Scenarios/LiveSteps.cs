using GnpsVerify.Checking;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;

namespace GnpsVerify.Scenarios;

/// <summary>
/// Takes whole steps on a live simulator, however many clock cycles those need, and tells what its ports show. A stream is never
/// stalled and has one step under way, and its outputs are those of its last transfer.
/// </summary>
internal sealed class LiveSteps
{
    private readonly LiveCheck _live;
    private readonly CheckerTiming _timing;
    private readonly Design _design;
    private readonly Dictionary<Signal, int> _places;
    private readonly Dictionary<Signal, int> _inputPlaces;
    private readonly long[] _inputs;
    private readonly Phase? _transferred;

    public LiveSteps(LiveCheck live, CheckerTiming timing)
    {
        _live = live;
        _timing = timing;
        _design = live.Harness.Design;
        _places = live
            .Harness.Probes.Index()
            .Where(probe => probe.Item.IsPort)
            .ToDictionary(probe => probe.Item.Signal, probe => probe.Index);
        _inputPlaces = _design.InputsOfClockCycle.Index().ToDictionary(input => input.Item.Signal, input => input.Index);
        _inputs = [.. live.LastInputs];
        _transferred = _design.Stream is null ? null : new Phase(live.Harness.ShownLive);
        ForgetTransfers();
    }

    /// <summary>What the next steps are given, in the order of <see cref="Design.Inputs"/>.</summary>
    public Span<long> Inputs => _inputs.AsSpan(0, _design.Inputs.Length);

    public bool IsGoing => _live.IsGoing;

    public bool Has(Port port) => _places.ContainsKey(port.Signal);

    /// <summary>Between steps. Null if a bit is x or z.</summary>
    public double? Now(Port port) => Read(port, _live.Phases);

    /// <summary>As the clock edge that ends a step finds it. Null if a bit is x or z.</summary>
    public double? AtEdge(Port port) => Read(port, _live.Phases.AtEdge);

    public void Reset()
    {
        _live.Play(_inputs, 1, isReset: true);
        ForgetTransfers();
    }

    public void Take(long steps)
    {
        if (_design.Stream is not { } stream)
        {
            _live.Play(_inputs, steps * _design.CyclesPerStep, isReset: false);
            return;
        }
        for (; steps > 0 && IsGoing; steps--)
            Transfer(stream);
    }

    private double? Read(Port port, Phase phase)
    {
        if (port.IsInput)
            return port.Type.Real(_inputs[_inputPlaces[port.Signal]]);
        var (shown, place) = (_transferred ?? phase, _places[port.Signal]);
        return shown.AnyUnknown && shown.Unknown[place] is not null ? null : port.Type.Real(port.Type.Wrap((long)shown.Values[place]));
    }

    // RTL that never answers is stopped by the checker.
    private void Transfer(Handshake stream)
    {
        bool IsSet(Signal? port, Phase phase) => port is null || phase.Values[_places[port]] == 1;

        var valid = _inputPlaces[stream.InValid];
        if (stream.OutReady is { } ready)
            _inputs[_inputPlaces[ready]] = 1;
        _inputs[valid] = 1;
        // Without a ready, only time tells when the next inputs may come.
        var leastCycles = stream.InReady is null ? _design.CyclesPerStep : 1;
        bool IsBusy() => _inputs[valid] == 1 || _timing.UnderWay > 0 || IsSet(stream.OutValid, _live.Phases);
        for (var cycles = 0L; (cycles < leastCycles || IsBusy()) && _live.Play(_inputs, 1, isReset: false); cycles++)
        {
            var edge = _live.Phases.AtEdge;
            if (IsSet(stream.InReady, edge))
                _inputs[valid] = 0;
            if (IsSet(stream.OutValid, edge))
                KeepTransfer(edge);
        }
    }

    private void KeepTransfer(Phase edge)
    {
        edge.Values.CopyTo(_transferred!.Values, 0);
        edge.Unknown.CopyTo(_transferred.Unknown, 0);
        _transferred.AnyUnknown = edge.AnyUnknown;
    }

    // Before its first transfer the RTL may show anything, so the model's initial outputs stand in.
    private void ForgetTransfers()
    {
        if (_transferred is null)
            return;
        var initial = new WordEvaluator(_design.InitialState());
        foreach (var output in _design.Driven.Where(wire => _places.ContainsKey(wire.Signal)))
            _transferred.Values[_places[output.Signal]] = (ulong)initial.Stored(output.Value);
        _transferred.AnyUnknown = false;
    }
}
