using GnpsVerify.Results;
using GnpsVerify.Runs;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;
using GnpsVerify.Tools.Simulators;

namespace GnpsVerify.Lab;

/// <summary>Leaves out each strategy of the search in turn, and tells what the examples' runs then miss.</summary>
internal static class StrategyStudy
{
    /// <summary>The <paramref name="mutants"/> are those that a default run catches, but perhaps not by its random inputs.</summary>
    public static async Task RunAsync(List<Design> designs, List<(Design Design, Mutant Mutant)> mutants, TextWriter output)
    {
        var whole = await EachAsync(designs, design => VerifyAsync(design, without: null));
        foreach (var strategy in Strategy.All.Select(strategy => strategy.Name).Append(Strategy.Persist))
        {
            var runs = await EachAsync(designs, design => VerifyAsync(design, strategy));
            var changed = designs.Where((_, index) => Length(runs[index]) != Length(whole[index])).ToList();
            var tried = mutants.FindAll(mutant => changed.Contains(mutant.Design));
            var fates = await EachAsync(tried, mutant => MutationTester.VerifyAsync(mutant.Design, mutant.Mutant, strategy));
            int Lost(Func<RunResult, int> count) => whole.Sum(count) - runs.Sum(count);
            await output.WriteLineAsync(
                $"without {strategy, -24} {changed.Count, 2} runs change; lost: {fates.Count(run => run.Mismatch is null)} mutants, "
                    + $"{-Lost(run => run.Coverage!.Missed.Count)} points, {-Lost(run => run.Coverage!.MissedFromReset?.Count ?? 0)} points from reset, "
                    + $"{Lost(run => run.Coverage!.Corners?.Covered ?? 0)} corners"
            );
        }
    }

    private static (long, JumpCount?) Length(RunResult run) => (run.Cycles, run.Jumps);

    private static Task<RunResult> VerifyAsync(Design design, string? without) =>
        Verifier.VerifyAsync(
            design,
            SimulatorCatalog.Icarus,
            new RunRequest { Stimulus = new() { WithoutStrategy = without } },
            CancellationToken.None
        );

    private static async Task<RunResult[]> EachAsync<T>(List<T> items, Func<T, Task<RunResult>> run)
    {
        var results = new RunResult[items.Count];
        await Parallel.ForAsync(0, items.Count, async (index, _) => results[index] = await run(items[index]));
        return results;
    }
}
