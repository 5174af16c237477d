using GnpsVerify.Diagnostics;
using GnpsVerify.Harness;
using GnpsVerify.Miters;
using GnpsVerify.Miters.Rtl;
using GnpsVerify.Results;
using GnpsVerify.Solving;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Proof;

/// <summary>What the solvers found of all readings of the RTL. With a proof of given RTL come the <paramref name="Tours"/> that test it.</summary>
internal sealed record Solution(Conclusion Conclusion, List<BranchTour> Tours);

/// <summary>
/// Decides whether the RTL equals the model. A proof counts only if the simulators agree with it, and a counterexample only if one shows it.
/// Each of the <paramref name="attempts"/> has a miter for each reading, and a wider bound than the one before. The last that is settled counts.
/// </summary>
internal sealed class EquivalenceProver(RtlHarness harness, RtlReadings readings, List<List<Miter>> attempts, Witness witness)
{
    private const string Simulation = "simulation";
    private const string NoTimeForTour =
        "the circuit equals the model, but the time ran out in the search for inputs that hold its branches to the simulators";

    private const string EndedByAssertion = "the circuit equals the model, but an assertion ended the run that holds it to the simulators";

    // The first runs may have differed from the model already.
    private readonly RunResult? _differing = witness.Shown?.Mismatch is null ? null : witness.Shown;

    /// <summary>A jump is a run from reset only if it loads all the state there is.</summary>
    public static bool HaveOnlyTheModelsState(List<Miter> miters) =>
        miters.All(miter => miter is { SharesAllRegisters: true, HasHiddenState: false });

    /// <summary>The solvers' part. It runs no simulator, and so may go on beside other work.</summary>
    public async Task<Solution> SolveAsync(Solver solver, Budget budget)
    {
        if (_differing is not null && (readings.Obstacle is not null || _differing.Mismatch!.OtherSimulator?.Fails != false))
            return new Solution(Judge(_differing), []);
        if (readings.Obstacle is { } obstacle)
            return new Solution(Conclusion.Undecided("none", obstacle), []);
        if (harness is { IsOurs: true, Design.Streams.IsEmpty: false })
            return await SolveByPartsAsync(solver, budget);
        var best = await SolveAsync(attempts[0], solver, budget);
        foreach (var miters in attempts.Skip(1).TakeWhile(miters => best.Conclusion.Answer == Answer.Proved && !miters[0].IsOfSchedule))
        {
            var wider = await SolveAsync(miters, solver, budget.Share(0.9));
            if (wider.Conclusion.Answer == Answer.Undecided)
                break;
            best = wider;
        }
        return best;
    }

    /// <summary>The simulators' part.</summary>
    public async Task<Conclusion> ConcludeAsync(Solution solution)
    {
        var found = solution.Conclusion;
        if (_differing is not null)
            return found.Method == Simulation ? found : JudgeDisagreement(_differing, found);
        if (found.Answer != Answer.Proved)
            return found.Counterexample is null ? found : await ConfirmAsync(found);
        RequireNoError(witness.Broken);
        if (witness.Objecting is not null)
            return Conclusion.Undecided(found.Method, EndedByAssertion);

        var tour = new InputSequence([.. solution.Tours.SelectMany(one => one.Rows)]) { MayBeShortened = true };
        if (tour.Cycles > 0 && await witness.FirstObjectionAsync(tour) is { } objection)
        {
            RequireNoError(objection);
            witness.Shown = objection;
            if (objection.Mismatch is null)
                return Conclusion.Undecided(found.Method, EndedByAssertion);
            var judged = Judge(objection);
            return judged with { Detail = $"{judged.Detail}. Yosys's circuit does not, so Yosys reads the RTL in another way" };
        }
        var missed = solution.Tours.Select(one => one.Missed).DefaultIfEmpty().Max();
        var branches =
            harness.IsOurs ? ""
            : missed == 0 ? ", also on each branch of the circuit"
            : $", also on each branch of the circuit but {missed:N0} that no short run from reset was found to take";
        return found with { Detail = $"{found.Detail}; a run on {witness.Names} agrees{branches}" };
    }

    private static void RequireNoError(RunResult? run)
    {
        if (run?.Error is { } error)
            throw error.Kind == ErrorKind.Tool
                ? new ToolException($"simulating on {run.Simulator}: {error.Findings[0].Message}")
                : new InputException(Code.BadRtl, $"cannot simulate on {run.Simulator}: {error.Message}");
    }

    // Only the whole has runs from reset, and so a counterexample.
    private async Task<Solution> SolveByPartsAsync(Solver solver, Budget budget)
    {
        var byParts = new Solution(await new ProofByParts(harness, solver).ProveAsync(budget), []);
        if (byParts.Conclusion.Answer == Answer.Proved || budget.IsSpent)
            return byParts;
        var whole = await SolveAsync(attempts[0], solver, budget);
        return whole.Conclusion.Answer == Answer.Undecided ? byParts : whole;
    }

    private async Task<Solution> SolveAsync(List<Miter> miters, Solver solver, Budget budget)
    {
        var proofs = new List<Conclusion>();
        foreach (var miter in miters)
        {
            proofs.Add(await new Equivalence(miter, solver).ProveAsync(budget));
            if (proofs[^1].Answer != Answer.Proved)
                return new Solution(proofs[^1], []);
        }

        // Of two readings, the weaker claim is the one that holds for both.
        var proof = proofs.Find(one => one.Method != Equivalence.ByRegister) ?? proofs[0];
        // The RTL's own assertions may rightly refuse a state that was made up.
        var mayJump =
            proof.Method == Equivalence.ByRegister && HaveOnlyTheModelsState(miters) && harness.JumpObstacle is null && !readings.HasChecks;
        var tours = new List<BranchTour>();
        foreach (var miter in harness.IsOurs || _differing is not null ? [] : miters)
        {
            if (await new BranchTourPlanner(miter, solver).PlanAsync(mayJump, budget) is not { } tour)
                return new Solution(Conclusion.Undecided(proof.Method, NoTimeForTour), []);
            tours.Add(tour);
        }
        return new Solution(proof, tours);
    }

    /// <summary>A difference fails the RTL, unless only one simulator shows it, or it follows a state that was made up.</summary>
    private Conclusion Judge(RunResult run)
    {
        var mismatch = run.Mismatch!;
        var disputed = mismatch is { OtherSimulator: { Fails: false } other, IsUnknown: false } ? $" but not on {other.Name}" : "";
        var madeUp = mismatch.Origin == Origin.Forced ? ", after a jump to a state that may not be reachable" : "";
        var detail =
            $"'{mismatch.Signal}' differs on {run.Simulator}{disputed}{madeUp}{(readings.Obstacle is null ? "" : $", and {readings.Obstacle}")}";
        return new Conclusion(disputed + madeUp == "" ? Answer.Fails : Answer.Undecided, Simulation, detail);
    }

    // Where one simulator fails and the other does not, the circuit is the third witness.
    private Conclusion JudgeDisagreement(RunResult differing, Conclusion solved)
    {
        var simulated = Judge(differing);
        return solved.Answer switch
        {
            Answer.Fails => simulated with { Answer = Answer.Fails, Detail = $"{simulated.Detail}, and Yosys's circuit differs too" },
            Answer.Proved => Conclusion.Undecided(
                Simulation,
                $"{simulated.Detail}, while Yosys's circuit equals the model. The fault may be {differing.Simulator}'s"
            ),
            Answer.Undecided => simulated,
        };
    }

    // The testbench begins with a reset of its own. The run's is needed too where state that has no reset takes in its inputs.
    private InputSequence[] TracesOf(InputSequence run) =>
        !harness.Design.HasReset ? [new InputSequence([.. run.Rows.Skip(1).DefaultIfEmpty(run.Rows.First() with { Reset = false })])]
        : run.Cycles > 1 ? [new InputSequence([.. run.Rows.Skip(1)]), run]
        : [run];

    // With the real externals if that shows it, else with their outputs held at the solver's values, else on the netlist.
    private async Task<Conclusion> ConfirmAsync(Conclusion found)
    {
        static bool Differs(RunResult run) => run.Mismatch is not null;

        var whole = found.Counterexample!;
        var traces = found.OtherWays.Prepend(whole).SelectMany(TracesOf).ToList();
        foreach (var held in new[] { ImmutableDictionary<int, long>.Empty, whole.ForcedPins }.DistinctBy(held => held.Count))
        {
            foreach (var trace in traces)
            {
                if (await witness.ReplayAsync(trace with { ForcedPins = held }, "equivalence", Differs) is not null)
                    return found;
            }
        }
        var unforced = traces[0] with { ForcedPins = ImmutableDictionary<int, long>.Empty };
        if (await witness.ReplayAsync(unforced, "equivalence", Differs, netlist: "ice40") is not null)
            return found with { Detail = $"{found.Detail}, though only once the RTL is synthesized" };
        var suspects = attempts[0][0].Timing.WhyNotReplayed
            ?? (
                found.Undefined.Count == 0
                    ? "Synthesis may read the RTL in another way than simulators do"
                    : $"It may rest on what Verilog leaves undefined: {Printable.List(found.Undefined, 3)}"
            );
        return Conclusion.Undecided(found.Method, $"the solver found that {found.Detail}, but {witness.NotShown}. {suspects}");
    }
}
