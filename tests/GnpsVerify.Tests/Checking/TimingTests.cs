using GnpsVerify.Diagnostics;
using GnpsVerify.Harness;
using GnpsVerify.Reports;
using GnpsVerify.Results;

namespace GnpsVerify.Tests.Checking;

/// <summary>RTL that answers late: by stages of a pipeline, or by its delays.</summary>
public class TimingTests : WorkspaceTests
{
    private const string TwoStages = """
        module model (input wire clk, rst, input wire [7:0] d, output reg [7:0] q);
          reg [7:0] held, state_q;
          always @(posedge clk or posedge rst)
            if (rst) {held, state_q, q} <= 0;
            else begin held <= d; state_q <= state_q + held; q <= state_q; end
        endmodule
        """;

    [Theory]
    [InlineData(null)]
    [InlineData(1)]
    [InlineData(3)]
    public async Task A_failing_run_names_the_latency_at_which_it_would_match(int? latency)
    {
        var run = await TestFolder.VerifyAsync(Work.Load(Adder), Late(TwoStages, latency));
        Assert.Equal(2, run.Is(Verdict.Fail).Mismatch!.MatchingLatency);
    }

    [Fact]
    public async Task At_its_latency_a_pipeline_passes_and_is_proved()
    {
        var run = (await TestFolder.VerifyAsync(Work.Load(Adder), Late(TwoStages, 2))).Is(Verdict.Pass);
        Assert.Equal((2, 0), (run.Rtl!.Latency, run.Signals!.Registers.Count));
        (await TestFolder.ProveAsync(Work.Load(Adder), Late(TwoStages, 2))).Is(Verdict.Pass);
    }

    [Fact]
    public async Task A_wrong_pipeline_matches_at_no_latency()
    {
        var run = await TestFolder.VerifyAsync(Work.Load(Adder), Late(TwoStages.Replace("+ held", "+ held + (held == 255)"), null));
        Assert.Null(run.Is(Verdict.Fail).Mismatch!.MatchingLatency);
    }

    [Fact]
    public async Task The_proof_finds_a_rare_fault_behind_the_stages()
    {
        var rtl = TwoStages.Replace("q <= state_q; end", "q <= state_q + ({held, d, state_q} == 24'h5CA731); end");
        (await TestFolder.ProveAsync(Work.Load(Adder), Late(rtl, 2))).Is(Verdict.Fail);
    }

    [Theory]
    [InlineData("q <= state_q;", 0)]
    [InlineData("q <= state_q + (state_q == 3);", 1)]
    [Trait("Speed", "slow")]
    public async Task The_last_row_of_a_table_comes_out_of_the_pipeline_too(string output, int exitCode)
    {
        Work.Load(Adder);
        Work.Write("model.sv", TwoStages.Replace("q <= state_q; end", $"{output} end"));
        Work.Write("in.csv", "d\n1\n2\n");
        await Work.ExpectAsync(exitCode, "model.yaml", "--rtl", "model.sv", "--input", "in.csv", "--latency", "2");
    }

    [Theory]
    [InlineData("2", 0)]
    [InlineData("0", 2)]
    [Trait("Speed", "slow")]
    public async Task An_exported_testbench_must_let_the_pipeline_drain(string exportedWith, int exitCode)
    {
        Work.Load(Adder);
        Work.Write("given.sv", TwoStages);
        await Work.ExpectAsync(
            0,
            "transform",
            "model.yaml",
            "-t",
            "testbench",
            "-o",
            ".",
            "--rtl",
            "given.sv",
            "--cycles",
            "20",
            "--latency",
            exportedWith
        );
        await Work.Command("sh", "-c", "iverilog -g2012 -o sim -c model.f && vvp -n sim").ExecuteAsync();
        await Work.ExpectAsync(exitCode, "compare", "model.yaml", "dump.vcd", "--latency", "2");
    }

    [Fact]
    public async Task A_dump_of_a_pipeline_is_compared_at_its_latency()
    {
        Work.Load(Adder);
        await Work.SimulateAsync(
            $"{TwoStages} module bench; reg clk = 0, rst = 1; reg [7:0] d = 1; wire [7:0] q; model unit (.*); always #5 clk = !clk;\n"
                + "always @(negedge clk) d <= d * 5 + 1; initial begin $dumpvars(0, unit); #12 rst = 0; #2000 $finish; end endmodule"
        );
        Assert.Contains("try --latency 2", await Work.ExpectAsync(1, "compare", "model.yaml", "dump.vcd"));
        await Work.ExpectAsync(0, "compare", "model.yaml", "dump.vcd", "--latency", "2");
    }

    [Theory]
    [InlineData("icarus", null, "Fail")]
    [InlineData("icarus", "0.1us", "Pass")]
    [InlineData("verilator", "100", "Pass")]
    [Trait("Speed", "slow")]
    public async Task Delays_must_settle_within_the_period(string simulator, string? period, string verdict)
    {
        var options = Late($"`timescale 1ns/1ps\n{AdderRtl().Replace("assign q", "assign #12 q")}", null);
        options = options with { Rtl = options.Rtl with { ClockPeriod = period is null ? null : ClockPeriod.Parse(period) } };
        var run = (await TestFolder.VerifyAsync(Work.Load(Adder), options, simulator)).Is(Enum.Parse<Verdict>(verdict));
        Assert.Equal(period is null, TextReport.Whole(run).Contains("--period"));
    }

    [Theory]
    [InlineData("0")]
    [InlineData("50MHz")]
    [InlineData("1e30")]
    public void A_period_that_is_none_is_refused(string text) =>
        Assert.Contains("is not a clock period", Assert.Throws<InputException>(() => ClockPeriod.Parse(text)).Message);

    private RunSettings Late(string rtl, int? latency)
    {
        var options = Work.Using(Work.Write("model.sv", rtl));
        return options with { Rtl = options.Rtl with { Latency = latency } };
    }
}
