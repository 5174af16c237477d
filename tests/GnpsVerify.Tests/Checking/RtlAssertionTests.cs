using GnpsVerify.Harness;
using GnpsVerify.Loading;
using GnpsVerify.Reports;
using GnpsVerify.Results;
using GnpsVerify.Runs;
using GnpsVerify.Tools.Simulators;

namespace GnpsVerify.Tests.Checking;

public class RtlAssertionTests : WorkspaceTests
{
    private const string Decade = """
        module: {arithmetic: exact, real_encoding: u24, types: {go: u1}}
        constants: {LAST: 9}
        cells: [{contents: [go = 0, n = 0], input: [go], output: [n]}]
        rules: ["go == 1 | select(n < LAST, n + 1, 0) => n"]
        """;

    [Theory]
    [InlineData("icarus", "assert (n != 7) else $error(\"seven\");")]
    [InlineData("icarus", "if (n == 7) $fatal(1, \"seven\");")]
    [InlineData("verilator", "assert (n != 7) else $error(\"seven\");")]
    [InlineData("verilator", "if (n == 7) $fatal(1, \"seven\");")]
    public async Task An_objection_fails_the_design_at_its_place_and_cycle(string simulator, string check)
    {
        var rtl = $"{AtEdge(check)}\ninitial $timeformat(-12, 0, \" ps\", 9);";
        var table = Work.Write("in.csv", "go,@cycles\n0,2\n1,5000\n");
        var run = (await RunAsync(simulator, rtl, $"--input {table}")).Is(Verdict.Fail);
        Assert.Equal(
            (10, "model.sv", 4, "seven"),
            (run.Assertion!.Cycle, Work.Scrub(run.Assertion.File), run.Assertion.Line, run.Assertion.Message)
        );
        Assert.InRange(run.Cycles, 9, 10);
        Assert.Equal(Verdict.Fail, Report.Read(Work.Write("r.json", new Report([run]).ToJson()), new()).Verdict);
    }

    [Theory]
    [InlineData("icarus")]
    [InlineData("verilator")]
    [Trait("Speed", "slow")]
    public async Task It_has_a_shortest_table_that_replays_it(string simulator)
    {
        Work.Write("model.yaml", Decade);
        Work.Write("model.sv", Rtl("always @* if (!rst) assert (n != 4);"));
        var said = await Work.ExpectAsync(1, "model.yaml", "--rtl", "model.sv", "--sim", simulator);
        Assert.Contains("replay    the shortest found, 4 cycles: ", said);
        var table = $"gnps-out/model-{simulator}-seed1.csv";
        Assert.Contains(
            "model.sv:4:1: at cycle 4, an assertion",
            await Work.ExpectAsync(1, "model.yaml", "--rtl", "model.sv", "--sim", simulator, "--input", table)
        );
    }

    [Theory]
    [InlineData("icarus", "always @(posedge clk) assert (n <= LAST);", 0)]
    [InlineData("icarus", "always @* assert (n <= LAST);", 0)]
    [InlineData("verilator", "always @(posedge clk) assert (n <= LAST);", 0)]
    [InlineData("verilator", "always @* if (n > LAST) $error;", 0)]
    [InlineData("verilator", "always @* assert (n <= LAST);", SimulatorSession.LongRun + 1)]
    public async Task At_power_up_and_in_a_made_up_state_it_counts_for_nothing(string simulator, string check, long cycles)
    {
        var run = (await RunAsync(simulator, check, $"--cycles {Math.Max(100, cycles)}")).Is(Verdict.Pass);
        Assert.True(run.Jumps!.Forced > 0);
        Assert.DoesNotContain(run.Warnings, warning => warning.Code != "early-assertion");
    }

    [Theory]
    [InlineData(
        "icarus",
        "reg [3:0] ring; always @(posedge clk) ring <= rst ? 0 : ring; always @* assert (ring != 0) else $error(\"stuck\");"
    )]
    [InlineData("icarus", "initial #1 $error(\"stuck\");")]
    [InlineData("verilator", "initial #1 $error(\"stuck\");")]
    public async Task One_that_fails_only_before_the_end_of_reset_is_told(string simulator, string check)
    {
        var warning = Assert.Single((await RunAsync(simulator, check, "--cycles 20")).Is(Verdict.Pass).Warnings);
        Assert.Matches(@"^model\.sv:4:1: .*stuck.*\[early-assertion\]", Work.Scrub($"{warning}").ReplaceLineEndings(" "));
    }

    [Fact]
    public async Task A_check_of_parameters_during_elaboration_is_an_error()
    {
        var run = await RunAsync("verilator", "if (LAST < 10) begin : short $error(\"too short\"); end");
        Assert.Contains("too short", run.Is(Verdict.Error).Error!.Message);
    }

    [Fact]
    public async Task A_fatal_one_in_a_made_up_state_leaves_those_states_out()
    {
        var run = (await RunAsync("icarus", AtEdge("if (n > LAST) $fatal;"))).Is(Verdict.Pass);
        Assert.Equal(0, run.Jumps!.Forced);
        Assert.Contains("so the run has no made-up states", Assert.Single(run.Warnings).Message);
    }

    [Theory]
    [InlineData("icarus", 100)]
    [InlineData("verilator", SimulatorSession.LongRun + 1)]
    public async Task After_a_jump_to_a_reachable_state_it_counts_but_for_the_jump_itself(string simulator, long cycles)
    {
        const string Steady =
            "reg [23:0] was = 0; always @(posedge clk) begin was <= rst ? 0 : n; if (!rst) assert (n == 0 || n - was <= 1); end";
        string[] far = ["--set LAST=9000000", $"--cycles {cycles}"];
        Assert.True((await RunAsync(simulator, Steady, far)).Is(Verdict.Pass).Jumps!.Reached > 0);
        var run = (await RunAsync(simulator, AtEdge("assert (n != LAST);"), far)).Is(Verdict.Fail);
        Assert.Contains("follows a jump to a reachable state", Assert.Single(run.Assertion!.Notes));
    }

    [Theory]
    [InlineData("icarus", "$error")]
    [InlineData("icarus", "$fatal")]
    [InlineData("verilator", "$error")]
    public async Task A_check_of_parameters_at_the_start_counts(string simulator, string task) =>
        Assert.Equal(0, (await RunAsync(simulator, $"initial if (LAST < 10) {task};")).Is(Verdict.Fail).Assertion!.Cycle);

    [Fact]
    public async Task The_earlier_of_an_assertion_and_a_mismatch_is_the_fault()
    {
        var table = $"--input {Work.Write("in.csv", "go,@cycles\n1,20\n")}";
        Task<RunResult> WrongAt5Async(int objectsAt) =>
            Work.VerifyAsync(Decade, Rtl(AtEdge($"assert (n != {objectsAt});")).With("n + 1", "n + 1 + (n == 5)"), table);
        Assert.True(await WrongAt5Async(2) is { Assertion.Cycle: 3, Mismatch: null });
        Assert.True(await WrongAt5Async(8) is { Assertion: null, Mismatch.Cycle: 6 });
    }

    [Theory]
    [InlineData("icarus")]
    [InlineData("verilator")]
    public async Task A_warning_of_the_RTL_is_a_warning_and_can_be_denied(string simulator)
    {
        var warns = AtEdge("if (n == 3) $warning(\"three\"); else if (n > LAST) $warning(\"never\");");
        var warning = Assert.Single((await RunAsync(simulator, warns)).Is(Verdict.Pass).Warnings);
        Assert.Equal("model.sv:4:1: the RTL warns: three [rtl-warning]", Work.Scrub($"{warning}"));
        (await RunAsync(simulator, warns, "--deny rtl-warning")).Is(Verdict.Error);
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task A_proof_fails_if_its_runs_meet_an_objection() =>
        Assert.NotNull((await Work.ProveAsync(Decade, Rtl(AtEdge("assert (n != 7);")))).Is(Verdict.Fail).Assertion);

    [Fact]
    public async Task An_objection_in_a_stream_has_a_table_too()
    {
        var rtl = FromCorpus("stream/right_in_place.sv")
            .With("endmodule", "always @(posedge clk) if (!rst && out_valid) assert (total != 0);\nendmodule");
        var request = Work.Given(rtl);
        request = request with { Outputs = request.Outputs with { FollowUps = FollowUps.Shorten } };
        var run = await Verifier.VerifyAsync(Work.Load(FromCorpus("stream/model.yaml")), SimulatorCatalog.Icarus, request, default);
        Assert.Equal(2, run.Is(Verdict.Fail).Replay!.Cycles);
    }

    private static string AtEdge(string check) => $"always @(posedge clk) if (!rst) begin {check} end";

    // The check is on line 4.
    private static string Rtl(string check) =>
        "module model #(parameter LAST = 9) (input wire clk, rst, go, output wire [23:0] n);\nreg [23:0] state_n; assign n = state_n;\n"
        + $"always @(posedge clk or posedge rst) if (rst) state_n <= 0; else if (go) state_n <= n < LAST ? n + 1 : 0;\n{check}\nendmodule\n";

    private Task<RunResult> RunAsync(string simulator, string check, params string[] flags)
    {
        var request = Work.Given(Rtl(check), flags);
        var design = DesignLoader.Load(Work.Write("model.yaml", Decade), Purpose.Hardware, request.Load);
        return Verifier.VerifyAsync(design, SimulatorCatalog.Named(simulator, new())[0], request, default);
    }
}
