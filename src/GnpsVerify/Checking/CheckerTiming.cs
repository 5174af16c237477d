using GnpsVerify.Checking.Watching;
using GnpsVerify.Reference;
using GnpsVerify.Results;

namespace GnpsVerify.Checking;

/// <summary>
/// What the checker asks of a kind of timing. This class itself gives the plain answers: each clock edge is a step, and the outputs
/// show it at once.
/// </summary>
internal class CheckerTiming(FixedMachine model)
{
    /// <summary>The clock edges that the step under way has had. It is 0 between steps.</summary>
    public int Edges { get; protected set; }

    /// <summary>The cycles that the last step needs after its edge, to reach the outputs.</summary>
    public virtual int DrainingCycles => 0;

    /// <summary>The state into which the inputs go, as their wires now show them.</summary>
    public virtual long[] InputTarget => model.State;

    protected FixedMachine Model => model;

    /// <summary>Called at each rising edge outside reset. True if the model is to take a step, with the inputs that its state then has.</summary>
    public virtual bool TakeEdge() => true;

    public virtual void Reset() { }

    /// <summary>May replace the model's outputs, in <see cref="FixedMachine.Driven"/>, by those that the RTL is to show now.</summary>
    public virtual void Expect(ReadOnlySpan<ulong> shownOutputs) { }

    /// <summary>What helps to read a difference.</summary>
    public virtual IEnumerable<string> Notes(RowInfo row, Difference difference) => [];
}
