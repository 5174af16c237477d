using GnpsVerify.Results;

namespace GnpsVerify.Tests.Tools;

/// <summary>What <c>header</c> writes, and what an external is then given.</summary>
public class HeaderTests : WorkspaceTests
{
    // Each bit of 'facts' is set if one parameter has the form that the RTL gave its default.
    private const string Core = """
        `include "widths.vh"
        module core #(parameter N = 2, TWICE = 2 * N, MASK = 8'hf0, BIAS = -4'sd3, GAIN = 1.0, MODE = "slow")
          (input [`WIDE-1:0] key, output [`WIDE-1:0] digest, output [7:0] twice, output [3:0] facts, output fast);
          part inner (digest);
          assign twice = TWICE, fast = MODE == "fast";
          assign facts = {$bits(MASK) == 8 && MASK - 300 > 0, $bits(BIAS) == 4 && BIAS < 0, GAIN / 4 > 0, key === 0};
        endmodule
        """;

    [Fact]
    public async Task A_header_records_what_the_module_needed_and_pins_nothing()
    {
        var said = await WriteHeaderAsync();
        await Verify($"{File.ReadAllText(Work["headers/core.yaml"])}\n{said}");

        (await RunAsync("{}", "e.twice == 4 && e.facts == 15 && e.fast == 0")).Is(Verdict.Pass);
        const string Set = "{N: 5, MASK: 1, BIAS: -1, GAIN: 2, MODE: fast}";
        foreach (var simulator in new[] { "icarus", "verilator" })
            (await RunAsync(Set, "e.twice == 10 && e.facts == 15 && e.fast == 1", simulator)).Is(Verdict.Pass);
    }

    [Theory]
    [InlineData("MASK: 240", "this pins MASK to 240 (signed, 32 bits), and the RTL's own default is 8'hf0 (unsigned, 8 bits)")]
    [InlineData("GAIN: 1", "the RTL's own default is 1.0 (real)")]
    [InlineData("MASK: 7", null)]
    public async Task A_pinned_value_that_differs_only_in_form_earns_a_warning(string pinned, string? expected)
    {
        Work.Write("old.v", "module old #(parameter MASK = 8'hf0, GAIN = 1.0) (output [7:0] q); assign q = MASK; endmodule");
        var design = Work.Load(
            $"externals: [{{as: e, schema: {{name: old, parameters: {{{pinned}}}, ports: [{{name: q, dir: output, width: 8}}]}}}}]\n{Adder}"
        );
        var said = new List<string>();
        var options = new RunSettings { Cycles = 20, Warn = warning => said.Add(warning.Message) };
        (await TestFolder.VerifyAsync(design, options)).Is(Verdict.Pass);
        var warnings = said.FindAll(message => message.Contains("pins"));
        Assert.Equal(expected is null ? 0 : 1, warnings.Count);
        Assert.All(warnings, warning => Assert.Contains(expected!, warning));
    }

    [Theory]
    [InlineData("#(.T(logic [2:0]))", "", "the type T of 'e' is (unsigned, 8 bits) here, and (unsigned, 3 bits)")]
    [InlineData("", "; endmodule module typed (input [7:0] d, output [7:0] q); assign q = 0", "in another way at")]
    public async Task Given_RTL_must_hold_the_very_external(string parameters, string rest, string expected)
    {
        Work.Write(
            "typed.sv",
            "module typed #(parameter type T = logic [7:0]) (input [7:0] d, output [7:0] q); T r; assign r = d, q = r; endmodule"
        );
        var design = Work.Load($"externals: [{{as: e, schema: {{name: typed, ports: [{{name: d, dir: input, width: 8}}]}}}}]\n{Adder}");
        var rtl = AdderRtl(RightAdding).Replace("endmodule", $"typed {parameters} e (.d(8'd0)){rest}; endmodule");
        var run = await TestFolder.VerifyAsync(design, Work.Using(Work.Write("top.sv", rtl)));
        Assert.Contains(expected, run.Is(Verdict.Error).Error!.Message);
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task A_value_that_the_RTL_cannot_hold_earns_a_warning()
    {
        Work.Write(
            "small.sv",
            "module tiny #(parameter signed [7:0] S = 1, parameter type T = logic [5:0]) (output T q); assign q = S; endmodule"
        );
        await Work.ExpectAsync(0, "header", "small.sv", "-o", "h.yaml");
        Work.Load($"externals: [{{as: e, header: h.yaml, parameters: {{S: 200}}}}]\n{Adder}");
        Assert.Contains("the RTL takes S = 200 as -56", await Work.ExpectAsync(0, "transform", "model.yaml", "-t", "testbench"));
    }

    [Theory]
    [InlineData("{name: one, defines: {A: \"1\\n2\"}}", "{}", "does not end on its line")]
    [InlineData("{name: one, defaults: {MODE: '\"slow\"'}}", "{MODE: 'a`b'}", "cannot be a string of Verilog")]
    public void Text_that_would_leave_its_place_in_the_RTL_is_refused(string schema, string parameters, string expected) =>
        Assert.Contains(expected, Work.Messages($"externals: [{{as: e, schema: {schema}, parameters: {parameters}}}]\n{Adder}"));

    [Fact]
    public async Task A_header_is_refused_for_an_input_that_is_no_vector()
    {
        Work.Write("odd.sv", "module odd (input logic [7:0] taps [4]); endmodule");
        Assert.Contains("can neither drive the port 'taps'", await Work.ExpectAsync(2, "header", "odd.sv"));
    }

    [Fact]
    public async Task An_external_must_be_the_same_under_each_tools_macros()
    {
        Work.Write("core.sv", "module core #(parameter N = 1) (output [7:0] q); assign q = N; endmodule");
        var design = Work.Load($"externals: [{{as: e, schema: {{name: core, ports: [{{name: q, dir: output, width: 8}}]}}}}]\n{Adder}");
        var rtl = AdderRtl($"{RightAdding}\n`ifdef SYNTHESIS\ncore #(.N(2)) e (.q());\n`else\ncore e (.q());\n`endif");
        var run = await TestFolder.VerifyAsync(design, Work.Using(Work.Write("top.sv", rtl)));
        Assert.Contains("as Yosys reads the RTL, the parameter N", run.Is(Verdict.Error).Error!.Message);
    }

    [Fact]
    public async Task One_computed_name_cannot_be_two_memory_files()
    {
        foreach (var name in new[] { "one", "two" })
        {
            Work.Write($"{name}/rom.hex", "01");
            Work.Write(
                $"{name}/{name}.sv",
                $"module {name} #(parameter F = \"rom.hex\") (output [7:0] q); reg [7:0] m [0:0]; initial $readmemh(F, m); assign q = m[0]; endmodule"
            );
            Work.Write($"{name}/h.yaml", $"{{name: {name}, ports: [{{name: q, dir: output, width: 8}}]}}");
        }
        var run = await TestFolder.VerifyAsync(
            Work.Load($"externals: [{{header: one/h.yaml, as: x}}, {{header: two/h.yaml, as: y}}]\n{Adder}")
        );
        Assert.Contains("elsewhere in the RTL", run.Is(Verdict.Error).Error!.Message);
    }

    [Fact]
    public async Task The_hierarchy_shows_arrays_interfaces_and_each_instance_of_an_array()
    {
        Work.Write(
            "top.sv",
            """
            interface bus; logic valid; modport sink (input valid); endinterface
            module leaf (bus.sink link, input logic [7:0] taps [4]); endmodule
            module cell_ (input a); endmodule
            module top; bus wires (); logic [7:0] taps [4]; logic [1:0] pair; leaf one (wires, taps); cell_ row [1:0] (pair); endmodule
            """
        );
        await Verify(await Work.ExpectAsync(0, "hierarchy", "top.sv"));
    }

    private Task<string> WriteHeaderAsync()
    {
        Work.Write("rtl/core.v", Core);
        Work.Write("inc/widths.vh", "`define WIDE (32 * `WORDS)\n");
        Work.Write("lib/part.v", "module part (output [127:0] o); assign o = 0; endmodule");
        Work.Write("lib/unused.v", "module unused; endmodule");
        return Work.ExpectAsync(0, "header", "rtl/core.v", "-Iinc", "-y", "lib", "-DWORDS=4", "-DIDLE", "-o", "headers/core.yaml");
    }

    private Task<RunResult> RunAsync(string parameters, string claim, string simulator = "icarus") =>
        TestFolder.VerifyAsync(
            Work.Load(
                $"externals: [{{header: headers/core.yaml, as: e, parameters: {parameters}}}]\nverification: {{properties: [{{id: p, always: {claim}}}]}}\n{Adder}"
            ),
            new RunSettings { Cycles = 20, OutFolder = Work["out"] },
            simulator
        );

    [Fact]
    public async Task The_header_of_emitted_RTL_keeps_its_fixed_point_types()
    {
        Work.Load($"module: {{real_encoding: Q4.8, types: {{b: UQ6.6}}}}\n{WithRules("b * 0 + a -> b")}");
        await Work.ExpectAsync(0, "transform", "model.yaml", "-t", "verilog");
        var header = await Work.ExpectAsync(0, "header", "model.sv");
        Assert.Contains("{name: a, direction: input, type: Q4.8}", header);
        Assert.Contains("{name: b, direction: output, type: UQ6.6}", header);
    }
}
