using GnpsVerify.Backends.Verilog;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Loading;
using GnpsVerify.Proof;
using GnpsVerify.Reports;
using GnpsVerify.Results;
using GnpsVerify.Runs;
using GnpsVerify.Semantics;
using GnpsVerify.Tools.Simulators;

namespace GnpsVerify.Lab;

internal enum Fate
{
    Caught,

    /// <summary>It passed the default run, and is proved to behave as the model does.</summary>
    Equivalent,

    /// <summary>It passed the default run, and only the proof showed it wrong.</summary>
    CaughtByProof,

    /// <summary>The simulator never finishes, as when a loop counts the wrong way. The run is an error, and not counted as caught.</summary>
    Hangs,

    /// <summary>The run showed it wrong, and the solvers alone called it proved.</summary>
    FalselyProved,
    Unsettled,
}

/// <summary>Tests the harness itself: a default run must catch small changes to the RTL of every example.</summary>
internal static class MutationTester
{
    private const double Target = 0.98;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    private static IEnumerable<Design> Examples => Repository.Examples.Select(path => DesignLoader.Load(path, Purpose.Hardware));

    /// <summary>Those of the modules that have no schedule.</summary>
    public static IEnumerable<(Design Design, Mutant Mutant)> Plain() =>
        from design in Examples
        from module in design.ModulesWithRtl.Zip(VerilogEmitter.Emit(design))
        where design.ScheduledAs(module.First) is null
        from mutant in Mutants.Of(module.Second)
        select (design, mutant);

    /// <summary>Those of the scheduled examples, or else of the models that are named.</summary>
    public static IEnumerable<(Design Design, Mutant Mutant)> Scheduled(params string[] models) =>
        from design in models.Length == 0 ? Examples : models.Select(path => DesignLoader.Load(path, Purpose.Hardware))
        where design.IsScheduled
        from mutant in Mutants.OfSchedule(VerilogEmitter.Emit(design).Single())
        select (design, mutant);

    /// <summary>Takes one mutant in <paramref name="every"/>.</summary>
    public static async Task<bool> RunAsync(
        IEnumerable<(Design Design, Mutant Mutant)> all,
        int every,
        bool studiesStrategies,
        TextWriter output
    )
    {
        var mutants = all.Where((_, index) => index % every == 0).ToList();
        var fates = new (Fate Fate, string Detail, bool ByRandomInputs)[mutants.Count];
        await Parallel.ForAsync(0, mutants.Count, async (index, _) =>
            fates[index] = await TryAsync(mutants[index].Design, mutants[index].Mutant)
        );
        foreach (
            var ((design, mutant), (fate, detail, _)) in mutants
                .Zip(fates)
                .Where(pair => pair.Second.Fate != Fate.Caught)
                .OrderBy(pair => pair.Second.Fate)
        )
            await output.WriteLineAsync($"{fate, -13} {design.Root.Name}: {mutant}{detail}");
        int Count(Fate fate) => fates.Count(entry => entry.Fate == fate);
        var rate = (double)Count(Fate.Caught) / (mutants.Count - Count(Fate.Equivalent));
        await output.WriteLineAsync(
            $"{mutants.Count} mutants: {Count(Fate.Equivalent)} proved equivalent, {Count(Fate.Caught)} caught by a default run ({rate:P1} of the rest), "
                + $"{Count(Fate.CaughtByProof)} caught only by the proof, {Count(Fate.Hangs)} hang the simulator, {Count(Fate.Unsettled)} unsettled, {Count(Fate.FalselyProved)} falsely proved"
        );
        var caughtLate = mutants.Where((_, index) => fates[index] is { Fate: Fate.Caught, ByRandomInputs: false }).ToList();
        if (studiesStrategies)
            await StrategyStudy.RunAsync([.. mutants.Select(mutant => mutant.Design).Distinct()], caughtLate, output);
        // What is unsettled counts as missed.
        return rate >= Target && Count(Fate.FalselyProved) == 0;
    }

    /// <summary>Without a <paramref name="timeToProve"/>, a proof has its usual time.</summary>
    public static async Task<(Fate Fate, string Detail, bool ByRandomInputs)> TryAsync(
        Design design,
        Mutant mutant,
        TimeSpan? timeToProve = null
    )
    {
        var run = await VerifyAsync(design, mutant, withoutStrategy: null);
        if (run.Error?.Has(Code.Timeout) == true)
            return (Fate.Hangs, "", false);
        if (run.Mismatch is not null && design.IsScheduled && await ScheduleTwins.IsProvedAsync(design, mutant.Text))
            return (Fate.FalselyProved, "", false);
        // The random inputs come first, where all registers are there to be loaded.
        if (run.Mismatch is { } mismatch)
            return (Fate.Caught, "", mismatch.Cycle <= StimulusChoice.DefaultCycles && run.Signals!.NotCompared.Count == 0);
        if (run.Verdict != Verdict.Pass)
            return (Fate.Unsettled, $"\n{TextReport.Whole(run)}", false);
        if (design.IsScheduled && await ScheduleTwins.AreAlikeAsync(design, mutant.File.Text, mutant.Text))
            return (Fate.Equivalent, "", false);
        using var folder = new ScratchFolder();
        var request = RequestFor(design, mutant, folder) with { Services = new() { Timeout = timeToProve } };
        var proof = await Prover.ProveAsync(design, SimulatorCatalog.Icarus, request, CancellationToken.None);
        return proof.Proof?.Equivalence switch
        {
            Answer.Proved => (Fate.Equivalent, "", false),
            Answer.Fails => (Fate.CaughtByProof, "", false),
            _ => (Fate.Unsettled, $"\n{TextReport.Whole(proof)}", false),
        };
    }

    public static async Task<RunResult> VerifyAsync(Design design, Mutant mutant, string? withoutStrategy)
    {
        using var folder = new ScratchFolder();
        var request = RequestFor(design, mutant, folder) with
        {
            Stimulus = new() { WithoutStrategy = withoutStrategy },
            Services = new() { Timeout = Patience },
        };
        return await Verifier.VerifyAsync(design, SimulatorCatalog.Icarus, request, CancellationToken.None);
    }

    private static RunRequest RequestFor(Design design, Mutant mutant, ScratchFolder folder)
    {
        // Only our own RTL is held to the exact time of a schedule.
        if (design.IsScheduled || !design.Streams.IsEmpty)
            return new RunRequest
            {
                Rtl = new() { Rewrite = file => file.Text == mutant.File.Text ? file with { Text = mutant.Text } : file },
            };
        var files = VerilogEmitter
            .Emit(design)
            .Select(file => folder.Write(file.Name, file.Name == mutant.File.Name ? mutant.Text : file.Text));
        return new RunRequest { Rtl = new() { Files = [.. files] } };
    }
}
