using GnpsVerify.Diagnostics;
using GnpsVerify.Reference;
using GnpsVerify.Results;
using GnpsVerify.Semantics;
using GnpsVerify.Solving;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Proof;

/// <summary>Tells which rules can never fire, and whether overflow can occur. Runs and ranges answer first, where they can.</summary>
internal static class ModelRemarks
{
    // With more open rules than this, each has little time. Once that has been too little twice, the solvers are not asked further.
    private const int MostWorthAsking = 50,
        MostUndecided = 2;

    /// <summary><paramref name="runs"/> are those from reset that the proof has made already.</summary>
    public static async Task<(List<Finding> OfRules, OverflowAnswer Overflow)> FindAsync(
        Design design,
        List<RunResult> runs,
        Solver solver,
        Budget budget,
        Budget forOverflow
    )
    {
        var scout = Scout(design, solver);
        var overflow = new OverflowProver(design, runs, solver).InRulesAsync(scout, forOverflow);
        var missed = runs.Select(run => run.Coverage?.MissedFromReset?.Select(point => point.Id).ToHashSet())
            .OfType<HashSet<int>>()
            .ToList();
        var unfired = Point
            .AllOf(design)
            .Where(point => point.Rule is not null && !point.IsIn(StepRecord.Of(scout)) && missed.All(ids => ids.Contains(point.Id)))
            .ToList();
        var (remarks, goals) = (new List<Finding>(), new Lazy<Goals>(() => new Goals(design)));
        var (undecided, isHopeless) = (0, false);
        foreach (var (position, point) in unfired.Index())
        {
            var left = unfired.Count - position;
            var share = isHopeless ? new Budget(TimeSpan.Zero) : budget.Share(Math.Min(1, 2.0 / left));
            var answer = await StepCondition.CanHoldAsync(design, goals.Value.Of(point), solver, share);
            isHopeless |= answer == Satisfiability.Unknown && left > MostWorthAsking && ++undecided == MostUndecided;
            var finding = answer == Satisfiability.Unsatisfiable ? "can never fire" : "undecided whether it can fire";
            if (answer != Satisfiability.Satisfiable)
                remarks.Add(
                    Finding.At(point.Rule!.Source.Span, $"{finding}: {Printable.Shortened(point.Rule.Source.Text)}{point.Scope.Where}")
                );
        }

        return (remarks, await overflow);
    }

    private static FixedInterpreter Scout(Design design, Solver solver)
    {
        var generator = new RandomStimulus(design);
        var means = new SearchMeans(JumpTargets.Reachable, solver.Tools, TimeSpan.Zero);
        // Only the interpreter says where an overflow was.
        var scout = new FixedInterpreter(design);
        var explorer = new Explorer(scout, generator, generator.Generate(1, 3000, resets: true), seed: 1, means, solver.Cancel);
        explorer.Preview();
        RunAhead.FromReset(explorer);
        // To a proof an external's outputs are free, so holding them at any value gives a true witness.
        foreach (var level in new Func<Slot, Int128>[] { slot => slot.Range.Clamp(0), slot => slot.Range.Least, slot => slot.Range.Most })
        {
            foreach (var slot in design.ExternalOutputs)
                scout.State[slot.Index] = (long)level(slot);
            new RunAhead(scout, solver.Cancel).Explore(
                [.. design.Inputs.Select(input => (long)level(input))],
                Effort.Steps(design, share: 0.01)
            );
        }

        return scout;
    }
}
