using GnpsVerify.Semantics;

namespace GnpsVerify.Reference;

/// <summary>
/// What a property sees after a step: the state then, beside the step's inputs, what each import was given in it, and what
/// <c>prev</c> remembers. Row 0 has every input at its initial value.
/// </summary>
internal sealed class Row
{
    private readonly Design _design;
    private readonly long[] _before;
    private readonly RowMemory<long> _memory;

    public Row(Design design)
    {
        _design = design;
        _before = design.InitialState();
        Values = design.InitialState();
        _memory = new RowMemory<long>(Values, design);
        _memory.Start();
    }

    /// <summary>One for each slot; see <see cref="Design.OnRow"/>.</summary>
    public long[] Values { get; }

    private WordEvaluator DuringStep => field ??= new(_before);

    public Condition ConditionOf(ScopedExpr source) => new(_design, source, Values);

    /// <summary>Becomes row 0. Only the outputs of externals are taken from the <paramref name="state"/>.</summary>
    public void Restart(long[] state)
    {
        _design.InitialState().CopyTo(Values, 0);
        foreach (var pin in _design.ExternalOutputs)
            Values[pin.Index] = state[pin.Index];
        _memory.Start();
    }

    /// <summary>Becomes the row that had these <see cref="Values"/>.</summary>
    public void Resume(long[] values)
    {
        values.CopyTo(Values, 0);
        _memory.Keep();
    }

    /// <summary>Becomes the next row, which is that of the step between these two states.</summary>
    public void Follow(long[] before, long[] after)
    {
        after.AsSpan().CopyTo(Values);
        if (!_design.Passed.IsEmpty)
            TakePassed(before);
        _memory.Advance();
    }

    /// <summary>
    /// Lets <c>prev</c> see the last rows of a <see cref="Stride"/>: further <paramref name="steps"/>, each of which moved the registers
    /// as the one from <paramref name="before"/> to this row did.
    /// </summary>
    public void CatchUp(long[] before, long steps)
    {
        if (_design.Remembered.IsEmpty)
            return;
        long[] start = [.. Values];
        long[] After(long taken)
        {
            long[] state = [.. start];
            foreach (var register in _design.Registers)
                state[register.Index] += taken * (start[register.Index] - before[register.Index]);
            return state;
        }

        var furthestBack = _design.Remembered.Max(slot => slot.Signal.RowsBack);
        for (var taken = Math.Max(0, steps - furthestBack - 1); taken < steps; taken++)
            Follow(After(taken), After(taken + 1));
    }

    private void TakePassed(long[] before)
    {
        before.AsSpan().CopyTo(_before);
        foreach (var (slot, source) in _design.Passed)
            Values[slot.Index] = DuringStep.Stored(source);
    }
}
