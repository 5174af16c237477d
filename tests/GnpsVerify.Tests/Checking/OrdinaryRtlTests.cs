using GnpsVerify.Diagnostics;
using GnpsVerify.Results;

namespace GnpsVerify.Tests.Checking;

/// <summary>Long resets, conditions for comparing, pipelines that stall, and registers that nothing sets.</summary>
public class OrdinaryRtlTests : WorkspaceTests
{
    private static readonly string Larger = FromCorpus("long_reset/model.yaml");
    private static readonly string Flushing = FromCorpus("long_reset/right_flushes.sv");
    private static readonly string Square = FromCorpus("valid_flag/model.yaml");
    private static readonly string Squaring = FromCorpus("valid_flag/right_free_running.sv");
    private static readonly string Product = FromCorpus("stalling_pipeline/model.yaml");
    private static readonly string Stalling = FromCorpus("stalling_pipeline/right_registers_first.sv");

    [Fact]
    public async Task RTL_gets_the_cycles_of_reset_that_the_model_says_and_no_more()
    {
        (await Work.VerifyAsync(Larger, Flushing, "--cycles 500")).Is(Verdict.Pass);
        (await Work.VerifyAsync(Larger, FromCorpus("long_reset/wrong_needs_three.sv"), "--cycles 500")).Is(Verdict.Fail);
        var tooShort = await Work.VerifyAsync(Larger.With(", cycles: 2", ""), Flushing);
        Assert.Contains(tooShort.Is(Verdict.Fail).Mismatch!.Notes, note => note.Contains("module.reset.cycles"));
    }

    [Fact]
    public async Task The_further_cycles_of_a_reset_are_not_counted_in_a_table()
    {
        var table = Work.Write("in.csv", "sample,@reset\n9,0\n0,1\n5,0\n77,0\n");
        var run = await Work.VerifyAsync(Larger, Flushing.With("? now : earlier", "? now + (now == 77) : earlier"), $"--input {table}");
        Assert.Equal(4, run.Is(Verdict.Fail).Mismatch!.Cycle);
    }

    [Theory]
    [InlineData(1, "{synchronous: true, cycles: 5}")]
    [InlineData(3, "{cycles: 2}")]
    public async Task The_emitted_RTL_passes_and_is_proved_under_a_long_reset(int cyclesPerStep, string reset)
    {
        var design = Work.Load(Larger.With("reset: {synchronous: true, cycles: 2}", $"reset: {reset}\n  cycles_per_step: {cyclesPerStep}"));
        (await TestFolder.VerifyAsync(design, new RunSettings { Cycles = 500 })).Is(Verdict.Pass);
        (await TestFolder.ProveAsync(design)).Is(Verdict.Pass);
    }

    [Theory]
    [InlineData(22, 0)]
    [InlineData(12, 2)]
    public async Task A_dump_must_have_resets_of_that_length(int release, int exitCode)
    {
        Work.Load(Larger);
        await Work.SimulateAsync(
            $"{Flushing} module bench; reg clk = 0, rst = 1; reg [7:0] sample = 1; wire [7:0] top; larger unit (.*); always #5 clk = !clk;\n"
                + $"always @(negedge clk) sample <= sample * 5 + 1; initial begin $dumpvars(0, unit); #{release} rst = 0; #500 $finish; end endmodule"
        );
        await Work.ExpectAsync(exitCode, "compare", "model.yaml", "dump.vcd");
    }

    [Fact]
    public async Task A_signal_is_compared_when_its_condition_holds_and_the_report_counts_that()
    {
        var table = Work.Write("in.csv", "start,sample\n1,3\n0,4\n0,5\n1,149\n");
        var run = await Work.VerifyAsync(Square, Squaring, $"--input {table}");
        Assert.Equal(3, run.Is(Verdict.Pass).Signals!.TimesCompared!["result"]);
        var wrong = await Work.VerifyAsync(Square, FromCorpus("valid_flag/wrong_rare_value.sv"), $"--input {table}");
        Assert.Equal(["-", "9", "-", "-", "21904"], wrong.Is(Verdict.Fail).Mismatch!.LastCycles.Skip(1).Select(row => row[^1]));
        (await Work.VerifyAsync(Square[..Square.IndexOf("verification", StringComparison.Ordinal)], Squaring)).Is(Verdict.Fail);
    }

    [Fact]
    public async Task The_condition_is_as_late_as_the_outputs()
    {
        var late = Squaring
            .With("output reg done, output wire [15:0] result", "output reg done, output reg [15:0] result")
            .With(
                "assign result = held * held;",
                "reg early; always @(posedge clk) begin early <= start && !rst; result <= held * held; end"
            )
            .With("done <= start && !rst", "done <= early && !rst");
        Assert.Equal(1, (await Work.VerifyAsync(Square, late, "--cycles 300")).Is(Verdict.Fail).Mismatch!.MatchingLatency);
        (await Work.VerifyAsync(Square, late, "--cycles 300", "--latency 1")).Is(Verdict.Pass);
        (await Work.VerifyAsync(Square, late.With("held * held", "sample * sample"), "--cycles 300", "--latency 1")).Is(Verdict.Fail);
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task A_signal_that_is_never_compared_leaves_a_run_a_scenario_and_a_proof_undecided()
    {
        var model = Square.With("when: done == 1", "when: done == 1 && result == 2");
        Assert.Contains("never compared", (await Work.VerifyAsync(model, Squaring)).Is(Verdict.Undecided).Inconclusive);
        (await Work.ProveAsync(model, Squaring)).Is(Verdict.Undecided);
        Work.Write("a.tb.yaml", "{model: model.yaml, tests: [{name: t, steps: [{set: {start: 1}}, {tick: 3}, {expect: done == 1}]}]}");
        await Work.ExpectAsync(4, "test", "a.tb.yaml", "--rtl", "model.sv");
    }

    [Theory]
    [InlineData("sample: {when: done == 1}", "unknown-name")]
    [InlineData("result: {wen: done == 1}", "missing-key")]
    [InlineData("result: {when: log(result) > 1}", "not-hardware")]
    public void A_faulty_condition_is_refused(string entry, string code) =>
        Assert.Contains(code, Work.Codes(Square.With("result: {when: done == 1}", entry)));

    [Fact]
    public async Task A_pipeline_may_stall_with_the_enable_and_a_failing_run_suggests_that()
    {
        var mismatch = (await Work.VerifyAsync(Product, Stalling, "--cycles 300", "--latency 2")).Is(Verdict.Fail).Mismatch!;
        Assert.Contains("--latency 2 --stalls", mismatch.Notes[0]);
        (await Work.VerifyAsync(Product, Stalling, "--cycles 300", "--latency 2", "--stalls")).Is(Verdict.Pass);
        (await Work.VerifyAsync(Product, FromCorpus("stalling_pipeline/wrong_runs_on.sv"), "--latency 2", "--stalls")).Is(Verdict.Fail);
    }

    [Fact]
    public async Task The_last_row_of_a_table_is_pushed_through_a_pipeline_that_stalls()
    {
        var table = Work.Write("in.csv", "advance,a,b\n1,2,3\n1,7,7\n0,0,0\n");
        var wrong = Stalling.With("y <= middle;", "y <= middle + (middle == 49);");
        (await Work.VerifyAsync(Product, wrong, $"--input {table}", "--latency 2", "--stalls")).Is(Verdict.Fail);
    }

    [Fact]
    public async Task A_pipeline_that_cannot_be_drained_is_undecided()
    {
        var model = Product.With("advance == 1", "advance == 1 && y == 0");
        var table = Work.Write("in.csv", "advance,a,b\n1,2,3\n");
        var run = await Work.VerifyAsync(
            model,
            Stalling.With("else if (advance)", "else if (0)"),
            $"--input {table}",
            "--latency 2",
            "--stalls"
        );
        Assert.Contains("never reached the outputs", run.Is(Verdict.Undecided).Inconclusive);
    }

    [Fact]
    public async Task Stalls_need_a_latency_and_an_enable()
    {
        Assert.True((await Work.VerifyAsync(Product, Stalling, "--stalls")).Error!.Has(Code.Usage));
        Assert.True((await Work.VerifyAsync(Adder, AdderRtl(), "--latency 1", "--stalls")).Error!.Has(Code.Usage));
    }

    // One of the two is what Verilator's noise gives the bit.
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [Trait("Speed", "slow")]
    public async Task A_bit_without_a_power_up_value_fails_on_Verilator_whatever_the_model_starts_it_at(int start)
    {
        var design = Work.Load(
            $"{{module: {{real_encoding: u1, reset: {{kind: none}}}}, cells: [{{contents: [d = 0, q = {start}], input: [d], output: [q]}}], rules: [d => q]}}"
        );
        var options = Work.Using(
            Work.Write("model.sv", "module model (input clk, d, output reg q); always @(posedge clk) q <= d; endmodule")
        );
        Assert.Equal(0, (await TestFolder.VerifyAsync(design, options, "verilator")).Is(Verdict.Fail).Mismatch!.Cycle);
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task An_assertion_may_object_to_all_zeros_and_all_ones_before_the_first_reset()
    {
        var design = Work.Load(
            "{module: {real_encoding: u1, reset: {synchronous: true}}, cells: [{contents: [d = 0, q = 0], input: [d], output: [q]}], rules: [d => q]}"
        );
        var rtl = """
            module model (input clk, rst, d, output q);
              reg [15:0] pair; assign q = pair[8];
              always @(posedge clk) begin pair <= {7'd0, d && !rst, 8'd1}; assert (pair != 0 && pair != 16'hffff); end
            endmodule
            """;
        (await TestFolder.VerifyAsync(design, Work.Using(Work.Write("model.sv", rtl)), "verilator")).Is(Verdict.Pass);
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task An_error_that_the_RTL_raises_after_reset_only_from_all_ones_fails_the_run()
    {
        var rtl = AdderRtl(
            $"{RightAdding}\nreg [31:0] kept;\nalways @(posedge clk) if (!rst) begin kept <= kept; if (&kept) $error(\"full\"); end"
        );
        var run = await TestFolder.VerifyAsync(Work.Load(Adder), Work.Using(Work.Write("model.sv", rtl)), "verilator");
        Assert.Contains("unknown is ones", run.Is(Verdict.Fail).Assertion!.Notes[0]);
    }

    [Theory]
    [InlineData("always @(posedge clk) if (rst) state_q <= 0; else state_q <= state_q + d;", "whether reset is synchronous")]
    [InlineData("always @(posedge clk or negedge rst) if (!rst) state_q <= 0; else state_q <= state_q + d;", "active high")]
    [InlineData(
        "always @(posedge clk or posedge rst) if (rst) state_q <= state_q === 8'hxx ? 0 : 8'hAA; else state_q <= state_q + d;",
        null
    )]
    public async Task A_hint_about_reset_is_given_only_where_it_fits(string body, string? hint)
    {
        var notes = string.Concat((await Work.VerifyAsync(Adder, AdderRtl(body))).Is(Verdict.Fail).Mismatch!.Notes);
        Assert.Equal(hint == "whether reset is synchronous", notes.Contains("whether reset is synchronous"));
        Assert.True(hint is null || notes.Contains(hint), notes);
    }
}
