using GnpsVerify.Netlist;
using GnpsVerify.Semantics;

namespace GnpsVerify.Synthesis;

/// <summary>A unit of a scheduled module, with the <paramref name="Cycles"/> of that module's step in which it works, counted from 0.</summary>
internal sealed record UnitUse(string Name, string What, int MultiplierBlocks, IReadOnlyList<int> Cycles, int CyclesPerStep)
{
    /// <summary>Those of each instance, with the multipliers first.</summary>
    public static List<UnitUse> AllOf(Design design, IReadOnlyDictionary<Module, NetModule> modules) =>
        [
            .. from scope in design.Scopes
            where design.ScheduledAround(scope) == scope
            let cycles = design.ScheduledAs(scope.Module)!.CyclesPerStep
            from unit in modules[scope.Module].Units
            orderby unit.MultiplierBlocks == 0
            select new UnitUse(scope.Prefix + unit.Name, unit.What, unit.MultiplierBlocks, unit.Cycles, cycles),
        ];
}
