using GnpsVerify.Backends.Verilog;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Proof;
using GnpsVerify.Reports;
using GnpsVerify.Results;
using GnpsVerify.Runs;
using GnpsVerify.Semantics;
using GnpsVerify.Semantics.Reading;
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
    Unsettled,
}

/// <summary>Tests the harness itself: a default run must catch small changes to the RTL of every example.</summary>
internal static class MutationTester
{
    private const double Target = 0.98;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    public static IEnumerable<(Design Design, Mutant Mutant)> All() =>
        Repository
            .Examples.Select(path => DesignLoader.Load(path, Purpose.Hardware))
            .SelectMany(design => VerilogEmitter.Emit(design).SelectMany(Mutants.Of), (design, mutant) => (design, mutant));

    /// <summary>Takes one mutant in <paramref name="every"/>.</summary>
    public static async Task<bool> RunAsync(int every, TextWriter output)
    {
        var mutants = All().Where((_, index) => index % every == 0).ToList();
        var fates = new (Fate Fate, string Detail)[mutants.Count];
        await Parallel.ForAsync(0, mutants.Count, async (index, _) =>
            fates[index] = await TryAsync(mutants[index].Design, mutants[index].Mutant)
        );
        foreach (
            var ((design, mutant), (fate, detail)) in mutants
                .Zip(fates)
                .Where(pair => pair.Second.Fate != Fate.Caught)
                .OrderBy(pair => pair.Second.Fate)
        )
            await output.WriteLineAsync($"{fate, -13} {design.Root.Name}: {mutant}{detail}");
        int Count(Fate fate) => fates.Count(entry => entry.Fate == fate);
        var rate = (double)Count(Fate.Caught) / (mutants.Count - Count(Fate.Equivalent));
        await output.WriteLineAsync(
            $"{mutants.Count} mutants: {Count(Fate.Equivalent)} proved equivalent, {Count(Fate.Caught)} caught by a default run ({rate:P1} of the rest), "
                + $"{Count(Fate.CaughtByProof)} caught only by the proof, {Count(Fate.Hangs)} hang the simulator, {Count(Fate.Unsettled)} unsettled"
        );
        // What is unsettled counts as missed.
        return rate >= Target;
    }

    public static async Task<(Fate Fate, string Detail)> TryAsync(Design design, Mutant mutant)
    {
        using var folder = new ScratchFolder();
        var files = VerilogEmitter
            .Emit(design)
            .Select(file => folder.Write(file.Name, file.Name == mutant.File.Name ? mutant.Text : file.Text));
        var options = new RunSettings
        {
            Rtl = new() { Files = [.. files] },
            AsksOtherSimulator = false,
        };
        var run = await Verifier.VerifyAsync(design, SimulatorCatalog.Icarus, options with { Timeout = Patience }, CancellationToken.None);
        if (run.Error?.Has(Code.Timeout) == true)
            return (Fate.Hangs, "");
        if (run.Verdict != Verdict.Pass)
            return run.Mismatch is not null ? (Fate.Caught, "") : (Fate.Unsettled, $"\n{TextReport.Whole(run)}");
        var proof = await Prover.ProveAsync(design, SimulatorCatalog.Icarus, options, CancellationToken.None);
        return proof.Proof?.Equivalence switch
        {
            Answer.Proved => (Fate.Equivalent, ""),
            Answer.Fails => (Fate.CaughtByProof, ""),
            _ => (Fate.Unsettled, $"\n{TextReport.Whole(proof)}"),
        };
    }
}
