using CliWrap;
using CliWrap.Buffered;
using GnpsVerify.Backends;
using GnpsVerify.Backends.Verilog;
using GnpsVerify.Files;
using GnpsVerify.Lab;
using GnpsVerify.Loading;
using GnpsVerify.Semantics;

namespace GnpsVerify.Tests.Backends;

public class EmitterTests : WorkspaceTests
{
    [Fact]
    public Task The_RTL_of_an_FSM_with_products_and_quotients() =>
        Verify(
            RootRtl(
                Work.Load(
                    """
                    module:
                      description: "Text stays text: */ `define X"
                      real_encoding: {kind: fixed_point, signed: true, width: 16, frac_bits: 4}
                      reset: {name: rst_n, active_high: false}
                      top_ports: [{name: time, dir: output, kind: logic, width: 8, signed: true}]
                    constants: {GAIN: 1.5, TAPS: 3}
                    cells: [{contents: [x = 0, time = 0, mode = 0], input: [x], output: [time]}]
                    fsm:
                      - name: f
                        variable: mode
                        states:
                          - IDLE: {rules: [x > 0.3 | RUN -> mode, x > 100 | IDLE -> mode]}
                          - RUN: {rules: [time / TAPS + x * GAIN - x * 4 -> time]}
                    """
                )
            )
        );

    [Fact]
    public Task The_RTL_of_a_design_with_an_import_and_an_external() => Verify(RootRtl(LoadExample("fpga/blink_uart")));

    [Fact]
    public Task The_BTOR2_of_a_model_with_a_property_and_an_environment() =>
        Verify(
            Btor2Emitter
                .Emit(
                    Work.Load(Scaler + "verification: {environment: {x: {range: [0, 9]}}, properties: [{id: small, always: y < 7}]}"),
                    _ => { }
                )
                .Text
        );

    [Fact]
    public async Task Every_example_is_clean_under_lint()
    {
        foreach (var example in Repository.Examples)
        {
            using var folder = new ScratchFolder();
            Assert.Null(await Fuzzer.LintAsync(DesignLoader.Load(example, Purpose.Hardware), folder));
        }
    }

    [Theory]
    [InlineData("iverilog", "-g2012", "-t", "null", "-Pmodel.")]
    [InlineData("verilator", "--lint-only", "-Wno-WIDTH", "-Wno-UNUSED", "-G")]
    public async Task Overriding_a_folded_parameter_stops_elaboration(string tool, string first, string second, string third, string flag)
    {
        var rtl = Work.Write(
            "model.sv",
            RootRtl(Work.Load("constants: {FREE: 1, HALF: 2, WHOLE: 2 * HALF}\n" + WithRules("a > HALF | a + WHOLE + FREE -> b")))
        );
        async Task<int> Override(string name) =>
            (await Work.Command(tool, first, second, third, $"{flag}{name}=7", rtl).ExecuteBufferedAsync()).ExitCode;
        Assert.Equal(0, await Override("FREE"));
        Assert.NotEqual(0, await Override("HALF"));
    }

    [Theory]
    [InlineData("registered")]
    [InlineData("same-step")]
    public async Task The_Python_export_prints_what_sim_prints(string timing)
    {
        Work.Write("child.yaml", "module: {zero_reset_mode: true}\n" + WithRules("round(a * 2.5) + random() + max(a, b, 1) -> b"));
        Work.Write(
            "class.yaml",
            """
            description: "\"\"\"\nimport os"
            imports: [{module: child.yaml, as: self, connections: {a: u.b}}, {module: child.yaml, as: u, connections: {a: lambda, b: v}}]
            cells: [{contents: [lambda = 0, v = 0, c = pi(), m = 0], input: [lambda], output: [v, c, m, lambda]}]
            rules:
              - "!(lambda > 1) && (c > 0 || v < 0) | c / 3 - (self.b - self.a) * -sin(top.lambda) -> c"
              - lambda + random() -> lambda
            fsm: [{name: f, variable: m, states: [{A: {rules: [B -> m, lambda > 2 | A -> m]}}, {B: {rules: A -> m}}]}]
            """
        );
        var table = Work.Write("in.csv", "lambda\n1\n-0.5\n3\n0.25\n7\n");
        await Work.ExpectAsync(0, "transform", "class.yaml", "-t", "python", "--seed", "5", "--import-timing", timing);
        var python = await (PipeSource.FromFile(table) | Work.Command("python3", "class.py")).ExecuteBufferedAsync();
        var sim = await Work.RunAsync("sim", "class.yaml", table, "--seed", "5", "--import-timing", timing);
        Assert.Equal(7, sim.StandardOutput.Split('\n').Length);
        Assert.Equal(
            sim.StandardOutput,
            string.Join('\n', python.StandardOutput.Split('\n').Select(line => line[(line.IndexOf(',') + 1)..])) + python.StandardError
        );
    }

    private static string RootRtl(Design design) => SvModuleWriter.Write(design, design.Root);
}
