using GnpsVerify.Lowering;
using GnpsVerify.Semantics;

namespace GnpsVerify.Synthesis;

/// <summary>Seeks the fewest cycles a step with which a design meets its clock. Placement is noisy, so it is the least of those tried; one fewer always is.</summary>
internal static class Fitter
{
    /// <summary>More cycles than these would only wait.</summary>
    public static int MostUseful(Design longest) => longest.Modules.Max(module => ModuleLowering.Lower(longest, module).Stages ?? 1);

    /// <summary>Gives the result with the fewest cycles that meets the clock, or else the quickest. <paramref name="report"/> is told of each trial.</summary>
    public static async Task<SynthesisResult> FitAsync(
        double megahertz,
        Func<int> mostUseful,
        Func<int, Task<SynthesisResult>> synthesize,
        Action<FitTrial> report
    )
    {
        var (trials, results) = (new List<FitTrial>(), new Dictionary<int, SynthesisResult>());
        int failing = 0;
        int? meeting = null,
            most = null;
        for (var cycles = 1; ; )
        {
            var result = results[cycles] = await synthesize(cycles);
            trials.Add(new FitTrial(cycles, result.MaxMegahertz, result.LogicCells));
            report(trials[^1]);
            (failing, meeting) = result.MeetsFrequency == true ? (failing, cycles) : (cycles, meeting);
            var highest = meeting - 1 ?? (most ??= mostUseful());
            if (highest <= failing)
                break;
            // The clock grows about as the stages do, at best.
            cycles = (int)Math.Clamp(Math.Ceiling(cycles * megahertz / (result.MaxMegahertz ?? megahertz)), failing + 1, highest);
        }
        return (meeting is { } least ? results[least] : results.Values.MaxBy(result => result.MaxMegahertz)!) with { Fit = trials };
    }
}
