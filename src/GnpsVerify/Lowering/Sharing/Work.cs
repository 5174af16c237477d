using GnpsVerify.Netlist;
using GnpsVerify.Semantics;

namespace GnpsVerify.Lowering.Sharing;

/// <summary>What an operation of a step does with its operands. Operations with equal work can share a unit.</summary>
internal abstract record Work
{
    /// <summary>A register of the model, which holds still during a step, or an input, which counts only in its first cycle.</summary>
    internal sealed record Given(Net.Named Net, bool IsInput) : Work;

    /// <summary>An operation of the circuit but a product.</summary>
    internal sealed record Logic(Op Op) : Work;

    /// <summary>The first operand chooses among the others, and gives 0 past the last.</summary>
    internal sealed record Pick(string Name, int Length) : Work;

    /// <summary>The low bits of the product of two signed factors.</summary>
    internal sealed record Product : Work;

    /// <summary>Adds the second operand to the first, or subtracts it if the third is set.</summary>
    internal sealed record Accumulate : Work;

    /// <summary>All turns of a loop, on the values of <see cref="LoopBody.State"/>. A schedule has each <see cref="Turn"/> instead.</summary>
    internal sealed record Loop(LoopBody Body) : Work;

    /// <summary>One turn of a loop. Its last operand is the counter.</summary>
    internal sealed record Turn(LoopBody Body) : Work;

    /// <summary>Reads a word of the RAM with this name, which comes a cycle later.</summary>
    internal sealed record Read(string Ram) : Work;
}

/// <summary>What a part of a step is computed for.</summary>
internal sealed record Origin(string Text, Rule? Rule = null);
