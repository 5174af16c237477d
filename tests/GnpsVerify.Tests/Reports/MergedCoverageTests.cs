using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace GnpsVerify.Tests.Reports;

/// <summary>The coverage of several runs together, and the gates of <c>report</c>.</summary>
[Trait("Speed", "slow")]
public class MergedCoverageTests : WorkspaceTests
{
    // Neither table covers it alone, and the two do together.
    private const string Sorter = """
        module: {real_encoding: u8}
        constants: {MARK: 100}
        cells: [{contents: [a = 0, low = 0, high = 0], input: [a], output: [low, high]}]
        rules:
          - a < MARK | 1 => low
          - a >= MARK | 1 => high

        """;

    public MergedCoverageTests()
    {
        Work.Write("hdl/sorter.yaml", Sorter);
        Work.Write("low.csv", "a\n0\n");
        Work.Write("high.csv", "a\n100\n200\n");
        Work.Write("high.tb.yaml", "model: hdl/sorter.yaml\ntests: [{name: high, steps: [{set: {a: 100}}, tick, {expect: high == 1}]}]");
    }

    [Theory]
    [InlineData("--min-reached")]
    [InlineData("--min-coverage")]
    public async Task A_gate_names_what_is_missed_in_every_form_until_a_scenario_covers_it(string gate)
    {
        await VerifyAsync("low");
        var said = await Work.ExpectAsync(
            1,
            "report",
            "low.json",
            gate,
            "100",
            "--json",
            "all.json",
            "--junit",
            "all.xml",
            "--html",
            "all.html"
        );
        const string Hole = "hdl/sorter.yaml:6: never fired: a >= MARK | 1 => high";
        Assert.Contains("FAIL hdl/sorter.yaml: ", said);
        Assert.Contains(Hole, Json("all.json")["reasons"]![0]!["finding"]!["message"]!.GetValue<string>());
        Assert.Equal("fail", $"{Json("all.json")["verdict"]}");
        Assert.Contains(Hole, XDocument.Load(Work["all.xml"]).Descendants("failure").Single().Value);
        Assert.Matches($"FAIL</span> hdl/sorter.yaml: .*{gate}[^<]*a &gt;= MARK", File.ReadAllText(Work["all.html"]));

        await Work.ExpectAsync(1, "report", "all.json");
        await Work.ExpectAsync(0, "test", "high.tb.yaml", "--json", "test.json");
        await Work.ExpectAsync(1, "report", "test.json", gate, "100");
        Assert.Contains("2 runs together: 100%", await Work.ExpectAsync(0, "report", "all.json", "test.json"));
    }

    [Fact]
    public async Task Runs_merge_whatever_the_folder_the_line_ends_or_the_spelling_of_a_constant()
    {
        await VerifyAsync("low");
        var copy = Work.Write("elsewhere/sorter.yaml", Sorter.ReplaceLineEndings("\r\n"));
        var result = await Model.Load(copy).CheckAsync(options: new() { InputTable = Work["high.csv"] });
        Work.Write("library.json", result.ToJson());
        await Work.ExpectAsync(0, "report", "low.json", "library.json", "--min-reached", "100");
        await VerifyAsync("high", "--set", "MARK=50 * 2");
        await Work.ExpectAsync(0, "report", "low.json", "high.json", "--min-reached", "100");
    }

    [Theory]
    [InlineData("--set", "MARK=101")]
    [InlineData("--arithmetic", "exact")]
    public async Task Runs_with_other_settings_do_not_merge(string option, string value)
    {
        await VerifyAsync("low");
        await VerifyAsync("high", option, value);
        await Work.ExpectAsync(1, "report", "low.json", "high.json", "--min-reached", "100", "--json", "all.json");
        Assert.Equal([1, 1], Json("all.json")["coverage"]!.AsArray().Select(model => (int)model!["runs"]!));
    }

    [Fact]
    public async Task Runs_of_two_versions_do_not_merge_also_if_only_a_fragment_has_changed()
    {
        Work.Write("hdl/sorter.yaml", "module: {include: [rules.yaml]}");
        Work.Write("hdl/rules.yaml", Sorter);
        await VerifyAsync("low");
        Work.Write("hdl/rules.yaml", Sorter.With("1 => low", "2 => low"));
        await VerifyAsync("high");
        Assert.Contains(
            "FAIL hdl/sorter.yaml (version ",
            await Work.ExpectAsync(1, "report", "low.json", "high.json", "--min-reached", "100")
        );
    }

    [Fact]
    public async Task Reports_that_do_not_tell_the_version_cannot_meet_a_gate_together()
    {
        foreach (var table in new[] { "low", "high" })
        {
            await VerifyAsync(table);
            var report = Json($"{table}.json");
            Assert.True(report["runs"]![0]!.AsObject().Remove("model_digest"));
            Work.Write($"{table}.json", report.ToJsonString());
        }
        Assert.Contains("only together", await Work.ExpectAsync(4, "report", "low.json", "high.json", "--min-reached", "100"));
        await Work.ExpectAsync(0, "report", "low.json", "high.json", "--min-reached", "20");
        await Work.ExpectAsync(1, "report", "low.json", "--min-reached", "100");

        var first = Json("low.json");
        Assert.True(first["runs"]![0]!["coverage"]!.AsObject().Remove("missed_from_reset"));
        Work.Write("first.json", first.ToJsonString());
        Assert.Contains("lacks what --min-reached judges", await Work.ExpectAsync(4, "report", "first.json", "--min-reached", "20"));
    }

    [Fact]
    public async Task A_model_that_was_only_proved_has_nothing_to_judge()
    {
        await Work.ExpectAsync(0, "prove", "hdl/sorter.yaml", "--json", "proof.json");
        Assert.Contains("no coverage to judge", await Work.ExpectAsync(4, "report", "proof.json", "--min-coverage", "0"));
        await Work.ExpectAsync(0, Work.Write("adder.yaml", Adder), "--cycles", "9", "--json", "adder.json");
        Assert.Contains(
            "UNDECIDED hdl/sorter.yaml",
            await Work.ExpectAsync(4, "report", "proof.json", "adder.json", "--min-coverage", "20")
        );
        await VerifyAsync("low");
        await Work.ExpectAsync(0, "report", "proof.json", "low.json", "--min-coverage", "20");
    }

    [Theory]
    [InlineData("b + 2 -> b", 0, "100% from reset")]
    [InlineData("b + 1 -> b", 1, "(waived, but not proved unreachable)")]
    public async Task A_waiver_excuses_only_what_a_run_has_proved_unreachable(string counting, int exitCode, string expected)
    {
        Work.Write(
            "model.yaml",
            "module: {real_encoding: UQ8.0}\n"
                + WithRules(counting, "b == 200 | a * 0 -> b")
                + "verification: {waivers: [{rule: b == 200 | a * 0 -> b, reason: b is odd}]}"
        );
        await Work.ExpectAsync(0, "model.yaml", "--no-jump", "--cycles", "5", "--seeds", "2", "--json", "runs.json");
        // The run with the proof is not the first of the merged report.
        await Work.ExpectAsync(0, "model.yaml", "--no-jump", "--cycles", "5", "--seed", "0", "--json", "zero.json");
        var unproved = File.ReadAllText(Work["zero.json"]).Replace("\"unreachable\": true", "\"unreachable\": false");
        Work.Write("zero.json", unproved);
        Assert.Contains(expected, await Work.ExpectAsync(exitCode, "report", "zero.json", "runs.json", "--min-reached", "100"));
        await Work.ExpectAsync(1, "report", "runs.json", "--min-coverage", "100");
    }

    [Fact]
    public async Task A_bad_percentage_leaves_no_pass_behind()
    {
        await VerifyAsync("low");
        await Work.ExpectAsync(0, "report", "low.json", "--json", "all.json");
        Assert.Contains("from 0 to 100", await Work.ExpectAsync(2, "report", "low.json", "--min-reached", "101", "--json", "all.json"));
        Assert.Equal("error", $"{Json("all.json")["verdict"]}");
    }

    private Task<string> VerifyAsync(string table, params string[] more) =>
        Work.ExpectAsync(0, ["hdl/sorter.yaml", "--input", $"{table}.csv", "--json", $"{table}.json", .. more]);

    private JsonNode Json(string name) => JsonNode.Parse(File.ReadAllText(Work[name]))!;
}
