using GnpsVerify.Diagnostics;
using GnpsVerify.Miters;
using GnpsVerify.Netlist;
using GnpsVerify.Results;
using GnpsVerify.Semantics;
using GnpsVerify.Solving;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Proof;

/// <summary>An answer of the solvers. A <paramref name="Counterexample"/> starts with a cycle of reset, and has yet to be replayed.</summary>
internal sealed record Conclusion(Answer Answer, string Method, string Detail, int? Depth = null, InputSequence? Counterexample = null)
{
    /// <summary>The undefined values on which the counterexample may rest.</summary>
    public IReadOnlyList<string> Undefined { get; init; } = [];

    /// <summary>Further ways to play the <see cref="Counterexample"/>, where no testbench can play it exactly.</summary>
    public ImmutableArray<InputSequence> OtherWays { get; init; } = [];

    public static Conclusion Undecided(string method, string detail, int depth = 0) => new(Answer.Undecided, method, detail, depth);
}

/// <summary>
/// Proves RTL equal to the model: register by register from any state and, where that does not hold, in every run from
/// reset. Only a run from reset can be a counterexample.
/// </summary>
internal sealed class Equivalence(Miter miter, Solver solver)
{
    public const string ByRegister = "register by register";
    private const string AtPorts = "at the ports";
    private const double SecondsForShortRuns = 5;
    private const double SecondsForCorrespondence = 20;

    private readonly Design _design = miter.Design;
    private readonly Circuit _circuit = miter.Circuit;

    public async Task<Conclusion> ProveAsync(Budget budget)
    {
        if (miter.IsOfSchedule)
            return await new ScheduleProof(miter.Rtl, miter.Probes, solver).ProveAsync(budget);
        var conclusion = miter.SharesAllRegisters
            ? await ByRegisterAsync(budget)
            : await FromResetAsync("the registers do not correspond", budget);
        return
            conclusion.Answer == Answer.Proved && await DivisionLemma.UnconfirmedAsync(miter.Divisions, solver, budget) is { } unconfirmed
            ? Conclusion.Undecided(conclusion.Method, unconfirmed)
            : conclusion;
    }

    private static string Within(Word environment) => environment.Equals(Word.True) ? "" : " within the environment";

    private async Task<Conclusion> ByRegisterAsync(Budget budget)
    {
        var (running, resetting) = (miter.Cycle(Word.False), miter.Cycle(Word.True));
        var environment = running.Model.InEnvironment;
        // Claims that came out as the same node are one question, and one whose two sides are the same node is none.
        var questions = running
            .Next.Concat(running.Shown)
            .Select(claim => claim with { Differs = _circuit.And(claim.Differs, environment) })
            .Concat([.. resetting.Next, .. resetting.Shown])
            .DistinctBy(claim => claim.Differs)
            .Where(claim => !claim.Differs.Equals(Word.False))
            .ToList();
        string? undecided = null;
        var sweeper = new Sweeper(_circuit, miter.NodesOfRtl, solver);
        foreach (var (position, (subject, differs)) in questions.Index())
        {
            var share = budget.Share(position == questions.Count - 1 ? 1 : 0.6);
            var answer = await StepSolver.CanBeSetAsync(_circuit, await sweeper.SweepAsync(differs, share.Share(0.4)), solver, share);
            if (answer == Satisfiability.Satisfiable)
                return await FromResetAsync($"{subject} differs in a state that may not be reachable", budget);
            undecided ??= answer == Satisfiability.Unknown ? subject : null;
        }
        if (undecided is not null)
            return Conclusion.Undecided(ByRegister, $"the solver ran out of time on {undecided}");
        var compared = $"{Printable.Count(_design.Registers.Length, "register")} and {Printable.Count(miter.Driven.Count, "output")}";

        return new(
            Answer.Proved,
            ByRegister,
            $"{compared} agree under reset, and in one step from every state and input{Within(environment)}"
        );
    }

    private async Task<Conclusion> FromResetAsync(string reason, Budget budget)
    {
        var runs = new MiterRuns(miter);
        Word[] watched = [.. runs.Watched, .. _design.ExternalOutputs.Select(slot => miter.Free[slot.Index])];
        var check = await DecideAsync(runs, watched, budget.Share(runs.IsStuck.Equals(Word.False) ? 1 : 0.8));
        if (
            check.Answer == Satisfiability.Unsatisfiable
            && !runs.IsStuck.Equals(Word.False)
            && await new ModelChecker(runs.System, runs.IsStuck, watched, solver).ThoroughlyAsync(budget)
                is { Answer: not Satisfiability.Unsatisfiable } stuck
        )
            check = stuck;
        var method = $"{AtPorts}{(check.Method == "" ? "" : $", by {check.Method}")}";
        if (check.Answer == Satisfiability.Unsatisfiable)
            return new(Answer.Proved, method, $"{miter.Timing.Statement}{Within(runs.Cycle.Model.InEnvironment)}");
        if (check.Answer == Satisfiability.Unknown)
        {
            var cycles = Math.Max(0, check.Depth - (_design.ResetCycles ?? 1));
            return Conclusion.Undecided(
                AtPorts,
                $"{reason}, and within the time limit the two were shown to agree only for the first {Printable.Count(cycles, "cycle")} from reset",
                cycles
            );
        }

        var lastAnswers = Miter.Stored(_design.ExternalOutputs, check.Steps[^1].Skip(runs.Watched.Length));
        var pins = _design.ExternalOutputs.Select(pin => pin.Index).Zip(lastAnswers).ToDictionary();
        var ways = runs.WaysToPlay(check.Steps).ConvertAll(rows => new InputSequence(rows) { ForcedPins = pins });
        return new(Answer.Fails, method, "the two differ in a run from reset", Counterexample: ways[0])
        {
            OtherWays = [.. ways.Skip(1)],
            Undefined = [.. _circuit.UndefinedIn(runs.System.Cone(runs.Differs))],
        };
    }

    // What corresponds between the two sides is sought only if a short induction does not do without it.
    private async Task<ModelCheck> DecideAsync(MiterRuns runs, Word[] watched, Budget budget)
    {
        var checker = new ModelChecker(runs.System, runs.Differs, watched, solver);
        if (await checker.QuicklyAsync(budget.Share(0.25, SecondsForShortRuns)) is { Answer: not Satisfiability.Unknown } quick)
            return quick;
        Budget Share() => budget.Share(0.5, SecondsForCorrespondence);
        var invariant = await new Correspondence(runs.System, runs.Differs, solver).FindAsync(new RandomInputs(miter).Draw, Share());
        if (invariant is not null && await checker.InductionWithAsync(invariant, Share()) is { Answer: not Satisfiability.Unknown } helped)
            return helped;
        return await checker.ThoroughlyAsync(budget);
    }
}
