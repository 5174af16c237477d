using GnpsVerify.Checking;
using GnpsVerify.Checking.Results;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Harness;
using GnpsVerify.Proof.Rtl;
using GnpsVerify.Semantics;
using GnpsVerify.Solving;
using GnpsVerify.Tools;
using GnpsVerify.Tools.Simulators;

namespace GnpsVerify.Proof;

/// <summary>The <c>prove</c> command. A proof counts only if the simulators agree with it, and a counterexample only if one shows it.</summary>
internal sealed class Prover(Design design, ISimulator simulator, VerifyOptions options, CancellationToken cancel)
{
    private const string OpenOverflow =
        "an overflow was neither found nor ruled out. Give a longer --timeout, or leave out --fail-on-overflow.";

    private static readonly TimeSpan DefaultTime = TimeSpan.FromSeconds(60);
    private static readonly TimeSpan ReadingTime = TimeSpan.FromSeconds(30);

    private readonly Solver _solver = new(options.Tools, cancel);
    private readonly TimeSpan _time = options.Timeout ?? DefaultTime;

    public Task<RunResult> ProveAsync() => RunResult.GuardAsync(design.Path, "z3", options.Seed, RunAsync);

    private static Verdict VerdictOf(Conclusion equivalence, List<PropertyResult> properties, bool hasDoubt)
    {
        if (equivalence.Answer == Answer.Fails || properties.Any(property => property.Verdict == PropertyVerdict.Fail))
            return Verdict.Fail;
        var isOpen = equivalence.Answer == Answer.Undecided || properties.Any(property => property.Verdict == PropertyVerdict.Undecided);
        return isOpen || hasDoubt ? Verdict.Undecided : Verdict.Pass;
    }

    private async Task<RunResult> RunAsync()
    {
        var version = await options.Tools.BannerAsync(Tool.Z3, cancel);
        var harness = await Deadline.WithinAsync(_time + ReadingTime, PrepareAsync, cancel);
        var witness = new Witness(design, options.NarrowedTo(harness), cancel);
        var (readings, miters) = await ReadAndSimulateAsync(harness, witness);

        var (budget, declared) = (new Budget(_time), design.Root.Expectations.Properties);
        var equivalence = await DecideAsync(readings, miters, witness, budget.Share(declared.IsEmpty ? 1 : 0.7));
        var properties = await SettleAllAsync(witness, budget);

        List<Finding> remarks = [.. readings.Remarks.Distinct().Select(remark => new Finding(remark)), .. witness.Remarks];
        var overflows = new List<OverflowAnswer>();
        if (equivalence.Answer != Answer.Fails)
        {
            overflows.AddRange(await MarkOverflowsAsync(properties, witness, budget));
            var (ofRules, overflow) = await ModelRemarks.FindAsync(design, [.. witness.Runs], _solver, budget);
            remarks.AddRange([.. ofRules, overflow.Finding]);
            overflows.Add(overflow);
        }

        var counted = overflows.Where(_ => options.FailOnOverflow).ToLookup(overflow => overflow.Answer, overflow => overflow.Finding);
        var doubt = design.Root.Expectations.Unread ?? (counted.Contains(Satisfiability.Unknown) ? OpenOverflow : null);

        var verdict = counted.Contains(Satisfiability.Satisfiable)
            ? Verdict.Fail
            : VerdictOf(equivalence, properties, hasDoubt: doubt is not null);
        return new RunResult
        {
            Model = design.Path,
            Simulator = "z3",
            SimulatorVersion = Toolbox.VersionNumber(version),
            Seed = options.Seed,
            Constants = options.Load.ConstantsIfAny,
            Rtl = harness.CheckedWith(),
            Verdict = verdict,
            Inconclusive = verdict == Verdict.Undecided ? doubt : null,
            Failures = [.. counted[Satisfiability.Satisfiable]],
            Proof = new ProofResult(equivalence.Answer, equivalence.Method, equivalence.Detail, equivalence.Depth, remarks)
            {
                Numbers = options.Numbers ? ProvedRanges.Of(design) : null,
            },
            Properties = properties,
            Signals = harness.Signals,
            Cycles = witness.Shown?.Cycles ?? 0,
            Mismatch = witness.Shown?.Mismatch,
            Vcd = witness.Shown?.Vcd,
            Replay = witness.Shown?.Replay,
            Waveform = witness.Shown?.Waveform,
            // The library can give options of the stimulus, which the command does not take.
            Repeat = (options.NarrowedTo(harness) with { AskedCycles = null, Seed = 1, Jumps = true, Input = null }).CommandLine(
                "prove",
                Paths.AsArgument(design.Path),
                "--sim",
                simulator.Name
            ),
            Design = design,
        };
    }

    private async Task<List<PropertyResult>> SettleAllAsync(Witness witness, Budget budget)
    {
        var (declared, results) = (design.Root.Expectations.Properties, new List<PropertyResult>());
        foreach (var (position, property) in declared.Index())
            results.Add(await SettleAsync(property, witness, budget.Share(1.0 / (declared.Length - position))));

        // What was settled quickly leaves its share to what is still open.
        var open = Enumerable.Range(0, declared.Length).Where(position => results[position].Verdict == PropertyVerdict.Undecided).ToList();
        foreach (var (done, position) in open.Index().TakeWhile(_ => budget.Left > _time / 10))
            results[position] = await SettleAsync(declared[position], witness, budget.Share(1.0 / (open.Count - done)));
        return results;
    }

    // Gives each result the overflow in its conditions, if there may be one, and returns those.
    private async Task<List<OverflowAnswer>> MarkOverflowsAsync(List<PropertyResult> results, Witness witness, Budget budget)
    {
        var (prover, found) = (new OverflowProver(design, [.. witness.Runs], _solver), new List<OverflowAnswer>());
        foreach (var (position, property) in design.Root.Expectations.Properties.Index())
        {
            if (await prover.InConditionsAsync(property, budget) is not { } overflow)
                continue;
            results[position] = results[position] with { Overflow = overflow.Finding };
            found.Add(overflow);
        }
        return found;
    }

    private Task<PropertyResult> SettleAsync(Property property, Witness witness, Budget budget) =>
        new PropertyProver(design, property, _solver, witness).SettleAsync(budget);

    private async Task<RtlHarness> PrepareAsync(CancellationToken timed)
    {
        var harness = await RtlHarness.PrepareAsync(design, options.Rtl, options.Tools, options.Warn, timed);
        harness.RequireSomethingToCompare();
        return harness;
    }

    private async Task<(RtlReadings Readings, List<Miter> Miters)> ReadAsync(RtlHarness harness)
    {
        var readings = await Deadline.WithinAsync(
            _time + ReadingTime,
            timed => new RtlReader(harness, options.Tools, timed).ReadAsync(),
            cancel
        );
        return (readings, [.. readings.Circuits.Select(rtl => new Miter(harness, rtl))]);
    }

    // How our own RTL may be run is known beforehand, so it runs while Yosys reads it.
    private async Task<(RtlReadings, List<Miter>)> ReadAndSimulateAsync(RtlHarness harness, Witness witness)
    {
        var reading = Task.Run(() => ReadAsync(harness), cancel);
        if (harness.IsOurs)
        {
            await Task.WhenAll(reading, witness.SimulateAsync(Simulators(harness), mayJump: true, patience: null));
            return await reading;
        }
        var (readings, miters) = await reading;

        // A jump is a run from reset only if it loads all the state there is. A loop can keep a simulator busy for ever.
        var mayJump = readings.Obstacle is null && miters.All(miter => miter is { SharesAllRegisters: true, HasHiddenState: false });
        await witness.SimulateAsync(Simulators(harness), mayJump, patience: readings.Obstacle is null ? null : ReadingTime);
        return (readings, miters);
    }

    // Simulators differ on races, sensitivity lists and x, which RTL that we did not write may have.
    private IEnumerable<ISimulator> Simulators(RtlHarness harness) =>
        SimulatorCatalog
            .All.Where(other => !harness.IsOurs && options.Tools.Find(other.MainTool) is not null)
            .Prepend(simulator)
            .Distinct();

    private async Task<Conclusion> DecideAsync(RtlReadings readings, List<Miter> miters, Witness witness, Budget budget)
    {
        if (witness.Shown?.Mismatch is { } mismatch)
            return new(
                Answer.Fails,
                "simulation",
                $"'{mismatch.Signal}' differs on {witness.Shown.Simulator}{(readings.Obstacle is null ? "" : $", and {readings.Obstacle}")}"
            );
        if (readings.Obstacle is { } obstacle)
            return Conclusion.Undecided("none", obstacle);
        var proofs = new List<Conclusion>();
        foreach (var miter in miters)
        {
            var conclusion = await new Equivalence(miter, _solver).ProveAsync(budget.Share(proofs.Count == miters.Count - 1 ? 1 : 0.6));
            if (conclusion.Answer != Answer.Proved)
                return conclusion.Counterexample is null ? conclusion : await ConfirmAsync(conclusion, witness);
            proofs.Add(conclusion);
        }
        if (witness.Broken is { Error: { } error } broken)
            throw error.Kind == ErrorKind.Tool
                ? new ToolException($"simulating on {broken.Simulator}: {error.Findings[0].Message}")
                : new InputException(null, $"cannot simulate on {broken.Simulator}: {error.Message}");
        // Of two readings, the weaker claim is the one that holds for both.
        var proof = proofs.Find(one => one.Method != Equivalence.ByRegister) ?? proofs[0];
        return proof with { Detail = $"{proof.Detail}; a run on {witness.Names} agrees" };
    }

    // With the real externals if that shows it, else with their outputs held at the solver's values, else on the netlist.
    private async Task<Conclusion> ConfirmAsync(Conclusion found, Witness witness)
    {
        var counterexample = found.Counterexample!;
        foreach (var held in new[] { ImmutableDictionary<int, long>.Empty, counterexample.Held }.DistinctBy(held => held.Count))
        {
            if (await witness.ReplayAsync(counterexample with { Held = held }, "equivalence", run => run.Mismatch is not null) is not null)
                return found;
        }
        var onChip = counterexample with { Held = ImmutableDictionary<int, long>.Empty };
        if (await witness.ReplayAsync(onChip, "equivalence", run => run.Mismatch is not null, netlist: "ice40") is not null)
            return found with { Detail = $"{found.Detail}, though only once the RTL is synthesized" };
        var suspects =
            design.CyclesPerStep > 1 ? "It may need certain inputs or a reset in mid-step, which a replay does not repeat"
            : found.Undefined.Count == 0 ? "Synthesis may read the RTL in another way than simulators do"
            : $"It may rest on what Verilog leaves undefined: {Printable.List(found.Undefined, 3)}";
        return Conclusion.Undecided(found.Method, $"the solver found that {found.Detail}, but {witness.NotShown}. {suspects}");
    }
}
