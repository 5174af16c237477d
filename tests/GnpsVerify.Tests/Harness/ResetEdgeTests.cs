using GnpsVerify.Harness;
using GnpsVerify.Results;

namespace GnpsVerify.Tests.Harness;

public class ResetEdgeTests : WorkspaceTests
{
    [Theory]
    [InlineData("icarus", false, 100)]
    [InlineData("verilator", false, 100)]
    [InlineData("verilator", true, 100)]
    [InlineData("verilator", false, SimulatorSession.LongRun + 1)]
    [Trait("Speed", "slow")]
    public async Task RTL_whose_clock_stands_still_in_reset_is_reset_by_the_first_edge(string simulator, bool activeHigh, long cycles)
    {
        var design = Work.Load(Adder.Replace("module: {", $"module: {{reset: {{active_high: {activeHigh}}}, ").Replace("q = 0", "q = 5"));
        var (edge, inReset) = activeHigh ? ("posedge", "rst") : ("negedge", "!rst");
        var rtl = AdderRtl(
            $"reg open; always @* if (!clk) open = !({inReset}); wire gated = clk & open; always @(posedge gated or {edge} rst) if ({inReset}) state_q <= 5; else state_q <= state_q + d;"
        );
        (
            await TestFolder.VerifyAsync(design, Work.Using(Work.Write("model.sv", rtl)) with { Cycles = cycles, Jumps = false }, simulator)
        ).Is(Verdict.Pass);
    }

    [Theory]
    [InlineData("^state_q === 1'bx", false)]
    [InlineData("^state_q !== 1'bx", true)]
    public async Task An_error_of_the_RTL_counts_only_once_the_first_edge_has_reset_it(string condition, bool counts)
    {
        var design = Work.Load(Adder.Replace("module: {", "module: {reset: {synchronous: true}, "));
        var rtl = AdderRtl($"always @(posedge clk) begin state_q <= rst ? 0 : state_q + d; if ({condition}) $error(\"no\"); end");
        (await TestFolder.VerifyAsync(design, Work.Using(Work.Write("model.sv", rtl)) with { Cycles = 20 })).Is(
            counts ? Verdict.Fail : Verdict.Pass
        );
    }

    [Fact]
    public async Task A_block_that_waits_for_an_input_runs_though_the_first_inputs_are_zero()
    {
        var rtl = AdderRtl("reg [7:0] n; always @* n = d; always @(posedge clk or posedge rst) state_q <= rst ? 0 : state_q + n;");
        var zeros = Work.Using(Work.Write("model.sv", rtl)) with { Input = Work.Write("in.csv", "d\n0\n0\n1\n") };
        (await TestFolder.VerifyAsync(Work.Load(Adder), zeros)).Is(Verdict.Pass);
    }
}
