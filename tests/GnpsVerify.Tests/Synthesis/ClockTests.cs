using System.Text.Json;
using GnpsVerify.Lab;

namespace GnpsVerify.Tests.Synthesis;

[Trait("Needs", "nextpnr")]
public class ClockTests : SynthTests
{
    private const string Product = """
        module: {zero_reset_mode: true, arithmetic: exact, real_encoding: u8, types: {y: u16}}
        cells: [{contents: [a = 0, b = 0, y = 0, z = 0], input: [a, b], output: [y, z]}]
        rules:
          - a + 1 -> z
          - a * b -> y
        """;

    [Fact]
    public async Task A_path_from_an_input_is_timed_and_named_and_costs_nothing_more()
    {
        var result = await SynthesizeAsync(1, Product, "--freq", "300");
        var (path, costs) = (result.GetProperty("longest_path"), result.GetProperty("rules"));
        Assert.InRange(result.GetProperty("max_megahertz").GetDouble(), 50, 200);
        Assert.Equal(
            (5, "a * b -> y", "register 'y'"),
            (path.GetProperty("line").GetInt32(), $"{path.GetProperty("rule")}", $"{path.GetProperty("to")}")
        );
        Assert.StartsWith("input", $"{path.GetProperty("from")}");
        Assert.Equal(24, result.GetProperty("flip_flops").GetInt32());
        Assert.InRange(result.GetProperty("logic_cells").GetInt32() - result.GetProperty("luts").GetInt32(), 0, 10);
        Assert.Equal(
            [(5, 16), (4, 8)],
            costs.EnumerateArray().Select(cost => (cost.GetProperty("line").GetInt32(), cost.GetProperty("flip_flops").GetInt32()))
        );
        Assert.InRange(
            costs[0].GetProperty("luts").GetInt32(),
            5 * costs[1].GetProperty("luts").GetInt32(),
            result.GetProperty("luts").GetInt32() + 10
        );
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task A_path_to_an_output_is_timed_also_with_more_bits_than_pins()
    {
        var result = await SynthesizeAsync(
            0,
            """
            module: {zero_reset_mode: true, arithmetic: exact, real_encoding: Q60.4, top_ports: [{name: y, dir: output, type: Q56.0}]}
            cells: [{contents: [a = 0, y = 0], input: [a], output: [y]}]
            rules: [a -> y]
            """,
            "--device",
            "hx1k"
        );
        Assert.Equal("output 'y'", $"{result.GetProperty("longest_path").GetProperty("to")}");
        Assert.InRange(result.GetProperty("max_megahertz").GetDouble(), 20, 150);
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task A_path_through_a_multiplier_block_is_timed_as_a_whole()
    {
        var result = await SynthesizeAsync(0, Product.Replace("a * b", "a * b * (a + 3)").Replace("u16", "u25"), "--device", "up5k");
        Assert.Equal(2, result.GetProperty("multiplier_blocks").GetInt32());
        // Two blocks in a row take 18.1 ns by themselves.
        Assert.InRange(result.GetProperty("longest_path").GetProperty("nanoseconds").GetDouble(), 22, 60);
        Assert.Equal(5, result.GetProperty("longest_path").GetProperty("line").GetInt32());
    }

    [Theory]
    [InlineData("ecp5")]
    [InlineData("xilinx")]
    [Trait("Speed", "slow")]
    public async Task Other_families_give_their_multipliers_and_ram(string target)
    {
        Work.Write("model.yaml", File.ReadAllText(Example("filters/sobel")).Replace("/ 4", "* d1 / 1024"));
        var result = JsonElement.Parse(
            (await Work.RunAsync("synth", "model.yaml", "--target", target, "--ram", "--set", "WIDTH=64", "--json", "-")).StandardOutput
        );
        Assert.Equal((1, 2), (result.GetProperty("multiplier_blocks").GetInt32(), result.GetProperty("ram_blocks").GetInt32()));
        Assert.InRange(result.GetProperty("flip_flops").GetInt32(), 50, 150);
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task Fit_finds_the_fewest_cycles_and_has_tried_one_fewer()
    {
        var result = await SynthesizeAsync(0, Product.Replace("a * b", "a / b"), "--freq", "90", "--fit");
        var cycles = result.GetProperty("rtl").GetProperty("cycles_per_step").GetInt32();
        var fewer = result
            .GetProperty("fit")
            .EnumerateArray()
            .Single(trial => trial.GetProperty("cycles_per_step").GetInt32() == cycles - 1);
        Assert.True(fewer.GetProperty("max_megahertz").GetDouble() < 90 && result.GetProperty("max_megahertz").GetDouble() >= 90);
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task Fit_fails_where_no_number_of_cycles_will_do()
    {
        Work.Load(Adder);
        Assert.Contains("no number of cycles meets the clock", await Work.ExpectAsync(1, "synth", "model.yaml", "--freq", "900", "--fit"));
        Assert.Contains("cycles_per_step: 1", await Work.ExpectAsync(0, "synth", "model.yaml", "--freq", "10", "--fit"));
        Assert.Contains("Add --freq", await Work.ExpectAsync(2, "synth", "model.yaml", "--fit"));
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task Step_done_needs_no_pin_and_an_old_bitstream_is_named()
    {
        string[] command = ["synth", Example("fpga/blink"), "--pins", Repository.PathOf("hdl/fpga/blink.pcf"), "--cycles-per-step", "2"];
        Assert.Contains("gnps-out/blink.bin", await Work.ExpectAsync(0, command));
        Assert.Contains("is from an earlier run", await Work.ExpectAsync(1, [.. command, "--freq", "900"]));
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task What_a_device_or_a_fit_cannot_do_is_said()
    {
        Assert.Contains(
            "lp384 has none",
            await Work.ExpectAsync(2, "synth", Example("filters/sobel"), "--ram", "--set", "WIDTH=64", "--device", "lp384")
        );
        Assert.Contains("--fit cannot spread", await Work.ExpectAsync(2, "synth", Example("fpga/uart_led"), "--freq", "500", "--fit"));
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task A_counter_that_wraps_needs_no_multiplier_and_an_enable_has_its_own_line()
    {
        var result = await SynthesizeAsync(
            0,
            "module:\n  arithmetic: exact\n  real_encoding: u12\n  enable: a > 77\n" + WithRules("mod(b + 1, 3000) -> b")
        );
        Assert.Equal(0, result.GetProperty("multipliers").GetInt32());
        Assert.Contains(result.GetProperty("rules").EnumerateArray(), cost => cost.GetProperty("line").GetInt32() == 4);
    }
}
