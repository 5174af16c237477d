using System.Text.RegularExpressions;
using GnpsVerify.Reports;
using GnpsVerify.Results;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Tests.Checking;

public class WrongRtlTests : WorkspaceTests
{
    private const string Inputs = "x,@reset\n4,0\n6,0\n-0.25,0\n5,0\n0,1\n0,0\n";

    [Theory]
    [InlineData("14'(_factor)) >>> 2", "14'(_factor)) / 14'sd4", 3, "y", "-0.25", "0")]
    [InlineData(" >= ", " > ", 4, "hits", "5", "4")]
    [InlineData("state_hits <= _VAL_3_0", "state_hits <= _VAL_1_0", 0, "hits", "3", "1")]
    [InlineData("assign y = state_y", "assign y = rst ? state_y : next_y", 1, "y", "0", "3")]
    [InlineData(" or posedge rst", "", 5, "y", "0", "3.75")]
    public async Task Wrong_RTL_fails_at_the_right_cycle_and_signal(
        string before,
        string after,
        long cycle,
        string signal,
        string expected,
        string actual
    )
    {
        var design = Work.Load(Scaler);
        foreach (var simulator in new[] { "icarus", "verilator" })
        {
            var mismatch = (
                await TestFolder.VerifyAsync(
                    design,
                    Work.Changed(design, (before, after)) with
                    {
                        Input = Work.Write("in.csv", Inputs),
                    },
                    simulator
                )
            )
                .Is(Verdict.Fail)
                .Mismatch!;
            Assert.Equal((cycle, signal, expected, actual), (mismatch.Cycle, mismatch.Signal, mismatch.Expected, mismatch.Actual));
        }
    }

    [Theory]
    [InlineData("icarus", "", 0)]
    [InlineData("verilator", "", 0)]
    [InlineData("icarus", " = 12", 5001)]
    [InlineData("verilator", " = 12", 5001)]
    public async Task A_register_that_is_never_reset_fails(string simulator, string powerOn, long cycle)
    {
        var design = Work.Load(Scaler);
        var options = Work.Changed(design, ("state_hits <= _VAL_3_0;", ""), ("] state_hits;", $"] state_hits{powerOn};"));
        var mismatch = (await TestFolder.VerifyAsync(design, options, simulator)).Is(Verdict.Fail).Mismatch!;
        Assert.Equal((cycle, "hits"), (mismatch.Cycle, mismatch.Signal));
    }

    [Theory]
    [InlineData("pad.sv", "An inout cannot be checked")]
    [InlineData("model.vhd", "this is VHDL")]
    public async Task RTL_that_cannot_be_checked_is_refused_with_the_reason(string file, string expected)
    {
        Work.Write("model.yaml", Adder);
        Work.Write("pad.sv", AdderRtl().With("input wire clk,", "input wire clk, inout wire sda,"));
        Work.Write("model.vhd", "library ieee;\nentity model is port (clk : in bit);\nend entity;\n");
        var said = await Work.ExpectAsync(2, "model.yaml", "--rtl", file);
        Assert.Contains(expected, said);
        Assert.DoesNotContain("--tie", said);
    }

    [Fact]
    public async Task An_undriven_output_is_a_mismatch()
    {
        var design = Work.Load(Scaler);
        Assert.Equal(
            "z",
            (await TestFolder.VerifyAsync(design, Work.Changed(design, ("assign y = state_y", "assign y = 'z")))).Mismatch!.Actual
        );
    }

    [Fact]
    public async Task The_report_of_a_failure()
    {
        var design = Work.Load(Scaler);
        var run = await TestFolder.VerifyAsync(design, Work.Changed(design, (" >= ", " > ")) with { Input = Work.Write("in.csv", Inputs) });
        Assert.Contains("rtl.state.hits", await Work.ExpectAsync(0, "wave", run.Vcd!));
        await Verify(Work.Scrub($"{TextReport.Body(run)}"));
    }

    [Fact]
    public async Task A_register_of_an_import_is_compared()
    {
        var design = LoadExample("composed/monitor");
        Assert.Equal(
            "probe.oldest",
            (await TestFolder.VerifyAsync(design, Work.Changed(design, ("rule2_value = state_older", "rule2_value = raw"))))
                .Mismatch!
                .Signal
        );
    }

    [Theory]
    [InlineData("fpga/blink", " < BLINK_DELAY", " <= BLINK_DELAY", "27,000,000 cycles from reset")]
    [InlineData("fpga/blink", " < BLINK_DELAY", " < BLINK_DELAY - 1", "26,999,999 cycles from reset")]
    [InlineData("fpga/ledwalk", "rule8_value = _VAL_62_0", "rule8_value = _VAL_61_0", "162,000,000 cycles from reset")]
    [InlineData("fpga/blink", " < BLINK_DELAY", " != BLINK_DELAY", "may not be reachable")]
    [InlineData("fpga/blink_uart", " < BLINK_DELAY", " <= BLINK_DELAY", "may not be reachable")]
    [Trait("Speed", "slow")]
    public async Task A_jump_finds_a_fault_that_is_millions_of_cycles_away_and_its_table_replays(
        string example,
        string before,
        string after,
        string note
    )
    {
        var design = LoadExample(example);
        var options = Work.Changed(design, (before, after));
        (await TestFolder.VerifyAsync(design, options with { Jumps = false })).Is(Verdict.Pass);
        var run = (await TestFolder.VerifyAsync(design, options with { Shrink = true })).Is(Verdict.Fail);
        Assert.Contains(run.Mismatch!.Notes, line => line.Contains(note));
        Assert.Equal(
            run.Mismatch.Signal,
            (await TestFolder.VerifyAsync(design, options with { Input = run.Replay!.File })).Mismatch!.Signal
        );
    }

    [Fact]
    public async Task A_delay_behind_a_prescaler_is_reached_by_the_compiled_model()
    {
        var design = Work.Load(
            """
            module: {real_encoding: {signed: false, width: 32, frac_bits: 0}}
            cells: [{contents: [odd = 0, n = 0, done = 0], output: [done]}]
            rules: [1 - odd -> odd, odd == 1 | n + 1 -> n, n == 3000000 | done * 0 + 1 -> done]
            """
        );
        Assert.Equal(
            Origin.Reached,
            (await TestFolder.VerifyAsync(design, Work.Changed(design, ("'d3000000", "'d3000001")))).Mismatch!.Origin
        );
    }

    [Fact]
    public async Task Directed_values_find_an_odd_threshold_and_the_run_shrinks_to_it()
    {
        var design = Work.Load(WithRules("a * 2 == 2469.5 | 1 -> b"));
        var run = await TestFolder.VerifyAsync(
            design,
            Work.Changed(design, ("if (rule1_fires)", "if (1'b0)")) with
            {
                Jumps = false,
                Shrink = true,
            }
        );
        Assert.Equal("a\n1234.75\n", File.ReadAllText(run.Is(Verdict.Fail).Replay!.File));
    }

    [Fact]
    public async Task RTL_with_other_registers_is_compared_at_its_ports_and_says_so()
    {
        var design = Work.Load(Scaler);
        var options = Work.Changed(design, ("state_hits", "tally"), ("module model", "module theirs"));
        var run = (await TestFolder.VerifyAsync(design, options)).Is(Verdict.Pass);
        Assert.Equal(["hits (there is no state_hits)"], run.Signals!.NotCompared);
        Assert.Equal(new JumpCount(0, 0, "not every register was found in the RTL"), run.Jumps);
        var mapped = await TestFolder.VerifyAsync(
            design,
            options with
            {
                Rtl = options.Rtl with { Map = new Dictionary<string, string> { ["hits"] = "tally" } },
            }
        );
        Assert.Equal(["y", "hits"], mapped.Is(Verdict.Pass).Signals!.Registers);
    }

    [Theory]
    [InlineData("[11:0] x", "[12:0] x", @"model.yaml:3:\d+: error: 'x' is 12 bits wide here, and 13 at rtl/model.sv:\d+")]
    [InlineData("input  wire  clk,", "input wire clk, input wire enable,", "the input 'enable' of 'model' is not among the ports")]
    [InlineData("output logic signed [11:0] y", "inout wire signed [11:0] y", "'y' is an output here, and an inout at rtl/model.sv")]
    [InlineData("clk", "clock", "has no port 'clk'")]
    public async Task A_port_that_disagrees_is_bad_input_and_names_both_places(string before, string after, string pattern)
    {
        var design = Work.Load(Scaler);
        var error = (await TestFolder.VerifyAsync(design, Work.Changed(design, (before, after)))).Error!;
        Assert.Equal(ErrorKind.Input, error.Kind);
        Assert.Matches(new Regex(pattern), Work.Scrub(error.Message));
    }

    [Fact]
    public async Task A_model_with_nothing_to_compare_cannot_pass() =>
        Assert.Contains(
            "no output or register",
            (await TestFolder.VerifyAsync(Work.Load("cells: [{contents: [a = 0], input: [a]}]"))).Is(Verdict.Error).Error!.Message
        );

    [Fact]
    public async Task RTL_that_is_wrong_under_the_first_reset_gets_a_hint_at_its_polarity()
    {
        Work.Write("model.yaml", Adder);
        Work.Write("low.sv", AdderRtl("always @(posedge clk or negedge rst) if (!rst) state_q <= 0; else state_q <= state_q + d;"));
        Assert.Contains("that its reset is active high", await Work.ExpectAsync(1, "model.yaml", "--rtl", "low.sv"));
    }

    [Fact]
    public async Task A_signed_comparison_of_equal_constants_is_judged_rightly_on_Verilator()
    {
        async Task<RunResult> VerifyAsync(string inModel, string inRtl)
        {
            Work.Write("inner.yaml", $"cells: [{{contents: [x = 0, n = 0], input: [x], output: [n]}}]\nrules: [x {inModel} 3 | 1 -> n]");
            var design = Work.Load(
                "imports: [{module: inner.yaml, as: u, connections: {x: 3, n: y}}]\ncells: [{contents: [y = 0], output: [y]}]"
            );
            var options = Work.Changed(design, ($"x {inModel} _VAL", $"x {inRtl} _VAL")) with { Cycles = 20, JumpsTo = JumpTargets.None };
            return await TestFolder.VerifyAsync(design, options, "verilator");
        }

        (await VerifyAsync(">", ">=")).Is(Verdict.Fail);
        (await VerifyAsync(">=", ">=")).Is(Verdict.Pass);
    }
}
