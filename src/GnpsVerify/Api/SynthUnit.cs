using GnpsVerify.Synthesis;

namespace GnpsVerify;

/// <summary>A unit that the cycles of a scheduled step share, such as a multiplier.</summary>
public sealed class SynthUnit
{
    private readonly UnitUse _unit;

    internal SynthUnit(UnitUse unit) => _unit = unit;

    /// <summary>Its name in the RTL, after that of its instance if it lies in an import.</summary>
    public string Name => _unit.Name;

    /// <summary>The cycles of a step in which it works, counted from 0.</summary>
    public IReadOnlyList<int> Cycles => _unit.Cycles;

    /// <summary>The cycles that a step of its module takes.</summary>
    public int CyclesPerStep => _unit.CyclesPerStep;

    /// <summary>The multiplier blocks that the schedule counts it as.</summary>
    public int MultiplierBlocks => _unit.MultiplierBlocks;
}
