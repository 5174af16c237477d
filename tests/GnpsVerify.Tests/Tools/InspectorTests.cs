using GnpsVerify.Diagnostics;
using GnpsVerify.Results;
using GnpsVerify.Tools;
using GnpsVerify.Tools.Inspection;
using GnpsVerify.Tools.Sources;

namespace GnpsVerify.Tests.Tools;

public class InspectorTests : WorkspaceTests
{
    private const string Lanes = """
        module lane #(parameter int W = 2) (input wire clk, input wire signed [W-1:0] d, output logic [W-1:0] q);
          always_ff @(posedge clk) q <= d;
        endmodule
        module board (input wire clk);
          for (genvar i = 0; i < 2; i++) begin : g
            lane #(.W(4 + i)) u (.clk(clk), .d('0), .q());
          end
        endmodule
        """;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Instances_in_generate_blocks_are_found_by_either_tool(bool byYosys)
    {
        if (byYosys)
            Work.Script("tools/yosys", $"exec {Toolbox.Default.Require(Tool.Yosys)} \"$@\"");
        var top = await new RtlInspector(new Toolbox(byYosys ? Work["tools"] : null)).InspectAsync(
            HdlSources.None.With([Work.Write("a b.sv", Lanes)]),
            null,
            default
        );
        var lane = top.FindInstance("g[1].u")!;
        Assert.Equal(("board", "lane", "W", "5"), (top.Module, lane.Module, Assert.Single(lane.Parameters).Name, lane.Parameters[0].Value));
        Assert.Equal(
            ["input clk 1 False", "input d 5 True", "output q 5 False"],
            lane.Ports.Select(port => $"{port.Direction} {port.Name} {port.Width} {port.Signed}")
        );
        Assert.Equal((4, true), (top.FindSignal("g[0].u.q")!.Width, top.FindSignal("g[0].u.q")!.IsRegister));
        Assert.Equal("a b.sv:1", Work.Scrub(lane.Span.FileAndLine));
    }

    [Fact]
    public async Task A_written_header_serves_a_model()
    {
        Work.Write("lanes.sv", Lanes);
        await Work.ExpectAsync(0, "header", "lanes.sv", "--top", "lane", "-o", "headers/lane.yaml");
        var design = Work.Load(
            "externals: [{header: headers/lane.yaml, as: e, connections: {clk: top.clk, d: a}}]\n" + WithRules("b * 0 + e.q -> b")
        );
        Assert.Equal(["e.clk", "e.d"], (await TestFolder.VerifyAsync(design)).Is(Verdict.Pass).Signals!.ExternalInputs);
        Assert.Contains("\"name\": \"g[0].u\"", await Work.ExpectAsync(0, "hierarchy", "lanes.sv", "--json", "-"));
    }

    [Theory]
    [InlineData("module a; endmodule module b; endmodule", "several top modules: a, b")]
    [InlineData("module a; wire endmodule", "cannot read the RTL")]
    [InlineData("module a #(parameter W = lost::width(1)); endmodule", "lost")]
    public async Task Unusable_RTL_is_bad_input(string rtl, string expected) =>
        Assert.Contains(
            expected,
            (
                await Assert.ThrowsAnyAsync<InputException>(() =>
                    new RtlInspector(Toolbox.Default).InspectAsync(HdlSources.None.With([Work.Write("x.sv", rtl)]), null, default)
                )
            ).Message
        );
}
