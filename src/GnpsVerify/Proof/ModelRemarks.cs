using GnpsVerify.Checking.Results;
using GnpsVerify.Diagnostics;
using GnpsVerify.Lowering;
using GnpsVerify.Numbers;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;
using GnpsVerify.Solving;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Proof;

/// <summary>Tells which rules can never fire, and whether overflow can occur. A run of the model answers first, where it can.</summary>
internal static class ModelRemarks
{
    public static async Task<List<Finding>> FindAsync(Design design, Solver solver, Budget budget)
    {
        var generator = new RandomStimulus(design);
        var (scout, _) = JumpPlanner.Preview(design, generator.Generate(1, 3000, resets: true), solver.Cancel);
        JumpPlanner.Reachable(scout, generator, new SplitMix(1), solver.Cancel);
        // To a proof an external's outputs are free, so holding them at any value gives a true witness.
        foreach (var level in new Func<Slot, Int128>[] { slot => slot.Range.Clamp(0), slot => slot.Range.Least, slot => slot.Range.Most })
        {
            foreach (var slot in design.ExternalOutputs)
                scout.State[slot.Index] = (long)level(slot);
            new RunAhead(scout, solver.Cancel).Explore(
                new StimulusRow([.. design.Inputs.Select(input => (long)level(input))]),
                20_000 / (design.Rules.Length + 1),
                persist: false
            );
        }
        // Each question has a system of its own, since they are asked side by side.
        var overflow = OverflowAsync(design, (FixedInterpreter)scout, solver, budget);
        var remarks = new List<Finding>();
        var (model, unfired) = (new ModelSystem(design), design.Rules.Where(rule => !scout.EverFired[rule.Index]).ToList());
        foreach (var (position, rule) in unfired.Index())
        {
            var answer = budget.IsSpent
                ? Satisfiability.Unknown
                : (
                    await new Reachability(model.System, model.Step.Fires(rule), [], solver).DecideAsync(
                        budget.Share(Math.Min(1, 2.0 / (unfired.Count - position)))
                    )
                ).Answer;
            if (answer != Satisfiability.Satisfiable)
                remarks.Add(
                    Finding.At(
                        rule.Source.Span,
                        $"{(answer == Satisfiability.Unsatisfiable ? "can never fire" : "undecided whether it can fire")}: {Printable.Shortened(rule.Source.Text)}{rule.Scope.Where}"
                    )
                );
        }
        return [.. remarks, await overflow];
    }

    private static async Task<Finding> OverflowAsync(Design design, FixedInterpreter scout, Solver solver, Budget budget)
    {
        var within = design.Root.Expectations.Environment.IsEmpty ? "" : " within the environment";
        if (scout.FirstOverflow is { } seen)
            return Finding.At(seen.Span, $"overflow can occur{within}: {RealText.SixDecimals(seen.Value)} does not fit {seen.Type}");
        var model = new ModelSystem(design, byReciprocal: true);
        var reach = await new Reachability(model.System, model.Step.Overflows, [], solver).DecideAsync(budget);
        return new Finding(
            reach.Answer switch
            {
                Satisfiability.Unsatisfiable => $"overflow cannot occur{within}",
                Satisfiability.Satisfiable =>
                    $"overflow can occur{within}, by cycle {reach.Trace.Count}{(design.HasExternals ? ", if the externals can give any value" : "")}",
                _ => $"undecided whether overflow can occur{within}; it cannot in the first {Printable.Count(reach.Depth, "cycle")}",
            }
        );
    }
}
