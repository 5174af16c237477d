using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Stimulus;

/// <summary>
/// Seeded inputs. The run is a series of spells: in some every input stays small, so that a design works as meant, and in
/// others inputs take range ends, any bits at all, or values next to the constants that they are compared with.
/// </summary>
internal sealed class RandomStimulus(Design design)
{
    private static readonly int[] ResetLengths = [1, 1, 2, 3, 8];
    private static readonly Kind[] SmallKinds = [Kind.ZeroOrOne, Kind.SmallWhole, Kind.SmallReal];
    private static readonly Kind[] WideKinds = [Kind.RangeEnd, Kind.AnyMagnitude, Kind.AnyBits, Kind.AnyBits];
    private static readonly Kind[] AllKinds = [.. SmallKinds, Kind.NearThreshold, .. WideKinds];
    private static readonly Mood[] Moods = Enum.GetValues<Mood>();

    private readonly Int128[][] _directed = DirectedValues(design);

    private enum Mood
    {
        Small,
        Directed,
        Mixed,
        Wide,
    }

    private enum Kind
    {
        ZeroOrOne,
        SmallWhole,
        SmallReal,
        NearThreshold,
        RangeEnd,
        AnyMagnitude,
        AnyBits,
    }

    /// <summary>With <paramref name="resets"/>, the second half is broken by resets. A <paramref name="gentle"/> run has only small values.</summary>
    public InputSequence Generate(long seed, long cycles, bool resets, bool gentle = false) =>
        new(Rows(seed, cycles, resets, gentle), cycles, HasJumps: false);

    public long[] Draw(SplitMix random) => [.. design.Inputs.Select((_, index) => Draw(index, random.Pick(Moods), random))];

    /// <summary>A reset during which the inputs move, since none of them may outrank it.</summary>
    public List<StimulusRow> Reset(long cycles, SplitMix random) =>
        [.. Enumerable.Range(0, (int)cycles).Select(_ => new StimulusRow(Draw(random), Reset: true))];

    /// <summary>Any value of the range, with every magnitude about as likely as any other.</summary>
    public static Int128 AnyMagnitude(Slot slot, SplitMix random)
    {
        var bound = Int128.One << random.Below(slot.Type.Width + 1);
        return Near(0, bound, slot.Range, random);
    }

    private static Int128 Near(Int128 centre, Int128 distance, RawRange range, SplitMix random)
    {
        centre = range.Clamp(centre);
        return random.Between(range.Clamp(centre - distance), range.Clamp(centre + distance));
    }

    private static Int128[][] DirectedValues(Design design)
    {
        var values = design.Inputs.ToDictionary(input => input.Index, _ => new HashSet<Int128>());
        var (indirect, state) = (new HashSet<double>(), design.InitialState());
        var aimer = new StateAimer(design, state, new SplitMix(1));
        var conditions = design
            .Root.Expectations.Conditions.Where(condition =>
                ConditionArithmetic.Of(condition, design.Root.Arithmetic) == design.Root.Arithmetic && design.CanCompute(condition)
            )
            .SelectMany(condition => design.Lower(condition).Walk())
            .Concat(design.Corners.Value.SelectMany(corner => corner.Condition.Walk()).Distinct());
        foreach (
            var compare in design
                .Comparisons.Where(comparison => comparison.State is null)
                .Select(comparison => comparison.Term)
                .Concat(conditions.OfType<Term.Compare>())
        )
        {
            if (compare.Slots().Distinct().ToList() is [var slot] && values.TryGetValue(slot, out var own))
            {
                aimer.Aim(compare, 0);
                own.Add(design.Slots[slot].Type.Raw(state[slot]));
            }
            else
            {
                // An input is often stored first and compared later.
                indirect.UnionWith(
                    compare.Operands.Select(side => side.Unwired.Unaligned).OfType<Term.Constant>().Select(constant => constant.Real)
                );
            }
        }
        return
        [
            .. design.Inputs.Select(input =>
                values[input.Index]
                    .Concat(indirect.Take(64).Select(value => FixedPoint.Encode(value, input.Type.Fraction)))
                    .SelectMany(value => new[] { value - 1, value, value + 1 })
                    .Select(input.Range.Clamp)
                    .Distinct()
                    .ToArray()
            ),
        ];
    }

    private IEnumerable<StimulusRow> Rows(long seed, long cycles, bool resets, bool gentle)
    {
        var random = new SplitMix(seed);
        var (inputs, mood, holdOdds, spellEnd) = (StimulusRow.ResetOf(design).Inputs, Mood.Small, 1, Math.Min(cycles / 10, 100));
        var nextReset = resets && cycles >= 4 ? cycles / 2 : cycles;
        for (long cycle = 0; cycle < cycles; )
        {
            if (cycle == nextReset)
            {
                var length = Math.Min(random.Pick(ResetLengths), cycles - 1 - cycle);
                foreach (var row in Reset(length, random))
                    yield return row;
                cycle += length;
                nextReset = cycle + 1 + (long)random.Between(0, random.OneIn(2) ? 40 : cycles / 8);
                nextReset = nextReset >= cycles - 1 ? cycles : nextReset;
                continue;
            }
            if (cycle >= spellEnd)
                (mood, holdOdds, spellEnd) = (
                    gentle ? Mood.Small : random.Pick(Moods),
                    random.Pick([1, 1, 2, 4, 24]),
                    cycle + 10 + random.Below(120)
                );
            inputs = [.. inputs];
            for (var index = 0; index < inputs.Length; index++)
            {
                if (
                    cycle == 0
                    || random.OneIn(holdOdds)
                    || !design.Inputs[index].Range.Contains(design.Inputs[index].Type.Raw(inputs[index]))
                )
                    inputs[index] = Draw(index, mood, random);
            }
            var held = Math.Min(nextReset - cycle, HoldLength(cycle, cycles, random));
            yield return new StimulusRow(inputs, held);
            cycle += held;
        }
    }

    // Now and then all inputs rest for a long while, as a timeout needs.
    private long HoldLength(long cycle, long cycles, SplitMix random)
    {
        if (design.Inputs.IsEmpty)
            return cycles;
        return cycle > 100 && random.OneIn(400) ? 1 + random.Below((int)Math.Min(cycles / 40 + 1, 300)) : 1;
    }

    private long Draw(int index, Mood mood, SplitMix random)
    {
        var (slot, directed) = (design.Inputs[index], _directed[index]);
        var (range, fraction) = (slot.Range, slot.Type.Fraction);
        var kind = mood switch
        {
            Mood.Small => random.Pick(SmallKinds),
            Mood.Directed => random.OneIn(4) ? random.Pick(SmallKinds) : Kind.NearThreshold,
            Mood.Mixed => random.Pick(AllKinds),
            Mood.Wide => random.Pick(WideKinds),
        };
        var value = kind switch
        {
            Kind.ZeroOrOne => (Int128)random.Below(2) << fraction,
            Kind.SmallWhole => Near(0, (Int128)10 << fraction, range, random) >> fraction << fraction,
            Kind.NearThreshold when directed.Length > 0 => random.Pick(directed),
            Kind.NearThreshold or Kind.SmallReal => Near(0, (Int128)4 << fraction, range, random),
            Kind.RangeEnd => random.Pick([range.Least, range.Most, range.Least + 1, range.Most - 1, -1, 1]),
            Kind.AnyMagnitude => AnyMagnitude(slot, random),
            Kind.AnyBits => random.Between(range.Least, range.Most),
        };
        return (long)range.Clamp(value);
    }
}
