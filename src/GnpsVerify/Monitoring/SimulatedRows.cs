using GnpsVerify.Diagnostics;
using GnpsVerify.Reference;
using GnpsVerify.Results;
using GnpsVerify.Semantics;

namespace GnpsVerify.Monitoring;

/// <summary>The initial state and then each step of the model alone, for a number of steps or over a table of inputs.</summary>
internal sealed class SimulatedRows(Design design, MonitorSettings settings, InputRows? inputs) : IRows
{
    private readonly LoneModel _model = new(design, settings.Fixed, settings.Timing, settings.Seed);

    public string? LabelColumn => null;

    public OverflowResult? Overflow => _model.FirstOverflow is var (step, overflow) ? OverflowResult.Of(overflow, "row", step) : null;

    /// <summary>With the inputs, which tell how the model got there.</summary>
    public IReadOnlyList<RowSignal> Signals =>
        [
            .. design
                .PropertyConditions.SelectMany(condition => condition.Term.Slots(), (_, slot) => design.Slots[slot].Present)
                .Concat(design.Inputs)
                .DistinctBy(slot => slot.Name)
                .Select(SignalOf),
        ];

    public ICondition OnRow(ScopedExpr condition)
    {
        design.RefuseReadExternals([design.Timeless(condition), .. design.Passed.Select(passed => passed.Value)]);
        return _model.Real is { } real ? new RealCondition(condition, real.State) : _model.Row.ConditionOf(condition);
    }

    public IEnumerable<string?> Read(CancellationToken cancel)
    {
        if (inputs is null && design.Inputs is [var first, ..])
            throw new InputException(
                Code.Usage.At(first.Signal.Span),
                $"--steps is for a model without inputs, and this one has '{first.Name}'",
                "Give a table of inputs with --input."
            );
        // In hardware arithmetic the model's own row remembers.
        var memory = _model.Real is { } real ? new RowMemory<double>(real.State, design) : null;
        memory?.Start();
        yield return null;
        foreach (var _ in inputs is null ? Steps(settings.Steps!.Value, cancel) : _model.Play(inputs, cancel))
        {
            memory?.Advance();
            yield return null;
        }
        if (inputs is not null && _model.Steps == 0)
            throw new InputException(
                Code.NothingToCheck.At(new SourceSpan(settings.Input!, 1)),
                "the table has no rows, so there is nothing to check",
                "Add a row of inputs for each step."
            );
    }

    private RowSignal SignalOf(Slot slot) =>
        _model.Real is { } real
            ? RowSignal.Real(slot.Name, slot.Type, WaveSource.Model, real.State, slot.Index)
            : RowSignal.Stored(slot.Name, slot.Type, WaveSource.Model, _model.Row.Values, slot.Index);

    private IEnumerable<long> Steps(long count, CancellationToken cancel)
    {
        _model.Expect(count);
        while (_model.Steps < count)
        {
            _model.Run(1, cancel);
            yield return _model.Steps;
        }
    }
}
