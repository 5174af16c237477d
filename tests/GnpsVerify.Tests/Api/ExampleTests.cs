namespace GnpsVerify.Tests.Api;

/// <summary>The examples, through the public API alone.</summary>
public class ExampleTests
{
    private static readonly Simulator[] Both = [Simulator.Icarus, Simulator.Verilator];

    public static IEnumerable<object[]> Models => Model.TheoryData("hdl");

    public static IEnumerable<object[]> ModelsOnBoth => Models.SelectMany(_ => Both, (row, simulator) => (object[])[.. row, simulator]);

    [Theory]
    [MemberData(nameof(ModelsOnBoth))]
    public async Task An_example_matches_its_RTL(string path, Simulator simulator)
    {
        var model = Model.Load(path);
        var result = await model.CheckAsync(simulator);
        result.ThrowIfNotPassed();
        Assert.Empty(model.Warnings);
        Assert.Equal((result.RulesTotal, result.RulesTotal), (result.RulesFired, result.RulesReached));
    }

    [Theory]
    [InlineData("fpga/blink.yaml", "BLINK_DELAY")]
    [InlineData("fpga/ledwalk.yaml", "STEP_DELAY")]
    [InlineData("fpga/blink_uart.yaml", "BLINK_DELAY")]
    public async Task With_a_short_delay_every_rule_fires_without_a_jump(string path, string delay)
    {
        foreach (var simulator in Both)
        {
            var result = await Model
                .Load(path, new ModelOptions { Constants = { [delay] = 7 } })
                .CheckAsync(simulator, new CheckOptions { Jumps = false, Cycles = 3000 });
            result.ThrowIfNotPassed();
            Assert.Equal((3000, result.RulesTotal), (result.Cycles, result.RulesFired));
        }
    }
}

public class ExampleProofTests
{
    [Theory]
    [InlineData("basics/pid.yaml")]
    [InlineData("basics/fsm_dual.yaml")]
    [InlineData("composed/cascade.yaml")]
    public async Task An_example_is_proved(string path) => (await Model.Load(path).ProveAsync()).ThrowIfNotPassed();

    [Theory]
    [MemberData(nameof(ExampleTests.Models), MemberType = typeof(ExampleTests))]
    [Trait("Speed", "slow")]
    public Task So_is_every_example(string path) => An_example_is_proved(path);
}

public class ExampleScenarioTests
{
    public static IEnumerable<object[]> Tests => Scenario.TheoryData("testbenches");

    [Theory]
    [MemberData(nameof(Tests))]
    public async Task A_scenario_passes(string file, string test) =>
        (await Scenario.RunAsync(file, test, Simulator.Icarus)).ThrowIfNotPassed();

    [Fact]
    public void Every_example_has_a_scenario() =>
        Assert.Equal(
            ExampleTests.Models.Select(row => ((string)row[0])["hdl".Length..^".yaml".Length]),
            Tests.Select(row => ((string)row[0])["testbenches".Length..^".tb.yaml".Length]).Distinct()
        );
}
