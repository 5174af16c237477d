using System.Text.Json;
using System.Xml.Linq;
using GnpsVerify.Lab;

namespace GnpsVerify.Tests.Reports;

public class RegressionTests : WorkspaceTests
{
    private const string Hostile = "<img src=x onerror=alert(1)> & ]]> %0A";

    public RegressionTests()
    {
        Work.Write("models/good.yaml", Scaler);
        Work.Write("models/uart.header.yaml", "schema: {name: uart}");
        Work.Write(
            $"models/{Hostile}.yaml",
            $"description: '</p><script>alert(1)</script>'\n{File.ReadAllText(Example("basics/fsm_counter")).Replace("  description:", "  # ")}"
                + "    - {id: '<b>bold</b>', never: done == 1}\n"
        );
    }

    [Fact]
    public async Task One_bad_model_does_not_stop_the_others()
    {
        Work.Write("models/broken.yaml", WithRules("a + -> b"));
        Work.Variables["GITHUB_ACTIONS"] = "true";
        var result = await Work.RunAsync("models", "--seeds", "2", "--cycles", "200", "--junit", "all.xml", "--json", "-");
        var report = JsonElement.Parse(result.StandardOutput);
        Assert.Equal(
            (2, 1, "error"),
            (result.ExitCode, report.GetProperty("version").GetInt32(), report.GetProperty("verdict").GetString())
        );
        Assert.Equal(
            ["fail 1", "fail 2", "error 1", "error 2", "pass 1", "pass 2"],
            report.GetProperty("runs").EnumerateArray().Select(run => $"{run.GetProperty("verdict")} {run.GetProperty("seed")}")
        );
        var cases = XDocument.Load(Work["all.xml"]).Descendants("testcase").ToList();
        Assert.Equal(
            ["failure", "failure", "error", "error", "system-out", "system-out"],
            cases.Select(one => one.Elements().Single().Name.LocalName)
        );
        Assert.Equal($"models/{Hostile}.yaml", (string?)cases[0].Attribute("classname"));
        Assert.Contains("::error file=models/broken.yaml,line=3,col=8::a value is missing", result.StandardError);
        Assert.Contains("]]> %250A.yaml,line=", result.StandardError);
        Assert.DoesNotContain('\e', result.StandardError);
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task Shards_make_up_the_whole_and_a_missing_one_is_an_error()
    {
        foreach (var shard in new[] { 1, 2, 3, 4 })
            await Work.ExpectAsync(
                0,
                "models/good.yaml",
                "--seeds",
                "3",
                "--cycles",
                "50",
                "--shard",
                $"{shard}/4",
                "--json",
                $"{shard}.json"
            );
        await Work.ExpectAsync(0, "models/good.yaml", "--seeds", "3", "--cycles", "60", "--shard", "4/4", "--json", "other.json");
        Assert.Contains(
            "3 runs: 3 passed",
            await Work.ExpectAsync(0, "report", "1.json", "2.json", "3.json", "4.json", "--json", "all.json", "--html", "all.html")
        );
        Assert.Equal(3, JsonElement.Parse(File.ReadAllText(Work["all.json"])).GetProperty("coverage")[0].GetProperty("runs").GetInt32());
        Assert.Contains("missing shard 2/4", await Work.ExpectAsync(2, "report", "1.json", "3.json", "4.json"));
        Assert.Contains("missing shard 4/4", await Work.ExpectAsync(2, "report", "1.json", "2.json", "3.json", "other.json"));
        Assert.Contains("is given twice", await Work.ExpectAsync(2, "report", "1.json", "2.json", "3.json", "4.json", "1.json"));
    }

    [Theory]
    [InlineData(
        """{"version": 1, "runs": [{"model": "m.yaml", "simulator": "icarus", "seed": 1, "cycles": 9, "verdict": "pass"}]}""",
        0,
        "PASS m.yaml"
    )]
    [InlineData("""{"version": 2, "runs": []}""", 2, "has version 2")]
    [InlineData("""{"version": 1, "runs": []}""", 2, "holds no runs")]
    [InlineData("""{"version": 1, "runs": [{"model": "m.yaml", "simulator": "icarus"}]}""", 2, "not a report")]
    [InlineData("{\"version\": 1,\n\"ru", 2, "r.json:2:1")]
    public async Task A_report_is_read_with_care(string json, int exitCode, string expected) =>
        Assert.Contains(expected, await Work.ExpectAsync(exitCode, "report", Work.Write("r.json", json)));

    [Fact]
    public async Task A_stored_report_of_version_1_opens_whole()
    {
        var stored = Repository.PathOf("tests/GnpsVerify.Tests/Reports/Stored/version1.json");
        await Work.ExpectAsync(2, "report", stored, "--json", "again.json");
        static void Within(JsonElement old, JsonElement again)
        {
            if (old.ValueKind == JsonValueKind.Object)
                old.EnumerateObject().ToList().ForEach(key => Within(key.Value, again.GetProperty(key.Name)));
            else if (old.ValueKind == JsonValueKind.Array)
                old.EnumerateArray().Index().ToList().ForEach(item => Within(item.Item, again[item.Index]));
            else
                Assert.Equal($"{old}", $"{again}");
        }
        Within(JsonElement.Parse(File.ReadAllText(stored)), JsonElement.Parse(File.ReadAllText(Work["again.json"])));
    }
}
