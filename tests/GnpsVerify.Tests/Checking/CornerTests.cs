using GnpsVerify.Reference;
using GnpsVerify.Results;
using GnpsVerify.Semantics;

namespace GnpsVerify.Tests.Checking;

public class CornerTests : WorkspaceTests
{
    private const string Corners = """
        module: {zero_reset_mode: true, arithmetic: exact, real_encoding: Q12.4, types: {b: s8}}
        constants: {TAPS: [1, 2, 3]}
        cells: [{contents: [a = 0, b = 0, c = 0], input: [a], output: [b, c]}]
        rules:
          - a -> b
          - select(a > 5, 1, 2) + min(a, 3) + clamp(a, -1, 1) + 1 / a + TAPS[a] -> c
        """;

    [Fact]
    public async Task A_default_run_reaches_every_kind_of_corner()
    {
        var coverage = (await TestFolder.VerifyAsync(Work.Load(Corners))).Is(Verdict.Pass).Coverage!;
        // No input can reach this one.
        Assert.Equal(["'c' never saturated at its bottom"], coverage.MissedCorners!.Select(point => point.Text));
    }

    [Fact]
    public async Task Missed_corners_are_listed_and_do_not_lower_the_coverage()
    {
        var options = new RunSettings { Input = Work.Write("in.csv", "a\n4\n5\n6\n"), MinCoverage = 100 };
        var run = (await TestFolder.VerifyAsync(Work.Load(Corners.Replace("select(a > 5, 1, 2) + ", "")), options)).Is(Verdict.Pass);
        await Verify(string.Join('\n', run.Coverage!.MissedCorners!.Select(point => $"{point.Line}: {point.Text}")));
    }

    [Fact]
    public void A_corner_counts_only_where_its_value_is_used()
    {
        var design = Work.Load(WithRules("a != 0 | 1 / a -> b", "select(a == 0, 0, 2 / a) -> b"));
        Assert.Equal(
            ["'1 / a' never divided by zero", "'2 / a' never divided by zero"],
            CoverageOf(design, 0, 1).MissedCorners!.Select(point => point.Text)
        );
    }

    [Fact]
    public void A_copy_into_a_variable_that_is_always_consumed_has_no_corner() =>
        Assert.Empty(Work.Load("module: {arithmetic: exact, enable: a > 0}\n" + WithRules("a -> b", "b * 0 -> b")).Corners.Value);

    [Fact]
    public void Runs_together_miss_only_the_corners_that_each_missed()
    {
        var design = Work.Load(WithRules("clamp(a, -1, 1) -> b"));
        Assert.Equal(new Tally(3, 2), CoverageOf(design, 0).Merge(CoverageOf(design, 2)).Corners);
    }

    [Fact]
    public void A_long_run_notes_the_same_corners_once_it_is_compiled()
    {
        var design = Work.Load(Corners);
        long[] late = [-2000, 0, 2, 2000];
        Assert.Equal(
            CoverageOf(design, [1, .. late]).MissedCorners,
            CoverageOf(design, [.. Enumerable.Repeat(1L, 30_000), .. late]).MissedCorners
        );
        Assert.NotEqual(CoverageOf(design, 1).Corners, CoverageOf(design, [1, .. late]).Corners);
    }

    [Theory]
    [InlineData("_other == 16'sd0 ? ", "_other == 16'sd0 ? 1 + ")]
    [InlineData(": 8'sd127", ": 8'sd126")]
    [InlineData("(8'sh80)", "(8'sh81)")]
    public async Task RTL_that_is_wrong_only_in_a_corner_fails(string right, string wrong)
    {
        var design = Work.Load(Corners);
        Assert.NotNull((await TestFolder.VerifyAsync(design, Work.Changed(design, (right, wrong)))).Is(Verdict.Fail).Mismatch);
    }

    [Fact]
    public async Task A_step_with_no_real_value_is_a_warning_and_the_run_goes_on()
    {
        var options = new RunSettings { Input = Work.Write("in.csv", "a\n1\n0\n2\n") };
        var run = (await TestFolder.VerifyAsync(Work.Load(WithRules("1 / a -> b")), options)).Is(Verdict.Pass);
        Assert.StartsWith("at cycle 2, real arithmetic has no value: division by zero", run.Numbers!.RealFault!.Message);
    }

    private static Coverage CoverageOf(Design design, params long[] wholeInputs)
    {
        var (record, state, input) = (new CornerRecord(design), design.InitialState(), design.Inputs[0]);
        foreach (var value in wholeInputs)
        {
            state[input.Index] = value << input.Type.Fraction;
            record.NoteStepFrom(state);
        }
        return Coverage.Of(new FixedInterpreter(design)).WithCorners(design, record.Reached);
    }

    [Fact]
    public async Task A_default_run_reads_every_entry_of_a_list_and_a_shorter_one_says_that_it_did_not()
    {
        var design = Work.Load(
            "module: {arithmetic: exact, zero_reset_mode: true}\nconstants: {L: [{repeat: {var: i, range: [0, 999], body: ['${i}']}}]}\n"
                + WithRules("L[a * 64] -> b")
        );
        Assert.Empty((await TestFolder.VerifyAsync(design)).Is(Verdict.Pass).Coverage!.MissedCorners!);
        (await TestFolder.VerifyAsync(design, Work.Changed(design, ("= 10'd777;", "= 10'd776;")))).Is(Verdict.Fail);
        Assert.Contains(
            "'L[a * 64]' never read some of its 1,000 entries",
            CoverageOf(design, 0, 1).MissedCorners!.Select(point => point.Text)
        );
    }

    [Fact]
    public async Task A_default_run_tries_the_first_value_past_a_bound()
    {
        var design = Work.Load(
            "module: {arithmetic: exact, zero_reset_mode: true}\ncells: [{contents: [a = 0, b = 0, p = 0], input: [a, b], output: [p]}]\nrules: [a * b -> p]"
        );
        (
            await TestFolder.VerifyAsync(design, Work.Changed(design, ("= _rounded == ", "= _rounded == 48'sd2147483648 || _rounded == ")))
        ).Is(Verdict.Fail);
    }

    [Fact]
    public async Task An_overflow_on_a_connection_is_not_blamed_on_the_rule_that_reads_it()
    {
        Work.Write("child.yaml", "module: {real_encoding: Q4.4}\n" + WithRules("b * 0 + a / 4 -> b"));
        var design = Work.Load("imports: [{module: child.yaml, as: u, connections: {a: a}}]\n" + WithRules("b * 0 + u.b -> b"));
        var overflow = (await TestFolder.VerifyAsync(design, new RunSettings { Input = Work.Write("in.csv", "a\n9\n") }))
            .Numbers!
            .Overflow!
            .Finding;
        Assert.Equal(
            "model.yaml:1:36: overflow at cycle 1: the value 9 on the way to 'u.a' does not fit Q4.4 [overflow]",
            Work.Scrub($"{overflow}")
        );
    }
}
