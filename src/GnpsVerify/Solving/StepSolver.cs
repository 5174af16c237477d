using GnpsVerify.Backends;
using GnpsVerify.Netlist;

namespace GnpsVerify.Solving;

/// <summary>Asks whether a bit can be set in one step, from any state.</summary>
internal static class StepSolver
{
    // A claim that holds whatever the products and sums compute holds for the real ones, and is far quicker to show.
    public static async Task<Satisfiability> CanBeSetAsync(Circuit circuit, Word goal, Solver solver, Budget budget)
    {
        static bool IsHard(Node node) => node.Op is Op.Mul or Op.Udiv or Op.Sdiv;

        var cone = circuit.Cone([goal], IsHard);
        foreach (var opaqueSums in new[] { true, false })
        {
            if (!cone.Any(id => opaqueSums ? circuit[id].Op == Op.Add : IsHard(circuit[id])))
                continue;
            var loose = new SmtWriter(circuit);
            loose.Define(cone, 0, id => IsHard(circuit[id]) ? ""
                : opaqueSums && circuit[id].Op == Op.Add ? loose.OpaqueSum(circuit[id], 0)
                : null);
            loose.Assert(loose.IsSet(goal, 0));
            var (answer, _) = await solver.AskAsync($"{loose}", [], budget.Share(0.4), opaqueSums ? "QF_UFBV" : "QF_BV");
            if (answer == Satisfiability.Unsatisfiable)
                return answer;
        }
        var exact = new SmtWriter(circuit);
        exact.Define(circuit.Cone([goal]), 0, _ => null);
        exact.Assert(exact.IsSet(goal, 0));
        return (await solver.AskAsync($"{exact}", [], budget)).Answer;
    }
}
