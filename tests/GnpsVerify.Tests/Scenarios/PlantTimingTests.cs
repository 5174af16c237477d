using System.Text.Json.Nodes;

namespace GnpsVerify.Tests.Scenarios;

public class PlantTimingTests : LoopTests
{
    private const string LongSteps = "cycles_per_step: 3";
    private const string Axis = "cycles_per_step: 3, stream: axis";
    private const string NoReady = "cycles_per_step: 4, stream: {in: {valid: go}, out: {valid: done}}";

    private const string Late = """
        module next (input clk, rst, input signed [7:0] x, output reg signed [7:0] y);
          reg signed [7:0] stage;
          always @(posedge clk) if (rst) {y, stage} <= 0; else {y, stage} <= {stage, x + 8'sd1};
        endmodule
        """;

    private const string AxisPorts = """
        module next (input clk, rst, s_axis_tvalid, m_axis_tready, input signed [7:0] x, output s_axis_tready, m_axis_tvalid, output signed [7:0] y);
        """;

    // Both show rubbish between their transfers.
    private const string AtOnce = $"""
        {AxisPorts}
          assign s_axis_tready = m_axis_tready, m_axis_tvalid = s_axis_tvalid, y = s_axis_tvalid ? x + 8'sd1 : 8'sd77;
        endmodule
        """;

    private const string Slow = $"""
        {AxisPorts}
          reg [2:0] age; reg signed [7:0] sum;
          assign s_axis_tready = age == 2, m_axis_tvalid = age == 7, y = m_axis_tvalid ? sum : 8'sd77;
          always @(posedge clk)
            if (rst) age <= 0;
            else if (age == 2 ? s_axis_tvalid : age != 7 || m_axis_tready) begin age <= age + 3'd1; if (age == 2) sum <= x + 8'sd1; end
        endmodule
        """;

    private static readonly string InStep = $"{{expect: plant.p == 3}}, {Ticks(0, 8, 2, 18)}, {{expect: [y == 3, plant.u == 9]}}";

    [Theory]
    [InlineData("")]
    [InlineData(LongSteps)]
    [InlineData(Axis)]
    [InlineData(NoReady)]
    public Task Each_side_sees_the_other_from_before_the_step_and_both_are_reset(string settings) => InStepAsync(settings, "icarus");

    [Theory]
    [InlineData("")]
    [InlineData(LongSteps)]
    [InlineData(Axis)]
    [Trait("Speed", "slow")]
    public Task So_it_is_on_Verilator(string settings) => InStepAsync(settings, "verilator");

    [Theory]
    [InlineData(AtOnce)]
    [InlineData(Slow)]
    public async Task Given_RTL_of_a_stream_may_take_any_time(string rtl)
    {
        Work.Write("next.yaml", Next(Axis));
        await TestAsync(0, $"{InStep}, reset, {InStep}", Joined, "--rtl", Work.Write("next.sv", rtl));
    }

    [Fact]
    public async Task The_plant_keeps_the_last_transfer_of_a_stream()
    {
        Work.Write("next.yaml", Next("cycles_per_step: 2, stream: {in: {valid: go}, out: {valid: done, when: y > 1}}"));
        await TestAsync(0, Ticks(0, 8, 8, 18));
    }

    [Fact]
    public async Task Latency_is_in_the_loop()
    {
        string[] late = ["--rtl", Work.Write("next.sv", Late), "--latency", "1"];
        await TestAsync(0, Ticks(0, 0, 8, 2, 2, 18), Joined, late);
        Assert.Contains("at cycle 2, 'plant.p == 8' does not hold: plant.p = 0", await TestAsync(1, InStep, Joined, late));
    }

    [Theory]
    [InlineData("")]
    [InlineData(LongSteps)]
    [InlineData(Axis)]
    public async Task Every_counts_ticks_from_reset(string settings)
    {
        Work.Write("next.yaml", Next(settings));
        await TestAsync(
            0,
            $"{Ticks(3, 3, 8, 8)}, reset, {{tick: 5}}, {{expect: plant.p == 8}}, {Ticks(18)}",
            "{module: twice.yaml, connections: {u: y, p: x}, every: THREE}"
        );
    }

    [Fact]
    public async Task Beside_a_slow_import_each_clock_cycle_is_a_tick()
    {
        Work.Write("inner.yaml", Next(NoReady).Replace("name: next", "name: inner"));
        Work.Write(
            "next.yaml",
            """
            module: {arithmetic: exact, real_encoding: s8, reset: {synchronous: true}}
            imports: [{module: inner.yaml, connections: {x: x, go: 1, y: y}}]
            cells: [{contents: [x = 0, y = 0], input: [x], output: [y]}]
            """
        );
        await TestAsync(0, Ticks(0, 0, 0, 0, 8, 8, 8, 8, 2));
    }

    [Fact]
    public async Task The_loop_may_run_through_an_external()
    {
        Work.Write(
            "adder.v",
            "module adder (input clk, rst, input signed [7:0] a, output reg signed [7:0] b); always @(posedge clk) b <= rst ? 8'sd0 : a + 8'sd1; endmodule"
        );
        await Work.ExpectAsync(0, "header", "adder.v", "-o", "adder.header.yaml");
        Work.Write(
            "next.yaml",
            """
            module: {arithmetic: exact, real_encoding: s8, reset: {synchronous: true}}
            externals: [{header: adder.header.yaml, as: add, connections: {clk: top.clk, rst: top.rst, a: x, b: y}}]
            cells: [{contents: [x = 0, y = 0], input: [x], output: [y]}]
            """
        );
        await TestAsync(0, $"{Ticks(0, 8, 2)}, {{wait: {{until: plant.p == 18 && add.b == 3, within: 1}}}}");
    }

    [Fact]
    public async Task An_output_that_is_an_alias_is_seen_within_the_step_as_that_of_an_import_is()
    {
        const string PassingOn = "aliases: {p: 2 * u + 3}\ncells: [{contents: [u = 0], input: [u], output: [p]}]";
        Work.Write("twice.yaml", PassingOn);
        await TestAsync(0, "tick, {expect: y == 4}, tick, {expect: y == 12}");

        Work.Write(
            "next.yaml",
            "module: {arithmetic: exact, real_encoding: s8}\naliases: {y: x + 1}\ncells: [{contents: [x = 0], input: [x], output: [y]}]"
        );
        Assert.Contains("the plant's 'p' follows 'y' at once", await TestAsync(2, Ticks(0)));

        Work.Write("twice.yaml", Twice);
        await TestAsync(0, Ticks(8, 18, 38));
    }

    [Theory]
    [InlineData("")]
    [InlineData(LongSteps)]
    [InlineData(Axis)]
    public async Task The_table_of_a_failure_replays_it(string settings)
    {
        Work.Write("next.yaml", Next(settings) + "\nverification: {properties: [{id: small, always: y < 19}]}");
        var run = await FailingRunAsync("{tick: 9}, {expect: y > 0}");
        var again = await Work.ExpectAsync(1, [.. $"{run["replay"]!["command"]}".Split(' ').Skip(1)]);
        Assert.Equal(5, (int)run["properties"]![0]!["row"]!);
        Assert.Matches("small.* 5", again);
    }

    [Fact]
    public async Task So_does_that_of_a_mismatch_behind_a_latency()
    {
        Work.Write("next.sv", Late.Replace("x + 8'sd1", "x == 8 ? 8'sd0 : x + 8'sd1"));
        var run = await FailingRunAsync("{tick: 9}, {expect: y > 0}", "--rtl", "next.sv", "--latency", "1");
        Assert.Equal(5, (int)run["mismatch"]!["cycle"]!);
        Assert.Contains("cycle 5, output 'y'", await Work.ExpectAsync(1, [.. $"{run["replay"]!["command"]}".Split(' ').Skip(1)]));
    }

    [Fact]
    public async Task A_step_that_fails_is_replayed_by_its_test_and_leaves_the_inputs()
    {
        var run = await FailingRunAsync("{hold: {condition: plant.p < 18, for: 9}}");
        Assert.Equal($"{run["repeat"]}", $"{run["replay"]!["command"]}");
        Assert.Equal(["x", "3", "0", "8", "2"], File.ReadAllLines(Work[$"{run["replay"]!["file"]}"]));
    }

    [Fact]
    public async Task The_library_closes_the_loop_too()
    {
        var result = await Scenario.RunAsync(WriteScenario(InStep), "t", Simulator.Icarus);
        Assert.Equal((Outcome.Pass, 4), (result.Outcome, result.Cycles));
        Assert.Equal(Outcome.Fail, (await Scenario.RunAsync(WriteScenario(Ticks(1)), "t", Simulator.Icarus)).Outcome);
    }

    private async Task InStepAsync(string settings, string simulator)
    {
        Work.Write("next.yaml", Next(settings));
        Assert.DoesNotContain("warning", await TestAsync(0, $"{InStep}, reset, {InStep}", Joined, "--sim", simulator));
    }

    private async Task<JsonNode> FailingRunAsync(string steps, params string[] flags)
    {
        await TestAsync(1, steps, Joined, ["--json", "run.json", .. flags]);
        return JsonNode.Parse(File.ReadAllText(Work["run.json"]))!["runs"]![0]!;
    }
}
