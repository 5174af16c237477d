using GnpsVerify.Files;
using GnpsVerify.Loading;
using GnpsVerify.Proof;
using GnpsVerify.Reports;
using GnpsVerify.Results;
using GnpsVerify.Tools.Simulators;

namespace GnpsVerify.Lab;

/// <summary>Gives generated modules to the prover. No wrong one may be proved, and no right one may fail.</summary>
internal static class TrickyProofs
{
    // Shares no factor with the number of styles, so each style gets its right modules.
    private const int WrongForEachRight = 9;

    public static async Task<(string Style, RunResult Proof, string Text)> ProveAsync(int seed, bool isWrong)
    {
        using var folder = new ScratchFolder();
        var module = new TrickyModule(seed, isWrong);
        var text = module.Write();
        folder.Write(TrickyModule.IncludeName, module.Include);
        var design = DesignLoader.Load(folder.Write("sum.yaml", TrickyModule.Model), Purpose.Hardware);
        var options = new RunSettings { Rtl = new() { Files = [folder.Write("sum.sv", text)] } };
        return (
            module.Style,
            await Prover.ProveAsync(design, SimulatorCatalog.Icarus, options, CancellationToken.None),
            text + module.Include
        );
    }

    public static async Task<bool> RunAsync(int count, int firstSeed, TextWriter output)
    {
        var seeds = Enumerable.Range(firstSeed, count).ToList();
        List<(int Seed, bool IsWrong)> cases =
        [
            .. seeds.Select(seed => (seed, true)),
            .. seeds.Where(seed => seed % WrongForEachRight == 0).Select(seed => (seed, false)),
        ];
        var results = new (string Style, RunResult Proof, string Text)[cases.Count];
        await Parallel.ForAsync(0, cases.Count, async (index, _) =>
            results[index] = await ProveAsync(cases[index].Seed, cases[index].IsWrong)
        );

        var judged = cases.Zip(results, (one, result) => (one.Seed, one.IsWrong, result.Style, result.Proof, result.Text)).ToList();
        // An error tests nothing, so it counts as a contradiction too.
        var contradictions = judged.FindAll(one =>
            one.Proof.Verdict == Verdict.Error || one.Proof.Verdict == (one.IsWrong ? Verdict.Pass : Verdict.Fail)
        );
        foreach (var one in contradictions)
            await output.WriteLineAsync(
                $"CONTRADICTION: the {(one.IsWrong ? "wrong" : "right")} module of seed {one.Seed}\n{one.Text}{TextReport.Whole(one.Proof)}"
            );
        foreach (
            var kind in judged
                .GroupBy(one => $"{(one.IsWrong ? "wrong" : "right")} {one.Style}")
                .OrderBy(kind => kind.Key, StringComparer.Ordinal)
        )
        {
            var verdicts = kind.CountBy(one => one.Proof.Verdict)
                .OrderBy(verdict => verdict.Key)
                .Select(verdict => $"{verdict.Value} {verdict.Key}".ToLowerInvariant());
            await output.WriteLineAsync($"{kind.Key, -18} {string.Join(", ", verdicts)}");
        }
        await output.WriteLineAsync($"{count} wrong modules and {cases.Count - count} right ones; {contradictions.Count} contradictions");
        return contradictions.Count == 0;
    }
}
