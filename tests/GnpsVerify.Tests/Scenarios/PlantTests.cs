using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace GnpsVerify.Tests.Scenarios;

public class PlantTests : LoopTests
{
    private const string Level = "cells: [{contents: [u = 0, p = 0], input: [u], output: [p]}]\nrules: [u => p]";

    [Theory]
    [InlineData("twice.yaml", "expected a plant")]
    [InlineData("{connections: {u: y}}", "'module' is missing")]
    [InlineData("{module: none.yaml}", "cannot find the plant 'none.yaml'")]
    [InlineData("{module: twice.yaml, conections: {u: y}}", "Did you mean 'connections'?")]
    [InlineData("{module: twice.yaml}", "no port of the plant is connected")]
    [InlineData("{module: twice.yaml, connections: {uu: y}}", "the plant has no port 'uu'")]
    [InlineData("{module: twice.yaml, connections: {u: yy}}", "the model has no port 'yy'")]
    [InlineData("{module: twice.yaml, connections: {p: y}}", "the model has no input 'y'")]
    [InlineData("{module: twice.yaml, connections: {u: y, top.u: y}}", "'u' is connected twice")]
    [InlineData("{module: twice.yaml, connections: {u: y}, every: 0}", "0 is not a whole number from 1")]
    [InlineData("{module: twice.yaml, connections: {u: y}, constants: {GAN: 1}}", "Did you mean 'GAIN'?")]
    [InlineData("{module: twice.yaml, connections: {u: y}, constants: {GAIN: x}}", "'x' is not constant")]
    [InlineData("{module: broken.yaml, connections: {u: y}}", "the plant does not load: broken.yaml:3:")]
    [InlineData("{module: two.yaml, connections: {p: x, q: x}}", "the input 'x' is driven by both 'p' and 'q'")]
    [InlineData("{module: two.yaml, connections: {v: y}}", "'v' stands for 2 ports, and 'y' for 1")]
    public async Task A_faulty_plant_is_an_error_at_its_place(string plant, string expected)
    {
        Work.Write("broken.yaml", Twice.Replace("exp", "epx"));
        Work.Write("two.yaml", "cells: [{contents: [p = 0, q = 0, 'v[2] = 0'], input: [v], output: [p, q]}]");
        var said = await Work.ExpectAsync(2, "check", WriteScenario("{expect: y == 0}", plant));
        Assert.Contains(expected, said);
        Assert.Contains("a.tb.yaml:2:", said);
    }

    [Theory]
    [InlineData("{set: {x: 1}}", Joined, "'x' is connected at a.tb.yaml:2:")]
    [InlineData("{set: {plant.u: 1}}", Joined, "'plant.u' is connected at a.tb.yaml:2:")]
    [InlineData("{set: {plant.p: 1}}", Joined, "'plant.p' is not an input of the plant")]
    [InlineData("{expect: plant.GAN > 0}", Joined, "Did you mean 'GAIN'?")]
    [InlineData("{expect: plant.p > 0}", "", "there is no plant here")]
    public async Task A_step_cannot_misuse_the_plant(string step, string plant, string expected)
    {
        var said = await TestAsync(2, $"{step}, {{expect: y == 0}}", plant);
        Assert.Contains(expected, said);
        Assert.Contains("a.tb.yaml:3:", said);
    }

    [Fact]
    public async Task The_handshake_and_the_name_plant_are_not_free_to_use()
    {
        Work.Write("next.yaml", Next("stream: axis"));
        Assert.Contains("handshake", await TestAsync(2, Ticks(0), "{module: twice.yaml, connections: {p: s_axis_tvalid}}"));
        Work.Write("level.yaml", Level);
        Work.Write("next.yaml", Next() + "\nimports: [{module: level.yaml, as: plant, connections: {u: x}}]");
        Assert.Contains("could mean either", await TestAsync(2, Ticks(0)));
        await TestAsync(0, "{set: {x: 4}}, " + Ticks(4), plant: "");
    }

    [Theory]
    [InlineData("p * 1e200", "twice.yaml:2:", "at cycle 2, the plant's 'p' is inf")]
    [InlineData("p * 1e308 - p * 1e308", "twice.yaml:2:", "at cycle 1, the plant's 'p' is nan")]
    [InlineData("log(u)", "twice.yaml:3:", "in step 1, the rule")]
    public async Task A_plant_without_a_value_is_an_error(string production, string place, string expected)
    {
        Work.Write("twice.yaml", Twice.Replace("GAIN * u * exp(0 * u)", production));
        var said = await TestAsync(2, "{tick: 5}, {expect: true}");
        Assert.Contains(expected, said);
        Assert.Contains(place, said);
    }

    [Fact]
    public async Task So_is_one_that_is_given_an_x()
    {
        Work.Write("next.yaml", Next() + "\nverification: {compare: {y: {when: y > 0}}}");
        Work.Write(
            "next.sv",
            "module next (input clk, rst, input signed [7:0] x, output reg signed [7:0] y); always @(posedge clk) y <= rst ? 8'hxx : x + 8'sd1; endmodule"
        );
        Assert.Contains("the RTL shows an x or a z on 'y'", await TestAsync(2, Ticks(0), Joined, "--rtl", "next.sv"));
    }

    [Fact]
    public async Task A_test_that_ends_before_the_first_step_of_its_plant_is_undecided() =>
        Assert.Contains(
            "the plant took no step",
            await TestAsync(4, "{hold: {condition: plant.p < 4, for: 9}}", "{module: twice.yaml, connections: {u: y, p: x}, every: 10}")
        );

    [Fact]
    public async Task Its_values_are_rounded_and_saturated()
    {
        Work.Write("level.yaml", Level);
        Work.Write("next.yaml", Next() + "\nverification: {environment: {x: {range: [-9, 9]}}}");
        (string Value, int Input)[] cases = [("2.5", 2), ("3.5", 4), ("-0.6", -1), ("1e40", 127), ("-128.6", -128)];
        var steps = cases.Select(each => $"{{set: {{plant.u: {each.Value}}}}}, {{tick: 2}}, {{expect: x == {each.Input}}}");
        var said = await TestAsync(0, string.Join(", ", steps), "{module: level.yaml, connections: {u: 0, p: x}}", "--json", "run.json");
        Assert.Contains("the plant takes 'x' out of its range in verification.environment at cycle 8", said);
        var plant = JsonNode.Parse(File.ReadAllText(Work["run.json"]))!["runs"]![0]!["plant"]!;
        Assert.Equal((10, 3), ((int)plant["steps"]!, (int)plant["saturated"]!["x"]!));
    }

    [Fact]
    public async Task A_test_may_change_the_plant_and_conditions_read_all_of_its_names()
    {
        Work.Write(
            "twice.yaml",
            """
            constants: {GAIN: 2, W: [0, 0]}
            aliases: {half: p / 2, high: p > 10}
            cells: [{contents: [u = 0, p = 3, 'v[2] = 0'], input: [u], output: [p]}]
            rules: [GAIN * u => p, 'W[1] + u => v[1]']
            """
        );
        Work.Write(
            "a.tb.yaml",
            $$$"""
            model: next.yaml
            plant: {{{Joined}}}
            tests:
              - name: t
                plant: {constants: {GAIN: THREE + 0.001, W: [0, THREE]}}
                steps:
                  - tick: 2
                  - expect: ['abs(plant.half - 6.002) < 1e-9', plant.high, 'plant.v[1] == 7', 'plant.v[y] == 7 * y', plant.GAIN > THREE]
            """
        );
        await Work.ExpectAsync(0, "test", "a.tb.yaml");
    }

    [Fact]
    public async Task What_the_plant_leaves_open_is_warned_of()
    {
        Work.Write("twice.yaml", Twice + "\nverification: {properties: [{id: small, always: p < 1}]}");
        var said = await Work.ExpectAsync(0, "check", WriteScenario(Ticks(0), "{module: twice.yaml, connections: {p: x}}"));
        Assert.Contains("nothing is connected to 'plant.u'", said);
        Assert.Contains("passed over: the properties of the plant", said);
    }

    [Fact]
    public async Task A_plant_and_its_parts_are_no_hardware_unless_something_else_needs_them()
    {
        Work.Write(".gnps-verify.yaml", "paths: [.]\nscenarios: [.]");
        Work.Write(
            "outer.yaml",
            "imports: [{module: twice.yaml, connections: {u: u, p: p}}]\ncells: [{contents: [u = 0, p = 0], input: [u], output: [p]}]"
        );
        WriteScenario(Ticks(0), Joined.Replace("twice", "outer"));
        Assert.DoesNotContain("hardware", await Work.ExpectAsync(0, "check", "twice.yaml", "outer.yaml", "a.tb.yaml"));
        var said = await Work.ExpectAsync(0, "verify", "--cycles", "50");
        Assert.Contains("leaving out twice.yaml", said);
        Assert.Contains("PASS next.yaml", said);

        Work.Write("user.yaml", File.ReadAllText(Work["outer.yaml"]));
        Assert.Contains("not possible in hardware", await Work.ExpectAsync(0, "check", "twice.yaml"));
        Work.Write("b.tb.yaml", "model: outer.yaml\ntests: [{name: t, steps: [{expect: p == 3}]}]");
        Assert.DoesNotContain("leaving out", await Work.ExpectAsync(0, "check"));
    }

    [Fact]
    public async Task The_HTML_report_draws_the_whole_run_and_keeps_a_peak_of_one_cycle()
    {
        Work.Write("twice.yaml", "cells: [{contents: [n = 0, p = 0], output: [p]}]\nrules: [n + 1 => n, 'select(n == 2500, 99, 0) => p']");
        await TestAsync(0, "{tick: 3000}, {expect: plant.n == 3000}", "{module: twice.yaml, connections: {p: x}}", "--html", "run.html");
        var page = File.ReadAllText(Work["run.html"]);
        Assert.Contains("<b>plant.p</b><small>output</small><div class=\"value\">0 to 99</div>", page);
        Assert.Contains("<b>plant.n</b><small>variable</small><div class=\"value\">0 to 3000</div>", page);
        Assert.Contains(" 833.3,0 ", Regex.Match(page, "<polygon points=\"[^\"]*").Value.Replace("&#x2C;", ","));
    }
}
