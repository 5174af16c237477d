using System.Text.Json;
using GnpsVerify.Lab;
using GnpsVerify.Results;

namespace GnpsVerify.Tests.Synthesis;

public class SynthesisTests : WorkspaceTests
{
    [Fact]
    [Trait("Needs", "nextpnr")]
    [Trait("Speed", "slow")]
    public async Task Blink_gives_a_bitstream_unless_its_clock_is_too_slow()
    {
        string[] command = ["synth", Example("fpga/blink"), "--target", "ice40", "--pins", Repository.PathOf("hdl/fpga/blink.pcf")];
        Assert.Contains("below the 900 MHz", await Work.ExpectAsync(1, [.. command, "--freq", "900"]));
        Assert.False(File.Exists(Work["gnps-out/blink.bin"]));
        await Work.ExpectAsync(0, [.. command, "--freq", "27"]);
        // Every iCE40 bitstream has this word near its start.
        Assert.Contains("7EAA997E", Convert.ToHexString(File.ReadAllBytes(Work["gnps-out/blink.bin"])[..64]));
        Assert.Contains("cannot place", await Work.ExpectAsync(2, [.. command[..^1], Work.Write("few.pcf", "set_io clk J3\n")]));
    }

    [Fact]
    public async Task Gowin_gives_cells_flip_flops_and_multipliers()
    {
        var result = JsonElement.Parse(
            (await Work.RunAsync("synth", Example("basics/fir"), "--target", "gowin", "--json", "-")).StandardOutput
        );
        Assert.Equal((80, 2), (result.GetProperty("flip_flops").GetInt32(), result.GetProperty("multipliers").GetInt32()));
        Assert.InRange(result.GetProperty("cells").GetInt32(), 100, 3000);
    }

    [Theory]
    [InlineData("fpga/blink", "BLINK_DELAY")]
    [InlineData("fpga/ledwalk", "STEP_DELAY")]
    [InlineData("fpga/blink_uart", "BLINK_DELAY")]
    [Trait("Speed", "slow")]
    public async Task The_netlist_matches_the_model(string example, string delay)
    {
        var run = (await TestFolder.VerifyAsync(LoadExample(example, (delay, "9")), new RunSettings { Netlist = "ice40" })).Is(
            Verdict.Pass
        );
        Assert.Equal((run.Rules!.Total, 0), (run.Rules.Fired, run.Signals!.Registers.Count));
    }

    [Fact]
    public async Task A_fault_that_only_synthesis_sees_fails_the_netlist()
    {
        var design = Work.Load(Scaler);
        var options = Work.Changed(
            design,
            ("assign y = state_y;", "`ifdef SYNTHESIS\nassign y = ~state_y;\n`else\nassign y = state_y;\n`endif")
        );
        (await TestFolder.VerifyAsync(design, options)).Is(Verdict.Pass);
        (await TestFolder.VerifyAsync(design, options with { Netlist = "ice40" })).Is(Verdict.Fail);
    }
}
