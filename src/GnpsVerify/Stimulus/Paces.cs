using GnpsVerify.Numbers;
using GnpsVerify.Reference;

namespace GnpsVerify.Stimulus;

/// <summary>Seeded stalls for both sides of a stream. They come in spells: with none, at random on either side or on both, and in bursts.</summary>
internal static class Paces
{
    private const int LongestSpell = 60;
    private const int LongestBurst = 300;

    private enum Spell
    {
        Free,
        SourceStalls,
        SinkStalls,
        BothStall,
        Bursts,
        Filling,
    }

    /// <summary>The same steps, each in a row of its own and with a pace. A row that has one keeps it.</summary>
    /// <remarks>RTL that is known to be <paramref name="busy"/> for some cycles after each transfer would not notice a shorter wait.</remarks>
    public static InputSequence Filled(InputSequence steps, long seed, int busy = 0) =>
        steps with
        {
            Rows = Filled(steps.Rows, steps.Cycles, seed, busy),
        };

    /// <summary>Every other reset comes while steps may be under way. Those are never compared, so this is for random inputs, which have more.</summary>
    public static InputSequence WithSuddenResets(InputSequence steps, long seed, int busy) =>
        steps with
        {
            Rows = WithSuddenResets(steps.Rows, seed, busy),
        };

    private static IEnumerable<StimulusRow> WithSuddenResets(IEnumerable<StimulusRow> rows, long seed, int busy)
    {
        var random = new SplitMix(seed);
        var wasReset = true;
        foreach (var row in rows)
        {
            yield return row.Reset && !wasReset && random.OneIn(2)
                ? row with
                {
                    Pace = new Pace(random.OneIn(2) ? 0 : random.Below(4 + busy), random.OneIn(4) ? 0 : LongestSpell + busy, 0),
                }
                : row;
            wasReset = row.Reset;
        }
    }

    private static IEnumerable<StimulusRow> Filled(IEnumerable<StimulusRow> rows, long length, long seed, int busy)
    {
        var random = new SplitMix(~seed);
        long Longer(long wait) => wait == 0 || random.OneIn(4) ? wait : wait + busy;
        using var paces = Endless(length, new SplitMix(seed))
            .Select(pace => pace with { Idle = Longer(pace.Idle), Pause = Longer(pace.Pause) })
            .GetEnumerator();
        foreach (var row in rows)
        {
            if (row.Reset)
                yield return row;
            for (long step = 0; step < row.Cycles && !row.Reset && paces.MoveNext(); step++)
                yield return row with
                {
                    Cycles = 1,
                    Jump = step == 0 ? row.Jump : null,
                    Pace = row.Pace ?? paces.Current,
                };
        }
    }

    // The first round has each kind once, and a short run has short spells.
    private static IEnumerable<Pace> Endless(long length, SplitMix random)
    {
        var kinds = Enum.GetValues<Spell>();
        for (var number = 0L; ; number++)
        {
            var spell = number < kinds.Length ? kinds[number] : random.Pick(kinds);
            // The sink takes next to nothing while a FIFO fills, and the first time that lasts for nearly half of the run.
            var steps =
                spell == Spell.Filling && number < kinds.Length
                    ? Math.Max(1, length * 45 / 100)
                    : Math.Clamp(length / (2 * kinds.Length), 1, LongestSpell);
            for (var left = number < kinds.Length ? steps : 1 + random.Below((int)steps); left > 0; left--)
                yield return Draw(spell, random);
        }
    }

    private static Pace Draw(Spell spell, SplitMix random)
    {
        long Idle() => random.OneIn(2) ? 0 : 1 + random.Below(4);
        uint Stalls() => (uint)random.Next() & ~(1U << random.Below(32));
        long Burst() => random.OneIn(12) ? 8 + random.Below(random.OneIn(8) ? LongestBurst : 24) : 0;
        return spell switch
        {
            Spell.Free => Pace.None,
            Spell.SourceStalls => new Pace(Idle(), 0, 0),
            Spell.SinkStalls => new Pace(0, 0, Stalls()),
            Spell.BothStall => new Pace(Idle(), 0, Stalls()),
            Spell.Bursts => new Pace(Burst(), Burst(), 0),
            Spell.Filling => new Pace(0, 2, 0x55555555),
        };
    }
}
