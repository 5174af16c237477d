using GnpsVerify.Lab;
using GnpsVerify.Results;

namespace GnpsVerify.Tests.Proof;

/// <summary>What a proof assumes of the RTL, and what Verilog leaves undefined.</summary>
public class AssumptionTests : GivenRtlProofTests
{
    [Theory]
    [InlineData($"reg [7:0] held; always @* if (d[0]) held = d; {Edge} state_q <= held;", "'held' is a latch at model.sv:3")]
    [InlineData($"wire [7:0] step = d; assign step = 8'd0; {Edge} state_q <= step;", "'step' has several drivers")]
    [InlineData($"{Edge} state_q <= d; always @(posedge clk) if (d[0]) state_q[0] <= 1;", "'state_q' has several drivers")]
    [InlineData($"{RightAdding} assign q[3] = 1'b0;", "'q' has several drivers")]
    [InlineData("wire gated = clk & d[0]; always @(posedge gated) state_q <= d;", "is not on the rising edge of the clock port")]
    [InlineData("always @(negedge clk) state_q <= d;", "is not on the rising edge of the clock port")]
    [InlineData(
        $"reg [7:0] m [0:1]; always @(negedge clk) m[d[0]] <= d; {Edge} state_q <= m[d[1]];",
        "'m' at model.sv:3 is not on the rising edge"
    )]
    [InlineData(
        "wire clear = rst | d[7]; always @(posedge clk or posedge clear) if (clear) state_q <= 0; else state_q <= d;",
        "asynchronous control"
    )]
    [InlineData("always @(posedge clk or posedge rst) if (rst) state_q <= d; else state_q <= 1;", "asynchronous control")]
    [InlineData(
        "wire set = d[0]; always @(posedge clk or posedge rst or posedge set) if (rst) state_q <= 0; else if (set) state_q <= 1; else state_q <= d;",
        "asynchronous control"
    )]
    [InlineData($"wire [7:0] a, b; assign a = b & d; assign b = a | 8'd1; {Edge} state_q <= a;", "depends on itself")]
    [InlineData($"wire a, b; assign a = b; assign b = a; {Edge} state_q <= a;", "depends on itself")]
    [InlineData($"{Edge} state_q <= d ** state_q;", "does not know the cell $pow")]
    [InlineData($"reg [7:0] m [0:65535]; always @(posedge clk) m[d] <= d; {Edge} state_q <= m[{{d, state_q}}];", "past the prover's limit")]
    [InlineData("always @(posedge clk or posedge d[0]) state_q <= d;", "Yosys cannot read it")]
    [InlineData($"reg [7:0] sum; always @(d) sum = state_q + d; {Edge} state_q <= sum;", "'state_q', which is not in its sensitivity list")]
    [InlineData($"reg [7:0] a, b; always @* begin b = a; a = d; end {Edge} state_q <= b;", "reads 'a' before it sets it")]
    [InlineData($"reg [7:0] a; always @(posedge clk) a = d; {Edge} state_q <= a;", "races with another that reads 'a'")]
    public async Task A_broken_assumption_is_named(string body, string expected) =>
        Assert.Contains(expected, Work.Scrub((await ReadAsync(body)).Obstacle!));

    [Fact]
    public async Task An_externals_output_that_the_RTL_drives_too_is_named()
    {
        Work.Write("core.sv", "module core (output o); endmodule");
        var design = Work.Load(Adder + "externals: [{as: u, schema: {name: core, ports: [{name: o, dir: output}]}}]");
        var readings = await ReadAsync(design, AdderRtl($"{RightAdding} wire answer = 1'b0; core u (answer);"));
        Assert.Contains("'u.o' has several drivers", readings.Obstacle);
    }

    [Fact]
    public async Task What_nothing_observes_is_no_obstacle()
    {
        var readings = await ReadAsync(
            $"{RightAdding} reg unused; always @* if (d[0]) unused = d[1]; reg spare; always @(negedge clk) spare <= 1;"
        );
        Assert.Equal((null, 1), (readings.Obstacle, readings.Circuits.Count));
    }

    [Theory]
    [InlineData($"wire [1:0] zeros = 0; wire [1:0] at = {{{Rare}, 1'b0}}; {Edge} state_q <= state_q + d + zeros[at];")]
    [InlineData($"{Edge} state_q <= {Rare} ? 8'bx : state_q + d;")]
    [InlineData($"wire [7:0] u = {Rare} ? 8'bx : 0; {Edge} state_q <= state_q + d + (u - u);")]
    [InlineData($"reg [7:0] m [0:1]; initial begin m[0] = 0; m[1] = 0; end {Edge} state_q <= state_q + d + m[{{{Rare}, 2'b0}}];")]
    [InlineData(
        $"wire [7:0] m [0:1]; assign m[0] = 0, m[1] = 0; wire signed [1:0] at = {Rare} ? -1 : 0; {Edge} state_q <= state_q + d + m[at];"
    )]
    [InlineData($"`ifdef VERILATOR\nwire off = {Rare};\n`else\nwire off = 0;\n`endif\n{Edge} state_q <= state_q + d + off;")]
    [InlineData(
        $"{Edge} begin state_q <= {Rare} ? 0 : state_q + d;\n// pragma translate_off\nstate_q <= state_q + d;\n// pragma translate_on\nend"
    )]
    [InlineData($"reg [7:0] m [0:1]; initial m[0] = 0; {Edge} state_q <= state_q + d + m[{Rare}];")]
    [InlineData($"wire [7:0] by = {Rare} ? 0 : 1; {Edge} state_q <= state_q + d / by;")]
    [InlineData($"`ifdef SYNTHESIS\nwire off = 0;\n`else\nwire off = {Rare};\n`endif\n{Edge} state_q <= state_q + d + off;")]
    [InlineData($"`ifdef SYNTHESIS\nwire off = {Rare};\n`else\nwire off = 0;\n`endif\n{Edge} state_q <= state_q + d + off;")]
    [InlineData($"{Edge} begin state_q <= state_q + d;\n// synopsys translate_off\nif {Rare} state_q <= 0;\n// synopsys translate_on\nend")]
    [InlineData($"{Edge} (* parallel_case *) case (1'b1) {Rare}: ; !rst: state_q <= state_q + d; endcase")]
    [Trait("Speed", "slow")]
    public async Task A_rare_fault_that_one_reading_of_the_RTL_hides_is_found(string body)
    {
        var proof = (await ProveAsync(body)).Is(Verdict.Fail);
        Assert.StartsWith("at the ports", proof.Proof!.Method);
    }

    [Theory]
    [InlineData($"{Edge} state_q <= #1 state_q + d;", "delays were simulated")]
    [InlineData($"{RightAdding} always @(posedge clk) assume (q == state_q);", "own assertions")]
    [InlineData($"{RightAdding} always @(posedge clk) assert (q == state_q) else $error(\"(;\");", "own assertions")]
    [InlineData($"{RightAdding} always @(posedge clk) if {Rare} $finish;", "end a simulation")]
    public async Task What_a_proof_leaves_out_is_said(string body, string expected)
    {
        var readings = await ReadAsync(body);
        Assert.Null(readings.Obstacle);
        Assert.Contains(expected, Assert.Single(readings.Remarks));
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task Overlapping_items_are_undefined_even_where_every_run_agrees()
    {
        var proof = await ProveAsync(
            $"{Edge} (* parallel_case *) case (1'b1) {Rare}: state_q <= 8'h03; !rst: state_q <= state_q + d; endcase"
        );
        Assert.Contains("overlapping items of the case", proof.Is(Verdict.Undecided).Proof!.Detail);
    }

    [Fact]
    public async Task A_broken_assumption_that_no_simulator_shows_is_undecided()
    {
        var proof = await ProveAsync($"wire [7:0] step = d; assign step = d; {Edge} state_q <= state_q + step;");
        Assert.Equal("'step' has several drivers", proof.Is(Verdict.Undecided).Proof!.Detail);
    }

    [Theory]
    [InlineData("detector/wrong_sensitivity_list.sv")]
    [InlineData("moving_sum/wrong_blocking_race.sv")]
    [InlineData("moving_sum/right_ring_ram.sv")]
    [InlineData("detector/right_two_process_enum.sv")]
    [InlineData("lookup/right_initial_rom.sv")]
    [Trait("Speed", "slow")]
    public async Task The_verdicts_on_a_file_of_the_corpus_fit_together(string name)
    {
        var verdicts = await CrossCheck.JudgeAsync(CrossCheck.ModelOf(name), Path.Combine(CrossCheck.Folder, name));
        Assert.Null(verdicts.Contradiction(CrossCheck.IsRight(name)));
        var failing = new RunResult
        {
            Model = name,
            Simulator = "icarus",
            Failures = [new Finding("wrong")],
        };
        Assert.Equal(CrossCheck.IsRight(name), (verdicts with { Netlist = failing }).Contradiction(isRight: null) is not null);
    }
}
