using GnpsVerify.Numbers;
using GnpsVerify.Reference;
using GnpsVerify.Results;
using GnpsVerify.Semantics;

namespace GnpsVerify.Scenarios;

/// <summary>Keeps a plant's signals over a whole run in constant memory. Neighbouring stretches are joined as it grows, and no peak is lost.</summary>
internal sealed class PlantTrace
{
    private const int MostStretches = 1024;
    private const int MostSignals = 16;

    private readonly RealEvaluator _terms;
    private readonly List<(PlantCurve Curve, Term Value)> _signals;
    private readonly int _leftOut;
    private long _stretch = 1;
    private long _rows;

    public PlantTrace(PlantRun run)
    {
        var design = run.Plant.Design;
        _terms = new RealEvaluator(run.State, new SplitMix(1));
        List<(string Name, string Kind, Term Value)> all =
        [
            .. design.Driven.Select(wire => (wire.Name, "output", wire.Value)),
            .. design.Inputs.Select(slot => (slot.Name, "input", (Term)slot.Read())),
            .. design.Variables.Select(slot => (slot.Name, "variable", (Term)slot.Read())),
        ];
        all = [.. all.DistinctBy(signal => signal.Name)];
        _signals = [.. all.Take(MostSignals).Select(signal => (new PlantCurve(Plant.Prefix + signal.Name, signal.Kind, []), signal.Value))];
        _leftOut = all.Count - _signals.Count;
    }

    public PlantCurves Curves => new(_rows - 1, _stretch, [.. _signals.Select(signal => signal.Curve)], _leftOut);

    /// <summary>Adds the next cycle.</summary>
    public void Note()
    {
        if (_rows == _stretch * MostStretches)
            JoinStretches();
        foreach (var ((_, _, ranges), term) in _signals)
        {
            var value = _terms.ValueOrNaN(term);
            if (_rows % _stretch == 0)
                ranges.Add((value, value));
            else
                ranges[^1] = PlantCurve.Union(ranges[^1], (value, value));
        }
        _rows++;
    }

    private void JoinStretches()
    {
        _stretch *= 2;
        foreach (var ranges in _signals.Select(signal => signal.Curve.Ranges))
        {
            var joined = ranges.Chunk(2).Select(pair => PlantCurve.Union(pair)).ToList();
            ranges.Clear();
            ranges.AddRange(joined);
        }
    }
}
