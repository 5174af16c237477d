using System.Text.RegularExpressions;
using GnpsVerify.Reports;
using GnpsVerify.Results;

namespace GnpsVerify.Tests.Checking;

/// <summary>A condition is computed in the model's arithmetic, where a sum can wrap. That must never go unsaid.</summary>
public class ConditionOverflowTests : WorkspaceTests
{
    private const string Wraps = "the condition 'a + b <= 100' overflows: with a = ";

    private static string Pair(int most, string more = "") =>
        $$$"""
            module: {zero_reset_mode: true, real_encoding: Q8.4{{{more}}} }
            cells: [{contents: [x = 0, a = 0, b = 0], input: [x], output: [a, b]}]
            rules: [x -> a, x -> b]
            verification:
              environment: {x: {range: [{{{most - 30}}}, {{{most}}}]}}
              properties: [{id: total, always: a + b <= 100}]
            """;

    [Fact]
    public async Task A_run_warns_of_it_and_fails_if_asked()
    {
        var design = Work.Load(Pair(100));
        Assert.Contains(Wraps, TextReport.Whole((await TestFolder.VerifyAsync(design)).Is(Verdict.Pass)));
        var strict = (await TestFolder.VerifyAsync(design, new() { FailOnOverflow = true })).Is(Verdict.Fail);
        Assert.Contains(Wraps, Assert.Single(strict.Failures).Message);
        Assert.Null(
            (await TestFolder.VerifyAsync(Work.Load(Pair(50)), new() { FailOnOverflow = true })).Is(Verdict.Pass).Properties[0].Overflow
        );
        (await TestFolder.VerifyAsync(Work.Load(Pair(100, ", arithmetic: exact")))).Is(Verdict.Fail);
    }

    [Fact]
    public async Task A_proof_finds_one_that_no_run_meets()
    {
        const string Rare = """
            module: {real_encoding: Q32.0}
            cells: [{contents: [x = 0, a = 0], input: [x], output: [a]}]
            rules: [a * 0 -> a, x * 7 == 1234567 * 7 | 1500000000 -> a]
            verification: {properties: [{id: small, always: a + a <= 100}]}
            """;
        var proof = (await TestFolder.ProveAsync(Work.Load(Rare))).Is(Verdict.Pass);
        Assert.Contains("overflow", proof.Properties[0].Overflow!.Message);
        Assert.Null(
            (await TestFolder.ProveAsync(Work.Load(Pair(50)), new() { FailOnOverflow = true })).Is(Verdict.Pass).Properties[0].Overflow
        );
    }

    [Theory]
    [InlineData(true, Wraps)]
    [InlineData(false, "overflow can occur")]
    public async Task A_proof_fails_on_an_overflow_if_asked(bool isInCondition, string cause)
    {
        Work.Write("model.yaml", isInCondition ? Pair(100) : Adder);
        await Work.ExpectAsync(0, "prove", "model.yaml");
        Assert.Matches($"failed .*{Regex.Escape(cause)}", await Work.ExpectAsync(1, "prove", "model.yaml", "--fail-on-overflow"));
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task A_proof_that_can_neither_find_one_nor_rule_it_out_is_undecided_if_asked()
    {
        // The count overflows only after 2^31 changes of the input.
        Work.Write(
            "edges.yaml",
            """
            module: {real_encoding: Q32.0, types: {d: u1}}
            cells: [{contents: [d = 0, last = 0, n = 0], input: [d], output: [n]}]
            rules: [last * 0 + d -> last, d != last | n + 1 -> n]
            """
        );
        var said = await Work.ExpectAsync(4, "prove", "edges.yaml", "--timeout", "15", "--fail-on-overflow");
        Assert.Contains("neither found nor ruled out", said);
    }

    [Fact]
    public async Task A_monitor_in_hardware_arithmetic_warns_of_an_overflow_in_a_rule()
    {
        Work.Write("adder.yaml", $"{Adder}\nverification: {{properties: [{{id: p, always: q >= 0}}]}}");
        string[] command = ["monitor", "adder.yaml", "--input", Work.Write("in.csv", "d\n200\n100\n")];
        Assert.Contains("overflow at row 2: the value 300", await Work.ExpectAsync(0, [.. command, "--fixed"]));
        Assert.DoesNotContain("overflow", await Work.ExpectAsync(0, command));
    }

    [Fact]
    public async Task A_scenario_a_log_and_a_checker_warn_too()
    {
        Work.Write("pair.yaml", Pair(100));
        Work.Write("testbenches/pair.tb.yaml", "model: pair.yaml\ntests: [{name: t, steps: [set: {x: 90}, tick: 1, expect: b + a < 0]}]");
        Assert.Contains("'b + a < 0' overflows", await Work.ExpectAsync(0, "test"));
        Assert.Contains("'b + a < 0' overflows", await Work.ExpectAsync(1, "test", "--fail-on-overflow"));
        Assert.Contains("'b + a < 0' overflows", (await Scenario.RunAsync(Work["testbenches/pair.tb.yaml"], "t")).Report);
        Assert.Contains("may overflow", await Work.ExpectAsync(0, "transform", "pair.yaml", "-t", "sva"));

        // The condition has been compiled by the time of the last row.
        Work.Write("log.csv", $"a,b\n{string.Concat(Enumerable.Repeat("1,1\n", 30_000))}90,90\n");
        Assert.Contains(
            $"{Wraps}90, b = 90, the value 180",
            await Work.ExpectAsync(0, "monitor", "pair.yaml", "--trace", "log.csv", "--fixed")
        );
    }

    [Theory]
    [InlineData("Q8.0", "200", "overflow at step 128: the value 128")]
    [InlineData("Q23.0", "9000000", "overflow at step 4194304: the value 4194304")]
    public async Task The_model_alone_tells_of_its_first_overflow(string encoding, string steps, string warning)
    {
        Work.Write(
            "count.yaml",
            $"module: {{real_encoding: {encoding}}}\ncells: [{{contents: [n = 0], output: [n]}}]\nrules: [n + 1 -> n]"
        );
        var run = await Work.RunAsync("sim", "count.yaml", "--fixed", "-c", "-s", steps, "--last", "--csv");
        Assert.Contains(warning, run.StandardError);
        Assert.EndsWith(encoding == "Q8.0" ? "200,-56\n" : "9000000,611392\n", run.StandardOutput);
        Assert.Empty((await Work.RunAsync("sim", "count.yaml", "--fixed", "-c", "-s", "127")).StandardError);
    }
}
