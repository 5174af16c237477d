using GnpsVerify.Diagnostics;
using GnpsVerify.Harness;
using GnpsVerify.Miters;
using GnpsVerify.Miters.Rtl;
using GnpsVerify.Netlist;
using GnpsVerify.Results;
using GnpsVerify.Solving;

namespace GnpsVerify.Proof;

/// <summary>Proves the <see cref="ScheduleClaims"/> of the emitted RTL of a scheduled design.</summary>
internal sealed class ScheduleProof(RtlCircuit rtl, ImmutableArray<Probe> probes, Solver solver)
{
    public const string Method = "cycle by cycle";

    private readonly NormalForm _normal = new(rtl.Circuit);

    /// <summary>It never fails the RTL, since the state in which a claim is false may not be reachable.</summary>
    public async Task<Conclusion> ProveAsync(Budget budget)
    {
        try
        {
            return await ProveAsync(new ScheduleClaims(rtl, probes), budget);
        }
        catch (ObstacleException obstacle)
        {
            return Conclusion.Undecided(Method, obstacle.Message);
        }
    }

    private async Task<Conclusion> ProveAsync(ScheduleClaims claims, Budget budget)
    {
        var questions = Open(claims.OfSelectors)
            .Select(claim => (Claim: claim, IsOfRtl: false))
            .Concat(Open(claims.OfRtl).Select(claim => (Claim: claim, IsOfRtl: true)));
        foreach (var ((subject, differs), isOfRtl) in questions)
        {
            var answer =
                isOfRtl && await HoldsInNormalFormAsync(differs, budget)
                    ? Satisfiability.Unsatisfiable
                    : await StepSolver.CanBeSetAsync(rtl.Circuit, differs, solver, budget);
            if (answer == Satisfiability.Satisfiable)
                return Conclusion.Undecided(Method, $"{subject} differs in a state that may not be reachable");
            if (answer == Satisfiability.Unknown)
                return Conclusion.Undecided(Method, $"the solver ran out of time on {subject}");
        }
        if (await DivisionLemma.UnconfirmedAsync(claims.Divisions, solver, budget) is { } unconfirmed)
            return Conclusion.Undecided(Method, unconfirmed);

        var design = rtl.Design;
        var compared = $"{Printable.Count(design.Registers.Length, "register")} and {Printable.Count(design.Driven.Length, "output")}";
        var stalls = design.Stream is null ? "" : ", with any stalls,";
        return new Conclusion(
            Answer.Proved,
            Method,
            $"{compared} agree under reset, and{stalls} in each of a step's {Printable.Count(design.CyclesPerStep, "cycle")} from every state and input"
        );
    }

    private static IEnumerable<Claim> Open(List<Claim> claims) =>
        claims.Where(claim => !claim.Differs.Equals(Word.False)).DistinctBy(claim => claim.Differs);

    private async Task<bool> HoldsInNormalFormAsync(Word differs, Budget budget) =>
        await _normal.OfAsync(differs, budget, solver.Cancel) is { } rebuilt
        && (
            rebuilt.Equals(Word.False)
            || await StepSolver.CanBeSetAsync(_normal.Rebuilt, rebuilt, solver, budget.Share(0.5)) == Satisfiability.Unsatisfiable
        );
}
