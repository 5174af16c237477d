using System.Text.RegularExpressions;
using GnpsVerify.Lab;
using GnpsVerify.Results;

namespace GnpsVerify.Tests.Harness;

public class ExternalTests : WorkspaceTests
{
    private const string Model = """
        verilog:
          externals:
            e:
              schema: {name: box, ports: {clk: {dir: input}, d: {dir: input, width: 8}, q: {dir: output, width: 8}, spare: {dir: output}}}
              connections: {clk: clk, d: a}

        """;

    private const string Box = "module box (input clk, input [7:0] d, output [7:0] q, output spare); assign q = d + 9'd1; endmodule";

    [Theory]
    [InlineData("icarus")]
    [InlineData("verilator")]
    public async Task The_serial_line_of_blink_uart_carries_its_digits_at_115200_baud(string simulator)
    {
        var options = new RunSettings
        {
            Jumps = false,
            Vcd = Work["run.vcd"],
            Cycles = 12_000,
        };
        (await TestFolder.VerifyAsync(LoadExample("fpga/blink_uart", ("BLINK_DELAY", "3000")), options, simulator)).Is(Verdict.Pass);
        Assert.Equal("101", Decode(Work["run.vcd"], "out_uart_tx"));
    }

    [Theory]
    [InlineData("icarus")]
    [InlineData("verilator")]
    [Trait("Speed", "slow")]
    public async Task The_controller_and_the_LED_answer_bytes_on_the_line(string simulator)
    {
        string Scenario(string name) => Repository.PathOf($"testbenches/fpga/{name}.tb.yaml");
        Work.Write(".gnps-verify.yaml", $"paths: ['{Repository.PathOf("hdl")}']");
        await Work.ExpectAsync(0, "test", Scenario("controller"), "--sim", simulator, "--vcd", "controller.vcd");
        await Work.ExpectAsync(0, "test", Scenario("uart_led"), "--sim", simulator, "--vcd", "led.vcd");
        Assert.Equal(("!", "1012"), (Decode(Work["controller.vcd"], "out_uart_tx"), Decode(Work["led.vcd"], "in_uart_rx")));
    }

    [Theory]
    [InlineData(".valid(transmitter_valid)", ".valid(driver_send)", "transmitter.valid")]
    [InlineData("assign uart_tx = transmitter_tx", "assign uart_tx = transmitter_ready", "uart_tx")]
    [InlineData("    .clk(clk),\n    .rst(rst),\n    .data", "    .clk(!clk),\n    .rst(rst),\n    .data", "transmitter.")]
    public async Task A_miswired_connection_fails(string before, string after, string signal)
    {
        var design = LoadExample("fpga/blink_uart");
        Assert.StartsWith(
            signal,
            (await TestFolder.VerifyAsync(design, Work.Changed(design, (before, after)))).Is(Verdict.Fail).Mismatch!.Signal
        );
    }

    [Fact]
    public async Task Another_parameter_for_an_external_is_refused()
    {
        var design = LoadExample("fpga/uart_led");
        Assert.Contains(
            "is 115200 here, and 9600",
            (await TestFolder.VerifyAsync(design, Work.Changed(design, (".BAUD_RATE(115200)", ".BAUD_RATE(9600)")))).Error!.Message
        );
    }

    [Theory]
    [InlineData("icarus")]
    [InlineData("verilator")]
    public async Task Lint_warnings_and_an_unused_undriven_output_stop_nothing(string simulator) =>
        (await RunAsync(Box, simulator)).Is(Verdict.Pass);

    [Fact]
    public async Task An_x_that_the_model_uses_fails_and_names_the_port()
    {
        var mismatch = (await RunAsync(Box.Replace("d + 9'd1", "d == 3 ? 8'bx : d"))).Is(Verdict.Fail).Mismatch!;
        Assert.Equal(("e.q", "x"), (mismatch.Signal, mismatch.Actual));
    }

    [Theory]
    [InlineData(null, "It was sought in: box.sv, box.v")]
    [InlineData("module other; endmodule", "cannot find the RTL of the external 'box'")]
    [InlineData(
        "module box (input clk, input [6:0] d, output [7:0] q, output spare); endmodule",
        "model.yaml:4:54: error: 'd' is 8 bits wide here, and 7 at box.sv:1:36"
    )]
    public async Task Missing_or_different_RTL_is_bad_input(string? rtl, string expected)
    {
        var error = (await RunAsync(rtl)).Error!;
        Assert.Equal(ErrorKind.Input, error.Kind);
        Assert.Contains(expected, Work.Scrub(error.Message));
    }

    // Shares nothing with the product: it reads the dump's text, and requires every edge of a frame on a boundary of 234 cycles.
    private static string Decode(string dump, string signal)
    {
        const int Bit = 2340;
        var lines = File.ReadAllLines(dump);
        var code = lines.Select(line => Regex.Match(line, $@"\$var \w+ +1 (\S+) {signal} ")).First(match => match.Success).Groups[1].Value;
        var (edges, time, text) = (new List<(long Time, bool High)>(), 0L, "");
        foreach (var line in lines.Select(line => line.Replace(" ", "")).Select(line => line.StartsWith('b') ? line[1..] : line))
        {
            if (line.StartsWith('#'))
                time = long.Parse(line[1..]);
            else if (line == $"0{code}" || line == $"1{code}")
                edges.Add((time, line[0] == '1'));
        }
        for (
            var idleFrom = edges.First(edge => edge.High).Time;
            edges.Find(edge => edge.Time > idleFrom && !edge.High).Time is > 0 and var start && start + 10 * Bit <= time + 10;

        )
        {
            bool Level(int bit) => edges.Last(edge => edge.Time <= start + bit * Bit + Bit / 2).High;
            Assert.All(edges.Where(edge => edge.Time >= start && edge.Time < start + 10 * Bit), edge =>
                Assert.Equal(0, (edge.Time - start) % Bit)
            );
            Assert.True(Level(9), "the stop bit is low");
            (text, idleFrom) = (text + (char)Enumerable.Range(0, 8).Sum(bit => Level(bit + 1) ? 1 << bit : 0), start + 9 * Bit);
        }
        return text;
    }

    private Task<RunResult> RunAsync(string? rtl, string simulator = "icarus")
    {
        if (rtl is not null)
            Work.Write("box.sv", rtl);
        return TestFolder.VerifyAsync(Work.Load(Model + WithRules("b * 0 + e.q -> b")), simulator: simulator);
    }
}
