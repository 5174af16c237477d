using GnpsVerify.Semantics;

namespace GnpsVerify.Reference;

/// <summary>The reference model in hardware arithmetic, with a record of what its steps did.</summary>
internal abstract class FixedMachine(Design design)
{
    /// <summary>In <see cref="Seen"/>, beside the bits of the three orderings.</summary>
    public const byte AtBoundary = 8;

    private const int FewestRulesToPack = 100;

    public Design Design => design;

    /// <summary>One stored value for each slot. The caller sets inputs and the outputs of externals.</summary>
    public long[] State { get; } = design.InitialState();

    /// <summary>The values of <see cref="Design.Driven"/> at the last <see cref="Drive"/>.</summary>
    public long[] Driven { get; } = new long[design.Driven.Length];

    /// <summary>The rules that fired in the last step.</summary>
    public bool[] Fired { get; } = new bool[design.Rules.Length];

    public bool[] EverFired { get; } = new bool[design.Rules.Length];

    /// <summary>For each comparison, the orderings of its sides so far.</summary>
    public byte[] Seen { get; } = new byte[design.Comparisons.Length];

    /// <summary>Set when a value wraps or saturates; the caller clears it.</summary>
    public bool Overflowed { get; set; }

    /// <summary>The interpreter, or a twin where that many steps repay the work of making it.</summary>
    public static FixedMachine For(Design design, long steps) =>
        StepCompiler.PaysOff(design, steps) ? new CompiledFixedMachine(design) : Uncompiled(design);

    public static FixedMachine Uncompiled(Design design) =>
        design.Rules.Length >= FewestRulesToPack && PackedFixedMachine.Suits(design)
            ? new PackedFixedMachine(design)
            : new FixedInterpreter(design);

    /// <summary>Takes steps with the inputs held.</summary>
    public abstract void Run(long steps);

    public abstract void Drive();

    public void Reset()
    {
        foreach (var register in design.Registers)
            State[register.Index] = (long)register.Initial.Raw;
    }
}
