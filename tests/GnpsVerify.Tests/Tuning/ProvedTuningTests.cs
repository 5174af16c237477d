using GnpsVerify.Analysis;
using GnpsVerify.Numbers;
using GnpsVerify.Reference;
using GnpsVerify.Results;
using GnpsVerify.Semantics;
using GnpsVerify.Tuning;

namespace GnpsVerify.Tests.Tuning;

/// <summary>Proved results on small random filters, beside searches through all inputs and through all types.</summary>
[Trait("Needs", "nothing")]
public class ProvedTuningTests : WorkspaceTests
{
    private const int Steps = 7;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 6)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void No_inputs_break_the_bound_or_overflow(int seed)
    {
        var (design, bound) = RandomFilter(seed);
        var result = Tune(design, bound);
        var worst = WorstError(Work.Load(result.Text!));
        Assert.InRange(worst, bound / 16, result.Demands[0].Reached);
        Assert.True(result.Demands[0].Reached <= bound);
    }

    [Fact]
    public void The_search_through_inputs_finds_types_that_are_too_coarse()
    {
        var (design, bound) = RandomFilter(1);
        var tuned = Work.Load(Tune(design, 8 * bound).Text!);
        Assert.True(WorstError(tuned) > bound);
    }

    [Theory]
    [Trait("Speed", "slow")]
    [MemberData(nameof(Seeds))]
    public void No_other_types_that_can_be_proved_save_more_than_a_bit(int seed)
    {
        var (design, bound) = RandomFilter(seed);
        var result = Tune(design, bound);
        List<Demand> demands = [new("y", bound)];
        var retyper = new Retyper(design);
        var knobs = new Knobs(retyper, demands, Untried.Nothing);
        ImmutableArray<Extent> extents = [.. retyper.Tunables.Select(tunable => Extent.Proved(tunable, design, Invariants.Of(design))!)];
        var judge = new ProvedJudge(retyper, knobs, demands, extents);
        var all =
            from first in Enumerable.Range(0, 11)
            from second in Enumerable.Range(0, 11)
            from constants in Enumerable.Range(0, 13)
            select judge.Try([first, second, constants]);
        var fewest = all.Where(trial => trial.Meets).Min(trial => trial.Cost);
        Assert.InRange(result.BitsAfter!.Value + result.Constants!.After, fewest, fewest + 1);
    }

    [Fact]
    public void Room_that_a_proof_adds_keeps_the_wanted_shape()
    {
        var design = Work.Load(
            """
            module: {arithmetic: exact, types: {x: Q2.2}}
            cells: [{contents: [x = 0, a = 0, y = 0], input: [x], output: [y]}]
            rules: [0.5 * a + 3 * x => a, 0.125 * a => y]
            """
        );
        List<Demand> demands = [new("y", 0.1)];
        var retyper = new Retyper(design);
        var knobs = new Knobs(retyper, demands, Untried.Nothing);

        // 'a' reaches 12, so its type is too narrow.
        ImmutableArray<Extent> extents = [Extent.Of(NumberType.Fixed(true, 12, 8)), Extent.Of(NumberType.Fixed(true, 10, 8))];
        var judge = new ProvedJudge(retyper, knobs, demands, extents);
        var narrow = Trial.Of(retyper, knobs, knobs.AllAt(8), extents);
        static Trial OneType(Trial trial) =>
            trial with
            {
                Choice = trial.Choice with { Types = [trial.Choice.Types[0], trial.Choice.Types[0]] },
            };

        var confirmed = judge.Confirm(OneType(narrow), OneType);

        Assert.Equal(["Q5.8", "Q5.8"], confirmed!.Choice.Types.Select(type => type.ToString()));
    }

    private static TuningResult Tune(Design design, double bound)
    {
        var result = Tuner.Tune(design, new TuningOptions([new Demand("y", bound)]) { Time = TimeSpan.FromMinutes(5) }, default);
        Assert.Equal((Verdict.Pass, "proved"), (result.Verdict, result.Method));
        return result;
    }

    // Over every sequence of the input's four values.
    private static double WorstError(Design design)
    {
        var (input, output) = (design.Inputs.Single(), design.Variables.Single(slot => slot.Name == "y"));
        var (machine, real) = (new FixedInterpreter(design), new RealMachine(design));
        double From(long[] state, double[] realState, int steps)
        {
            var worst = Math.Abs(output.Type.Real(state[output.Index]) - realState[output.Index]);
            for (var value = -2; value < 2 && steps > 0; value++)
            {
                state.CopyTo(machine.State, 0);
                realState.CopyTo(real.State, 0);
                machine.State[input.Index] = value;
                real.State[input.Index] = input.Type.Real(value);
                machine.Run(1);
                real.Run(1);
                Assert.False(machine.Overflowed);
                worst = Math.Max(worst, From([.. machine.State], [.. real.State], steps - 1));
            }
            return worst;
        }
        return From(design.InitialState(), [.. real.State], Steps);
    }

    private (Design, double Bound) RandomFilter(int seed)
    {
        var random = new SplitMix(seed);
        string Factor(double most) => $"{(random.OneIn(2) ? -1 : 1) * (0.3 + 0.7 * random.NextDouble()) * most:0.00}";
        var design = Work.Load(
            $$"""
            module:
              arithmetic: {kind: exact, rounding: {{random.Pick(["down", "nearest", "nearest_even", "toward_zero"])}}}
              types: {x: Q1.1}
            cells: [{contents: [x = 0, a = 0, y = 0], input: [x], output: [y]}]
            rules:
              - {{Factor(0.5)}} * a + {{Factor(3)}} * x => a
              - {{Factor(0.4)}} * y + {{Factor(2)}} * a + {{Factor(1)}} * x => y
            """
        );
        return (design, random.Pick([0.05, 0.1, 0.2]));
    }
}
