using GnpsVerify.Diagnostics;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;

namespace GnpsVerify.Scenarios;

/// <summary>A formula on the present state of the model and of the plant.</summary>
internal sealed class FormulaValue
{
    private readonly FixedMachine _model;
    private readonly List<Condition> _ofModel = [];
    private readonly Func<double>[] _sources;
    private readonly double[] _values;
    private readonly RealCondition? _inDoubles;

    public FormulaValue(Formula formula, FixedMachine model, PlantRun? plant)
    {
        _model = model;
        var names = formula.Names ?? [];
        _sources = [.. names.Select(name => name.IsOfPlant ? plant!.Reading(name.Meaning) : OfModel(name.Meaning).Number)];
        _values = new double[names.Count];
        if (formula.Names is null)
        {
            OfModel(formula.Source);
            return;
        }
        var reads = names.Index().ToDictionary(name => name.Item.Signal, Term (name) => new Term.Read(name.Item.Signal, name.Index));
        _inDoubles = new RealCondition(model.Design.OnWires(formula.Source).Over(signal => reads[signal]), _values);
    }

    public IEnumerable<Diagnostic> Overflows => _ofModel.Select(condition => condition.Overflow).OfType<Diagnostic>();

    public bool Holds() => Present()?.Holds() ?? _ofModel[0].Holds();

    public double Number() => Present()?.Number() ?? _ofModel[0].Number();

    public string Values() => Present()?.Values() ?? _ofModel[0].Values();

    /// <summary>True if it could be otherwise for the x and z among the outputs of externals.</summary>
    public bool DependsOn(IReadOnlyDictionary<int, ulong> unknownBits) =>
        unknownBits.Count > 0 && _ofModel.Exists(new UnknownFlow(_model.Design, _model.State, unknownBits).CanChange);

    private Condition OfModel(Expr source)
    {
        _ofModel.Add(Condition.OnState(_model.Design, source, _model.State));
        return _ofModel[^1];
    }

    private RealCondition? Present()
    {
        for (var place = 0; place < _values.Length; place++)
            _values[place] = _sources[place]();
        return _inDoubles;
    }
}
