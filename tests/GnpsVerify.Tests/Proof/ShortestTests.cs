using System.Text.Json;
using GnpsVerify.Reports;
using GnpsVerify.Results;

namespace GnpsVerify.Tests.Proof;

public class ShortestTests : WorkspaceTests
{
    private const string Counter = """
        module: {real_encoding: u8}
        cells: [{contents: [x = 0, n = 0], input: [x], output: [n]}]
        rules: [x == 77 | 1 -> n]
        """;

    [Theory]
    [InlineData(3)]
    [InlineData(5)]
    public async Task The_counterexample_of_a_property_is_called_shortest_and_is(int steps)
    {
        var design = Work.Load($"{Counter}\nverification: {{properties: [{{id: low, always: n < {steps}}}]}}");
        var proof = (await TestFolder.ProveAsync(design, Work.Using())).Is(Verdict.Fail);
        Assert.Contains($"shortest  {steps} cycles: ", TextReport.Whole(proof));
        Assert.Contains("\"shortest\": \"proved\"", JsonSerializer.Serialize(proof, ReportJson.Default.RunResult));
    }

    [Fact]
    public async Task One_that_was_cut_down_by_trial_is_only_the_shortest_found()
    {
        var design = Work.Load($"{Counter}\nverification: {{properties: [{{id: low, always: n < 3}}]}}");
        var run = (await TestFolder.VerifyAsync(design, Work.Using() with { Shrink = true })).Is(Verdict.Fail);
        Assert.Contains("replay    the shortest found, 3 cycles: ", TextReport.Whole(run));
    }

    [Fact]
    public async Task One_that_nothing_has_shown_to_be_the_shortest_is_not_called_so()
    {
        var design = Work.Load(WithRules("b * 0 + a / 3 -> b"));
        var options = Work.Changed(design, ("state_b <= next_b", "state_b <= a == 32'h5EED1234 ? 0 : next_b"));
        var proof = (await TestFolder.ProveAsync(design, options)).Is(Verdict.Fail);
        Assert.Contains("replay    1 cycle: ", TextReport.Whole(proof));
    }
}
