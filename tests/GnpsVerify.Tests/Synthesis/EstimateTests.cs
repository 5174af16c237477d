using System.Text.Json;

namespace GnpsVerify.Tests.Synthesis;

[Trait("Needs", "nextpnr")]
public class EstimateTests : SynthTests
{
    [Fact]
    [Trait("Speed", "slow")]
    public async Task An_estimate_has_the_cells_of_the_placed_design_and_a_bound_on_its_clock()
    {
        var placed = await SynthesizeAsync(0, FiveProducts, "--device", "up5k");
        var estimated = await SynthesizeAsync(0, FiveProducts, "--device", "up5k", "--estimate");
        Assert.Equal(Number(placed, "logic_cells"), Number(estimated, "logic_cells"));
        Assert.False(estimated.TryGetProperty("max_megahertz", out _));
        var bound = estimated.GetProperty("estimate").GetProperty("megahertz_bound").GetDouble();
        Assert.InRange(bound / placed.GetProperty("max_megahertz").GetDouble(), 1.05, 4);
        Assert.Contains("not known the clock", Said);
        Assert.DoesNotContain("placing and routing", Said);
    }

    [Fact]
    public async Task An_estimate_can_rule_a_clock_out_and_never_confirms_one()
    {
        Assert.False((await SynthesizeAsync(4, Adder, "--estimate", "--freq", "1")).TryGetProperty("meets_frequency", out _));
        Assert.Contains("only placing can tell", Said);
        await SynthesizeAsync(1, Adder, "--estimate", "--freq", "900");
        Assert.Contains("below the 900 MHz", Said);
        Assert.Contains("Leave --estimate out", await Work.ExpectAsync(2, "synth", "model.yaml", "--estimate", "--fit", "--freq", "1"));
        Assert.Contains("Leave --estimate out", await Work.ExpectAsync(2, "synth", "model.yaml", "--estimate", "--pins", "board.pcf"));
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task A_design_that_is_too_large_fails_an_estimate_and_is_not_placed()
    {
        await SynthesizeAsync(1, FiveProducts, "--device", "lp384", "--estimate");
        Assert.Contains("and the lp384 has 384", Said);
        Assert.Contains("and the lp384 has 384", await Work.ExpectAsync(2, "synth", "model.yaml", "--device", "lp384"));
    }

    [Fact]
    public async Task The_ten_worst_paths_end_at_different_signals_and_progress_stays_out_of_the_json()
    {
        var names = Enumerable.Range(2, 12).Select(width => $"n{width}").ToList();
        Work.Load(
            $$$"""
            module: {arithmetic: {kind: exact, overflow: wrap}, real_encoding: u2, types: { {{{string.Join(
                ", ",
                names.Select(name => $"{name}: u{name[1..]}")
            )}}} }}
            cells: [{contents: [a = 0, {{{string.Join(", ", names.Select(name => $"{name} = 0"))}}}], input: [a], output: [{{{string.Join(
                ", ",
                names
            )}}}]}]
            rules: [{{{string.Join(", ", names.Select(name => $"{name} + a -> {name}"))}}}]
            """
        );
        var run = await Work.RunAsync("synth", "model.yaml", "--json", "-");
        var result = JsonElement.Parse(run.StandardOutput);
        var paths = Items(result, "worst_paths");
        var delays = paths.ConvertAll(path => path.GetProperty("nanoseconds").GetDouble());
        Assert.Equal(10, paths.Select(path => $"{path.GetProperty("to")}").Distinct().Count());
        Assert.Equal(delays.OrderDescending(), delays);
        Assert.Equal(1000 / result.GetProperty("max_megahertz").GetDouble(), delays[0], tolerance: 0.01);
        Assert.True(JsonElement.DeepEquals(result.GetProperty("longest_path"), paths[0]));
        Assert.Matches(@"(?s)\d s  mapping with Yosys.*\d s  placing and routing.*PASS.*  next  ", run.StandardError);
    }

    [Fact]
    public async Task The_library_gives_units_paths_and_progress()
    {
        var model = Model.Load(Work.Write("model.yaml", FiveProducts), new ModelOptions { Multipliers = 1, CyclesPerStep = 10 });
        var stages = new Stages();
        var result = await model.SynthesizeAsync(
            new SynthOptions
            {
                Device = "up5k",
                Estimate = true,
                MinMegahertz = 1,
                Progress = stages,
            }
        );
        Assert.Equal(Outcome.Undecided, result.Outcome);
        Assert.Contains("Leave SynthOptions.Estimate out", result.Report);
        Assert.Null(result.MaxMegahertz);
        Assert.Equal(1000 / result.MegahertzBound!.Value, result.WorstPaths[0].Nanoseconds, tolerance: 0.02);
        Assert.Equal(5, result.Units.Single(unit => unit.MultiplierBlocks == 1).Cycles.Count);
        Assert.Equal(["mapping with Yosys", "timing the cells with nextpnr"], stages);
    }

    private sealed class Stages : List<string>, IProgress<string>
    {
        public void Report(string value) => Add(value);
    }
}
