using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Reports;
using GnpsVerify.Results;
using GnpsVerify.Tools.Sources;

namespace GnpsVerify.Tests.Tools;

/// <summary>RTL as people write it means the same to every tool.</summary>
public class StagingTests : WorkspaceTests
{
    private const string Edge = "always @(posedge clk or posedge rst) if (rst) state_q <= 0; else";

    [Fact]
    [Trait("Speed", "slow")]
    public async Task Old_habits_work_on_both_simulators_and_in_the_proof()
    {
        Work.Write("rtl ü/gain.hex", "01\n");
        Work.Write("rtl ü/unlisted.v", "module broken (");
        Work.Write("cells/plus.vl", "module plus (input [7:0] a, b, output [7:0] y); assign y = a + b; endmodule");
        var rtl = Work.Write(
            "rtl ü/top.v",
            AdderRtl(
                $"""
                reg [7:0] gain [0:0]; initial $readmemh("gain.hex", gain);
                initial begin $dumpfile("own.vcd"); $dumpvars(0, model); end
                wire [7:0] bit = d * gain[0] * `BARE;
                wire [7:0] logic;
                plus final (state_q, bit, logic);
                {Edge} state_q <= logic;
                """
            )
        );
        var (design, options) = (Work.Load(Adder), Given(rtl, "-DBARE", "-y", Work["cells"], "+libext+.vl"));

        // A proof of given RTL runs it on every simulator first.
        var proof = (await TestFolder.ProveAsync(design, options)).Is(Verdict.Pass);
        Assert.Contains("a run on icarus and verilator agrees", TextReport.Whole(proof));
    }

    [Theory]
    [InlineData("01", 0)]
    [InlineData("02", 1)]
    [Trait("Speed", "slow")]
    public async Task A_memory_file_is_sought_in_the_working_folder_too(string gain, int exitCode)
    {
        Work.Load(Adder);
        Work.Write("data/gain.hex", gain);
        Work.Write(
            "rtl/top.sv",
            AdderRtl($"reg [7:0] g [0:0]; initial $readmemh(\"data/gain.hex\", g); {Edge} state_q <= state_q + d * g[0];")
        );
        await Work.ExpectAsync(exitCode, "model.yaml", "--rtl", "rtl/top.sv", "--cycles", "50");
    }

    [Theory]
    [InlineData("icarus")]
    [InlineData("verilator")]
    public async Task A_memory_file_that_cannot_be_opened_is_named_even_if_nothing_reads_it(string simulator)
    {
        var rtl = Work.Write("top.sv", AdderRtl($"reg [7:0] g [0:0]; initial $readmemh(\"lost.hex\", g); {RightAdding}"));
        var run = await TestFolder.VerifyAsync(Work.Load(Adder), Work.Using(rtl), simulator);
        Assert.Contains("lost.hex", run.Is(Verdict.Error).Error!.Message);
    }

    [Fact]
    public async Task Each_core_has_its_own_includes_and_macros()
    {
        foreach (var (name, value) in new[] { ("one", 1), ("two", 2) })
        {
            Work.Write($"{name}/inc/defs.vh", $"`ifndef DEFS\n`define DEFS\n`define VALUE {value}\n`endif\n");
            Work.Write($"{name}/{name}.v", $"`include \"defs.vh\"\nmodule {name} (output [7:0] q); assign q = `VALUE * `SCALE; endmodule");
            Work.Write(
                $"{name}/h.yaml",
                $"{{name: {name}, include_dirs: [inc], defines: {{SCALE: {value}0}}, ports: [{{name: q, dir: output, width: 8}}]}}"
            );
        }
        var design = Work.Load(
            "externals: [{header: one/h.yaml, as: x}, {header: two/h.yaml, as: y}]\n"
                + "verification: {properties: [{id: p, always: x.q == 10 && y.q == 40}]}\n"
                + Adder
        );
        foreach (var simulator in new[] { "icarus", "verilator" })
            (await TestFolder.VerifyAsync(design, new RunSettings { Cycles = 20 }, simulator)).Is(Verdict.Pass);
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task Foreign_code_and_waivers_of_a_list_go_to_Verilator_alone()
    {
        Work.Write("plus.cpp", "extern \"C\" int plus(int a, int b) { return a + b * SCALE; }");
        Work.Write("bench.cpp", "int main() { return 1; }");
        Work.Write("waivers.vlt", "`verilator_config\nlint_off -rule WIDTH\n");
        var body = $"""
            `ifdef VERILATOR
            import "DPI-C" function int plus(int a, int b);
            `else
            function int plus(int a, int b); plus = a + b; endfunction
            `endif
            {Edge} state_q <= plus(state_q, d);
            """;
        var options = Given(
            Work.Write("top.sv", AdderRtl(body)),
            "-F",
            Work.Write("all.f", "waivers.vlt plus.cpp bench.cpp -CFLAGS '-O2 -DSCALE=1'")
        );
        foreach (var simulator in new[] { "icarus", "verilator" })
            (await TestFolder.VerifyAsync(Work.Load(Adder), options, simulator)).Is(Verdict.Pass);
    }

    [Theory]
    [InlineData("a + b", "", "Pass")]
    [InlineData("a - b", "", "Error")]
    [InlineData("a - b", "-v", "Pass")]
    [Trait("Speed", "slow")]
    public async Task A_second_definition_of_a_module_must_not_matter(string second, string flag, string verdict)
    {
        static string Plus(string sum) => $"module plus (input [7:0] a, b, output [7:0] y); assign y = {sum}; endmodule\n";
        var rtl = Work.Write("top.sv", AdderRtl($"wire [7:0] y; plus p (state_q, d, y); {Edge} state_q <= y;") + Plus("a + b"));
        var other = Work.Write("plus.sv", $"// endmodule\n{Plus(second)}");
        var options = flag == "" ? Work.Using(rtl, other) : Given(rtl, flag, other);
        var run = (await TestFolder.VerifyAsync(Work.Load(Adder), options)).Is(Enum.Parse<Verdict>(verdict));
        Assert.Equal(verdict == "Error", run.Error?.Message.Contains("in another way at") ?? false);
    }

    [Fact]
    public async Task A_list_that_names_another_top_is_not_overruled()
    {
        var options = Given(Work.Write("top.sv", AdderRtl() + AdderRtl(name: "second")), "-F", Work.Write("all.f", "--top-module second"));
        Assert.Contains(
            "names 'second' as the top",
            (await TestFolder.VerifyAsync(Work.Load(Adder), options)).Is(Verdict.Error).Error!.Message
        );
    }

    [Fact]
    public void A_list_may_name_lists_and_hold_the_options_of_other_simulators()
    {
        var (source, notes) = (Work.Write("sub/a.v", ""), new List<string>());
        Work.Write("sub/inner.f", "a.v -incdir inc -define W=3");
        var list = Work.Write("all.f", "-sv +v2k -timescale=1ns/1ps -work lib sub/inner.f");
        var sources = new FileListReader(new Workspace(), note: notes.Add).Read(["-F", list]);
        Assert.Equal(
            (source, Work["sub/inc"], "3", "1ns/1ps"),
            (sources.Files.Single(), sources.IncludeFolders.Single(), sources.Defines["W"], sources.Timescale)
        );
        Assert.EndsWith("-sv, +v2k, -work lib", Assert.Single(notes));
    }

    [Theory]
    [InlineData("-GWIDTH=3", "all.f:1:1: error: unknown option '-GWIDTH=3'")]
    [InlineData("-timescale=soon", "'soon' is not a timescale")]
    [InlineData("core.vhd", "is VHDL")]
    [InlineData("all.f", "includes itself")]
    public void What_may_change_the_design_is_not_passed_over(string text, string expected)
    {
        Work.Write("core.vhd", "");
        Assert.Contains(
            expected,
            Assert.Throws<InputException>(() => new FileListReader(new Workspace()).Read(["-F", Work.Write("all.f", text)])).Message
        );
    }

    private RunSettings Given(string rtl, params string[] arguments)
    {
        var options = Work.Using(rtl);
        return options with { Rtl = options.Rtl with { Options = new FileListReader(new Workspace()).Read(arguments) } };
    }
}
