using GnpsVerify.Analysis;
using GnpsVerify.Lowering;
using GnpsVerify.Semantics;
using GnpsVerify.Tools;

namespace GnpsVerify.Solving;

/// <summary>Whether any run from reset, within the environment, takes a step in which a condition holds.</summary>
internal static class StepCondition
{
    public static async Task<Satisfiability> CanHoldAsync(Design design, Term condition, Solver solver, Budget budget)
    {
        if (Invariants.Of(design).RulesOutByGain(condition, true))
            return Satisfiability.Unsatisfiable;
        if (budget.IsSpent || solver.Tools.Find(Tool.Z3) is null)
            return Satisfiability.Unknown;
        var model = new ModelSystem(design);
        var search = new ModelChecker(model.System, KnownRanges.Assume(model, design, model.Step.Value(condition)), [], solver);
        // PDR needs Yosys, which a plain run does without.
        return (await (solver.Tools.Find(Tool.Abc) is null ? search.QuicklyAsync(budget) : search.DecideAsync(budget))).Answer;
    }
}
