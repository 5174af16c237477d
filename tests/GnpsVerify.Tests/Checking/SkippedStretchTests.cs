using CsCheck;
using GnpsVerify.Checking.Watching;
using GnpsVerify.Reference;
using GnpsVerify.Results;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Tests.Checking;

/// <summary>Properties over the rows that a jump to a reachable state skips.</summary>
public class SkippedStretchTests : WorkspaceTests
{
    [Theory]
    [InlineData("when: led == 1, then: led == 0, within: [1, 1000]", "Fail 5001000")]
    [InlineData("when: led == 0, then: led == 1, within: [1, DELAY]", "Pass ")]
    [InlineData("when: led == 0, then: led == 1, within: [1, DELAY - 1]", "Fail 4999999")]
    [InlineData("never: n == 3333333", "Fail 3333332")]
    [InlineData("eventually: led == 1, within: [0, DELAY]", "Pass ")]
    [InlineData("never: prev(prev(n)) == 3333333", "Fail 3333334")]
    [InlineData("never: n > prev(n) + 1", "Pass ")]
    public async Task A_default_run_judges_them_and_its_table_replays_a_failure(string property, string expected)
    {
        var design = Work.Load(Blinker + $"verification: {{properties: [{{id: p, {property}}}]}}");
        var run = await TestFolder.VerifyAsync(design, new RunSettings { Cycles = 100, OutFolder = Work["out"] });
        Assert.Equal(expected, $"{run.Verdict} {run.Properties[0].Depth}");
        if (run.Verdict == Verdict.Fail)
            Assert.Equal(
                run.Properties[0].Depth,
                (await TestFolder.VerifyAsync(design, new RunSettings { Input = run.Replay!.File })).Properties[0].Depth
            );
    }

    [Fact]
    public async Task A_state_that_held_inputs_do_not_lead_to_cuts_obligations_short()
    {
        var design = Work.Load(Blinker + "verification: {properties: [{id: p, when: n == 2, then: n == 3, within: [1, 1]}]}");
        var table = Work.Write("in.csv", "@cycles,@reached,@start.n\n1,,\n1,500,77\n");
        Assert.Equal(1, (await TestFolder.VerifyAsync(design, new RunSettings { Input = table })).Properties[0].CutShort);
    }

    [Fact]
    [Trait("Speed", "slow")]
    public void A_stretch_that_is_too_long_to_check_leaves_the_property_pending()
    {
        var idle = string.Concat(Enumerable.Repeat(", false | 0 -> n", 3000));
        var design = Work.Load(
            $"cells: [{{contents: [n = 0], output: [n]}}]\nrules: [1 - n -> n{idle}]\nverification: {{properties: [{{id: p, always: n < 2}}]}}"
        );
        var model = new FixedInterpreter(design);
        var watch = new PropertyWatch(model, default);
        watch.Observe(
            new RowInfo(model.State.Length)
            {
                Cycle = 1,
                Depth = 1_000_000_001,
                Jumped = true,
                Origin = Origin.Reached,
            }
        );
        Assert.Equal(PropertyVerdict.Pending, watch.Results(isComplete: true)[0].Verdict);
    }

    [Fact]
    [Trait("Speed", "slow")]
    public void The_verdict_is_that_of_the_unbroken_run()
    {
        Work.Write("child.yaml", "cells: [{contents: [i = 0, o = 0], input: [i], output: [o]}]\nrules: [o * 0 + i -> o]");
        var condition = Gen.Select(
            Gen.OneOfConst(
                "n",
                "child.i",
                "n + 90 * phase",
                "abs(n)",
                "prev(n)",
                "prev(prev(child.i))",
                "n - prev(prev(prev(n)))",
                "n + prev(90 * phase)"
            ),
            Gen.OneOfConst("<", ">", "==", "!="),
            Gen.Int[0, 130],
            (left, symbol, right) => $"{left} {symbol} {right}"
        );
        var property = Gen.Select(Gen.Int[0, 5], condition, condition, Gen.Int[0, 60], Gen.Int[0, 150], Gen.OneOfConst(0, 0, 70), Property);
        Gen.Select(property, Gen.Int[0, 400])
            .Sample(
                (text, depth) =>
                {
                    var design = Work.Load(
                        "imports: [{module: child.yaml, connections: {i: n}}]\ncells: [{contents: [n = 0, phase = 0], output: [n]}]\n"
                            + $"rules: [n < 99 | n + 1 -> n, n >= 99 | n * 0 -> n, n >= 99 | 1 - phase -> phase]\nverification: {{properties: [{{id: p, {text}}}]}}"
                    );
                    Assert.Equal(Essence(Unbroken(design, depth + 1)), Essence(AfterJump(design, depth)));
                },
                iter: 600,
                seed: "0000000000001",
                threads: 1
            );
    }

    private static string Property(int kind, string trigger, string condition, int first, int length, int fromStep) =>
        kind switch
        {
            0 => $"always: {condition}",
            1 => $"cover: {condition}",
            2 => $"eventually: {condition}, within: [{first}, {first + length}]",
            3 => $"when: {trigger}, then_always: {condition}, after: {first}",
            4 => $"when: {trigger}, then: {condition}, after: {first}",
            _ => $"when: {trigger}, then: {condition}, within: [{first}, {first + length}]",
        } + $", from_step: {fromStep}";

    private static PropertyResult Essence(PropertyWatch watch) => watch.Results(isComplete: true)[0] with { Row = null, TriggerRow = null };

    private static PropertyWatch Unbroken(Design design, int steps)
    {
        var model = new FixedInterpreter(design);
        var watch = new PropertyWatch(model, default);
        ModelAlone.Run(model, [new StimulusRow([], steps)], watch, default);
        return watch;
    }

    private static PropertyWatch AfterJump(Design design, int depth)
    {
        var model = new FixedInterpreter(design);
        var watch = new PropertyWatch(model, default);
        watch.Observe(new RowInfo(model.State.Length) { IsReset = true });
        var row = new RowInfo(model.State.Length)
        {
            Cycle = 1,
            Depth = depth + 1,
            Jumped = true,
            Origin = Origin.Reached,
        };
        model.Run(depth);
        model.State.CopyTo(row.Before, 0);
        model.Run(1);
        watch.Observe(row);
        return watch;
    }
}
