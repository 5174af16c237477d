namespace GnpsVerify.Tests.Scenarios;

/// <summary>A design that adds 1 and a plant that doubles, so that each value tells in which cycle the other side was read.</summary>
public abstract class LoopTests : WorkspaceTests
{
    protected const string Joined = "{module: twice.yaml, connections: {u: y, p: x}}";

    protected const string Twice = """
        constants: {GAIN: 2}
        cells: [{contents: [u = 0, p = 3], input: [u], output: [p]}]
        rules: [GAIN * u * exp(0 * u) => p]
        """;

    protected LoopTests()
    {
        Work.Write("next.yaml", Next());
        Work.Write("twice.yaml", Twice);
    }

    protected static string Next(string settings = "") =>
        $$"""
            module: {name: next, arithmetic: exact, real_encoding: s8, reset: {synchronous: true}, {{settings}}}
            constants: {THREE: 3}
            cells: [{contents: [x = 0, y = 0], input: [x], output: [y]}]
            rules: [x + 1 => y]
            """;

    /// <summary>Steps that expect these values of the plant after each tick.</summary>
    protected static string Ticks(params int[] values) =>
        string.Join(", ", values.Select(value => $"tick, {{expect: plant.p == {value}}}"));

    /// <summary>The plant is on line 2, and the steps are on line 3.</summary>
    protected string WriteScenario(string steps, string plant = Joined) =>
        Work.Write("a.tb.yaml", $"model: next.yaml\n{(plant == "" ? "" : $"plant: {plant}")}\ntests: [{{name: t, steps: [{steps}]}}]\n");

    protected Task<string> TestAsync(int exitCode, string steps, string plant = Joined, params string[] flags) =>
        Work.ExpectAsync(exitCode, ["test", WriteScenario(steps, plant), .. flags]);
}
