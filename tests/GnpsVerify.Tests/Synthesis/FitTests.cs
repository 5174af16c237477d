namespace GnpsVerify.Tests.Synthesis;

[Trait("Needs", "nextpnr")]
[Trait("Speed", "slow")]
public class FitTests : SynthTests
{
    [Fact]
    public async Task Products_beyond_the_blocks_share_the_fewest_that_the_fewest_cycles_allow()
    {
        var result = await SynthesizeAsync(0, FiveProducts, "--device", "u4k", "--freq", "5", "--fit");
        var cycles = Number(result.GetProperty("fitted"), "cycles_per_step");
        var multipliers = Number(result.GetProperty("fitted"), "multipliers");
        Assert.InRange(multipliers, 2, 4);
        Assert.Equal(multipliers, Number(result, "multiplier_blocks"));
        Assert.Matches($@"cycles_per_step: {cycles}\s+multipliers: {multipliers}", Said);

        async Task RefusedAsync(int cyclesPerStep, int blocks) =>
            Assert.Contains(
                "too-few-cycles",
                await Work.ExpectAsync(2, "synth", "model.yaml", "--cycles-per-step", $"{cyclesPerStep}", "--multipliers", $"{blocks}")
            );
        await RefusedAsync(cycles - 1, 4);
        await RefusedAsync(cycles, multipliers - 1);
    }

    [Fact]
    public async Task The_flag_fixes_the_multipliers_of_a_stream()
    {
        var streamed = FiveProducts.Replace("module: {", "module: {stream: axis, ");
        var result = await SynthesizeAsync(0, streamed, "--device", "u4k", "--freq", "5", "--fit", "--multipliers", "1");
        Assert.All(Items(result, "fit"), trial => Assert.Equal(1, Number(trial, "multipliers")));
        var cycles = Number(result.GetProperty("fitted"), "cycles_per_step");
        Assert.InRange(cycles, 5, 7);
        Assert.Contains($"cycles_per_step: {cycles}", Said);
    }

    [Fact]
    public async Task A_design_that_is_too_large_shares_multipliers_of_logic()
    {
        var wider = FiveProducts.Replace("s10", "s12").Replace("s20", "s24").Replace("s13", "s15");
        var result = await SynthesizeAsync(0, wider, "--device", "hx1k", "--freq", "5", "--fit");
        Assert.Contains("the hx1k has 1,280", $"{Items(result, "fit")[0].GetProperty("too_large")}");
        Assert.InRange(Number(result.GetProperty("fitted"), "multipliers"), 1, 4);
    }

    [Fact]
    public async Task A_design_that_fits_in_no_way_is_an_error()
    {
        Work.Load(
            """
            module: {zero_reset_mode: true, arithmetic: exact, real_encoding: u60}
            cells: [{contents: [a = 0, b = 0, c = 0, d = 0, e = 0, f = 0, g = 0, h = 0], input: [a], output: [h]}]
            rules: [a -> b, b -> c, c -> d, d -> e, e -> f, f -> g, g -> h]
            """
        );
        var said = await Work.ExpectAsync(2, "synth", "model.yaml", "--device", "lp384", "--freq", "5", "--fit");
        Assert.Contains("Take a larger --device", said);
    }
}
