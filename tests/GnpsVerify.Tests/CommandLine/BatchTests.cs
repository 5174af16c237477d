using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using GnpsVerify.Tools;

namespace GnpsVerify.Tests.CommandLine;

/// <summary>The options that choose which runs of a list are made.</summary>
[Trait("Speed", "slow")]
public class BatchTests : WorkspaceTests
{
    private const string Failing = Adder + "verification: {properties: [{id: p, always: q == 0}]}";

    public BatchTests()
    {
        Work.Write("bad.yaml", Failing);
        Work.Write("good.yaml", Adder);
    }

    [Fact]
    public async Task A_list_has_the_runs_of_its_shard_and_writes_no_report()
    {
        var listed = await Work.RunAsync(
            "bad.yaml",
            "good.yaml",
            "--seeds",
            "2",
            "--sim",
            "icarus",
            "--shard",
            "2/2",
            "--list",
            "--json",
            "r.json"
        );
        Assert.Equal((0, "bad.yaml on icarus, seed 2\ngood.yaml on icarus, seed 2\n"), (listed.ExitCode, listed.StandardOutput));
        Assert.False(File.Exists(Work["r.json"]) || Directory.Exists(Work["gnps-out"]));
        Assert.Equal("bad.yaml on z3\n", await Work.ExpectAsync(0, "prove", "bad.yaml", "--list"));
        Work.Write("a.tb.yaml", "model: good.yaml\ntests: []");
        Assert.Contains("has no test", await Work.ExpectAsync(2, "test", "a.tb.yaml", "--list"));
    }

    [Fact]
    public async Task Failing_fast_leaves_the_other_runs_to_be_made_later()
    {
        string[] command = ["bad.yaml", "good.yaml", "--cycles", "20", "--seeds", "2", "--json", "r.json"];
        Assert.Contains("1 run: 0 passed, 1 failed, 3 not run", await Work.ExpectAsync(1, [.. command, "--fail-fast", "-j", "1"]));
        await Work.ExpectAsync(1, "report", "r.json");

        // Even without its failure, the report is no pass.
        var report = JsonNode.Parse(File.ReadAllText(Work["r.json"]))!;
        report["runs"] = JsonNode.Parse("""[{"model": "bad.yaml", "simulator": "icarus", "seed": 1, "verdict": "pass"}]""");
        Assert.Contains("3 runs not made", await Work.ExpectAsync(4, "report", Work.Write("edited.json", report.ToJsonString())));

        Work.Write("bad.yaml", Adder);
        Assert.Contains("4 runs: 4 passed", await Work.ExpectAsync(0, [.. command, "--failed-from", "r.json"]));
    }

    [Fact]
    public async Task Failing_fast_ends_a_simulator_that_is_at_work()
    {
        // The first simulation hangs, and the others wait for that before they begin.
        Work.Script(
            "tools/vvp",
            $"""
            if [ "$1" != -V ] && mkdir "{Work["taken"]}" 2>/dev/null; then echo $$ > "{Work["pid"]}"; exec sleep 600; fi
            while [ "$1" != -V ] && [ ! -s "{Work["pid"]}" ]; do sleep 0.1; done
            exec {Toolbox.Default.Require(Tool.Vvp)} "$@"
            """
        );
        Work.Variables["PATH"] = Work.PathWithFakes;
        var said = await Work.ExpectAsync(1, "bad.yaml", "--cycles", "20", "--seeds", "2", "-j", "2", "--fail-fast");
        Assert.Contains("1 failed, 1 not run", said);
        Assert.NotEqual(0, (await Work.Command("sh", "-c", "kill -0 $(cat pid)").ExecuteAsync()).ExitCode);
    }

    [Fact]
    public async Task Failed_runs_are_made_again_with_their_random_seeds_until_none_is_left()
    {
        string[] command = ["bad.yaml", "good.yaml", "--cycles", "20", "--seed", "random", "--seeds", "2", "--json", "r.json"];
        var said = await Work.ExpectAsync(1, command);
        var seed = long.Parse(Regex.Match(said, @"using --seed (\d+)").Groups[1].Value);
        Assert.Matches($"repeat .* --seed {seed + 1}\\b", said);

        string[] again = [.. command, "--failed-from", "r.json"];
        Assert.DoesNotContain("using --seed", await Work.ExpectAsync(1, again));
        Assert.Equal([$"bad.yaml {seed}", $"bad.yaml {seed + 1}"], RunsIn("r.json").Select(run => $"{run["model"]} {run["seed"]}"));
        await Work.ExpectAsync(2, [.. again, "--timeout", "soon"]);
        Work.Write("bad.yaml", Adder);
        var mended = await Work.ExpectAsync(0, again);
        Assert.Contains("2 runs: 2 passed", mended);
        Assert.DoesNotContain("other-options", mended);
        Assert.Contains("nothing to rerun", await Work.ExpectAsync(0, again));
        Assert.Contains("makes none of the runs", await Work.ExpectAsync(2, "good.yaml", "--failed-from", "r.json"));
    }

    [Theory]
    [InlineData(
        """{"model": "./bad.yaml", "simulator": "verilator", "seed": 7, "verdict": "undecided"}""",
        0,
        "bad.yaml on verilator, seed 7"
    )]
    [InlineData(
        """{"model": "bad.yaml", "simulator": "z3", "seed": 1, "verdict": "fail"}""",
        2,
        "none of the runs in question: 'bad.yaml on z3'"
    )]
    [InlineData("""{"model": "bad.yaml", "simulator": "icarus", "constants": {"K": "3"}, "verdict": "fail"}""", 2, "'bad.yaml with K=3 on")]
    [InlineData("""{"model": "\u0000", "simulator": "icarus", "verdict": "fail"}""", 2, "r.json:1:1: error: nothing in this report")]
    [InlineData("""{"model": null, "simulator": "icarus", "verdict": "fail"}""", 2, "not a report")]
    public async Task A_run_is_made_again_only_as_it_was(string run, int exitCode, string expected)
    {
        Work.Write("r.json", $$"""{"version": 1, "runs": [{{run}}]}""");
        Assert.Contains(expected, await Work.ExpectAsync(exitCode, "bad.yaml", "--sim", "icarus", "--failed-from", "r.json", "--list"));
    }

    [Fact]
    public async Task A_failure_that_is_not_made_again_or_not_as_it_was_is_told()
    {
        Work.Write("worse.yaml", Failing);
        await Work.ExpectAsync(1, "bad.yaml", "worse.yaml", "--cycles", "20", "--json", "r.json");
        Work.Write("bad.yaml", Adder);
        var said = await Work.ExpectAsync(4, "bad.yaml", "--cycles", "5", "--failed-from", "r.json", "--json", "r.json");
        Assert.Contains("1 run not made: 'worse.yaml on icarus, seed 1'", said);
        Assert.Contains("passes with other options than it had in r.json [other-options]", said);
        await Work.ExpectAsync(1, "worse.yaml", "--cycles", "20", "--failed-from", "r.json");
        Assert.Contains("which is being read", await Work.ExpectAsync(2, "bad.yaml", "--failed-from", "r.json", "--junit", "r.json"));
    }

    [Fact]
    public async Task A_report_that_failed_as_a_whole_has_no_run_to_make_again()
    {
        await Work.ExpectAsync(0, "good.yaml", "--cycles", "5", "--shard", "1/2", "--json", "half.json");
        await Work.ExpectAsync(2, "report", "half.json", "--json", "all.json");
        Assert.Contains("missing shard 2/2", await Work.ExpectAsync(2, "good.yaml", "--failed-from", "all.json"));
        await Work.ExpectAsync(0, "prove", "good.yaml", "--json", "proof.json");
        await Work.ExpectAsync(4, "report", "proof.json", "--min-reached", "50", "--json", "all.json");
        Assert.Contains("none of its runs failed", await Work.ExpectAsync(2, "prove", "good.yaml", "--failed-from", "all.json"));
    }

    [Fact]
    public async Task A_scenario_that_could_not_be_read_is_run_whole_and_then_only_its_failures()
    {
        const string Tests =
            "model: good.yaml\ntests: [{name: right, steps: [{expect: q == 0}]}, {name: wrong, steps: [{expect: q == 1}]}]";
        Work.Write("testbenches/a.tb.yaml", $"{Tests}\nslip: 1");
        await Work.ExpectAsync(2, "test", "--json", "r.json");
        Work.Write("testbenches/a.tb.yaml", Tests);
        Assert.Contains("1 passed, 1 failed", await Work.ExpectAsync(1, "test", "--failed-from", "r.json", "--json", "r.json"));
        Assert.Equal("a: wrong on icarus\n", await Work.ExpectAsync(0, "test", "--failed-from", "r.json", "--list"));
        Work.Write("testbenches/a.tb.yaml", Tests.With("name: wrong", "name: wrong, skip: true"));
        Assert.Contains("SKIPPED a: wrong", await Work.ExpectAsync(4, "test", "--failed-from", "r.json"));
    }

    [Theory]
    [InlineData("--seed", "random")]
    [InlineData("--failed-from", "r.json")]
    public async Task Shards_must_be_parts_of_one_list(string option, string value)
    {
        Work.Write("r.json", """{"version": 1, "runs": [{"model": "bad.yaml", "simulator": "icarus", "verdict": "fail"}]}""");
        Assert.Contains($"--shard and {option}", await Work.ExpectAsync(2, "bad.yaml", "--shard", "1/2", option, value));
    }

    [Fact]
    public async Task The_seed_that_sim_prints_gives_its_numbers_again()
    {
        Work.Write("noise.yaml", "cells: [{contents: [y = 0], output: [y]}]\nrules: [random() => y]");
        var first = await Work.RunAsync("sim", "noise.yaml", "-c", "-s", "3", "--seed", "random");
        var seed = Regex.Match(first.StandardError, @"using --seed (\d+)").Groups[1].Value;
        Assert.Equal(first.StandardOutput, await Work.ExpectAsync(0, "sim", "noise.yaml", "-c", "-s", "3", "--seed", seed));
        Assert.NotEqual(first.StandardOutput, await Work.ExpectAsync(0, "sim", "noise.yaml", "-c", "-s", "3", "--seed", "1"));
    }

    private IEnumerable<JsonNode> RunsIn(string report) => JsonNode.Parse(File.ReadAllText(Work[report]))!["runs"]!.AsArray()!;
}
