using GnpsVerify.Checking.Watching;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Scenarios;

/// <summary>The inputs that a test gives the model alone. A plant then sees the model's outputs, since there is no RTL.</summary>
internal sealed class ScenarioInputs : IRowObserver
{
    public const int MostSteps = 1_000_000;

    private readonly FixedMachine _model;
    private readonly PlantRun? _plant;
    private readonly ScenarioPass _pass;
    private readonly List<StimulusRow> _rows = [];

    private ScenarioInputs(ScenarioScript script, Design design)
    {
        _model = FixedMachine.Uncompiled(design);
        _plant = script.Plant is null ? null : new PlantRun(script.Plant, script.Longest);
        _pass = new ScenarioPass(script.Steps, _model, _plant) { OnlyGivesInputs = true };
    }

    /// <summary>They end where the test does, whatever it expects, or after <see cref="MostSteps"/>.</summary>
    public static InputSequence Of(ScenarioTest test, Design design, CancellationToken cancel)
    {
        var inputs = new ScenarioInputs(ScenarioReader.ReadSteps(test, design, _ => { }), design);
        ModelAlone.Run(inputs._model, inputs.Rows().Take(MostSteps), inputs, cancel);
        return new InputSequence(inputs._rows);
    }

    public bool Observe(RowInfo row)
    {
        if (row.IsReset)
            _plant?.Reset(row.Cycle);
        else
            _plant?.Tick(row.Cycle, input => Shown(input, row.Before));
        return _pass.Observe(row);
    }

    private IEnumerable<StimulusRow> Rows()
    {
        foreach (var row in _pass.Rows())
        {
            for (long step = 0; step < row.Cycles; step++)
            {
                _rows.Add(row with { Inputs = _plant is null ? row.Inputs : WithPlant(row.Inputs, _plant), Cycles = 1 });
                yield return _rows[^1];
            }
        }
    }

    private long[] WithPlant(long[] set, PlantRun plant)
    {
        long[] inputs = [.. set];
        for (var input = 0; input < plant.Plant.Inputs.Length; input++)
            plant.Load(input, connected => Shown(connected, _model.State));
        foreach (var output in plant.Plant.Outputs)
            inputs[output.Input] = plant.Driving(output, _model.Design.Inputs[output.Input].Type).Stored;
        return inputs;
    }

    private double Shown(PlantInput input, long[] state) =>
        input.Port!.Type.Real(new WordEvaluator(state).Stored(_model.Design.Value(input.Port.Signal)));
}
