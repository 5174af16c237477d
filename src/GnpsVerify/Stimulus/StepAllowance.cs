using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Stimulus;

/// <summary>
/// Keeps a default run of scheduled RTL short, since its steps may take hundreds of clock cycles. It counts work and not time, so that
/// a seed gives the same run on every machine.
/// </summary>
internal static class StepAllowance
{
    // In clock cycles of a small design. Each of the random inputs, the directed runs and the jumps gets this much.
    private const long Work = 200_000;

    private const long FewestSteps = 40;
    private const long StepsOfImport = 1000;
    private const int SmallWeight = 200;

    /// <summary>The most steps for each part of a run, which are those that were <paramref name="asked"/> for if any were. Null for no limit.</summary>
    public static long? Of(Design design, long? asked) =>
        design.IsScheduled ? asked ?? Math.Max(FewestSteps, CyclesOf(design) / design.CyclesPerStep)
        : design.Streams.IsEmpty ? null
        : asked;

    /// <summary>The clock cycles that give the slowest import with a stream time for its steps. It is 0 without such an import.</summary>
    public static long ForImports(Design design) =>
        design.Streams.Select(import => Math.Min(StepsOfImport * import.Cycles, CyclesOf(design))).DefaultIfEmpty().Max();

    /// <summary>
    /// The rows themselves if they have no more steps than that. Otherwise some of their stretches, each of which begins with a reset or a jump.
    /// </summary>
    public static List<StimulusRow> Thinned(List<StimulusRow> rows, long steps, SplitMix random)
    {
        if (rows.Sum(row => row.Cycles) <= steps)
            return rows;
        var stretches = new List<List<StimulusRow>>();
        foreach (var (index, row) in rows.Index())
        {
            if (index == 0 || row.Jump is not null || (row.Reset && !rows[index - 1].Reset))
                stretches.Add([]);
            stretches[^1].Add(row);
        }

        // The first ones aim at what the random inputs miss, so they have half of the steps.
        var kept = new SortedSet<int>();
        void Keep(IEnumerable<int> order, long left)
        {
            foreach (var place in order.Where(place => !kept.Contains(place)))
            {
                var length = stretches[place].Sum(row => row.Cycles);
                if (length > left)
                    continue;
                kept.Add(place);
                left -= length;
            }
        }
        Keep(Enumerable.Range(0, stretches.Count), steps / 2);
        Keep(
            Enumerable.Range(0, stretches.Count).OrderBy(_ => random.Next()),
            steps - kept.Sum(place => stretches[place].Sum(row => row.Cycles))
        );
        return [.. kept.SelectMany(place => stretches[place])];
    }

    private static long CyclesOf(Design design) => Work * SmallWeight / (SmallWeight + design.Weight);
}
