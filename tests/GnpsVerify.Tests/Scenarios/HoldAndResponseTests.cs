using System.Text.Json.Nodes;

namespace GnpsVerify.Tests.Scenarios;

public class HoldAndResponseTests : LoopTests
{
    // After each tick, y is the next of these.
    private const string Ringing = """
        module: {arithmetic: exact, real_encoding: s8}
        constants: {CURVE: [1, 6, 13, 10, 8, 11, 10, 10, 10, 10, 10, 10, 10, 10]}
        cells: [{contents: [n = 0, y = 0], output: [y]}]
        rules: ['min(n + 1, 13) => n', 'CURVE[n] => y']
        """;

    public HoldAndResponseTests() => Work.Write("next.yaml", Ringing);

    [Theory]
    [InlineData("{hold: {condition: y < 13, for: 2}}, {expect: n == 2}", 0, "2 cycles")]
    [InlineData("{hold: {condition: y < 13, for: 3}}", 1, "at cycle 3, 'y < 13' no longer holds after 3 of 3 cycles: y = 13")]
    [InlineData("{hold: {condition: y < 13, for: 9}}", 1, "no longer holds after 3 of 9 cycles")]
    [InlineData("{hold: {condition: y > 0, for: 9}}", 1, "at cycle 0, 'y > 0' does not hold")]
    [InlineData("{wait: {until: y == 13, within: 9}}, {hold: {condition: y > 8, for: 2}}", 1, "at cycle 5")]
    [InlineData("{hold: {condition: y < 13, for: 0}}", 2, "a hold for 0 cycles holds nothing")]
    [InlineData("{hold: {condition: y < 13}}", 2, "'for' is missing")]
    [InlineData("{response: {of: y, to: 10, overshoot: 3, settles_within: 7}}, {expect: y == 10}", 0, "14 cycles")]
    [InlineData(
        "{response: {of: y, to: 10, overshoot: 29%, settles_within: 7}}",
        1,
        "overshoots 10 by 3, where 2.9 is allowed (its peak was at cycle 3)"
    )]
    [InlineData("{response: {of: -y, to: -10, overshoot: 2, settles_within: 7}}", 1, "overshoots -10 by 3, where 2 is allowed")]
    [InlineData("{response: {of: y, to: 10, settles_within: 6}}", 1, "is more than 0.2 from 10 after 6 cycles, and had to settle within 6")]
    [InlineData("{response: {of: y, to: 10, settles_within: 6, band: 1}}", 0, "settles within 1 in 6 cycles")]
    [InlineData("{response: {of: y, to: 10, settles_within: 4, band: 10%}}", 1, "is more than 1 from 10 after 5 cycles")]
    [InlineData("{response: {of: y, to: 50, settles_within: 7}}", 1, "does not settle within 1 in 14 cycles, ends at 10")]
    [InlineData("{response: {of: y, to: 0, settles_within: 7}}", 2, "leaves no step to measure")]
    [InlineData("{response: {of: y, to: 10, settles_within: 7, band: 100%}}", 2, "leaves no step to measure")]
    [InlineData("{response: {of: y, to: 10, settles_within: 7, overshoot: 20}}", 2, "write a percentage")]
    [InlineData("{response: {of: y, to: 10, settles_within: 7, overshoot: -1}}", 2, "'overshoot' is negative")]
    [InlineData("{response: {of: y, to: 10, settles_within: 7, overshoot: }}", 2, "expected a number or a percentage")]
    [InlineData("{response: {of: y, to: 10, settles_within: 7, overshot: 1}}", 2, "Did you mean 'overshoot'?")]
    [InlineData("{response: {of: y, to: 10, settles_within: 7, band: 0}}", 2, "a band of 0")]
    [InlineData("{response: {of: y, to: 10, settles_within: 0}}", 2, "0 is not a whole number from 1")]
    [InlineData("{response: {of: y, to: 1e308 * 10, settles_within: 7}}", 2, "too large for a double")]
    [InlineData("{response: {of: y * 1e308, to: 10, settles_within: 7}}", 2, "at cycle 2, 'y * 1e308' is not a finite number")]
    [InlineData("{response: {of: 5, to: 10, settles_within: 7}}", 2, "reads no signal")]
    public async Task A_step_passes_fails_or_is_refused(string steps, int exitCode, string expected)
    {
        var said = await TestAsync(exitCode, steps, plant: "");
        Assert.Contains(expected, said);
        Assert.True(exitCode == 0 || said.Contains("a.tb.yaml:3:"), said);
    }

    [Fact]
    public async Task The_figures_are_in_the_reports_also_when_those_are_read_again()
    {
        const string Figures = "y from 1 to 10: overshoot 3 (33.3%), rises in 1 cycle, settles within 0.18 in 6 cycles, ends at 10";
        Assert.Contains(Figures, await TestAsync(0, "tick, {response: {of: y, to: 10, settles_within: 6}}", "", "--json", "run.json"));
        var response = JsonNode.Parse(File.ReadAllText(Work["run.json"]))!["runs"]![0]!["responses"]![0]!;
        string[] keys = ["line", "cycle", "from", "to", "peak", "final", "overshoot", "rises_in", "settles_in", "cycles"];
        Assert.Equal([3, 1, 1, 10, 13, 10, 3, 1, 6, 12], keys.Select(key => (int)response[key]!));
        await Work.ExpectAsync(0, "report", "run.json", "--html", "run.html");
        Assert.Contains(Figures, File.ReadAllText(Work["run.html"]));
    }
}
