using System.Text.RegularExpressions;
using CliWrap.Buffered;
using GnpsVerify.Backends.Verilog;
using GnpsVerify.Checking.Watching;
using GnpsVerify.Numbers;
using GnpsVerify.Reference;
using GnpsVerify.Results;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Tests.Backends;

/// <summary>The checker module, in a testbench that is not the product's, held to the verdicts of the product's own monitor.</summary>
public partial class SvaTests : WorkspaceTests
{
    private const string Counter = """
        module: {arithmetic: exact, real_encoding: u3, reset: {name: rst, synchronous: ROOT}}
        imports: [{module: child.yaml, as: u, check_properties: true, connections: {a: n}}]
        cells: [{contents: [a = 1, n = 0, hidden = 2], input: [a], output: [n]}]
        rules: ["mod(n + a, 8) -> n", hidden * 0 + u.b -> hidden]

        """;

    // Each line of stimulus.hex has the reset and then the input.
    private const string Testbench = """
        module tb;
          logic clk = 0, rst = 0;
          logic [2:0] a = 0, n;
          logic [3:0] rows [0:63];
          int count;
          model dut (.clk, .rst, .a, .n);
          initial begin
            if ($value$plusargs("rows=%d", count)) $readmemh("stimulus.hex", rows, 0, count - 1);
            else count = 0;
            for (int row = 0; row < count; row++) begin
              #1 {rst, a} = rows[row];
              #1 clk = 1;
              #1 clk = 0;
            end
            #1 $finish;
          end
        endmodule
        """;

    [Fact]
    public Task The_checker_and_its_bind_file() =>
        Verify(
            string.Concat(
                SvaEmitter
                    .Emit(
                        Load(
                            false,
                            false,
                            """
                            verification:
                              environment: {a: {range: [0, 3]}}
                              properties:
                                - {id: "100% \"safe\"", never: hidden == 7 && a == 0}
                                - {id: answers, when: a == 2, then: n > 4, within: [2, 5]}
                            """
                        ),
                        _ => { }
                    )
                    .Select(file => file.Text)
            )
        );

    [Fact]
    public Task Its_verdicts_are_ours_on_a_sample_of_runs() => Its_verdicts_are_ours_on_seeded_runs("icarus", false, false, "strict");

    [Theory]
    [InlineData("icarus", true, true, "weak")]
    [InlineData("icarus", true, false, "strict")]
    [InlineData("verilator", false, false, "weak")]
    [Trait("Speed", "slow")]
    public async Task Its_verdicts_are_ours_on_seeded_runs(
        string simulator,
        bool isRootSynchronous,
        bool isChildSynchronous,
        string semantics
    )
    {
        var random = new SplitMix(semantics.Length + simulator.Length);
        string Section(string ending, int count, params string[] numbers) =>
            $"verification:\n  trace_semantics: {ending}\n  properties:\n"
            + string.Concat(Enumerable.Range(0, count).Select(number => $"    - {{id: p{number}, {AnyProperty(random, numbers)}}}\n"));
        var design = Load(
            isRootSynchronous,
            isChildSynchronous,
            Section(semantics, 80, "n", "a", "hidden", "u.a", "u.b", "abs(n - a)", "n * a / 3"),
            Section(semantics == "weak" ? "strict" : "weak", 20, "a", "b", "a + b")
        );
        var (run, seen) = (await BuildAsync(design, simulator), new HashSet<string>());
        for (var seed = 0; seed < 25; seed++)
        {
            // A reset after a reset, or as the last row, is among them.
            var rows = Enumerable
                .Range(0, 1 + random.Below(25))
                .Select(number => new StimulusRow([random.Below(8)], 1, number > 0 && random.OneIn(10)))
                .ToList();
            Work.Write(
                "stimulus.hex",
                string.Join('\n', rows.Select(row => $"{(row.Reset ? 8 : 0) + row.Inputs[0]:x}").Prepend("8")) + "\n"
            );
            Task<BufferedCommandResult> RunAsync(params string[] more) =>
                Work.Command(run[0], [.. run[1..], $"+rows={rows.Count + 1}", .. more]).ExecuteBufferedAsync();
            // Without this, Verilator stops at the first failure.
            var result = await RunAsync("+verilator+error+limit+1000");
            var ours = OurVerdicts(design, rows);
            Assert.Equal(ours, VerdictLine().Matches(result.StandardOutput).Select(line => line.Groups[1].Value + line.Groups[2].Value));
            Assert.Equal(ours.Any(line => line.Contains("fail")), !(await RunAsync()).IsSuccess);
            seen.UnionWith(ours.Select(line => line.Split(' ')[1]));
        }

        Assert.Superset(new HashSet<string> { "pass", "fail", "covered", "not", "pending" }, seen);
    }

    [Theory]
    [InlineData("always: prev(prev(k.id)) == 5", "pass")]
    [InlineData("always: prev(k.ticks) == k.ticks", "fail at row 1")]
    public async Task On_row_0_prev_is_what_an_external_gives_there(string property, string verdict)
    {
        Work.Write(
            "child.sv",
            "module ticker (input clk, rst, output [2:0] id, output reg [2:0] ticks); assign id = 5;\n"
                + "always @(posedge clk or posedge rst) ticks <= rst ? 3 : ticks + 1; endmodule"
        );
        Work.Write(
            "ticker.header.yaml",
            "{name: ticker, sources: [child.sv], ports: [{name: clk, dir: input, type: u1}, {name: rst, dir: input, type: u1},"
                + " {name: id, dir: output, type: u3}, {name: ticks, dir: output, type: u3}]}"
        );
        var design = Work.Load(
            $$$"""
            module: {arithmetic: exact, real_encoding: u3}
            externals: [{header: ticker.header.yaml, as: k, connections: {clk: top.clk, rst: top.rst}}]
            cells: [{contents: [a = 1, n = 0], input: [a], output: [n]}]
            rules: [a => n]
            verification: {properties: [{id: p, {{{property}}} }]}
            """
        );
        await BuildAsync(design, "icarus");
        Work.Write("stimulus.hex", "8\n0\n0\n0\n");
        Assert.Contains(
            $"property p: {verdict}",
            (await Work.Command("vvp", "-n", "sim", "+rows=4").ExecuteBufferedAsync()).StandardOutput
        );
    }

    [Fact]
    public async Task It_never_passes_what_it_did_not_see()
    {
        var design = Load(false, false, "verification: {properties: [{id: p, always: a <= 7}, {id: q, always: sqrt(log(n + 1)) < 9}]}");
        var run = await BuildAsync(design, "icarus");
        async Task<string> Failure(params string[] arguments)
        {
            var result = await Work.Command(run[0], [.. run[1..], .. arguments]).ExecuteBufferedAsync();
            Assert.False(result.IsSuccess);
            return result.StandardOutput;
        }

        Assert.Contains("never saw a reset", await Failure());
        Work.Write("stimulus.hex", "0\n8\n");
        Assert.Contains("took no step after a reset", await Failure("+rows=2"));
        Work.Write("stimulus.hex", "8\n0\n");
        Assert.True((await Work.Command(run[0], [.. run[1..], "+rows=2"]).ExecuteBufferedAsync()).IsSuccess);
        Work.Write("tb.sv", Testbench.Replace("= rows[row]", "= {row == 0, 3'bx}"));
        await Work.Command("iverilog", ["-g2012", "-o", "sim", "-DGNPS_DUT=tb.dut", .. Sources]).ExecuteBufferedAsync();
        Assert.Matches("property p: fail at row 1\nproperty q: not checked", await Failure("+rows=2"));
        Assert.False((await Work.Command("iverilog", ["-g2012", "-o", "sim", .. Sources]).ExecuteBufferedAsync()).IsSuccess);
        Assert.False((await Work.Command("yosys", "-p", "read_verilog -sv -formal model_bind.sv").ExecuteBufferedAsync()).IsSuccess);
    }

    [Theory]
    [InlineData("always: n <= LIMIT")]
    [InlineData("eventually: n == 0, within: [0, LIMIT + 1]")]
    public async Task An_overridden_parameter_that_a_property_uses_stops_it(string property)
    {
        Load(false, false, "");
        var yaml =
            Counter.Replace("ROOT", "false").Replace("hidden * 0", "n < LIMIT | hidden * 0")
            + $"constants: {{LIMIT: 7}}\nverification: {{properties: [{{id: p, {property}}}]}}";
        await BuildAsync(Work.Load(yaml), "icarus");
        Work.Write("stimulus.hex", "8\n0\n");
        Assert.Contains("property p: pass", (await Work.Command("vvp", "-n", "sim", "+rows=2").ExecuteBufferedAsync()).StandardOutput);
        Work.Write("tb.sv", Testbench.Replace("model dut", "model #(.LIMIT(3)) dut"));
        await Work.Command("iverilog", ["-g2012", "-o", "sim", "-DGNPS_DUT=tb.dut", .. Sources]).ExecuteBufferedAsync();
        Assert.Contains("overrides a parameter", (await Work.Command("vvp", "-n", "sim", "+rows=2").ExecuteBufferedAsync()).StandardOutput);
    }

    [Theory]
    [InlineData("when: n == 0, then: n <= 3, after: 1", true)]
    [InlineData("when: n == 0, then: n <= 5, after: 2", false)]
    public async Task A_formal_flow_assumes_the_environment_and_finds_a_failure(string property, bool holds)
    {
        WriteSources(Load(true, true, $"verification: {{environment: {{a: {{range: [0, 3]}}}}, properties: [{{id: p, {property}}}]}}"));
        Work.Write(
            "top.sv",
            "module top (input clk, rst, input [2:0] a); wire [2:0] n; model dut (.clk, .rst, .a, .n); model_checker check (.clk, .rst, .a, .n); endmodule"
        );
        const string Script =
            "read_verilog -sv -formal child.sv model.sv model_checker.sv top.sv; prep -flatten -top top; async2sync; sat -seq 6 -set-assumes -prove-asserts -verify";
        var result = await Work.Command("yosys", "-p", Script).ExecuteBufferedAsync();
        Assert.Contains(holds ? "SUCCESS" : "proof did fail", result.StandardOutput + result.StandardError);
    }

    [Theory]
    [InlineData("", "no property that a checker could check")]
    [InlineData("{id: p, when: a > 0, then: n > 0, after: 70000}", "its window begins more than 65,536 rows after")]
    [InlineData("{id: p, always: log(n) < 1}", "hardware arithmetic cannot compute")]
    [Trait("Speed", "slow")]
    public async Task With_nothing_to_check_nothing_is_written(string property, string expected)
    {
        Load(false, false, $"verification: {{properties: [{property}]}}");
        Assert.Contains(expected, await Work.ExpectAsync(1, "transform", "model.yaml", "-t", "sva"));
        Assert.False(File.Exists(Work["model_checker.sv"]));
    }

    private static string[] Sources => ["child.sv", "model.sv", "model_checker.sv", "model_bind.sv", "tb.sv"];

    [GeneratedRegex(@"^property ([\w.]+: (?:not covered|\w+))(?:(?<=fail|covered)( at row \d+))?", RegexOptions.Multiline)]
    private static partial Regex VerdictLine();

    private static string AnyProperty(SplitMix random, string[] numbers)
    {
        string Number() => random.OneIn(3) ? $"prev({Number()})" : random.Pick(numbers);
        string Condition() => $"\"{Number()} {random.Pick(["==", "!=", "!=", "<", ">="])} {random.Below(8)}\"";
        var (first, length) = (random.Below(4), random.Below(4));
        var body = random.Below(7) switch
        {
            0 => $"{random.Pick(["always", "never"])}: {Condition()}",
            1 => $"{random.Pick(["eventually", "cover"])}: {Condition()}",
            2 => $"eventually: {Condition()}, within: [{first}, {first + length}]",
            3 => $"when: {Condition()}, then_always: {Condition()}, after: {first}",
            4 => $"when: {Condition()}, then: {Condition()}, after: {first}",
            _ => $"when: {Condition()}, then: {Condition()}, within: [{first}, {first + length}]",
        };
        return $"{body}, from_step: {random.Pick([0, 0, 1, 3])}";
    }

    private static List<string> OurVerdicts(Design design, List<StimulusRow> rows)
    {
        var model = new FixedInterpreter(design);
        var watch = new PropertyWatch(model, default);
        ModelAlone.Run(model, rows, watch, default);
        var lastRow = rows.Count - 1 - rows.FindLastIndex(row => row.Reset);
        string Verdict(PropertyResult result) =>
            result switch
            {
                { Verdict: PropertyVerdict.Fail } => $"fail at row {result.Depth ?? lastRow}",
                { Verdict: PropertyVerdict.Covered } => $"covered at row {result.Depth}",
                { Verdict: PropertyVerdict.NotCovered } => "not covered",
                { Verdict: PropertyVerdict.Pending } => "pending",
                _ => "pass",
            };
        return [.. watch.Results(isComplete: true).Select(result => $"{result.Id}: {Verdict(result)}")];
    }

    private Design Load(bool isRootSynchronous, bool isChildSynchronous, string verification, string ofChild = "")
    {
        Work.Write(
            "child.yaml",
            $"module: {{arithmetic: exact, real_encoding: UQ2.1, reset: {{name: rst, synchronous: {isChildSynchronous}}}}}\n"
                + Samples.WithRules("b * 0 + a / 2 -> b")
                + $"\n{ofChild}"
        );
        return Work.Load(Counter.Replace("ROOT", $"{isRootSynchronous}") + verification);
    }

    private void WriteSources(Design design)
    {
        foreach (var file in VerilogEmitter.Emit(design).Concat(SvaEmitter.Emit(design, _ => { })))
            Work.Write(file.Name, file.Text);
        Work.Write("tb.sv", Testbench);
    }

    private async Task<string[]> BuildAsync(Design design, string simulator)
    {
        WriteSources(design);
        // Verilator cannot build under a path with a space.
        var folder = Path.Combine(Path.GetDirectoryName(Work.Path)!, "verilated");
        var build = await (
            simulator == "icarus"
                ? Work.Command("iverilog", ["-g2012", "-o", "sim", "-DGNPS_DUT=tb.dut", .. Sources])
                : Work.Command(
                    "verilator",
                    [
                        "--binary",
                        "--timing",
                        "--assert",
                        "-j",
                        "2",
                        "-CFLAGS",
                        "-O0",
                        "-Wno-UNSIGNED",
                        "-Wno-CMPCONST",
                        "--Mdir",
                        folder,
                        "--top-module",
                        "tb",
                        .. Sources,
                    ]
                )
        ).ExecuteBufferedAsync();
        Assert.True(build.IsSuccess, build.StandardError);
        return simulator == "icarus" ? ["vvp", "-n", "sim"] : [Path.Combine(folder, "Vtb")];
    }
}
