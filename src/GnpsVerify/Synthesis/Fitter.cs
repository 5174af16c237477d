using GnpsVerify.Diagnostics;
using GnpsVerify.Loading;
using GnpsVerify.Lowering;
using GnpsVerify.Semantics;

namespace GnpsVerify.Synthesis;

/// <summary>
/// Seeks the fewest cycles a step with which a design fits its device and meets its clock, and then the fewest multipliers. Placement is
/// noisy, so each is the least of those tried; one fewer always is. The <paramref name="plain"/> design has one cycle a step.
/// </summary>
internal sealed class Fitter(Design plain, SynthesisOptions options, Func<Design, Task<SynthesisResult>> synthesize)
{
    // About as many multipliers of 16 by 16 bits as the largest iCE40 has logic cells for.
    private const int MultipliersOfLogic = 8;

    private readonly List<FitTrial> _trials = [];
    private readonly List<SynthesisResult> _placed = [];
    private InputException? _obstacle;

    /// <summary>Is told of the cycles and the multipliers of each trial as it begins.</summary>
    public required Action<int, int?> Trying { get; init; }

    public required Action<FitTrial> Tried { get; init; }

    /// <summary>Gives the result that meets the clock, or else the quickest.</summary>
    /// <exception cref="InputException">Nothing could be placed.</exception>
    public async Task<SynthesisResult> FitAsync()
    {
        var best = await SearchAsync() ?? _placed.MaxBy(result => result.MaxMegahertz) ?? throw _obstacle!;
        return best with { Fit = _trials };
    }

    private async Task<SynthesisResult?> SearchAsync()
    {
        // The root of such a design cannot have long steps, which loading it with more cycles will say.
        if (plain.Modules.Any(module => module != plain.Root && module.Stream is not null))
            return await CutAsync();
        if (plain.Options.Multipliers is { } given)
            return await ScheduleAsync(given);
        if (plain.IsScheduled || plain.Multipliers is not null || plain.HasAutoCycles)
            return await ShareAsync(Limits.Multipliers);
        var blocks = MultiplierLimit.BlocksOf(plain);
        // There is no schedule if the aliases that are outputs take all blocks.
        if (options.MultiplierBlocks > 0 && blocks > options.MultiplierBlocks)
            return await ShareAsync(blocks) ?? (_trials.Count == 0 ? await CutAsync() : null);
        return await CutAsync() ?? (blocks > 0 || _placed.Count == 0 ? await ShareAsync(blocks) : null);
    }

    // Stages, with no unit shared. More of them only add registers, so a design that is too large ends the search.
    private async Task<SynthesisResult?> CutAsync()
    {
        SynthesisResult? best = null;
        int? most = null;
        var failing = 0;
        for (var cycles = 1; ; )
        {
            var result = await TryAsync(cycles, multipliers: null);
            if (result?.MeetsFrequency == true)
                best = result;
            else
                failing = cycles;
            var highest = best is null ? (most ??= MostStages()) : CyclesOf(best) - 1;
            if (result is null || highest <= failing)
                return best;
            // The clock grows about as the stages do, at best.
            var wanted = cycles * (options.Megahertz / result.MaxMegahertz ?? 1);
            cycles = (int)Math.Clamp(Math.Ceiling(wanted), failing + 1, highest);
        }
    }

    // More cycles than these would only wait.
    private int MostStages()
    {
        var longest = With(Limits.CyclesPerStep, multipliers: null);
        return longest.Modules.Max(module => ModuleLowering.Lower(longest, module).Stages ?? 1);
    }

    private async Task<SynthesisResult?> ShareAsync(int mostUseful)
    {
        var ofDevice = options.MultiplierBlocks > 0 ? options.MultiplierBlocks : MultipliersOfLogic;
        for (var most = Math.Clamp(mostUseful, 1, ofDevice); most > 0; most /= 2)
        {
            var placedBefore = _placed.Count;
            if (await ScheduleAsync(most) is { } best)
                return await FewestAsync(best, most, failing: 0, multipliers => TryAsync(CyclesOf(best), multipliers));
            // Fewer multipliers make a design smaller, and hardly quicker.
            if (_placed.Count > placedBefore)
                break;
        }
        return null;
    }

    // With more cycles than those of 'auto', a schedule does less in each. At four times as many it has nothing left to spread.
    private async Task<SynthesisResult?> ScheduleAsync(int multipliers)
    {
        var first = 0;
        if (!CanSchedule(() => first = new ScheduledStep(With(Limits.CyclesPerStep, multipliers)).AutomaticCycles()))
            return null;
        var most = Math.Min(4 * first, Limits.CyclesPerStep);
        var failing = 0;
        for (var cycles = first; failing < most; cycles = Math.Min(2 * cycles, most))
        {
            if (await TryAsync(cycles, multipliers) is { MeetsFrequency: true } best)
                return await FewestAsync(best, cycles, failing, fewer => TryAsync(fewer, multipliers));
            failing = cycles;
        }
        return null;
    }

    private static async Task<SynthesisResult> FewestAsync(
        SynthesisResult best,
        int meeting,
        int failing,
        Func<int, Task<SynthesisResult?>> attempt
    )
    {
        while (meeting - failing > 1)
        {
            var middle = (meeting + failing) / 2;
            if (await attempt(middle) is { MeetsFrequency: true } better)
            {
                best = better;
                meeting = middle;
            }
            else
                failing = middle;
        }
        return best;
    }

    // Null if it has no schedule, which is no trial, or if it is too large.
    private async Task<SynthesisResult?> TryAsync(int cycles, int? multipliers)
    {
        var design = With(cycles, multipliers);
        if (multipliers is not null && !CanSchedule(() => RequireSchedule(design)))
            return null;
        Trying(cycles, multipliers);
        SynthesisResult? result = null;
        try
        {
            result = await synthesize(design);
            _trials.Add(new FitTrial(cycles, multipliers, result.MaxMegahertz, result.LogicCells));
            result = result with { Fitted = _trials[^1] };
            _placed.Add(result);
        }
        catch (NoRoomException fault)
        {
            _obstacle = fault;
            _trials.Add(new FitTrial(cycles, multipliers, null, null) { TooLarge = fault.Diagnostics[0].Message });
        }
        Tried(_trials[^1]);
        return result;
    }

    private static void RequireSchedule(Design design)
    {
        if (design.IsScheduled)
            new ScheduledStep(design).RequireEnoughCycles();
        else
            MultiplierLimit.Require(design);
    }

    private bool CanSchedule(Action schedule)
    {
        try
        {
            schedule();
            return true;
        }
        catch (InputException fault) when (fault.Has(Code.TooFewCycles) || fault.Has(Code.NotHardware))
        {
            _obstacle ??= fault;
            return false;
        }
    }

    private static int CyclesOf(SynthesisResult result) => result.Fitted!.CyclesPerStep;

    private Design With(int cycles, int? multipliers) =>
        DesignLoader.Again(plain, plain.Options with { CyclesPerStep = cycles, Multipliers = multipliers ?? plain.Options.Multipliers });
}
