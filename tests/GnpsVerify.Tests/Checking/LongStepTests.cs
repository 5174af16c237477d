using GnpsVerify.Backends.Verilog;
using GnpsVerify.Lab;
using GnpsVerify.Proof;
using GnpsVerify.Results;

namespace GnpsVerify.Tests.Checking;

public class LongStepTests : WorkspaceTests
{
    private const string Quotient = """
        module: {cycles_per_step: 4, zero_reset_mode: true, arithmetic: exact, real_encoding: u6}
        cells: [{contents: [a = 0, b = 0, y = 5], input: [a, b], output: [y]}]
        rules: [(a + y) / b -> y]
        """;

    // Each changes the RTL of the quotient.
    public static TheoryData<string, string, string> Faults =>
        new()
        {
            { "a stage too few", "if (step_phase == 2'd2)", "if (step_phase == 2'd1)" },
            { "a stage too late", "if (step_phase == 2'd1)", "if (step_phase == 2'd2)" },
            { "a step too short", "step_ends = step_phase == 2'd3", "step_ends = step_phase == 2'd2" },
            { "an input read late", "'(b_held)", "'(b)" },
            { "an input sampled in every cycle", "if (step_phase == 2'd0) begin", "begin" },
            { "a register that moves early", "else if (step_ends)", "else if (step_phase[1])" },
            { "an output that flickers", "assign y = state_y;", "assign y = step_phase == 2'd2 ? 6'd0 : state_y;" },
            { "step_done too early", "step_done <= step_ends", "step_done <= step_phase == 2'd2" },
            { "step_done too long", "step_done <= step_ends", "step_done <= step_ends || (step_done && step_phase == 2'd0)" },
            { "step_done after reset", "step_done <= 1'b0", "step_done <= 1'b1" },
            { "a reset that only works between steps", "step_phase <= 2'd0;", "if (step_phase === 2'bxx) step_phase <= 2'd0;" },
        };

    [Theory]
    [MemberData(nameof(Faults))]
    public async Task A_fault_in_the_staging_fails_a_run(string fault, string right, string wrong)
    {
        var design = Work.Load(Quotient);
        var run = await TestFolder.VerifyAsync(
            design,
            Work.Changed(design, (right, wrong)) with
            {
                Cycles = 300,
                Jumps = fault.Contains("reset"),
            }
        );
        Assert.NotNull(run.Is(Verdict.Fail).Mismatch);
    }

    // No run meets these, so they show what the proof alone checks.
    [Theory]
    [InlineData("assign y = state_y;", "assign y = state_y ^ (step_phase == 2'd2 && RARE);")]
    [InlineData("state_y <= next_y;", "state_y <= next_y ^ RARE;")]
    [InlineData("step_done <= step_ends", "step_done <= step_ends ^ (step_phase == 2'd1 && RARE)")]
    [InlineData("step_done <= step_ends", "step_done <= step_ends && !RARE")]
    [InlineData("step_phase <= step_ends ?", "step_phase <= step_ends || RARE ?")]
    [Trait("Speed", "slow")]
    public async Task A_rare_fault_within_a_step_is_not_proved(string right, string wrong)
    {
        var design = Work.Load(
            Quotient
                .Replace("real_encoding: u6", "real_encoding: u6, types: {key: u32}")
                .Replace("y = 5]", "y = 5, key = 0]")
                .Replace("[a, b]", "[a, b, key]")
        );
        var options = Work.Changed(design, (right, wrong.Replace("RARE", "(key == 32'd918273645)"))) with
        {
            Timeout = TimeSpan.FromSeconds(20),
        };
        var proof = (await TestFolder.ProveAsync(design, options)).Proof!;
        Assert.True(proof.Equivalence != Answer.Proved && proof.Method != "simulation" && proof.Detail.Contains("differ"), proof.Detail);
    }

    [Fact]
    public async Task The_stages_pass_on_both_simulators_and_as_a_netlist_and_are_proved()
    {
        var design = Work.Load(Quotient);
        var run = (await TestFolder.VerifyAsync(design, new() { Cycles = 500 })).Is(Verdict.Pass);
        Assert.Equal((4, true), (run.Rtl!.CyclesPerStep, run.Jumps!.Forced > 0));
        Assert.Equal(run.Cycles, (await TestFolder.VerifyAsync(design, new() { Cycles = 500 }, "verilator")).Is(Verdict.Pass).Cycles);
        (await TestFolder.VerifyAsync(design, new() { Cycles = 200, Netlist = "ice40" })).Is(Verdict.Pass);
        Assert.Equal(Equivalence.ByRegister, (await TestFolder.ProveAsync(design)).Is(Verdict.Pass).Proof!.Method);
        Assert.Equal(Equivalence.ByRegister, (await TestFolder.ProveAsync(design, Work.Changed(design))).Is(Verdict.Pass).Proof!.Method);
    }

    [Fact]
    public Task The_stages_are_readable() => VerifyXunit.Verifier.Verify(VerilogEmitter.Emit(Work.Load(Quotient))[0].Text);

    [Fact]
    public async Task A_jump_skips_a_delay_that_is_counted_in_steps()
    {
        var design = Work.Load(Blinker.Replace("module:", "module:\n  cycles_per_step: 3"));
        Assert.Equal(3, (await TestFolder.VerifyAsync(design, new() { Cycles = 100 })).Is(Verdict.Pass).Rules!.FromReset);
    }

    [Fact]
    public async Task Tables_and_properties_count_steps()
    {
        Work.Load($"{Adder}\nverification: {{properties: [{{id: small, always: q < 6}}]}}");
        Work.Write("in.csv", "d\n1\n2\n3\n4\n");
        Assert.Contains("small: fails at cycle 3", await Work.ExpectAsync(1, "model.yaml", "--input", "in.csv", "--cycles-per-step", "5"));
    }

    [Fact]
    public async Task Scenarios_count_steps()
    {
        Work.Write("filters/kalman.yaml", File.ReadAllText(Example("filters/kalman")));
        Work.Write("kalman.tb.yaml", File.ReadAllText(Repository.PathOf("testbenches/filters/kalman.tb.yaml")));
        Assert.Contains("at 7 clock cycles a step", await Work.ExpectAsync(0, "test", "kalman.tb.yaml", "--cycles-per-step", "7"));
    }

    [Theory]
    [InlineData("4", 0)]
    [InlineData("5", 1)]
    public async Task A_dump_of_another_testbench_is_compared_cycle_by_cycle(string cycles, int exitCode)
    {
        var rtl = VerilogEmitter.Emit(Work.Load(Quotient))[0].Text;
        await Work.SimulateAsync(
            $"{rtl} module bench; reg clk = 0, rst = 1; reg [5:0] a = 1, b = 2; wire [5:0] y; wire step_done; model unit (.*); always #5 clk = !clk;\n"
                + "always @(negedge clk) {a, b} <= unit.step_phase == 2 ? 12'bx : $random;\n"
                + "initial begin $dumpvars(1, unit); #12 rst = 0; #1020 rst = 1; #10 rst = 0; #1000 $finish; end endmodule"
        );
        await Work.ExpectAsync(exitCode, "compare", "model.yaml", "dump.vcd", "--cycles-per-step", cycles);
    }

    [Fact]
    public async Task An_exported_testbench_plays_long_steps()
    {
        Work.Load(Quotient);
        await Work.ExpectAsync(0, "transform", "model.yaml", "-t", "testbench", "-o", ".", "--cycles", "300");
        await Work.Command("sh", "-c", "iverilog -g2012 -o sim -c model.f && vvp -n sim").ExecuteAsync();
        Assert.Contains("at 4 clock cycles a step", await Work.ExpectAsync(0, "compare", "model.yaml", "dump.vcd"));
    }

    [Theory]
    [InlineData("q < 6", "fail at row 3")]
    [InlineData("q < 11 && d < 5", "pass")]
    public async Task The_checker_module_counts_steps(string condition, string verdict)
    {
        var design = Work.Load(
            $"{Adder.Replace("{real", "{cycles_per_step: 3, real")}\nverification: {{properties: [{{id: small, always: {condition}}}]}}"
        );
        var files = VerilogEmitter.Emit(design).Concat(SvaEmitter.Emit(design, _ => { })).Select(file => file.Text);
        var said = await Work.SimulateAsync(
            $"`define GNPS_DUT bench.unit\n{string.Concat(files)} module bench; reg clk = 0, rst = 1; reg [7:0] d = 0; wire [7:0] q; wire step_done; model unit (.*); always #5 clk = !clk;\n"
                + "initial begin #10 rst = 0; for (int step = 1; step <= 4; step++) begin d = step; #10 d = 99; #20; end $finish; end endmodule"
        );
        Assert.Contains($"checked 4 steps\nproperty small: {verdict}", said);
    }

    [Fact]
    public async Task What_does_not_go_with_long_steps_is_refused()
    {
        Assert.Contains("an import with 'stream'", await Work.ExpectAsync(2, Example("fpga/uart_led"), "--cycles-per-step", "2"));
        Assert.Contains(
            "'step_done' is an output of the RTL",
            Work.Messages(Quotient.Replace("y]", "step_done]").Replace("y = 5", "y = 5, step_done = 0"))
        );
        Assert.Contains("from 1 to 4,096", Work.Messages(Quotient.Replace("step: 4", "step: 4097")));
        Work.Write("inner.yaml", Quotient);
        Assert.Contains("unused-setting", Work.Codes("imports: [{module: inner.yaml, as: inner}]"));
        Assert.Contains("--latency does not go with", await Work.ExpectAsync(2, "inner.yaml", "--latency", "1"));
    }
}
