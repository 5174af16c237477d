using GnpsVerify.Analysis;
using GnpsVerify.Backends;
using GnpsVerify.Diagnostics;
using GnpsVerify.Lowering;
using GnpsVerify.Reference;
using GnpsVerify.Results;
using GnpsVerify.Semantics;
using GnpsVerify.Solving;

namespace GnpsVerify.Proof;

/// <summary>Whether an overflow can occur, which is satisfiable if it can, and that in words.</summary>
internal sealed record OverflowAnswer(Satisfiability Answer, Finding Finding);

/// <summary>Tells whether a value can overflow in some run from reset. The <paramref name="runs"/> so far and ranges answer first, where they can.</summary>
internal sealed class OverflowProver(Design design, List<RunResult> runs, Solver solver)
{
    /// <summary>The <paramref name="scout"/> has run the model from reset.</summary>
    public async Task<OverflowAnswer> InRulesAsync(FixedInterpreter scout, Budget budget)
    {
        var within = design.Root.Expectations.Environment.IsEmpty ? "" : " within the environment";
        var can = $"overflow can occur{within}";
        var hasRiskyCondition = design.PropertyConditions.Any(MayOverflow);
        var cannot = hasRiskyCondition ? $"the rules cannot overflow{within}" : $"overflow cannot occur{within}";
        if (scout.FirstOverflow is { } seen)
            return new(Satisfiability.Satisfiable, Finding.At(Code.Overflow.At(seen.Span), $"{can}: {seen.Cause}"));
        if (runs.Select(run => run.Numbers?.Overflow).FirstOrDefault(overflow => overflow is not null) is { Finding: var simulated })
            return new(Satisfiability.Satisfiable, simulated with { Message = $"{can}; a run has {simulated.Message}" });
        if (Invariants.Of(design).RulesOutOverflow())
            return new(Satisfiability.Unsatisfiable, new Finding(cannot));

        var model = new ModelSystem(design, byReciprocal: true);
        var check = await KnownRanges.DecideAsync(model, design, model.Step.Overflows, solver, budget);
        var message = check.Answer switch
        {
            Satisfiability.Unsatisfiable => cannot,
            Satisfiability.Satisfiable =>
                $"{can}, by cycle {check.Steps.Count}{(design.HasExternals ? ", if the externals can give any value" : "")}",
            Satisfiability.Unknown =>
                $"undecided whether overflow can occur{within}{(check.Depth == 0 ? "" : $"; it cannot in the first {Printable.Count(check.Depth, "cycle")}")}",
        };
        return new(check.Answer, check.Answer == Satisfiability.Satisfiable ? Finding.At(Code.Overflow, message) : new Finding(message));
    }

    /// <summary>The same for what a property's own conditions compute. Null if nothing there can overflow.</summary>
    public async Task<OverflowAnswer?> InConditionsAsync(Property property, Budget budget)
    {
        var results = runs.SelectMany(run => run.Properties).Where(result => result.Id == property.Id);
        if (results.FirstOrDefault(result => result.Overflow is not null) is { } seen)
            return new(Satisfiability.Satisfiable, seen.Overflow!);
        foreach (var condition in property.Conditions.Where(MayOverflow))
        {
            var model = new ModelSystem(design);
            var check = await KnownRanges.DecideAsync(
                model,
                design,
                model.OverflowsOnOwnSteps(design, property, condition),
                solver,
                budget.Share(0.5)
            );
            var finding = check.Answer == Satisfiability.Unknown ? "was not shown to be free of overflow" : "can overflow";
            if (check.Answer != Satisfiability.Unsatisfiable)
                return new(check.Answer, Finding.Of(ConditionArithmetic.OverflowWarning(condition.Source, finding))!);
        }
        return null;
    }

    private bool MayOverflow(ScopedExpr condition) => Invariants.Of(design).MayOverflow(condition);
}
