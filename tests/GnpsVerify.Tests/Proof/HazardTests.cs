using GnpsVerify.Results;
using GnpsVerify.Tools;

namespace GnpsVerify.Tests.Proof;

/// <summary>RTL whose result depends on when a simulator runs its processes. Each body computes 'step', which should be d.</summary>
public class HazardTests : GivenRtlProofTests
{
    private const string Reading = "function [7:0] f(input [7:0] v); f = v & d; endfunction";

    [Theory]
    [InlineData($"{Reading} always @* step = f(state_q | ~state_q);", "calls a function or task that reads 'd'")]
    [InlineData($"{Reading} assign step = f(state_q | ~state_q);", "the assignment at model.sv:3 calls a function or task that reads 'd'")]
    [InlineData(
        $"{Reading} function [7:0] g(input v); g = f({{8{{v}}}}); endfunction always @* step = g(d[0]);",
        "reads 'd', which is no argument"
    )]
    [InlineData("task look; step = d; endtask always @(state_q) look;", "'d', which is not in its sensitivity list")]
    [InlineData("always @(d[6:0]) step = d;", "'d', which is not in its sensitivity list")]
    [InlineData("wire [7:0] m [0:1]; assign m[0] = d, m[1] = d; always @(m[0] or rst) step = m[rst];", "'m', which is not in")]
    [InlineData("logic [7:0] t; always @(d) begin t <= d; step <= t; end", "'t', which is not in its sensitivity list")]
    [InlineData("logic [7:0] t; always @* begin t[6:0] = d[6:0]; step = t; t[7] = d[7]; end", "reads 't' before it sets it")]
    [InlineData("logic [7:0] t; always @* begin if (d[0]) t = d; step = t; t = d; end", "reads 't' before it sets it")]
    [InlineData(
        "logic [7:0] t; always @* for (int i = 0; i < 8; i++) begin step[i] = t[i]; t[i] = d[i]; end",
        "reads 't' before it sets it"
    )]
    [InlineData("task keep(output [7:0] o); o = d; endtask always @(posedge clk) keep(step);", "races with another that reads 'step'")]
    [InlineData(
        "logic off = 0; assign step = d + off; always @(posedge clk) assert (d != 77) else off <= 1;",
        "in the action of an assertion"
    )]
    [InlineData(
        "\n`ifdef VERILATOR\nalways @* step = d;\n`else\nalways @(d[0]) step = d;\n`endif\n",
        "'d', which is not in its sensitivity list"
    )]
    public async Task A_hazard_is_found_by_bits_and_through_calls(string body, string expected) =>
        Assert.Contains(expected, Work.Scrub((await ReadAsync(Adding(body))).Obstacle ?? "none"));

    [Theory]
    [InlineData($"{Reading} always_comb step = f(8'hff);")]
    [InlineData($"{Reading} always @* step = f(d);")]
    [InlineData($"{Reading} always @(d) step = f(8'hff);")]
    [InlineData("localparam [7:0] ALL = 8'hff; function [7:0] f(input [7:0] d); f = d & ALL; endfunction assign step = f(d);")]
    [InlineData("always @(d[7:4] or d[3:0]) step = d;")]
    [InlineData("wire [7:0] m [0:1]; assign m[0] = d, m[1] = d; always @(m[rst] or rst) step = m[rst];")]
    [InlineData("always @* begin if (d[0]) step = 1; else step = 0; step = step + (d & 8'hfe); end")]
    [InlineData("always @* begin case (d[0]) 1'b1: step = 1; default: step = 0; endcase step = step + (d & 8'hfe); end")]
    [InlineData("logic [8:0] c; always @* begin c[0] = 0; for (int i = 0; i < 8; i++) begin step[i] = d[i] | c[i]; c[i + 1] = 0; end end")]
    [InlineData("assign step = d; integer errors = 0; always @(posedge clk) assert (d != 77) else errors <= errors + 1;")]
    [InlineData("assign step = d; logic [1:0] t; logic u; always @(posedge clk) t[0] = d[0]; always @(posedge clk) u <= t[1];")]
    public async Task What_only_looks_like_one_is_none(string body) => Assert.Null((await ReadAsync(Adding(body))).Obstacle);

    [Fact]
    public async Task Without_Verilator_the_checks_cannot_be_made_and_nothing_is_proved()
    {
        foreach (var tool in new[] { Tool.Iverilog, Tool.Vvp, Tool.Yosys, Tool.Z3 })
            Work.Script($"tools/{tool.Command}", $"PATH=/usr/bin:/bin exec '{Toolbox.Default.Require(tool)}' \"$@\"");
        var proof = (await ProveAsync(RightAdding, new Toolbox(Work["tools"]))).Is(Verdict.Undecided);
        Assert.Contains("could not be checked, since Verilator is not installed", proof.Proof!.Detail);
    }

    private static string Adding(string body) => $"logic [7:0] step; {body} {Edge} state_q <= state_q + step;";
}
