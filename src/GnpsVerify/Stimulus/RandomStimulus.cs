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
    private static readonly int[] HoldOdds = [1, 1, 2, 4, 24];
    private static readonly DrawKind[] SmallKinds = [DrawKind.ZeroOrOne, DrawKind.SmallWhole, DrawKind.SmallReal];
    private static readonly DrawKind[] WideKinds = [DrawKind.RangeEnd, DrawKind.AnyMagnitude, DrawKind.AnyBits, DrawKind.AnyBits];
    private static readonly DrawKind[] AllKinds = [.. SmallKinds, DrawKind.NearThreshold, .. WideKinds];
    private static readonly Mood[] Moods = Enum.GetValues<Mood>();

    private readonly InputValues[] _inputs =
    [
        .. design.Inputs.Zip(DirectedValues(design), (input, directed) => new InputValues(input, directed)),
    ];

    private enum Mood
    {
        Small,
        Directed,
        Mixed,
        Wide,
    }

    /// <summary>With <paramref name="resets"/>, the second half is broken by resets. A <paramref name="gentle"/> run has only small values.</summary>
    public InputSequence Generate(long seed, long cycles, bool resets, bool gentle = false) =>
        new(new StreamedRows(inPlace => Rows(seed, cycles, resets, gentle, inPlace)), cycles, HasJumps: false);

    public long[] Draw(SplitMix random) => [.. design.Inputs.Select((_, index) => Draw(index, random.Pick(Moods), random))];

    /// <summary>A reset during which the inputs move, since none of them may outrank it.</summary>
    public List<StimulusRow> Reset(long cycles, SplitMix random) =>
        [.. Enumerable.Range(0, (int)cycles).Select(_ => new StimulusRow(Draw(random), Reset: true))];

    /// <summary>The sides of a comparison that are constant.</summary>
    public static IEnumerable<double> ConstantsIn(Term.Compare compare) =>
        compare.Operands.Select(side => side.Unwired.Unaligned).OfType<Term.Constant>().Select(constant => constant.Real);

    private static bool IsComputedAsAGuard(ScopedExpr condition) =>
        ConditionArithmetic.Of(condition.Source, condition.Scope.Module.Arithmetic) == condition.Scope.Module.Arithmetic;

    private static Int128[][] DirectedValues(Design design)
    {
        var values = design.Inputs.ToDictionary(input => input.Index, _ => new HashSet<Int128>());
        var (indirect, state) = (new HashSet<double>(), design.InitialState());
        var aimer = new StateAimer(design, state, new SplitMix(1));
        var conditions = design
            .PropertyConditions.Where(condition => condition.CanCompute && IsComputedAsAGuard(condition))
            .SelectMany(condition => design.Timeless(condition).Walk())
            .Concat(design.Corners.Value.SelectMany(corner => corner.Condition.Walk()).Distinct());
        var inRules = design.Comparisons.Where(comparison => comparison.State is null).Select(comparison => comparison.Term);
        foreach (var compare in inRules.Concat(conditions.OfType<Term.Compare>()))
        {
            if (compare.Slots().Distinct().ToList() is [var slot] && values.TryGetValue(slot, out var own))
            {
                aimer.Aim(compare, 0);
                own.Add(design.Slots[slot].Type.Raw(state[slot]));
            }
            else
            {
                // An input is often stored first and compared later.
                indirect.UnionWith(ConstantsIn(compare));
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

    private IEnumerable<StimulusRow> Rows(long seed, long cycles, bool resets, bool gentle, bool inPlace)
    {
        var random = new SplitMix(seed);
        var (inputs, mood, holdOdds, spellEnd) = (StimulusRow.ResetOf(design).Inputs, Mood.Small, 1, Math.Min(cycles / 10, 100));
        var single = new StimulusRow(inputs);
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
            {
                mood = gentle ? Mood.Small : random.Pick(Moods);
                holdOdds = random.Pick(HoldOdds);
                spellEnd = cycle + 10 + random.Below(120);
            }
            inputs = inPlace ? inputs : [.. inputs];
            Change(inputs, holdOdds, isFirst: cycle == 0, mood, random);
            var held = Math.Min(nextReset - cycle, HoldLength(cycle, cycles, random));
            yield return inPlace && held == 1 ? single : new StimulusRow(inputs, held);
            cycle += held;
        }
    }

    private void Change(long[] inputs, int holdOdds, bool isFirst, Mood mood, SplitMix random)
    {
        for (var index = 0; index < inputs.Length; index++)
        {
            if (isFirst || random.OneIn(holdOdds) || !_inputs[index].Allows(inputs[index]))
                inputs[index] = Draw(index, mood, random);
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
        var kind = mood switch
        {
            Mood.Small => random.Pick(SmallKinds),
            Mood.Directed => random.OneIn(4) ? random.Pick(SmallKinds) : DrawKind.NearThreshold,
            Mood.Mixed => random.Pick(AllKinds),
            Mood.Wide => random.Pick(WideKinds),
        };
        return _inputs[index].Draw(kind, random);
    }
}
