using GnpsVerify.Lowering;
using GnpsVerify.Proof;
using GnpsVerify.Reports;
using GnpsVerify.Results;
using GnpsVerify.Semantics;
using GnpsVerify.Solving;
using GnpsVerify.Tools;

namespace GnpsVerify.Tests.Proof;

public class InvariantTests : WorkspaceTests
{
    // Its gain is 1 / (1 - 0.75), and only inputs of alternating sign get near that.
    private const string Filter = """
        module: {arithmetic: exact, real_encoding: Q8.16}
        cells: [{contents: [x = 0, y = 0], input: [x], output: [y]}]
        rules: [x - y * 0.75 -> y]
        verification:
          environment: {x: {range: [-1, 1]}}

        """;

    private const string Timer = """
        module: {real_encoding: UQ16.0, types: {start: u1}}
        cells: [{contents: [start = 0, left = 0], input: [start], output: [left]}]
        rules: [left == 0 && start == 1 | left + 3000 -> left, left > 0 | left - 1 -> left]
        verification:
          trace_semantics: weak

        """;

    [Fact]
    public async Task A_filter_is_bounded_by_its_gain()
    {
        var run = await TestFolder.ProveAsync(Work.Load(Filter + "  properties: [{id: bound, always: abs(y) <= 4.001}]"));
        Assert.Equal((PropertyVerdict.Proved, "by ranges"), (run.Is(Verdict.Pass).Properties[0].Verdict, run.Properties[0].Detail));
    }

    [Fact]
    public async Task A_bound_that_only_the_worst_input_breaks_fails_in_a_default_run_and_in_a_proof()
    {
        var design = Work.Load(Filter + "  properties: [{id: bound, always: abs(y) <= 3.9999}]");
        (await TestFolder.VerifyAsync(design, new RunSettings { Jumps = false })).Is(Verdict.Pass);
        (await TestFolder.VerifyAsync(design)).Is(Verdict.Fail);
        (await TestFolder.ProveAsync(design)).Is(Verdict.Fail);
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task A_long_wait_is_proved_with_bounds_on_its_counter_and_fails_if_it_is_a_step_too_short()
    {
        Task<RunResult> Within(int steps) =>
            TestFolder.ProveAsync(
                Work.Load(Timer + $"  properties: [{{id: ends, when: left > 0, then: left == 0, within: [1, {steps}]}}]")
            );
        Assert.EndsWith("with bounds on its counters", (await Within(3000)).Is(Verdict.Pass).Properties[0].Detail);
        (await Within(2999)).Is(Verdict.Fail);
    }

    [Theory]
    [Trait("Speed", "slow")]
    [InlineData("when: out == 1, then: out == 0", 3000)]
    [InlineData("when: out == 0, then: out == 1", 4095)]
    [InlineData("when: count == 500, then: count == 400", 3996)]
    public async Task The_pulses_of_a_counter_that_wraps_are_bounded_to_the_step(string response, int longest)
    {
        Design Within(int steps) =>
            Work.Load(
                $$$"""
                module: {real_encoding: u12, types: {out: u1}}
                cells: [{contents: [duty = 1, count = 4000, out = 0], input: [duty], output: [out]}]
                rules: [1 -> count, out * 0 -> out, count < duty | 1 -> out]
                verification:
                  environment: {duty: {range: [1, 3000]}}
                  trace_semantics: weak
                  properties: [{id: enough, {{{response}}}, within: [1, {{{steps}}}]}]
                """
            );
        Assert.Equal(PropertyVerdict.Proved, (await TestFolder.ProveAsync(Within(longest))).Properties[0].Verdict);

        // A simulation might refute it first, so the bounds are asked alone.
        var tooShort = Within(longest - 1);
        var (model, property, solver) = (
            new ModelSystem(tooShort),
            tooShort.Properties[0],
            new Solver(Toolbox.Default, CancellationToken.None)
        );
        var (bad, budget) = (KnownRanges.Assume(model, tooShort, model.Monitor(property)), new Budget(TimeSpan.FromSeconds(60)));
        Assert.True(await new TimerBounds(tooShort, property, model, solver).AssumeAsync(bad, budget));
        Assert.Equal(Satisfiability.Unknown, (await new ModelChecker(model.System, bad, [], solver).QuicklyAsync(budget)).Answer);
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task Numbers_are_bounded_where_they_can_be_and_say_so_where_they_cannot()
    {
        async Task<string> NumbersOf(string model)
        {
            var said = await Work.ExpectAsync(0, "prove", Work.Write("model.yaml", model), "--numbers");
            return said[said.IndexOf("  numbers ", StringComparison.Ordinal)..];
        }
        await Verify(
            await NumbersOf(Filter)
                + await NumbersOf(Filter.Replace("x - y * 0.75", "y + x"))
                + await NumbersOf(Filter.Replace("Q8.16", "Q8.16, types: {y: UQ8.16}"))
        );
    }

    [Theory]
    [InlineData("a + -1 => b", 1, "overflow cannot occur")]
    [InlineData("a + -1 => b", 0, "overflow can occur")]
    public async Task A_negative_constant_subtracts_in_an_unsigned_encoding_also_for_the_solver(string rule, int least, string answer)
    {
        // Ranges cannot rule the second rule out, so the solver is asked.
        var run = await TestFolder.ProveAsync(
            Work.Load(
                $$"""
                module: {real_encoding: u8}
                cells: [{contents: [a = 5, b = 0], input: [a], output: [b]}]
                verification: {environment: {a: {range: [{{least}}, 9]} } }
                rules: ['{{rule}}', a * a == 2 | 200 * a => b]
                """
            )
        );
        Assert.Contains(answer, TextReport.Whole(run));
    }
}
