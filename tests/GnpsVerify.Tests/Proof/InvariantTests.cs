using GnpsVerify.Checking;
using GnpsVerify.Checking.Results;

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
        var run = await Workspace.ProveAsync(Work.Load(Filter + "  properties: [{id: bound, always: abs(y) <= 4.001}]"));
        Assert.Equal((PropertyVerdict.Proved, "by ranges"), (run.Is(Verdict.Pass).Properties[0].Verdict, run.Properties[0].Detail));
    }

    [Fact]
    public async Task A_bound_that_only_the_worst_input_breaks_fails_in_a_default_run_and_in_a_proof()
    {
        var design = Work.Load(Filter + "  properties: [{id: bound, always: abs(y) <= 3.9999}]");
        (await Workspace.VerifyAsync(design, new VerifyOptions { Jumps = false })).Is(Verdict.Pass);
        (await Workspace.VerifyAsync(design)).Is(Verdict.Fail);
        (await Workspace.ProveAsync(design)).Is(Verdict.Fail);
    }

    [Fact]
    public async Task A_long_wait_is_proved_with_bounds_on_its_counter_and_fails_if_it_is_a_step_too_short()
    {
        Task<RunResult> Within(int steps) =>
            Workspace.ProveAsync(Work.Load(Timer + $"  properties: [{{id: ends, when: left > 0, then: left == 0, within: [1, {steps}]}}]"));
        Assert.EndsWith("with bounds on its counters", (await Within(3000)).Is(Verdict.Pass).Properties[0].Detail);
        (await Within(2999)).Is(Verdict.Fail);
    }

    [Fact]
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
}
