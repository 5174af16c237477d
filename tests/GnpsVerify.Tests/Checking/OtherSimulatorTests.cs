using CliWrap.Buffered;
using GnpsVerify.Results;
using GnpsVerify.Runs;
using GnpsVerify.Semantics;

namespace GnpsVerify.Tests.Checking;

public class OtherSimulatorTests : WorkspaceTests
{
    private const string OwnBench = """
        module bench;
          reg clk = 0, rst = 0; reg [11:0] x; wire [11:0] y;
          model unit (.*);
          always #5 clk = !clk;
          always @(posedge clk) x <= $random % 40;
          initial begin $dumpfile("dump.vcd"); $dumpvars; #22 rst = 1; #30 rst = 0; #200 rst = 1; #1 rst = 0; #300 $finish; end
        endmodule
        """;

    [Theory]
    [InlineData("iverilog", "fpga/blink_uart")]
    [InlineData("verilator", "basics/fsm_counter")]
    [Trait("Speed", "slow")]
    public async Task An_exported_testbench_runs_on_its_own_and_its_dump_gives_the_same_verdict(string tool, string example)
    {
        await RunExportAsync(Example(example), tool);
        var design = LoadExample(example);
        var (compared, live) = ((await CompareAsync(design)).Is(Verdict.Pass), await TestFolder.VerifyAsync(design));
        Assert.Equal(
            (live.Cycles, live.Rules!.Total, live.Rules.Fired, live.Jumps!.Forced),
            (compared.Cycles, compared.Rules!.Total, compared.Rules.Fired, compared.Jumps!.Forced)
        );

        File.WriteAllLines(Work["dump.vcd"], File.ReadAllLines(Work["dump.vcd"])[..5000]);
        Assert.Contains("planned cycles", (await CompareAsync(design)).Is(Verdict.Error).Error!.Message);
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task The_command_in_an_export_gets_a_signed_comparison_of_equal_constants_right()
    {
        Work.Write("inner.yaml", "cells: [{contents: [x = 0, n = 0], input: [x], output: [n]}]\nrules: [x >= 3 | 1 -> n]");
        var design = Work.Load(
            "imports: [{module: inner.yaml, as: u, connections: {x: 3, n: y}}]\ncells: [{contents: [y = 0], output: [y]}]"
        );
        await RunExportAsync("model.yaml", "verilator", "--no-jump");
        (await CompareAsync(design)).Is(Verdict.Pass);
    }

    [Theory]
    [InlineData("module model", "module model", "Pass")]
    [InlineData(" >= ", " < ", "Fail")]
    public async Task A_dump_of_the_users_own_testbench_is_sampled_at_the_clock(string before, string after, string verdict)
    {
        var run = await OwnAsync(OwnBench, before, after);
        Assert.Equal(["y", "hits"], run.Is(Enum.Parse<Verdict>(verdict)).Signals!.Registers);
        Assert.Equal(verdict == "Pass" ? 50 : 1, run.Cycles);
    }

    [Theory]
    [InlineData("#22 rst = 1; #30 rst = 0; #200 rst = 1;", "", "no cycle to check: reset is never applied")]
    [InlineData("#30 rst = 0; #200 rst = 1; #1 rst = 0;", "", "no cycle to check: the clock never rises after reset")]
    [InlineData("x <= $random % 40", "x <= 'x", "'x' is x or z at time")]
    [InlineData("#200 rst = 1;", "#20 $dumpoff; #50 $dumpon;", "is x or z at time")]
    [InlineData("model unit (.*);", "model one (.*); model two (.y(), .*);", "could be at any of")]
    public async Task A_dump_that_shows_nothing_is_an_error(string before, string after, string expected) =>
        Assert.Contains(
            expected,
            (await OwnAsync(OwnBench.Replace(before, after), "module model", "module model")).Is(Verdict.Error).Error!.Message
        );

    private async Task<RunResult> OwnAsync(string bench, string before, string after)
    {
        var design = Work.Load(Scaler);
        await Work.Command(
                "iverilog",
                "-g2012",
                "-o",
                "sim",
                Work.Write("bench.sv", bench),
                Work.Changed(design, (before, after)).Rtl.Files[0]
            )
            .ExecuteBufferedAsync();
        await Work.Command("vvp", "sim").ExecuteBufferedAsync();
        return await CompareAsync(design);
    }

    private Task<RunResult> CompareAsync(Design design) =>
        DumpComparer.CompareAsync(design, Work["dump.vcd"], null, new RunSettings(), default);

    private async Task RunExportAsync(string model, string tool, params string[] options)
    {
        await Work.ExpectAsync(0, ["transform", model, "-t", "testbench", "-o", ".", .. options]);
        var command = File.ReadLines(Work["gnps_tb.txt"]).First(line => line.Trim().StartsWith(tool, StringComparison.Ordinal));
        var script = $"cp -r . ../elsewhere && cd ../elsewhere && {command} && cp dump.vcd \"$OLDPWD\"";
        Assert.Equal(0, (await Work.Command("sh", "-c", script).ExecuteBufferedAsync()).ExitCode);
    }
}
