using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace GnpsVerify.Tests.Scenarios;

public class SkipAndTagTests : WorkspaceTests
{
    private const string Sums = """
        model: ../model.yaml
        tags: sums
        tests:
          - {name: starts, tags: [smoke], steps: [{expect: q == 0}]}
          - {name: adds, tags: [smoke, long], steps: [{set: {d: 2}}, tick, {expect: q == 2}]}
          - {name: doubles, skip: needs <a> multiplier, tags: [later], steps: [{expect: q == 1}]}

        """;

    public SkipAndTagTests()
    {
        Work.Write("model.yaml", Adder);
        Work.Write("testbenches/a.tb.yaml", Sums);
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task A_skipped_test_is_listed_in_every_form_and_is_no_pass()
    {
        var said = await Work.ExpectAsync(0, "test", "--json", "r.json");
        Assert.Contains("SKIPPED a: doubles: needs <a> multiplier\n2 runs: 2 passed, 0 failed, 1 skipped", said);
        var report = JsonNode.Parse(File.ReadAllText(Work["r.json"]))!;
        Assert.Equal((2, "a: doubles"), (report["runs"]!.AsArray().Count, $"{report["skipped"]![0]!["test"]}"));

        await Work.ExpectAsync(0, "report", "r.json", "--junit", "r.xml", "--html", "r.html");
        var junit = XDocument.Load(Work["r.xml"]).Root!;
        Assert.Equal(("3", "1"), ((string?)junit.Attribute("tests"), (string?)junit.Attribute("skipped")));
        Assert.Equal("needs <a> multiplier", (string?)junit.Descendants("skipped").Single().Attribute("message"));
        Assert.Contains("needs &lt;a&gt; multiplier", File.ReadAllText(Work["r.html"]));
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task Only_skipped_tests_are_no_pass_alone_in_a_shard_or_merged()
    {
        Assert.Contains(
            "every test that was chosen is skipped",
            await Work.ExpectAsync(4, "test", "doubles", "--json", "none.json", "--junit", "r.xml")
        );
        Assert.Single(XDocument.Load(Work["r.xml"]).Descendants("error"));
        await Work.ExpectAsync(4, "test", "doubles", "--shard", "2/2");
        await Work.ExpectAsync(0, "test", "--shard", "3/3");
        await Work.ExpectAsync(0, "test", "starts", "--json", "one.json");
        await Work.ExpectAsync(4, "report", "one.json", "none.json");
    }

    [Theory]
    [InlineData("--tag|sums", "starts adds")]
    [InlineData("--tag|long|--tag|later", "adds")]
    [InlineData("--tag|smoke|--exclude-tag|long", "starts")]
    [InlineData("--exclude-tag|smoke", "")]
    public async Task Tags_choose_tests(string options, string expected)
    {
        var listed = await Work.RunAsync(["test", "--list", .. options.Split('|')]);
        var names = listed.StandardOutput.Split('\n')[..^1].Select(line => line.Split(' ')[1]);
        Assert.Equal((0, expected), (listed.ExitCode, string.Join(' ', names)));
    }

    [Theory]
    [InlineData("--tag", "smoek", "Did you mean 'smoke'?")]
    [InlineData("--exclude-tag", "lung", "Did you mean 'long'?")]
    [InlineData("--exclude-tag", "sums", "no test was found among those that the tags choose")]
    public async Task Tags_that_choose_nothing_are_an_error(string option, string tag, string expected) =>
        Assert.Contains(expected, await Work.ExpectAsync(2, "test", option, tag));

    [Theory]
    [InlineData("skip: true", "", "")]
    [InlineData("skip: true", "skip: false,", "b: t on icarus\n")]
    [InlineData("skip: no", "", "b: t on icarus\n")]
    public async Task A_test_has_the_skip_of_its_file_unless_it_has_its_own(string ofFile, string ofTest, string expected)
    {
        Work.Write("b.tb.yaml", $"model: model.yaml\n{ofFile}\ntests: [{{name: t, {ofTest} steps: [{{expect: q == 0}}]}}]");
        Assert.Equal(expected, (await Work.RunAsync("test", "b.tb.yaml", "--list")).StandardOutput);
    }

    [Theory]
    [InlineData("skip:", "'skip' needs a reason")]
    [InlineData("skip: 0", "'skip' needs a reason")]
    [InlineData("skip: [adds]", "'skip' needs a reason")]
    [InlineData("tags: smoke, long", "a tag is one word")]
    [InlineData("tags: {smoke: true}", "expected a tag")]
    public async Task A_doubtful_mark_is_an_error(string line, string expected)
    {
        Work.Write("testbenches/a.tb.yaml", Sums.With("tags: sums", line));
        Assert.Matches($@"a\.tb\.yaml:2:\d+: error: {expected}", await Work.ExpectAsync(2, "test", "--tag", "smoke"));
    }

    [Fact]
    public async Task The_library_leaves_a_skipped_test_out_and_does_not_pass_it()
    {
        Assert.Equal(["starts", "adds"], Scenario.TheoryData(Work["testbenches"]).Select(row => row[1]));
        var result = await Scenario.RunAsync(Work["testbenches/a.tb.yaml"], "doubles");
        Assert.Equal(Outcome.Undecided, result.Outcome);
        Assert.Contains("needs <a> multiplier", Assert.Throws<VerificationException>(result.ThrowIfNotPassed).Message);
        Work.Write("testbenches/a.tb.yaml", Sums + "skip: true");
        Assert.Contains("no test to run", Assert.Throws<ModelException>(() => Scenario.TheoryData(Work["testbenches"])).Message);
    }
}
