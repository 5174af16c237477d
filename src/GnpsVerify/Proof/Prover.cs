using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Harness;
using GnpsVerify.Miters;
using GnpsVerify.Miters.Rtl;
using GnpsVerify.Results;
using GnpsVerify.Runs;
using GnpsVerify.Semantics;
using GnpsVerify.Solving;
using GnpsVerify.Timings;
using GnpsVerify.Tools;
using GnpsVerify.Tools.Simulators;

namespace GnpsVerify.Proof;

/// <summary>The <c>prove</c> command: equivalence, the properties, and then remarks on the model, within one budget of time.</summary>
internal sealed class Prover(Design design, ISimulator simulator, RunRequest request, CancellationToken cancel)
{
    public const string Name = "z3";

    private static readonly TimeSpan DefaultTime = TimeSpan.FromSeconds(60);
    private static readonly TimeSpan ReadingTime = TimeSpan.FromSeconds(30);

    // Unless a time was asked for, what only informs gets no more than this.
    private const double SecondsForRemarks = 5;

    private readonly Toolbox _tools = request.Services.Tools;
    private readonly Solver _solver = new(request.Services.Tools, cancel);
    private readonly TimeSpan _time = request.Services.Timeout ?? DefaultTime;

    private Timing Timing => field ??= Timing.Of(design, request.Rtl);

    /// <summary>The option, if any, by which the verdict depends on whether a value can overflow.</summary>
    private string? OverflowGate =>
        request.Gates.FailOnOverflow ? "--fail-on-overflow"
        : request.Load.Policy.Denied.Contains(Code.Overflow.Name()) ? "--deny overflow"
        : null;

    public static Task<RunResult> ProveAsync(Design design, ISimulator simulator, RunRequest request, CancellationToken cancel) =>
        Run.MakeAsync(design, Name, request, own => new Prover(design, simulator, own, cancel).RunAsync(), cancel);

    private static List<Miter> MitersOf(RtlHarness harness, RtlReadings readings, Timing timing) =>
        [.. readings.Circuits.Select(rtl => new Miter(harness, rtl, timing.ForMiter))];

    private async Task<RunResult> RunAsync()
    {
        var version = await _tools.BannerAsync(Tool.Z3, cancel);
        var harness = await Deadline.WithinAsync(_time + ReadingTime, PrepareAsync, cancel);
        return await ProveAsync(harness) with { SimulatorVersion = Toolbox.VersionNumber(version) };
    }

    // A register that was guessed wrongly shows in the first runs or in a counterexample, and the proof then starts again without it.
    private async Task<RunResult> ProveAsync(RtlHarness harness)
    {
        var narrowed = request.NarrowedTo(harness);
        var witness = new Witness(design, narrowed, _time, cancel);
        var (readings, miters) = await ReadAndSimulateAsync(harness, witness);
        if (harness.Without(witness.WrongGuesses) is var afterRuns && !ReferenceEquals(afterRuns, harness))
            return await ProveAsync(afterRuns);

        var attempts = Timing
            .ToProve(witness.Runs)
            .Select(bounded => bounded == Timing ? miters : MitersOf(harness, readings, bounded))
            .ToList();
        var budget = new Budget(_time);
        var (equivalence, properties) = await DecideAsync(new EquivalenceProver(harness, readings, attempts, witness), witness, budget);
        if (
            equivalence.Answer == Answer.Undecided
            && harness.Without(witness.WrongGuesses) is var afterReplay
            && !ReferenceEquals(afterReplay, harness)
        )
            return await ProveAsync(afterReplay);

        List<Finding> remarks = [.. readings.Remarks.Distinct().Select(remark => new Finding(remark)), .. witness.Remarks];
        // Our own RTL is compared at all times.
        var doubts =
            equivalence.Answer == Answer.Proved && !harness.IsOurs
                ? await new ComparisonProver(design, [.. witness.Runs], _solver).DoubtsAsync(budget)
                : [];
        var overflows = new List<OverflowAnswer>();
        if (equivalence.Answer != Answer.Fails)
        {
            overflows.AddRange(await MarkOverflowsAsync(properties, witness, OverflowGate is null ? ForRemarks(budget) : budget));
            var forRemarks = ForRemarks(budget);
            var forOverflow = OverflowGate is null ? forRemarks : budget;
            var (ofRules, overflow) = await ModelRemarks.FindAsync(design, [.. witness.Runs], _solver, forRemarks, forOverflow);
            remarks.AddRange([.. ofRules, overflow.Finding]);
            overflows.Add(overflow);
        }

        var byAnswer = overflows.ToLookup(overflow => overflow.Answer, overflow => overflow.Finding);
        if (OverflowGate is not null && byAnswer.Contains(Satisfiability.Unknown))
            doubts.Add($"an overflow was neither found nor ruled out. Give a longer --timeout, or leave out {OverflowGate}.");
        return new RunResult
        {
            Model = design.Path,
            Simulator = Name,
            Rtl = harness.CheckedWith(),
            Doubts = doubts,
            Failures =
            [
                .. witness.Runs.SelectMany(run => run.Failures).Take(1),
                .. request.Gates.FailOnOverflow ? byAnswer[Satisfiability.Satisfiable] : [],
            ],
            Proof = new ProofResult(equivalence.Answer, equivalence.Method, equivalence.Detail, equivalence.Depth, remarks)
            {
                Numbers = request.Outputs.NumbersWithin is not null ? ProvedRanges.Of(design) : null,
            },
            Properties = properties,
            Signals = harness.Signals,
            LostSamples = witness.Runs.FirstOrDefault()?.LostSamples ?? [],
            Stream = witness.Runs.FirstOrDefault()?.Stream,
            Cycles = witness.Shown?.Cycles ?? 0,
            Mismatch = witness.Shown?.Mismatch,
            Assertion = witness.Objecting?.Assertion,
            Log = witness.Shown?.Log,
            Vcd = (witness.Shown ?? witness.Runs.FirstOrDefault())?.Vcd,
            VcdIsOfReplay = witness.Shown?.VcdIsOfReplay,
            Replay = witness.Shown?.Replay,
            Waveform = witness.Shown?.Waveform,
            OtherViews = witness.Shown?.OtherViews ?? [],
            Repeat = narrowed.CommandLine(RunFlags.OfProve, "prove", Paths.AsArgument(design.Path), "--sim", simulator.Name),
        };
    }

    private Budget ForRemarks(Budget budget) => request.Services.Timeout is null ? budget.Share(1, SecondsForRemarks) : budget;

    // An equivalence that takes long goes on beside the properties, so that it gets whatever time they leave.
    private async Task<(Conclusion, List<PropertyResult>)> DecideAsync(EquivalenceProver prover, Witness witness, Budget budget)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        var solving = prover.SolveAsync(new Solver(_tools, stop.Token), budget);
        try
        {
            using var headStart = Deadline.After(budget.Left / 2, cancel);
            await ((Task)solving).WaitAsync(headStart.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            var early = solving.IsCompleted ? await prover.ConcludeAsync(await solving) : null;
            var properties = await SettleAllAsync(witness, budget);
            return (early ?? await prover.ConcludeAsync(await solving), properties);
        }
        finally
        {
            await stop.CancelAsync();
            await ((Task)solving).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task<List<PropertyResult>> SettleAllAsync(Witness witness, Budget budget)
    {
        var (declared, results) = (design.Properties, new List<PropertyResult>());
        foreach (var (position, property) in declared.Index())
            results.Add(await SettleAsync(property, witness, budget.Share(1.0 / (declared.Length - position))));

        // What was settled quickly leaves its share to what is still open.
        var open = Enumerable.Range(0, declared.Length).Where(position => results[position].Verdict == PropertyVerdict.Undecided).ToList();
        foreach (var (done, position) in open.Index().TakeWhile(_ => budget.Left > _time / 10))
            results[position] = await SettleAsync(declared[position], witness, budget.Share(1.0 / (open.Count - done)));

        var forRemarks = ForRemarks(budget);
        foreach (var (position, property) in declared.Index())
            results[position] = await new PropertyProver(design, property, _solver, witness).WithVacuityAsync(
                results[position],
                forRemarks.Share(Math.Min(1, 2.0 / (declared.Length - position)))
            );
        return results;
    }

    // Gives each result the overflow in its conditions, if there may be one, and returns those.
    private async Task<List<OverflowAnswer>> MarkOverflowsAsync(List<PropertyResult> results, Witness witness, Budget budget)
    {
        var (prover, found) = (new OverflowProver(design, [.. witness.Runs], _solver), new List<OverflowAnswer>());
        foreach (var (position, property) in design.Properties.Index())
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
        var harness = await Simulation.PrepareAsync(design, request, timed);
        harness = ImportProbes.RemoveFrom(harness);
        harness.RequireSomethingToCompare();
        return harness;
    }

    private async Task<(RtlReadings Readings, List<Miter> Miters)> ReadAsync(RtlHarness harness)
    {
        var readings = await Deadline.WithinAsync(_time + ReadingTime, timed => new RtlReader(harness, _tools, timed).ReadAsync(), cancel);
        return (readings, MitersOf(harness, readings, Timing));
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

        var mayJump = readings.Obstacle is null && EquivalenceProver.HaveOnlyTheModelsState(miters);
        // A loop can keep a simulator busy for ever.
        await witness.SimulateAsync(Simulators(harness), mayJump, patience: readings.Obstacle is null ? null : ReadingTime);
        return (readings, miters);
    }

    // Simulators differ on races, sensitivity lists and x, which RTL that we did not write may have.
    private IEnumerable<ISimulator> Simulators(RtlHarness harness) =>
        harness.IsOurs ? [simulator] : SimulatorCatalog.Installed(_tools).Prepend(simulator).Distinct();
}
