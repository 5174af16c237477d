using GnpsVerify.Diagnostics;
using GnpsVerify.Results;

namespace GnpsVerify.Tests.Checking;

/// <summary>Given RTL behind a handshake.</summary>
public class StreamTests : WorkspaceTests
{
    private const string Sum = """
        module: {arithmetic: {kind: exact, overflow: wrap}, real_encoding: u8, reset: {synchronous: true}, stream: {in: {valid: iv, ready: ir}, out: {valid: ov, ready: ordy}}}
        cells: [{contents: [x = 0, y = 0], input: [x], output: [y]}]
        rules: [y + x => y]
        """;

    private const string Ports = "module model (input clk, rst, iv, ordy, input [7:0] x, output ir, ov, output [7:0] y);";

    private const string OneStage = $$"""
        {{Ports}}
          reg full; reg [7:0] sum;
          assign {ov, y} = {full, sum};
          assign ir = !full || ordy;
          always @(posedge clk) if (rst) {full, sum} <= 0; else if (ir) begin full <= iv; if (iv) sum <= sum + x; end
        endmodule
        """;

    // It shows its answer at once, and takes the inputs only after that has been taken.
    private const string AnswersFirst = $$"""
        {{Ports}}
          reg done; reg [7:0] sum;
          assign {ov, ir, y} = {iv && !done, done, sum + x};
          always @(posedge clk) if (rst) {done, sum} <= 0; else if (done) {done, sum} <= {1'b0, y}; else done <= iv && ordy;
        endmodule
        """;

    private const string Slow = $$"""
        {{Ports}}
          reg full; reg [7:0] sum, held; reg [5:0] left;
          assign {ov, y, ir} = {full, sum, left == 0 && !full};
          always @(posedge clk) begin
            if (ordy) full <= 0;
            if (iv && ir) {held, left} <= {x, 6'd40}; else if (left != 0) left <= left - 1;
            if (left == 1) {full, sum} <= {1'b1, sum + held};
            if (rst) {full, sum, left} <= 0;
          end
        endmodule
        """;

    private const string Bench = """
        module bench;
          reg clk = 0, rst = 1, iv = 0, ordy = 0; reg [7:0] x = 8'hxx; wire ir, ov; wire [7:0] y; integer k = 0;
          model unit (.*);
          always #5 clk = !clk;
          always @(posedge clk) begin
            k <= k + 1; rst <= k < 2; ordy <= k % 3 != 0;
            if (!iv || ir) begin iv <= k > 2 && k < 80 && k % 5 != 0; x <= k > 2 && k < 80 && k % 5 != 0 ? k : 8'hxx; end
          end
          initial begin $dumpvars(0, unit); #1200 $finish; end
        endmodule
        """;

    [Theory]
    [InlineData(OneStage, 1, 1)]
    [InlineData(AnswersFirst, 0, 2)]
    [InlineData(Slow, 41, 42)]
    public async Task Right_RTL_passes_at_any_latency_which_the_report_gives(string rtl, int latency, double cyclesPerStep)
    {
        var run = (await Work.VerifyAsync(Sum, rtl, "--cycles 300")).Is(Verdict.Pass);
        Assert.Equal((latency, cyclesPerStep), (run.Stream!.LeastLatency, run.Stream.CyclesPerStep));
        Assert.InRange(run.Stream.Transfers, 250, run.Cycles);
    }

    [Theory]
    [InlineData("!full || ordy", "1", "ov")]
    [InlineData("{full, sum};", "{full, ordy ? sum : ~sum};", "y")]
    [InlineData("full <= iv;", "full <= iv || (full && sum == 9);", "ov")]
    [InlineData("full <= iv;", "full <= iv && x != 1;", "y")]
    [InlineData("full <= iv;", "full <= 0;", "ov")]
    [InlineData("!full || ordy", "!full && sum == 0", "ir")]
    [InlineData("if (iv) sum", "sum", "y")]
    [InlineData("if (rst) {full, sum} <= 0;", "if (rst) sum <= 0;", "ov")]
    public async Task A_broken_handshake_fails(string old, string replacement, string signal)
    {
        var run = await Work.VerifyAsync(Sum, OneStage.With(old, replacement), "--cycles 1000");
        Assert.Contains(signal, run.Is(Verdict.Fail).Mismatch!.ClockCycles![0]);
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task A_valid_that_waits_for_ready_fails_a_run_and_a_proof()
    {
        var rtl = OneStage.With("{full, sum};", "{full && ordy, sum};");
        Assert.Contains("waits for 'ordy'", Assert.Single((await Work.VerifyAsync(Sum, rtl)).Is(Verdict.Fail).Failures).Message);
        (await Work.ProveAsync(Sum, rtl)).Is(Verdict.Fail);
    }

    [Theory]
    [InlineData(12, "Fail")]
    [InlineData(14, "Pass")]
    public async Task A_default_run_fills_a_deep_FIFO_or_says_that_it_did_not(int addressBits, string verdict)
    {
        var rtl = $$"""
            {{Ports}}
              reg [7:0] words [0:{{(1 << addressBits) - 1}}]; reg [{{addressBits - 1}}:0] put, get; reg [7:0] sum;
              assign {ov, ir, y} = {put != get, 1'b1, words[get]};
              always @(posedge clk) begin
                if (iv) begin words[put] <= sum + x; sum <= sum + x; put <= put + 1; end
                if (ov && ordy) get <= get + 1;
                if (rst) {put, get, sum} <= 0;
              end
            endmodule
            """;
        var run = (await Work.VerifyAsync(Sum.With("y + x => y]", "'mod(y + x, 256) => y']"), rtl)).Is(Enum.Parse<Verdict>(verdict));
        Assert.Equal(verdict == "Pass", EvidenceWarnings.Of(run).Any(warning => warning.Message.Contains("never seen full")));
    }

    [Fact]
    public async Task A_reset_with_a_step_under_way_must_clear_it() =>
        (
            await Work.VerifyAsync(
                Sum,
                OneStage
                    .With("reg full;", "reg full = 0;")
                    .With("if (rst) {full, sum} <= 0;", "if (rst) {full, sum} <= {full && !ordy, 8'd0};")
            )
        ).Is(Verdict.Fail);

    [Fact]
    public async Task A_long_burst_of_stalls_is_played()
    {
        var impatient = OneStage.With(
            "assign ir = !full || ordy;",
            "reg [7:0] age; always @(posedge clk) age <= rst || ordy ? 0 : age + full; assign ir = !full || ordy || age > 40;"
        );
        (await Work.VerifyAsync(Sum, impatient)).Is(Verdict.Fail);
    }

    [Fact]
    public async Task Without_a_ready_the_source_keeps_its_distance_and_waits_out_a_stall()
    {
        var rtl = Slow.With("output ir, ov", "output ov").With("reg full;", "wire ir; reg full;");
        var model = Sum.With(", ready: ir", "");
        (await Work.VerifyAsync(model.With("stream:", "cycles_per_step: 42, stream:"), rtl, "--cycles 200")).Is(Verdict.Pass);
        (await Work.VerifyAsync(model.With("stream:", "cycles_per_step: 41, stream:"), rtl, "--cycles 200")).Is(Verdict.Fail);
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task A_run_or_a_proof_in_which_no_step_gives_a_transfer_is_undecided()
    {
        var model = Sum.With("ready: ordy", "ready: ordy, when: y > 255");
        var silent = OneStage.With("full <= iv;", "");
        Assert.Contains(
            "no step gave a transfer",
            (await Work.VerifyAsync(model, silent, "--cycles 50")).Is(Verdict.Undecided).Inconclusive
        );
        Assert.Contains("happens after no step", (await Work.ProveAsync(model, silent)).Is(Verdict.Undecided).Inconclusive);
    }

    [Fact]
    public async Task Ports_are_packed_into_one_tdata()
    {
        var model = Sum.With("x = 0,", "x = 0, z = 0,").With("[x]", "[x, z]").With("y + x", "y + x - z");
        var rtl = OneStage.With("input [7:0] x", "input [15:0] data").With("sum + x", "sum + data[7:0] - data[15:8]");
        (await Work.VerifyAsync(model, rtl, "--cycles 100", "--map x=data[7:0]", "--map z=data[15:8]")).Is(Verdict.Pass);
        (await Work.VerifyAsync(model, rtl, "--cycles 100", "--map z=data[7:0]", "--map x=data[15:8]")).Is(Verdict.Fail);
    }

    [Theory]
    [InlineData("full <= iv;", 0)]
    [InlineData("full <= iv && x < 76;", 4)]
    [InlineData("full <= iv && x != 41;", 1)]
    public async Task A_dump_of_another_testbench_is_compared_and_must_not_end_owing_a_transfer(string filling, int exitCode)
    {
        Work.Load(Sum);
        await Work.SimulateAsync($"{OneStage.With("full <= iv;", filling)}\n{Bench}");
        await Work.ExpectAsync(exitCode, "compare", "model.yaml", "dump.vcd");
    }

    [Fact]
    public async Task A_wrapper_in_a_dump_whose_valid_waits_for_ready_does_not_pass_with_its_right_core()
    {
        const string Wrapper = $"""
            {Ports}
              wire valid; core inner (.ov(valid), .*);
              assign ov = valid && ordy;
            endmodule
            """;
        Work.Load(Sum);
        await Work.SimulateAsync(
            $"{OneStage.With("module model", "module core")}\n{Wrapper}\n{Bench.With("k < 80", "k < 2000").With("#1200", "#21000")}"
        );
        await Work.ExpectAsync(0, "compare", "model.yaml", "dump.vcd", "--scope", "bench.unit.inner");
        Assert.Contains("bench.unit, where 'ov' waits for 'ordy'", await Work.ExpectAsync(2, "compare", "model.yaml", "dump.vcd"));
    }

    [Fact]
    public async Task A_dump_that_ends_with_an_offer_that_is_never_taken_is_undecided()
    {
        Work.Load(Sum);
        await Work.SimulateAsync(
            $"{OneStage.With("!full || ordy", "(!full || ordy) && x !== 41").With("else if (ir) begin full <= iv; if (iv)", "else if (!full || ordy) begin full <= iv && ir; if (iv && ir)")}\n{Bench}"
        );
        await Work.ExpectAsync(4, "compare", "model.yaml", "dump.vcd");
    }

    [Theory]
    [InlineData(OneStage)]
    [InlineData(AnswersFirst)]
    [Trait("Speed", "slow")]
    public async Task A_proof_says_its_bound(string rtl) =>
        Assert.Matches(@"with up to \d+ steps under way", (await Work.ProveAsync(Sum, rtl)).Is(Verdict.Pass).Proof!.Detail);

    [Theory]
    [InlineData("sum <= sum + x;", "sum <= sum + x + ({sum, x} == 16'h5CA7);")]
    [InlineData("!full || ordy", "!full || ordy || (iv && {sum, x} == 16'h5CA7)")]
    [InlineData("!full || ordy", "(!full || ordy) && (full || {sum, x} != 16'h5CA7)")]
    [InlineData("full <= iv;", "full <= iv || (full && {sum, x} == 16'h5C00);")]
    [Trait("Speed", "slow")]
    public async Task A_proof_finds_a_rare_fault(string old, string replacement) =>
        Assert.NotEqual(Verdict.Pass, (await Work.ProveAsync(Sum, OneStage.With(old, replacement))).Verdict);

    [Fact]
    [Trait("Speed", "slow")]
    public async Task The_shortest_table_keeps_its_stalls_and_a_scenario_and_an_exported_testbench_count_steps()
    {
        Work.Load(Sum);
        Work.Write("right.sv", OneStage);
        Work.Write("wrong.sv", OneStage.With("!full || ordy", "1"));
        await Work.ExpectAsync(1, "model.yaml", "--rtl", "wrong.sv", "--html", "report.html");
        string[] replay = ["model.yaml", "--input", "gnps-out/model-icarus-seed1.csv", "--sim", "all", "--rtl"];
        Assert.Contains("2 failed", await Work.ExpectAsync(1, [.. replay, "wrong.sv"]));
        await Work.ExpectAsync(0, [.. replay, "right.sv"]);

        Work.Write("sum.tb.yaml", "{model: model.yaml, tests: [{name: adds, steps: [{set: {x: 2}}, {tick: 30}, {expect: y == 60}]}]}");
        await Work.ExpectAsync(0, "test", "sum.tb.yaml", "--rtl", "right.sv");
        await Work.ExpectAsync(1, "test", "sum.tb.yaml", "--rtl", "wrong.sv");

        await Work.ExpectAsync(0, "transform", "model.yaml", "-t", "testbench", "-o", "tb", "--rtl", "right.sv", "--cycles", "200");
        await Work.Command("sh", "-c", "cd tb && iverilog -g2012 -o sim -c model.f && vvp -n sim").ExecuteAsync();
        await Work.ExpectAsync(0, "compare", "model.yaml", "tb/dump.vcd");
    }

    [Theory]
    [InlineData("valid: iv", "valid: x", "duplicate-name")]
    [InlineData("valid: iv", "valid: clk", "duplicate-name")]
    [InlineData("ready: ordy", "redy: ordy", "unknown-key")]
    [InlineData("valid: ov, ", "", "missing-key")]
    [InlineData("ready: ordy", "when: z == 1", "unknown-name")]
    [InlineData("ready: ordy", "when: log(y) > 1", "not-hardware")]
    public void A_faulty_handshake_is_refused(string old, string replacement, string code) =>
        Assert.Contains(code, Work.Codes(Sum.With(old, replacement)));

    [Fact]
    public async Task It_takes_no_latency() => Assert.True((await Work.VerifyAsync(Sum, OneStage, "--latency 1")).Error!.Has(Code.Usage));
}
