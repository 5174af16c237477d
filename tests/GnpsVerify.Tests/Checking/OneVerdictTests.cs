using GnpsVerify.Files;
using GnpsVerify.Loading;
using GnpsVerify.Reports;
using GnpsVerify.Results;
using GnpsVerify.Runs;
using GnpsVerify.Semantics;

namespace GnpsVerify.Tests.Checking;

/// <summary>Every command and the library come to a verdict in one way.</summary>
public class OneVerdictTests : WorkspaceTests
{
    private static readonly RunResult Plain = new() { Model = "m.yaml", Simulator = "icarus" };

    [Fact]
    public void The_worst_reason_is_the_verdict()
    {
        var doubted = Plain with { Doubts = ["too short"] };
        var failed = doubted with { Properties = [new PropertyResult("p", PropertyVerdict.Fail, "m.yaml", 1)] };
        var broken = failed with { Error = new RunError(ErrorKind.Tool, "gone", []) };
        Assert.Equal(
            [Verdict.Pass, Verdict.Undecided, Verdict.Fail, Verdict.Error],
            new[] { Plain, doubted, failed, broken }.Select(run => run.Verdict)
        );
        Assert.Equal(("too short", null), (doubted.Inconclusive, failed.Inconclusive));
        Assert.Equal(Verdict.Fail, (Plain with { Proof = new ProofResult(Answer.Fails, "", "", null, []) }).Verdict);
    }

    [Theory]
    [InlineData("undecided")]
    [InlineData("fail")]
    [InlineData("error")]
    public void A_stored_verdict_stands_though_its_reason_is_not_known(string verdict)
    {
        var path = Work.Write(
            "r.json",
            $$"""{"version": 1, "runs": [{"model": "m", "simulator": "s", "verdict": "{{verdict}}", "later": 1}]}"""
        );
        Assert.Equal(Enum.Parse<Verdict>(verdict, ignoreCase: true), Report.Read(path, new Workspace()).Verdict);
    }

    [Fact]
    public void A_run_within_another_has_none_of_its_stimulus_gates_or_outputs()
    {
        RunRequest asked = new RunSettings
        {
            Seed = 5,
            MinReached = 50,
            Vcd = "a.vcd",
            Numbers = true,
            Timeout = TimeSpan.FromSeconds(1),
        };
        var part = asked.OnSameRtl();
        Assert.Equal(
            (new StimulusChoice(), new Gates(), new Outputs(), null),
            (part.Stimulus, part.Gates, part.Outputs, part.Services.Timeout)
        );
    }

    [Fact]
    public void A_request_is_printed_as_it_was_parsed()
    {
        string[] words =
        [
            "--cycles 9",
            "--seed 4",
            "--no-jump",
            "--set A=1",
            "--arithmetic exact",
            "--no-ram",
            "--latency 2",
            "--timeout 3",
            "--min-reached 50",
        ];
        var request = new RunRequest();
        foreach (var word in words.Select(word => word.Split(' ')))
            request = RunFlags.OfVerify.Single(flag => flag.Name == word[0]).Parse(request, new FlagValue(word[0], word[^1], _ => { }));
        Assert.Equal($"gnps-verify m {string.Join(' ', words)}", request.CommandLine(RunFlags.OfVerify, "m"));
        Assert.DoesNotContain("--cycles", request.CommandLine(RunFlags.OfProve));
    }

    [Fact]
    public async Task A_replay_has_no_gate_on_coverage()
    {
        var design = Work.Load(Adder + "verification: {properties: [{id: p, always: q < 5}]}");
        var run = await TestFolder.VerifyAsync(
            design,
            new RunSettings
            {
                Cycles = 50,
                MinReached = 50,
                MinCoverage = 50,
                OutFolder = Work["out"],
            }
        );
        Assert.DoesNotContain("--min-", run.Is(Verdict.Fail).Replay!.Command);
        Assert.Contains("--min-reached 50", run.Repeat);
    }

    [Fact]
    public async Task A_scenario_and_the_library_say_what_is_passed_over()
    {
        Work.Write(
            "part.yaml",
            Adder.Replace("module: {", "module: {name: part, ") + "verification: {properties: [{id: p, always: q < 5}]}"
        );
        Work.Load(Adder + "imports: [{module: part.yaml, as: u, connections: {d: d}}]");
        var scenario = Work.Write("a.tb.yaml", "model: model.yaml\ntests: [{name: t, steps: [tick, {expect: q == 0}]}]");
        Assert.Contains("[passed-over]", await Work.ExpectAsync(0, "test", "a.tb.yaml"));
        Assert.Contains("[passed-over]", (await Scenario.RunAsync(scenario, "t")).Report);
        Assert.Contains("[passed-over]", (await Model.Load(Work["model.yaml"]).CheckAsync(options: new() { Cycles = 9 })).Report);
    }

    [Fact]
    public void A_design_is_elaborated_again_without_its_files()
    {
        Work.Write("part.yaml", Adder.Replace("module: {", "module: {name: part, "));
        var design = Work.Load("constants: {K: 1}\nimports: [{module: part.yaml, as: u, connections: {d: K}}]\n" + Adder);
        Directory.Delete(Work.Path, recursive: true);
        var again = DesignLoader.Again(
            design,
            new LoadOptions
            {
                Constants = new Dictionary<string, string> { ["K"] = "2" },
                CyclesPerStep = 3,
            }
        );
        Assert.Equal(("2", 3, 2), (again.OverriddenConstants!["K"], again.CyclesPerStep, again.Scopes.Length));
    }
}
