using GnpsVerify.Reference;
using GnpsVerify.Semantics;

namespace GnpsVerify.Checking;

/// <summary>Where the hardware is within a step of several clock cycles. The model's state keeps the inputs of the last step that ended.</summary>
internal sealed class LongStep(FixedMachine model)
{
    private readonly Design _design = model.Design;
    private readonly long[] _sampled = new long[model.Design.Inputs.Length];

    /// <summary>The clock edges that the step under way has had.</summary>
    public int Edges { get; private set; }

    /// <summary>Notes the inputs, if the coming edge is a step's first.</summary>
    public void Sample(ReadOnlySpan<ulong> inputs)
    {
        for (var index = 0; index < _sampled.Length && Edges == 0; index++)
            _sampled[index] = _design.Inputs[index].Type.Wrap((long)inputs[index]);
    }

    /// <summary>Takes a clock edge. If that is the step's last, it gives the model its inputs and returns true.</summary>
    public bool Advance()
    {
        Edges = (Edges + 1) % _design.CyclesPerStep;
        model.State[_design.StepDone!.Index] = Edges == 0 ? 1 : 0;
        for (var index = 0; index < _sampled.Length && Edges == 0; index++)
            model.State[_design.Inputs[index].Index] = _sampled[index];
        return Edges == 0;
    }

    public void Reset()
    {
        Edges = 0;
        model.State[_design.StepDone!.Index] = 0;
        foreach (var input in _design.Inputs)
            model.State[input.Index] = (long)input.Initial.Raw;
    }
}
