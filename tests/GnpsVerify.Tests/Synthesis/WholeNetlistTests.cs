using System.Text.Json;
using GnpsVerify.Synthesis;

namespace GnpsVerify.Tests.Synthesis;

/// <summary>Synthesis passes only a netlist that it has checked and timed whole.</summary>
[Trait("Needs", "nextpnr")]
public class WholeNetlistTests : WorkspaceTests
{
    private const string Slow = "(state_q / (d | 8'd1))";

    [Fact]
    public async Task A_second_clock_is_undecided_and_a_path_to_it_can_still_fail()
    {
        const string Gated =
            $"reg on; always @(posedge clk) on <= !rst; wire gated = clk & on; always @(posedge gated) state_q <= {Slow} + d;";
        Assert.Contains(
            "'gated' is a clock other than the clock port",
            $"{(await SynthesizeAsync(4, Gated, "--freq", "1")).GetProperty("inconclusive")}"
        );
        await SynthesizeAsync(1, Gated, "--freq", "150");
    }

    [Theory]
    [InlineData("hx8k")]
    [InlineData("up5k")]
    [Trait("Speed", "slow")]
    public async Task A_path_to_a_falling_edge_has_half_a_period(string device)
    {
        async Task<double> ClockAsync(string edge) =>
            Megahertz(
                await SynthesizeAsync(
                    0,
                    $"reg [15:0] p; always @({edge} clk) p <= {Slow} * d + 1; always @(posedge clk) state_q <= p[15:8] ^ p[7:0];",
                    "--device",
                    device
                )
            );

        Assert.InRange(await ClockAsync("negedge") / await ClockAsync("posedge"), 0.4, 0.6);
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task A_path_to_a_register_within_a_multiplier_block_is_timed()
    {
        var result = await SynthesizeAsync(
            1,
            $"reg [15:0] p; always @(posedge clk) p <= {Slow} * d; always @* state_q = p[15:8] ^ p[7:0];",
            "--device",
            "up5k",
            "--freq",
            "40"
        );
        Assert.Equal(1, result.GetProperty("multiplier_blocks").GetInt32());
        Assert.InRange(Megahertz(result), 3, 20);
    }

    [Fact]
    public async Task An_undriven_net_fails() =>
        Assert.Equal(
            "nothing drives 'step', which the design uses",
            $"{(await SynthesizeAsync(1, "wire [7:0] step; always @(posedge clk) state_q <= d + step;")).GetProperty("fault")}"
        );

    [Fact]
    public void So_does_a_multiplier_block_whose_addend_was_lost()
    {
        string? FaultWith(int addend)
        {
            var settings = System.Text.Json.Nodes.JsonNode.Parse("""{"TOPADDSUB_UPPERINPUT": "1"}""");
            var block = new MappedCell(
                "SB_MAC16",
                settings,
                new()
                {
                    ["A"] = [2],
                    ["B"] = [2],
                    ["C"] = [addend],
                },
                new() { ["O"] = [3] }
            );
            var json = CellNetlist.Json([new CellPort("a", IsInput: true, [2])], [block]).Replace("{\"bits\"", "{\"hide_name\":0,\"bits\"");
            var netlist = new CellNetlist(Work.Write("netlist.json", json), "top");
            return NetlistCheck.Fault(netlist, netlist);
        }

        Assert.Null(FaultWith(addend: 0));
        Assert.Contains("Yosys has lost some logic", FaultWith(addend: -1));
    }

    [Fact]
    public void A_loop_has_no_longest_path()
    {
        var graph = new TimingGraph();
        graph.Connect(new Pin("a", "O"), new Pin("b", "O"), 1);
        graph.Connect(new Pin("b", "O"), new Pin("a", "O"), 1);
        graph.End(new Pin("b", "O"), 0, Edge.Rising);
        Assert.Empty(graph.LongestFirst());
        Assert.True(graph.HasLoop);
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task A_pin_files_frequency_is_a_demand_and_its_warnings_are_shown()
    {
        var pins = File.ReadAllText(Lab.Repository.PathOf("hdl/fpga/blink.pcf"));
        Work.Write("board.pcf", $"{pins}\nset_io no_such_port A1\nset_frequency clk 900\n");
        var said = await Work.ExpectAsync(1, "synth", Example("fpga/blink"), "--pins", "board.pcf", "--freq", "10");
        Assert.Contains("below the 900 MHz asked for", said);
        Assert.Matches("board.pcf: .*no_such_port", said);
        Assert.False(Directory.Exists(Work["gnps-out"]));

        Work.Write("board.pcf", "set_frequency clk fast");
        Assert.Contains("board.pcf:1:1: error", await Work.ExpectAsync(2, "synth", Example("fpga/blink"), "--pins", "board.pcf"));
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task The_netlist_that_is_simulated_is_the_devices()
    {
        Work.Load("module: {arithmetic: {kind: exact, overflow: wrap}, real_encoding: u16}\n" + WithRules("b * a + 1 -> b"));
        var said = await Work.ExpectAsync(0, "model.yaml", "--netlist", "ice40", "--device", "up5k", "--cycles", "200", "--out", "out");
        Assert.Contains("the up5k netlist of", said);
        Assert.Contains("SB_MAC16", File.ReadAllText(Work["out/model/netlist/netlist.v"]));
        Assert.Contains("--device is for a netlist", await Work.ExpectAsync(2, "model.yaml", "--device", "up5k"));
    }

    private static double Megahertz(JsonElement result) => result.GetProperty("max_megahertz").GetDouble();

    private async Task<JsonElement> SynthesizeAsync(int exitCode, string body, params string[] options)
    {
        Work.Load(Adder);
        Work.Write("model.sv", AdderRtl(body));
        await Work.ExpectAsync(exitCode, ["synth", "model.yaml", "--rtl", "model.sv", "--json", "cost.json", .. options]);
        return JsonElement.Parse(File.ReadAllText(Work["cost.json"]));
    }
}
