using GnpsVerify.Checking;
using GnpsVerify.Checking.Watching;
using GnpsVerify.Diagnostics;
using GnpsVerify.Results;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Scenarios;

/// <summary>
/// Runs a plant beside live RTL. The RTL is given the plant's outputs from before a step, and the plant what the step's clock edge
/// finds on the RTL's ports. It must observe each row before any condition reads the plant.
/// </summary>
internal sealed class ClosedLoop(PlantRun run, DumpCheck check, PlantTrace? trace, Action<Diagnostic> warn) : IRowObserver
{
    private readonly Plant _plant = run.Plant;
    private readonly ImmutableArray<Slot> _driven = check.Model.Design.Inputs;
    private readonly Dictionary<string, long> _saturated = [];
    private readonly HashSet<Slot> _outsideEnvironment = [];

    // The inputs of the plant that its outputs follow at once.
    private readonly int[] _passedOn =
    [
        .. run
            .Plant.Inputs.Index()
            .Where(input => run.Plant.Outputs.Any(output => output.Follows(input.Item)))
            .Select(input => input.Index),
    ];
    private LiveSteps? _rtl;

    public PlantFigures Figures =>
        new(_plant.Design.Path, _plant.Every, run.Steps) { Saturated = _saturated.Count > 0 ? _saturated : null, Curves = trace?.Curves };

    /// <summary>Why a run that found no fault may have shown nothing.</summary>
    public IEnumerable<string> Doubts =>
        _plant.Every > 1 && run.Steps == 0
            ? [$"the plant took no step, since it takes one in {_plant.Every:N0} cycles. Run the test for longer, or lower 'every'."]
            : [];

    /// <summary>The plant's outputs replace the inputs that they drive. A row is asked for only after the one before has been checked.</summary>
    public Task PlayAsync(LiveCheck live, IEnumerable<StimulusRow> rows) =>
        LiveCheck.OnOwnThreadAsync(() =>
        {
            _rtl = new LiveSteps(live, check.Timing);
            RequirePorts(_rtl);
            foreach (var row in rows)
            {
                Play(_rtl, row);
                if (!_rtl.IsGoing)
                    break;
            }
        });

    public bool Observe(RowInfo row)
    {
        if (row.IsReset)
            run.Reset(row.Cycle);
        else
            run.Tick(row.Cycle, AtEdge);
        trace?.Note();
        return true;
    }

    private void RequirePorts(LiveSteps rtl)
    {
        if (_plant.Inputs.FirstOrDefault(input => input.Port is { } port && !rtl.Has(port)) is { } missing)
            throw new InputException(
                Code.BadConnection.At(missing.Span),
                $"the RTL does not show '{missing.Port!.Name}', so the plant cannot be given it",
                "Name its port with --map."
            );
    }

    private void Play(LiveSteps rtl, StimulusRow row)
    {
        row.Inputs.CopyTo(rtl.Inputs);
        if (row.Reset)
        {
            Drive(rtl, cycles: 1);
            rtl.Reset();
            return;
        }
        for (var left = row.Cycles; left > 0 && rtl.IsGoing; )
        {
            // While the plant's outputs stand still, the simulator need not wait for it.
            var cycles = _passedOn.Length > 0 ? 1 : Math.Min(left, run.CyclesToStep);
            Drive(rtl, cycles);
            rtl.Take(cycles);
            left -= cycles;
        }
    }

    private void Drive(LiveSteps rtl, long cycles)
    {
        foreach (var input in _passedOn)
            run.Load(input, Now);
        foreach (var output in _plant.Outputs)
        {
            var input = _driven[output.Input];
            var (held, isSaturated) = run.Driving(output, input.Type);
            if (isSaturated)
                _saturated[input.Name] = _saturated.GetValueOrDefault(input.Name) + cycles;
            if (!input.Range.Contains(held) && _outsideEnvironment.Add(input))
                warn(
                    Diagnostic.Warning(
                        Code.OutsideEnvironment.At(output.Span),
                        $"the plant takes '{input.Name}' out of its range in verification.environment at cycle {run.Cycle + 1}"
                    )
                );
            rtl.Inputs[output.Input] = held;
        }
    }

    private double AtEdge(PlantInput input) => _rtl!.AtEdge(input.Port!) ?? throw Unknown(input);

    private double Now(PlantInput input) => _rtl!.Now(input.Port!) ?? throw Unknown(input);

    private InputException Unknown(PlantInput input) =>
        new(
            Code.NoValue.At(input.Span),
            $"at cycle {run.Cycle}, the RTL shows an x or a z on '{input.Port!.Name}', so the plant's '{input.Slot.Name}' has no value",
            "A plant reads the port also while it is not compared. Have the RTL drive it from reset on."
        );
}
