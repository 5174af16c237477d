using GnpsVerify.Diagnostics;
using GnpsVerify.Results;
using GnpsVerify.Stimulus;
using static GnpsVerify.Tests.Support.SlowModels;

namespace GnpsVerify.Tests.Checking;

/// <summary>Runs of the emitted RTL of a stream, of shared multipliers, and of a design with a slow import.</summary>
public class ScheduledRunTests : WorkspaceTests
{
    private const int FewSteps = 300;

    private static readonly Dictionary<string, string> Models = new()
    {
        ["stream"] = Slow,
        ["long steps"] = Slow.With(StreamKey, ""),
        ["import"] = Top,
        ["external"] = TopWithExternal,
    };

    public ScheduledRunTests()
    {
        Work.Write("slow.yaml", Slow);
        Work.Write("delay.sv", Delay);
    }

    [Theory]
    [InlineData("stream", "icarus")]
    [InlineData("stream", "verilator")]
    [InlineData("long steps", "icarus")]
    [InlineData("long steps", "verilator")]
    [InlineData("import", "icarus")]
    [InlineData("import", "verilator")]
    public async Task It_passes_with_jumps_and_with_every_register_compared(string kind, string simulator)
    {
        var run = (await TestFolder.VerifyAsync(Work.Load(Models[kind]), new() { Cycles = FewSteps }, simulator)).Is(Verdict.Pass);
        Assert.Empty(run.Signals!.NotCompared);
        Assert.Contains(kind == "import" ? "s.seen_15" : "seen_15", run.Signals.Registers);
        Assert.True(run.Jumps!.Forced > 0);
    }

    [Theory]
    [InlineData("icarus")]
    [InlineData("verilator")]
    public async Task A_slow_import_runs_beside_an_external(string simulator)
    {
        var design = Work.Load(TopWithExternal);
        (await TestFolder.VerifyAsync(design, new() { Cycles = 2000 }, simulator)).Is(Verdict.Pass);
        (await TestFolder.VerifyAsync(design, TestFolder.Rewritten(design, ".go(s_go)", ".go(go)"), simulator)).Is(Verdict.Fail);
    }

    [Theory]
    [InlineData("(!step_full || take)", "!step_full", "free")]
    [InlineData("(!step_full || take)", "1'b1", "free")]
    [InlineData("assign full = step_full;", "assign full = step_full || step_ends;", "full")]
    [InlineData("assign full = step_full;", "assign full = step_full && take;", "full")]
    [InlineData("(step_full && !take)", "1'b0", "full")]
    [InlineData("assign y = state_y;", "assign y = step_phase == 4 ? 8'd0 : state_y;", "y")]
    [InlineData("assign gap = held_gap;", "assign gap = state_y - x;", "gap")]
    [InlineData("state_total <= 8'd0;", "state_total <= 8'd1;", "total")]
    [InlineData("<= seen_write_value;", "<= seen_write_value ^ (seen_write_address == 9);", "seen_9")]
    public async Task Each_fault_of_a_stream_is_found_at_its_signal(string old, string replacement, string signal)
    {
        var design = Work.Load(Slow);
        var run = await TestFolder.VerifyAsync(design, TestFolder.Rewritten(design, old, replacement));
        Assert.Equal(signal, run.Is(Verdict.Fail).Mismatch!.Signal);
    }

    [Theory]
    [MemberData(nameof(FaultsInEachKind))]
    public async Task A_default_run_moves_the_inputs_resets_in_mid_step_and_jumps(string kind, string old, string replacement)
    {
        var design = Work.Load(Models[kind]);
        (await TestFolder.VerifyAsync(design, TestFolder.Rewritten(design, old, replacement))).Is(Verdict.Fail);
    }

    public static TheoryData<string, string, string> FaultsInEachKind()
    {
        var faults = new TheoryData<string, string, string>();
        foreach (var kind in new[] { "stream", "long steps", "import" })
        {
            faults.Add(kind, "if (step_phase == 4'd0) begin", "if (step_phase <= 4'd1) begin");
            faults.Add(kind, "step_phase <= 4'd0;", "step_phase <= step_phase > 4'd1 === 1'b1 ? step_phase : 4'd0;");
            faults.Add(kind, "seen_written <= 16'd0;", "seen_written <= ^seen_written === 1'bx ? 16'd0 : seen_written;");
            var told = kind == "long steps" ? "step_done" : "step_full";
            faults.Add(kind, $" or posedge rst) begin\n    if (rst) begin\n      {told} <=", $") begin if (rst) begin {told} <=");
            faults.Add(kind, "<= seen_write_value;", "<= seen_write_value ^ (state_total == 255);");
        }
        return faults;
    }

    [Theory]
    [InlineData("{synchronous: true}", "{synchronous: false}")]
    [InlineData("{active_high: false}", "{synchronous: true}")]
    [InlineData("{kind: none}", "{synchronous: false}")]
    [InlineData("{cycles: 3}", "{kind: none}")]
    public async Task Modules_may_differ_in_their_resets(string outer, string inner)
    {
        static string WithReset(string model, string reset) =>
            model.Contains("module: {")
                ? model.With("module: {", $"module: {{reset: {reset}, ")
                : model.With("module:\n", $"module:\n  reset: {reset}\n");

        Work.Write("leaf.yaml", WithReset(StreamedImportTests.Leaf, inner));
        Work.Write("slow.yaml", WithReset(StreamedImportTests.Slow, outer));
        foreach (var model in new[] { StreamedImportTests.Slow, StreamedImportTests.Top })
            (await TestFolder.VerifyAsync(Work.Load(WithReset(model, outer)), new() { Cycles = 2000 })).Is(Verdict.Pass);
    }

    [Fact]
    public async Task A_default_run_of_very_long_steps_takes_fewer_and_says_how_many()
    {
        var design = Work.Load(Slow.With("cycles_per_step: 12", "cycles_per_step: 1000"));
        var allowed = StepAllowance.Of(design, asked: null)!.Value;
        Assert.InRange(allowed, 40, 1000);
        Assert.InRange((await TestFolder.VerifyAsync(design)).Is(Verdict.Pass).Cycles, allowed, 4 * allowed);
    }

    [Fact]
    public async Task A_default_run_gives_a_slow_import_more_cycles()
    {
        Work.Write("slow.yaml", Slow.With("cycles_per_step: 12", "cycles_per_step: 40"));
        Assert.True((await TestFolder.VerifyAsync(Work.Load(Top))).Is(Verdict.Pass).Cycles >= 40_000);
    }

    [Fact]
    public async Task A_failure_is_shortened_to_a_table_that_shows_it_again()
    {
        var design = Work.Load(Slow);
        var wrong = TestFolder.Rewritten(design, "(step_full && !take)", "1'b0");
        var table = (await TestFolder.VerifyAsync(design, wrong with { Shrink = true, OutFolder = Work["out"] }))
            .Is(Verdict.Fail)
            .Replay!.File;
        Assert.Equal("full", (await TestFolder.VerifyAsync(design, wrong with { Input = table })).Mismatch!.Signal);
        (await TestFolder.VerifyAsync(design, new() { Input = table })).Is(Verdict.Pass);
    }

    [Fact]
    public async Task A_table_cannot_start_an_import_in_mid_step()
    {
        var table = Work.Write("in.csv", "x,go,take,@start.s.stream(phase)\n1,1,1,3\n");
        var error = (await TestFolder.VerifyAsync(Work.Load(Top), new() { Input = table })).Error!;
        Assert.Contains("starts in the middle of a step of 's'", error.Message);
    }

    [Fact]
    public async Task An_offer_that_an_import_cannot_hold_off_is_a_warning()
    {
        Work.Write("slow.yaml", Slow.With(", ready: free", ""));
        var run = await TestFolder.VerifyAsync(Work.Load(Top.With(", free: free}", "}")), new() { Cycles = FewSteps });
        Assert.Contains(run.Is(Verdict.Pass).Warnings, warning => warning.Code == Code.LostSample.Name());
        Assert.Contains("lost-sample", await Work.ExpectAsync(2, "prove", "model.yaml", "--deny", "lost-sample", "--timeout", "5"));
    }

    [Theory]
    [InlineData("gap == 1", 0)]
    [InlineData("gap == 255", 1)]
    public async Task After_a_reset_a_scenario_sees_the_alias_that_a_stream_holds(string condition, int exitCode)
    {
        Work.Load(Slow);
        Work.Write(
            "a.tb.yaml",
            $"{{model: model.yaml, tests: [{{name: a, steps: [{{set: {{x: 2}}}}, tick, reset, {{expect: {condition}}}]}}]}}"
        );
        await Work.ExpectAsync(exitCode, "test", "a.tb.yaml", "--sim", "icarus");
    }

    [Fact]
    public async Task A_scenario_on_given_RTL_says_that_it_saw_only_the_transfers()
    {
        Work.Changed(Work.Load(Slow));
        Work.Write("a.tb.yaml", "{model: model.yaml, tests: [{name: a, steps: [{set: {x: 2}}, tick, {expect: y == 9}]}]}");
        Assert.Contains(
            "only after steps with 'y != 2'",
            await Work.ExpectAsync(0, "test", "a.tb.yaml", "--sim", "icarus", "--rtl", "rtl/model.sv")
        );
    }

    [Theory]
    [InlineData("stream", "{set: {x: 2}}, {tick: 1}, {expect: y == 9}")]
    [InlineData("long steps", "{set: {x: 2}}, {tick: 1}, {expect: y == 9}")]
    [InlineData("import", "{set: {x: 2, go: 1}}, {tick: 12}, {expect: last == 0}, {tick: 1}, {expect: last == 16}")]
    [InlineData("external", "{set: {x: 2, go: 1}}, {tick: 13}, {expect: last == 0}, {tick: 1}, {expect: last == 16}")]
    public async Task A_scenario_counts_the_steps_of_the_root(string kind, string steps)
    {
        Work.Load(Models[kind]);
        Work.Write("right.tb.yaml", $"{{model: model.yaml, tests: [{{name: first, steps: [{steps}]}}]}}");
        Work.Write("wrong.tb.yaml", $"{{model: model.yaml, tests: [{{name: first, steps: [{steps.With("x: 2", "x: 3")}]}}]}}");
        await Work.ExpectAsync(0, "test", "right.tb.yaml", "--sim", "icarus");
        await Work.ExpectAsync(1, "test", "wrong.tb.yaml", "--sim", "icarus");
    }

    [Theory]
    [InlineData("stream")]
    [InlineData("long steps")]
    [InlineData("import")]
    [Trait("Speed", "slow")]
    public async Task Its_netlist_passes_and_a_wrong_one_fails(string kind)
    {
        var design = Work.Load(Models[kind]);
        (await TestFolder.VerifyAsync(design, new() { Netlist = "ice40", Cycles = FewSteps })).Is(Verdict.Pass);
        var late = TestFolder.Rewritten(design, "step_ends = step_phase == 4'd11", "step_ends = step_phase == 4'd12");
        (await TestFolder.VerifyAsync(design, late with { Netlist = "ice40", Cycles = FewSteps })).Is(Verdict.Fail);
    }

    [Theory]
    [InlineData("stream")]
    [InlineData("import")]
    [Trait("Speed", "slow")]
    public async Task The_dump_of_an_exported_testbench_is_held_to_the_cycle(string kind)
    {
        Work.Load(Models[kind]);
        await Work.ExpectAsync(0, "transform", "model.yaml", "-t", "testbench", "-o", "tb", "--cycles", "200");
        async Task CompareAsync(int exitCode)
        {
            await Work.Command("sh", "-c", "cd tb && iverilog -g2012 -o sim -c model.f && vvp -n sim").ExecuteAsync();
            await Work.ExpectAsync(exitCode, "compare", "model.yaml", "tb/dump.vcd");
        }

        await CompareAsync(0);
        foreach (var file in Directory.GetFiles(Work["tb"], "*.sv", SearchOption.AllDirectories))
            File.WriteAllText(file, File.ReadAllText(file).Replace("(!step_full || take)", "!step_full"));
        await CompareAsync(1);
    }
}
