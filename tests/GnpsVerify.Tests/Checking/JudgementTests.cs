using GnpsVerify.Reports;
using GnpsVerify.Results;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Tests.Checking;

/// <summary>Coverage, properties and numbers: what keeps a pass from being hollow.</summary>
public class JudgementTests : WorkspaceTests
{
    [Theory]
    [InlineData("always: b < 3", "1 2 3 0", "Fail 3 ")]
    [InlineData("always: b == a, from_step: 1", "4 5", "Pass  ")]
    [InlineData("never: b == 1", "0", "Fail 0 ")]
    [InlineData("always: abs(b - 2) < 2", "3 4", "Fail 2 ")]
    [InlineData("eventually: b == 5", "0 5 0", "Pass  ")]
    [InlineData("eventually: b == 5", "0 0", "Fail 2 ")]
    [InlineData("eventually: b == 5, within: [1, 2], from_step: 1", "5 0 0 5", "Fail 3 ")]
    [InlineData("when: b == 2, then: b == 5, after: 2", "2 2 5 0", "Fail 4 2")]
    [InlineData("when: b == 2, then: b == 5, within: [1, 3]", "2 2 0 5 0", "Pass  ")]
    [InlineData("when: b == 2, then: b == 5, within: [2, 3]", "2 5 0 0", "Fail 4 1")]
    [InlineData("when: b == 2, then: b == 5, within: [1, 3]", "2 5 2 0", "Fail 4 3")]
    [InlineData("when: b == 2, then: b == 5, within: [1, 2]", "2 5 2 reset 0 0 0", "Pass  ")]
    [InlineData("when: b == 2, then_always: b > 3, after: 2", "2 0 4 4 0", "Fail 5 1")]
    [InlineData("when: b == 2, then_always: b > 1", "2 4 reset 0", "Pass  ")]
    [InlineData("when: b == 2, then_always: b > 9, after: 1", "0 2", "Pass  ")]
    [InlineData("when: b == 2, then: b == 5, after: 3", "2 reset 0", "Pending  ")]
    [InlineData("cover: b == 7", "0 7", "Covered 2 ")]
    [InlineData("cover: b == 7", "0", "NotCovered  ")]
    public async Task A_property_gives_its_failing_row_and_trigger(string property, string inputs, string expected)
    {
        var result = await CheckAsync($"properties: [{{id: p, {property}}}]", inputs);
        Assert.Equal(expected, $"{result.Verdict} {result.Row} {result.TriggerRow}");
    }

    [Fact]
    public async Task The_obligations_that_a_reset_cuts_short_are_counted() =>
        Assert.Equal(
            2,
            (await CheckAsync("properties: [{id: p, when: b == 2, then: b == 5, within: [1, 9]}]", "2 5 2 2 reset reset 0")).CutShort
        );

    [Fact]
    public async Task An_open_obligation_is_pending_under_weak_semantics() =>
        Assert.Equal(
            PropertyVerdict.Pending,
            (await CheckAsync("trace_semantics: weak, properties: [{id: p, eventually: b == 5}]", "0")).Verdict
        );

    [Fact]
    public async Task Made_up_states_do_not_count_for_properties_but_reached_ones_do()
    {
        Task<RunResult> Run(string property) =>
            TestFolder.VerifyAsync(
                Work.Load(File.ReadAllText(Example("fpga/blink")) + $"verification: {{properties: [{{id: p, {property}}}]}}")
            );
        Assert.True((await Run("always: counter <= BLINK_DELAY")).Is(Verdict.Pass).Jumps!.Forced > 0);
        (await Run("never: led == 1")).Is(Verdict.Fail);
    }

    [Fact]
    public async Task What_was_not_reached_is_listed_and_can_fail_the_run()
    {
        var design = Work.Load(WithRules("b * 0 + a -> b", "a > 5 && a < 3 | 1 -> b"));
        var run = (await TestFolder.VerifyAsync(design, new RunSettings { MinCoverage = 90 })).Is(Verdict.Fail);
        Assert.Equal(
            ["4: never fired: a > 5 && a < 3 | 1 -> b", "4: never true: a < 3", "4: never at its boundary: a < 3"],
            run.Coverage!.Missed.Select(point => $"{point.Line}: {CoverageText.Describe(point)}")
        );
        Assert.Equal("coverage is 62.5%, below the 90% asked for", Assert.Single(run.Failures).Message);
    }

    [Fact]
    public void Random_inputs_keep_to_the_environment_and_reach_its_ends()
    {
        var design = Work.Load(Scaler + "verification: {environment: {x: {range: [2.1, 300]}}}");
        var values = new RandomStimulus(design)
            .Generate(7, 5000, resets: true)
            .Rows.Where(row => !row.Reset)
            .Select(row => row.Inputs[0] / 4.0)
            .ToHashSet();
        Assert.Equal((2.25, 300), (values.Min(), values.Max()));
        Assert.Superset(new HashSet<double> { 4.75, 5, 5.25 }, values);
    }

    [Fact]
    public async Task Overflow_is_a_warning_with_its_rule_cycle_and_value_and_a_failure_on_request()
    {
        var design = Work.Load(WithRules("b * 10 -> b"));
        var overflow = (await TestFolder.VerifyAsync(design)).Is(Verdict.Pass).Numbers!.Overflow!;
        Assert.Equal((5, 100_000, 3, false), (overflow.Cycle, overflow.Value, overflow.Finding.Line, overflow.RangeEndsOnly));
        (await TestFolder.VerifyAsync(design, new RunSettings { FailOnOverflow = true })).Is(Verdict.Fail);
    }

    [Fact]
    public async Task Overflow_from_range_ends_alone_suggests_an_environment() =>
        Assert.Contains(
            "verification.environment",
            TextReport.Body(await TestFolder.VerifyAsync(Work.Load(WithRules("b * 0 + a * 3 -> b")))).ToString()
        );

    [Fact]
    public async Task A_guard_that_real_arithmetic_decides_differently_is_a_warning()
    {
        var design = Work.Load(
            "module: {real_encoding: {width: 16, frac_bits: 4}}\ncells: [{contents: [t = 0, n = 0], output: [n]}]\nrules: [0.1 -> t, t >= 1 | 1 -> n]"
        );
        Assert.Equal(
            "at cycle 9, 't >= 1 | 1 -> n' fires in fixed point but not in real arithmetic",
            (await TestFolder.VerifyAsync(design)).Numbers!.GuardDifference!.Message
        );
    }

    [Fact]
    public async Task The_numbers_report_finds_the_smallest_encoding()
    {
        var design = Work.Load(WithRules("b * 0 + a / 4 -> b"));
        var numbers = (
            await TestFolder.VerifyAsync(
                design,
                new RunSettings
                {
                    Numbers = true,
                    Tolerance = 0,
                    Input = Work.Write("in.csv", "a\n-3\n100\n"),
                }
            )
        ).Numbers!;
        Assert.Equal(new VariableNumbers("b", "Q16.16", -0.75, 25, 0), Assert.Single(numbers.Variables!));
        Assert.Equal("{kind: fixed_point, signed: true, width: 10, frac_bits: 2}", numbers.SmallestEncoding);
    }

    private async Task<PropertyResult> CheckAsync(string section, string inputs)
    {
        var table = Work.Write(
            "in.csv",
            "a,@reset\n" + string.Concat(inputs.Split(' ').Select(value => value == "reset" ? "0,1\n" : $"{value},0\n"))
        );
        var run = await TestFolder.VerifyAsync(
            Work.Load(WithRules("b * 0 + a -> b") + $"verification: {{{section}}}"),
            new RunSettings { Input = table }
        );
        Assert.Equal(run.Properties[0].Verdict == PropertyVerdict.Fail ? Verdict.Fail : Verdict.Pass, run.Verdict);
        return run.Properties[0];
    }
}
