using GnpsVerify.Semantics;

namespace GnpsVerify.Reference;

/// <summary>Tells which steps of a model with a stream give a transfer on its output. It runs the model only if that has a condition for it.</summary>
internal sealed class StreamModel
{
    private readonly Design _design;
    private readonly FixedMachine? _machine;
    private readonly Row _row;
    private readonly Condition? _when;
    private readonly long[] _before;

    public StreamModel(Design design)
    {
        _design = design;
        _row = new Row(design);
        _before = design.InitialState();
        if (design.Stream!.When is not { } when)
            return;
        _machine = FixedMachine.Uncompiled(design);
        _when = _row.ConditionOf(design.OnRow(when));
    }

    public void Reset() => _machine?.Reset();

    /// <summary>Takes the values of a jump, of which only as many bits count as each register has.</summary>
    public void Load(long[] registers)
    {
        foreach (var (register, value) in _machine is null ? [] : _design.Registers.Zip(registers))
            _machine!.State[register.Index] = register.Type.Wrap(value);
    }

    /// <summary>Takes a step with these inputs, of which only as many bits count as each has. True if it gives a transfer.</summary>
    public bool Step(ReadOnlySpan<long> inputs)
    {
        if (_machine is null)
            return true;
        foreach (var (index, input) in _design.Inputs.Index())
            _machine.State[input.Index] = input.Type.Wrap(inputs[index]);
        _machine.State.CopyTo(_before, 0);
        _machine.Run(1);
        _row.Follow(_before, _machine.State);
        return _when!.Holds();
    }
}
