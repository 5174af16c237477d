using GnpsVerify.Loading;
using GnpsVerify.Results;
using GnpsVerify.Runs;
using GnpsVerify.Semantics;

namespace GnpsVerify.Tests.Harness;

/// <summary>Which RTL is checked, with which parameters, and whether the run could show anything.</summary>
public class GivenRtlTests : WorkspaceTests
{
    private const string Subtracting = "always @(posedge clk or posedge rst) if (rst) state_q <= 0; else state_q <= state_q - d;";

    [Theory]
    [InlineData(0, "model.yaml", "checked   the emitted RTL")]
    [InlineData(0, "model.yaml --rtl right.sv", "checked   module theirs in right.sv")]
    [InlineData(0, "model.yaml --rtl right.sv --seeds 3", ", on module theirs in right.sv")]
    [InlineData(1, "model.yaml -y lib", "checked   module model in lib/model.v")]
    [InlineData(1, "model.yaml -v lib/model.v", "checked   module model in lib/model.v")]
    [InlineData(1, "model.yaml --rtl right.sv --rtl lib/model.v", "no module of right.sv is part of what was checked")]
    [InlineData(2, "model.yaml -y .", "the model does not use .")]
    [InlineData(2, "model.yaml -v right.sv", "the model does not use right.sv")]
    [InlineData(2, "model.yaml other.yaml -v right.sv", "none of the 2 models uses right.sv")]
    [InlineData(1, "model.yaml other.yaml -y lib", "the model does not use lib")]
    [InlineData(2, "model.yaml --rtl right.sv --map d=q", "both 'd' and 'q' would be the RTL's 'q'")]
    [Trait("Speed", "slow")]
    public async Task A_verdict_names_its_RTL_and_no_source_is_passed_over(int exitCode, string arguments, string expected)
    {
        Work.Write("model.yaml", Adder);
        Work.Write("other.yaml", Adder);
        Work.Write("right.sv", AdderRtl(name: "theirs"));
        Work.Write("lib/model.v", AdderRtl(Subtracting));
        Assert.Contains(expected, await Work.ExpectAsync(exitCode, [.. arguments.Split(' '), "--cycles", "30"]));
    }

    [Fact]
    public async Task Sources_that_serve_no_external_are_refused()
    {
        var said = await Work.ExpectAsync(2, Example("fpga/blink_uart"), Work.Write("mine.sv", AdderRtl(name: "mine")));
        Assert.Contains("the model does not use mine.sv", said);
    }

    [Theory]
    [InlineData("always @(posedge clk) if (d == 0 && rst) state_q <= 0; else state_q <= state_q + d;", true, "This is a cycle of reset")]
    [InlineData("initial state_q = 0; always @(posedge clk) state_q <= state_q + d;", false, "the reset that ends the run")]
    [InlineData("initial state_q = 0; always @(posedge clk) if (!rst) state_q <= state_q + d;", false, "the reset that ends the run")]
    public async Task A_reset_that_an_input_outranks_or_an_initial_value_hides_is_found(string body, bool jumps, string note)
    {
        var design = Work.Load(Adder.Replace("module: {", "module: {reset: {synchronous: true}, "));
        var run = await TestFolder.VerifyAsync(
            design,
            Work.Using(Work.Write("model.sv", AdderRtl(body))) with
            {
                Jumps = jumps,
                Cycles = 200,
            }
        );
        Assert.Contains(run.Is(Verdict.Fail).Mismatch!.Notes, line => line.Contains(note));
        Assert.True(run.Cycles <= 200);
    }

    [Fact]
    public async Task The_last_inputs_leave_something_for_the_closing_reset_to_do()
    {
        var design = Work.Load(
            "module: {zero_reset_mode: true, reset: {synchronous: true}, real_encoding: {signed: false, width: 8, frac_bits: 0}}\ncells: [{contents: [d = 0, q = 0], input: [d], output: [q]}]\nrules: [d == 1 | 1 -> q]"
        );
        var options = Work.Using(
            Work.Write("model.sv", AdderRtl("initial state_q = 0; always @(posedge clk) if (!rst) state_q <= d == 1;"))
        ) with
        {
            Jumps = false,
            Cycles = 40,
        };
        for (var seed = 1; seed <= 6; seed++)
            (await TestFolder.VerifyAsync(design, options with { Seed = seed })).Is(Verdict.Fail);
    }

    [Fact]
    public async Task The_closing_reset_is_not_counted_and_properties_are_judged_before_it()
    {
        var design = Work.Load(Blinker + "verification: {properties: [{id: p, when: n == 5, then: n == 1, within: [1, 50]}]}");
        var run = (await TestFolder.VerifyAsync(design, new RunSettings { Cycles = 10, Jumps = false })).Is(Verdict.Fail);
        Assert.Equal((10, 10, true), (run.Cycles, run.Properties[0].Row, run.Properties[0].OpenAtEnd));
    }

    [Fact]
    public async Task A_default_run_in_which_no_output_moves_is_undecided_unless_none_ever_would()
    {
        var options = Work.Using(Work.Write("model.sv", BlinkerRtl));
        var design = Work.Load(Blinker);
        Assert.Contains(
            "moves 'led' within 5,000,000 cycles",
            (await TestFolder.VerifyAsync(design, options)).Is(Verdict.Undecided).Inconclusive
        );
        Assert.Equal(["led"], (await TestFolder.VerifyAsync(design, options with { Cycles = 50 })).Is(Verdict.Pass).Signals!.NeverMoved);
        (await TestFolder.VerifyAsync(Work.Load(Blinker.Replace("1 - led", "led")), options)).Is(Verdict.Pass);
    }

    [Theory]
    [InlineData("", "", "DELAY = 9")]
    [InlineData("parameter DELAY = 5000000", "parameter real DELAY = 5e6", "DELAY = 9.0")]
    [InlineData("parameter DELAY = 5000000", "parameter [39:0] DELAY = 80000000", "DELAY = 40'd144")]
    [InlineData("parameter DELAY = 5000000", "parameter DELAY = 9", "in model.sv")]
    [InlineData(
        "#(parameter DELAY = 5000000) (input wire clk, input wire rst, output reg led);",
        "(input clk, rst, output reg led); localparam DELAY = 9;",
        "has no parameter of that name"
    )]
    public async Task A_constant_that_is_set_reaches_the_parameter_of_its_name(string before, string after, string expected)
    {
        var rtl = before == "" ? BlinkerRtl : BlinkerRtl.Replace(before, after);
        var run = await WithDelayAsync(after.Contains("[39:0]") ? rtl.Replace(">= DELAY", ">= DELAY / 16") : rtl);
        Assert.Contains(expected, Work.Scrub($"{run.Is(Verdict.Pass).Rtl} {run.Rtl!.Notes?.Single()}"));
    }

    [Theory]
    [InlineData("parameter DELAY = 1234", "does not tell whether it holds the number or its raw bits")]
    [InlineData("parameter [22:0] DELAY = 5000000", "cannot hold 9000000")]
    public async Task A_constant_that_cannot_reach_it_is_explained(string parameter, string expected)
    {
        var run = await WithDelayAsync(BlinkerRtl.Replace("parameter DELAY = 5000000", parameter), "9000000");
        Assert.Contains(expected, Assert.Single(run.Rtl!.Notes!));
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task It_reaches_a_scenario_a_proof_and_a_netlist_too()
    {
        Work.Write("model.yaml", Blinker);
        Work.Write("model.sv", BlinkerRtl);
        Work.Write("a.tb.yaml", "model: model.yaml\nconstants: {DELAY: 4}\ntests: [{name: t, steps: [{tick: 4}, {expect: led == 1}]}]");
        await Work.ExpectAsync(0, "test", "a.tb.yaml", "--rtl", "model.sv");
        await Work.ExpectAsync(0, "prove", "model.yaml", "--rtl", "model.sv", "--set", "DELAY=4");
        await Work.ExpectAsync(0, "model.yaml", "--rtl", "model.sv", "--set", "DELAY=4", "--netlist", "ice40", "--cycles", "50");
    }

    [Theory]
    [InlineData(32, "< 9", "Pass")]
    [InlineData(8, "< 9", "Pass")]
    [InlineData(32, "< 8", "Fail")]
    [Trait("Speed", "slow")]
    public async Task An_outputs_register_may_hold_the_ports_type(int width, string limit, string verdict)
    {
        var design = Work.Load(
            $"module: {{top_ports: [{{name: n, dir: output, width: {width}, signed: true}}]}}\ncells: [{{contents: [n = 0], output: [n]}}]\nrules: [n < 9 | n + 1 -> n]"
        );
        var rtl = $"""
            module model (input wire clk, input wire rst, output wire signed [{width - 1}:0] n);
              reg signed [{width - 1}:0] state_n;
              always @(posedge clk or posedge rst) if (rst) state_n <= 0; else if (state_n {limit}) state_n <= state_n + 1;
              assign n = state_n;
            endmodule

            """;
        var options = Work.Using(Work.Write("model.sv", rtl)) with { Cycles = 50 };
        var run = (await TestFolder.VerifyAsync(design, options)).Is(Enum.Parse<Verdict>(verdict));
        Assert.Equal(["n"], run.Signals!.Registers);
        Assert.Equal(verdict == "Pass", run.Jumps!.Forced > 0);
        (await TestFolder.ProveAsync(design, options)).Is(run.Verdict);
        await Work.SimulateAsync(
            rtl
                + "module bench; reg clk = 0, rst = 1; model unit (.clk, .rst, .n()); always #5 clk = !clk; initial begin $dumpvars; #12 rst = 0; #200 $finish; end endmodule"
        );
        (await DumpComparer.CompareAsync(design, Work["dump.vcd"], null, new RunSettings(), default)).Is(run.Verdict);
    }

    [Theory]
    [InlineData("#(.KEY(8'h5a), .MODE(\"XOR\"), .GAIN(0.5))", null)]
    [InlineData("#(8'd90, \"XOR\", 0.5)", null)]
    [InlineData("#(.KEY(8'ha5), .MODE(\"XOR\"), .GAIN(0.5))", "KEY of 'u' is 90 here, and 165")]
    [InlineData("#(.KEY(9'h5a), .MODE(\"XOR\"), .GAIN(0.5))", "is 90 (unsigned, 8 bits) here, and 90 (unsigned, 9 bits)")]
    [InlineData("#(.KEY(8'h5a), .GAIN(0.5))", "MODE of 'u' is \"XOR\" here, and \"ADD\"")]
    [InlineData("#(.KEY(8'h5a), .MODE(\"XOR\"), .GAIN(0.5000001))", "GAIN of 'u' is 0.5 here")]
    [InlineData("#(.KEY(8'h5a), .MODE(\"XOR\"), .GAIN(0.5), .SPARE(-2))", "SPARE of 'u' is -1 here, and -2")]
    [Trait("Speed", "slow")]
    public async Task An_externals_parameters_are_compared_as_elaborated(string overrides, string? expected)
    {
        Work.Write(
            "core.sv",
            "module core #(parameter KEY = 0, MODE = \"ADD\", parameter real GAIN = 1, parameter SPARE = -1) (input [7:0] i); endmodule"
        );
        var design = Work.Load(
            Adder
                + "externals: [{as: u, schema: {name: core, ports: [{name: i, dir: input, width: 8}]}, connections: {i: d}, parameters: {KEY: 8'h5a, MODE: '\"XOR\"', GAIN: 0.5}}]"
        );
        var run = await TestFolder.VerifyAsync(
            design,
            Work.Using(Work.Write("model.sv", AdderRtl($"{RightAdding} core {overrides} u (d);"))) with
            {
                Cycles = 9,
                Jumps = false,
            }
        );
        Assert.Contains(expected ?? "", run.Is(expected is null ? Verdict.Pass : Verdict.Error).Error?.Message ?? "");
    }

    [Fact]
    public async Task A_jump_that_does_not_load_is_an_error()
    {
        var options = Work.Using(
            Work.Write(
                "model.sv",
                AdderRtl(
                    $"{RightAdding} reg [7:0] kept; always @(posedge clk) #1 kept = state_q; always @(negedge clk) if (!rst) #1 state_q = rst ? 0 : kept;"
                )
            )
        );
        var run = await TestFolder.VerifyAsync(Work.Load(Adder), options with { Input = Work.Write("in.csv", "d,@start.q\n1,\n1,77\n") });
        Assert.Contains("did not take the values of the jump at cycle 2", run.Is(Verdict.Error).Error!.Message);
    }

    private Task<RunResult> WithDelayAsync(string rtl, string delay = "9")
    {
        var design = DesignLoader.Load(
            Work.Write("model.yaml", Blinker),
            Purpose.Hardware,
            new LoadOptions { Constants = new Dictionary<string, string> { ["DELAY"] = delay } }
        );
        return TestFolder.VerifyAsync(design, Work.Using(Work.Write("model.sv", rtl)) with { Cycles = 60 });
    }
}
