using GnpsVerify.Backends.Verilog;
using GnpsVerify.Loading;
using GnpsVerify.Results;

namespace GnpsVerify.Tests.Checking;

/// <summary>Designs whose initial values are those of power-up.</summary>
public class NoResetTests : WorkspaceTests
{
    private const string Counter = """
        module: {arithmetic: exact, real_encoding: u8, types: {rst: u1}, reset: {kind: none}}
        cells: [{contents: [rst = 0, n = 5], input: [rst], output: [n]}]
        rules: ['select(rst == 1, 9, mod(n + 1, 256)) => n']
        verification: {properties: [{id: loads, always: rst == 0 || n == 9}]}
        """;

    private const string ByHand = """
        module model (input wire clk, rst, output wire [7:0] n);
          reg [7:0] state_n = 5;
          always @(posedge clk) state_n <= rst ? 8'd9 : state_n + 8'd1;
          assign n = state_n;
        endmodule
        """;

    [Theory]
    [InlineData("icarus", 1)]
    [InlineData("icarus", 3)]
    [InlineData("verilator", 1)]
    public async Task The_emitted_RTL_passes_and_is_proved(string simulator, int cyclesPerStep)
    {
        var design = DesignLoader.Load(Work.Write("model.yaml", Counter), Purpose.Hardware, new() { CyclesPerStep = cyclesPerStep });
        (await TestFolder.VerifyAsync(design, simulator: simulator)).Is(Verdict.Pass);
        (await TestFolder.ProveAsync(design)).Is(Verdict.Pass);
    }

    [Theory]
    [InlineData("state_n = 5;", Verdict.Pass)]
    [InlineData("state_n = 4;", Verdict.Fail)]
    [InlineData("state_n;", Verdict.Fail)]
    internal async Task Given_RTL_must_have_the_initial_values_at_power_up(string declaration, Verdict verdict)
    {
        var (design, rtl) = (Work.Load(Counter), Work.Using(Work.Write("model.sv", ByHand.Replace("state_n = 5;", declaration))));
        Assert.Equal(verdict == Verdict.Fail ? 0 : null, (await TestFolder.VerifyAsync(design, rtl)).Is(verdict).Mismatch?.Cycle);
        (await TestFolder.ProveAsync(design, rtl)).Is(verdict);
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task The_proof_finds_a_fault_that_hidden_state_brings_about_after_power_up()
    {
        var rtl = ByHand.Replace(
            "assign n = state_n;",
            "reg [23:0] seen = 0; always @(posedge clk) seen <= {seen[22:0], rst}; assign n = state_n ^ (seen == 24'h9A5C37);"
        );
        var run = await TestFolder.ProveAsync(Work.Load(Counter), Work.Using(Work.Write("model.sv", rtl)));
        Assert.Equal("n", run.Is(Verdict.Fail).Mismatch!.Signal);
    }

    [Fact]
    public async Task The_proof_takes_hidden_state_without_an_initial_value_as_unknown()
    {
        var rtl = ByHand.Replace("assign n = state_n;", "reg ready; always @(posedge clk) ready <= 1; assign n = ready ? state_n : 8'd0;");
        (await TestFolder.ProveAsync(Work.Load(Counter), Work.Using(Work.Write("model.sv", rtl)))).Is(Verdict.Fail);
    }

    [Theory]
    [InlineData("state_n = 5;", 0)]
    [InlineData("state_n = 4;", 1)]
    public async Task A_dump_is_compared_from_its_start(string declaration, int exitCode)
    {
        Work.Write("model.yaml", Counter);
        // The first edge hides a wrong initial value.
        await Work.SimulateAsync(
            ByHand.Replace("state_n = 5;", declaration)
                + """

                module tb;
                  reg clk = 0, rst = 1;
                  model dut (.clk, .rst, .n());
                  initial begin $dumpfile("run.vcd"); $dumpvars(0, dut); repeat (20) begin #5 clk = 1; #5 clk = 0; rst = 0; end #5 $finish; end
                endmodule
                """
        );
        await Work.ExpectAsync(exitCode, "compare", "model.yaml", "run.vcd");
    }

    [Fact]
    public async Task The_checker_of_its_properties_starts_at_power_up()
    {
        var design = Work.Load(Counter.Replace("rst == 0 || n == 9", "n != 5"));
        var files = VerilogEmitter.Emit(design).Concat(SvaEmitter.Emit(design, _ => { })).Select(file => file.Text);
        const string Bench =
            "module tb; reg clk = 0; model dut (.clk, .rst(1'b1), .n()); initial begin repeat (4) #5 clk = !clk; $finish; end endmodule";
        Assert.Contains(
            "property loads: fail at row 0",
            await Work.SimulateAsync($"`define GNPS_DUT tb.dut\n{string.Concat(files)}{Bench}")
        );
    }

    [Theory]
    [InlineData("", "reset: {kind: none}", 0)]
    [InlineData("reset: {kind: none}", "", 1)]
    public async Task Only_the_setting_of_the_root_counts(string ofImport, string ofRoot, int warnings)
    {
        Work.Write(
            "inner.yaml",
            $"module: {{{ofImport}}}\ncells: [{{contents: [x = 0, n = 1], input: [x], output: [n]}}]\nrules: [x => n]".Replace(
                "x",
                ofImport == "" ? "x" : "rst"
            )
        );
        var design = Work.Load(
            $"module: {{{ofRoot}}}\nimports: [{{module: inner.yaml, connections: {{{(ofImport == "" ? "x" : "rst")}: d}}}}]\ncells: [{{contents: [d = 0, n = 0], input: [d], output: [n]}}]"
        );
        Assert.Equal(warnings, design.Warnings.Length);
        (await TestFolder.ProveAsync(design)).Is(Verdict.Pass);
    }

    [Fact]
    public async Task No_table_and_no_scenario_can_reset_it()
    {
        Work.Write("model.yaml", Counter);
        Work.Write("in.csv", "rst,@reset\n0,0\n0,1\n");
        Work.Write("a.tb.yaml", "model: model.yaml\ntests: [{name: t, steps: [reset, {expect: n == 5}]}]");
        Assert.Contains("in.csv:3:1: error: the design cannot be reset", await Work.ExpectAsync(2, "model.yaml", "--input", "in.csv"));
        Assert.Contains("a.tb.yaml:2:27: error: the design cannot be reset", await Work.ExpectAsync(2, "test", "a.tb.yaml"));
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task Its_netlist_passes_and_a_board_with_no_reset_pin_gets_a_bitstream()
    {
        Work.Write(
            "model.yaml",
            "module: {real_encoding: u1, reset: {kind: none}}\ncells: [{contents: [led = 1], output: [led]}]\nrules: [1 - led => led]"
        );
        Work.Write("pins.pcf", "set_io clk 21\nset_io led 99\n");
        await Work.ExpectAsync(0, "model.yaml", "--netlist", "ice40", "--cycles", "50");
        await Work.ExpectAsync(0, "synth", "model.yaml", "--device", "hx1k", "--package", "tq144", "--pins", "pins.pcf");
        Assert.True(new FileInfo(Work["gnps-out/model.bin"]).Length > 30_000);
    }
}
