using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Harness;
using GnpsVerify.Loading;
using GnpsVerify.Projects;
using GnpsVerify.Results;

namespace GnpsVerify.Tests.Harness;

/// <summary>How the names of a model meet those of given RTL: guesses, parts of signals, ties, and the project file.</summary>
public class BindingTests : WorkspaceTests
{
    private const string Timer = """
        module: {arithmetic: exact, real_encoding: u24, types: {led: u1}}
        constants: {LAST: 7000000}
        cells: [{contents: [n = 0, led = 0], output: [led]}]
        rules: ['select(n < LAST, n + 1, 0) => n', n == LAST | 1 - led => led]
        """;

    // It is unlike the model in states that neither reaches.
    private const string Counting = """
        module model #(parameter LAST = 7000000) (input clk, rst, output reg led);
          reg [23:0] n;
          always @(posedge clk or posedge rst) if (rst) {n, led} <= 0; else if (n == LAST) {n, led} <= !led; else n <= n + 1;
        endmodule
        """;

    private const string Line = """
        module: {arithmetic: exact, real_encoding: u4, reset: {synchronous: true}}
        cells: [{contents: [a = 0, "d[2] = 0", y = 0], input: [a], output: [y]}]
        rules: ['a => d[0]', 'd[0] => d[1]', 'd[1] => y']
        """;

    private const string Parted = """
        module model (input clk, rst, test, input [9:2] bus, input low, output [0:3] y);
          reg [3:0] tap [1:2]; reg [1:0] upper, lower;
          always @(posedge clk) {tap[1], tap[2], upper, lower} <= rst || test ? 0 : {bus[6:4], low, tap[1], tap[2]};
          assign y = {upper, lower};
        endmodule
        """;

    private static readonly string[] Parts =
    [
        "--map a={bus[6:4], low}",
        "--map d_0=tap[1]",
        "--map d_1=tap[2][3:0]",
        "--map state_y={upper,lower}",
        "--tie test=0",
    ];

    [Fact]
    public async Task Registers_of_their_own_names_let_a_run_jump_but_only_to_reachable_states()
    {
        var run = (await Work.VerifyAsync(Timer, Counting)).Is(Verdict.Pass);
        Assert.Equal(["n", "led"], run.Signals!.Registers);
        Assert.True(run.Jumps is { Reached: > 0, Forced: 0 });
        (await Work.VerifyAsync(Timer, Counting.With("n == LAST", "n == LAST + 1"))).Is(Verdict.Fail);
    }

    [Fact]
    public async Task A_wrong_guess_is_dropped_and_fails_nothing()
    {
        var down = Counting
            .With("{n, led} <= 0;", "{n, led} <= 2 * LAST;")
            .With("(n == LAST) {n, led} <= !led;", "(n == 0) {n, led} <= 2 * LAST + !led;")
            .With("n + 1", "n - 1");
        var run = (await Work.VerifyAsync(Timer.With("7000000", "20"), down.With("7000000", "20"))).Is(Verdict.Pass);
        Assert.StartsWith("n (the RTL's n differs in cycle 0", Assert.Single(run.Signals!.NotCompared));
        Assert.Equal(0, run.Jumps!.Reached);
    }

    [Fact]
    public async Task A_guess_that_differs_only_far_from_reset_leaves_a_still_output_in_doubt()
    {
        var model = Timer
            .With("led = 0], output: [led]", "led = 0, beat = 0], output: [led, beat]")
            .With("rules: [", "rules: [1 - beat => beat, ")
            .With("{led: u1}", "{led: u1, beat: u1}");
        var rtl = Counting
            .With("output reg led);", "output reg led, beat);\nalways @(posedge clk or posedge rst) beat <= !rst && !beat;")
            .With("n + 1", "(n + 1) % 65536");
        Assert.Contains("matched the model's at first", (await Work.VerifyAsync(model, rtl)).Is(Verdict.Undecided).Inconclusive);
    }

    [Fact]
    public async Task State_that_the_model_lacks_keeps_a_run_from_jumping()
    {
        var withCopy = Counting.With(
            "reg [23:0] n;",
            "reg [23:0] n, copy; always @(posedge clk or posedge rst) copy = rst || copy == LAST ? 0 : copy + 1;"
        );
        var run = await Work.VerifyAsync(Timer, withCopy, "--cycles 100");
        Assert.Contains("copy", run.Is(Verdict.Pass).Jumps!.Note);
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task A_guess_that_only_the_solver_refutes_does_not_stop_the_proof()
    {
        const string Model =
            "{module: {real_encoding: u16}, cells: [{contents: [d = 0, held = 0, y = 0], input: [d], output: [y]}], rules: [d => held, 'bit(held, 0) => y']}";
        const string Rtl = """
            module model (input clk, rst, input [15:0] d, output reg [15:0] y);
              reg [15:0] held;
              always @(posedge clk or posedge rst) if (rst) {held, y} <= 0; else begin held <= {held, d} == 32'h5CA731B4 ? 0 : d; y <= held[0]; end
            endmodule
            """;
        Assert.StartsWith("held", Assert.Single((await Work.ProveAsync(Model, Rtl)).Is(Verdict.Pass).Signals!.NotCompared));
    }

    [Fact]
    public async Task Words_slices_and_concatenations_are_compared_and_loaded()
    {
        var run = (await Work.VerifyAsync(Line, Parted, Parts)).Is(Verdict.Pass);
        Assert.True(run is { Signals.NotCompared: [], Jumps.Forced: > 0 });
        Assert.Contains(run.Warnings, warning => warning.Message.Contains("5 bits that the model lacks"));
        Assert.Equal("d_0", (await Work.VerifyAsync(Line, Parted, [.. Parts, "--map d_0=tap[2]", "--map d_1=tap[1]"])).Mismatch!.Signal);
        (await Work.VerifyAsync(Line, Parted, [.. Parts, "--tie test=1'b1"])).Is(Verdict.Fail);
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task They_hold_in_a_proof_and_in_a_dump_as_well()
    {
        Assert.Equal("register by register", (await Work.ProveAsync(Line, Parted, Parts)).Is(Verdict.Pass).Proof!.Method);
        await Work.SimulateAsync(
            $"{Parted} module bench; reg clk = 0, rst = 1, test = 0, low = 0; reg [9:2] bus = 1; wire [3:0] y; model unit (.*); always #5 clk = !clk;\n"
                + "always @(negedge clk) {bus, low} <= {bus, low} * 5 + 1; initial begin $dumpvars(0, unit); #12 rst = 0; #500 $finish; end endmodule"
        );
        string[] compare = ["compare", "model.yaml", "dump.vcd", "--map", "state_y={upper,lower}", "--map"];
        await Work.ExpectAsync(0, [.. compare, "a={bus[6:4],low}", "--tie", "test=0"]);
        await Work.ExpectAsync(1, [.. compare, "a={bus[5:3],low}"]);
        await Work.ExpectAsync(2, [.. compare, "a={bus[6:4],low}", "--tie", "test=1"]);
    }

    [Theory]
    [InlineData("--map a=bus[5:3]", "4 bits wide here")]
    [InlineData("--map a=bus[3:0]", "outside its range")]
    [InlineData("--map a=bus[3+:4]", "Write both ends")]
    [InlineData("--map a=bus[3:6]", "runs the other way")]
    [InlineData("--map a={bus[6:4],lo}", "no port 'lo'")]
    [InlineData("--map d_0=tap[0:1]", "outside its range")]
    [InlineData("--tie bus[4]=0", "both 'a' and the tie of 'bus[4]'")]
    [InlineData("--tie clk=0", "both the tie of 'clk' and 'clk'")]
    [InlineData("--tie y=0", "needs an input")]
    [InlineData("--tie test=2", "is no value")]
    [InlineData("--tie test=0); $finish; (", "is no value")]
    public async Task A_faulty_select_or_tie_is_refused(string flag, string message) =>
        Assert.Contains(message, (await Work.VerifyAsync(Line, Parted, [.. Parts, flag])).Is(Verdict.Error).Error!.Message);

    [Fact]
    public async Task A_failure_points_out_a_parameter_that_differs_from_its_constant()
    {
        var run = await Work.VerifyAsync(Timer.With("7000000", "20"), Counting.With("7000000", "30"));
        Assert.Contains(run.Is(Verdict.Fail).Mismatch!.Notes, note => note.Contains("LAST is 30 in the RTL"));
    }

    [Fact]
    public async Task A_parameter_can_be_set_where_its_default_does_not_elaborate()
    {
        var rtl = Counting.With("7000000", "0").With("reg [23:0] n;", "reg [23:0] n; localparam ZERO = {LAST{1'b0}};");
        var design = DesignLoader.Load(
            Work.Write("model.yaml", Timer),
            Purpose.Hardware,
            new() { Constants = new Dictionary<string, string> { ["LAST"] = "9" } }
        );
        Assert.Equal(
            "9",
            (await TestFolder.VerifyAsync(design, Work.Using(Work.Write("model.sv", rtl)))).Is(Verdict.Pass).Rtl!.Parameters!["LAST"]
        );
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task The_project_file_binds_a_model_for_every_command_and_the_library()
    {
        Work.Write("hdl/line.yaml", Line);
        Work.Write("rtl/wrong.sv", Parted.With("{upper, lower};", "{lower, upper};"));
        Work.Write("rtl/all.f", "wrong.sv");
        Work.Write("testbenches/a.tb.yaml", "{model: line.yaml, tests: [{name: t, steps: [{set: {a: 1}}, {tick: 4}, {expect: y == 1}]}]}");
        Work.Write(".gnps-verify.yaml", "paths: [hdl]\nrtl:\n  line.yaml: {lists: rtl/all.f, map: {a: '{bus[6:4], low}'}, tie: {test: 0}}");

        await Work.ExpectAsync(1);
        await Work.ExpectAsync(1, "test");
        await Work.ExpectAsync(1, "prove");
        await Work.ExpectAsync(0, "--emitted");
        var model = Model.Load(Work["hdl/line.yaml"]);
        Assert.Equal(Outcome.Fail, (await model.CheckAsync()).Outcome);
        Assert.Equal(Outcome.Fail, (await model.CreateBench().Set("a", 1).Tick(4).ReplayAsync()).Outcome);
        Assert.Equal(Outcome.Fail, (await Scenario.RunAsync(Work["testbenches/a.tb.yaml"], "t")).Outcome);
        Assert.Equal(Outcome.Pass, (await model.CheckAsync(options: new() { Emitted = true })).Outcome);
    }

    [Theory]
    [InlineData("lime.yaml: {files: a.sv}", "cannot find 'lime.yaml'")]
    [InlineData("line.yaml: {files: b.sv}", "cannot find 'b.sv'")]
    [InlineData("line.yaml: {files: a.sv, latncy: 1}", "unknown key")]
    [InlineData("line.yaml: {top: a}", "names no RTL")]
    [InlineData("line.yaml: {files: a.sv, map: {a: {b, c}}}", "put quotes")]
    public void A_faulty_binding_is_an_error(string entry, string message)
    {
        var design = DesignLoader.Load(Work.Write("line.yaml", Line), Purpose.Hardware);
        Work.Write("a.sv", Parted);
        Work.Write(".gnps-verify.yaml", $"rtl:\n  {entry}");
        Assert.Contains(
            message,
            Assert
                .Throws<InputException>(() => new RtlChoice { Bindings = Project.Find(new Workspace(), Work.Path).Rtl }.For(design))
                .Message
        );
    }
}
