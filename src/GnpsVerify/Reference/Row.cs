using GnpsVerify.Semantics;

namespace GnpsVerify.Reference;

/// <summary>
/// What a property sees after a step: the state then, beside the step's inputs and what each import was given in it.
/// Row 0 has every input at its initial value.
/// </summary>
internal sealed class Row
{
    private readonly Design _design;
    private readonly WordEvaluator _duringStep;
    private readonly long[] _before;

    public Row(Design design)
    {
        _design = design;
        _before = design.InitialState();
        _duringStep = new WordEvaluator(_before);
        Values = design.InitialState();
    }

    /// <summary>One for each slot; see <see cref="Design.LowerOnRow"/>.</summary>
    public long[] Values { get; }

    public Condition ConditionOf(Expr source) => new(_design, source, Values, _design.LowerOnRow);

    /// <summary>Becomes row 0. Only the outputs of externals are taken from the <paramref name="state"/>.</summary>
    public void Restart(long[] state)
    {
        _design.InitialState().CopyTo(Values, 0);
        foreach (var pin in _design.ExternalOutputs)
            Values[pin.Index] = state[pin.Index];
    }

    /// <summary>Becomes the row of the step between these two states.</summary>
    public void Follow(long[] before, long[] after)
    {
        after.AsSpan().CopyTo(Values);
        if (_design.Passed.IsEmpty)
            return;
        before.AsSpan().CopyTo(_before);
        foreach (var (slot, source) in _design.Passed)
            Values[slot.Index] = _duringStep.Stored(source);
    }
}
