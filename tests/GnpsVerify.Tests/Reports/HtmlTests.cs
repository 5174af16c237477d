using GnpsVerify.Results;

namespace GnpsVerify.Tests.Reports;

/// <summary>What needs no browser; the folder Pages has the rest.</summary>
public class HtmlTests : WorkspaceTests
{
    private const string Counting = """
        module: {real_encoding: UQ12.0}
        cells: [{contents: [n = 0, mode = 0], output: [n]}]
        rules: [n + 1 -> n]
        fsm: [{name: m, variable: mode, states: [IDLE: [RUN -> mode], RUN]}]

        """;

    [Fact]
    public async Task A_register_that_the_RTL_does_not_show_is_given_as_the_model_has_it()
    {
        Work.Write("model.yaml", Blinker);
        var said = await Work.ExpectAsync(
            1,
            "model.yaml",
            "--rtl",
            Work.Write("late.sv", BlinkerRtl.Replace("ticks >= DELAY", "ticks > DELAY")),
            "--set",
            "DELAY=5",
            "--html",
            "r.html"
        );
        Assert.Matches(@"trace +cycle +n \(model\) +led \(model\) +led \(RTL\)", said);
        Assert.Matches(@"""name"":""n"",""kind"":""model only, [^}]*""source"":""model""", File.ReadAllText(Work["r.html"]));
        var dump = File.ReadAllText(Directory.GetFiles(Work["gnps-out"], "*.vcd")[0]);
        Assert.True(dump.IndexOf(" state.n ", StringComparison.Ordinal) > dump.IndexOf("module model", StringComparison.Ordinal));
    }

    [Fact]
    public async Task The_table_of_runs_gives_the_first_warning_of_a_pass()
    {
        Work.Write("model.yaml", Adder);
        await Work.ExpectAsync(0, "model.yaml", "--cycles", "50", "--seeds", "2", "--html", "report.html");
        Assert.Matches("<td[^>]*>warning: [^<]*overflow at cycle", File.ReadAllText(Work["report.html"]));
    }

    [Fact]
    public async Task The_waveform_of_a_failed_property_ends_where_it_fails()
    {
        var design = Work.Load(Counting + "verification: {properties: [{id: low, always: n < 3000}]}");
        var run = (await TestFolder.VerifyAsync(design, new() { Jumps = false })).Is(Verdict.Fail);
        Assert.Equal(3000, run.Waveform!.Cycles[^1]);
    }

    [Fact]
    public async Task A_line_of_a_failure_is_shown_however_long_the_file()
    {
        Work.Write("model.yaml", Counting + new string('\n', 5000) + "verification: {properties: [{id: low, always: n < 30}]}");
        await Work.ExpectAsync(1, "model.yaml", "--html", "report.html");
        Assert.Contains("<tr class=\"fault\"><td class=\"n\">5005</td>", File.ReadAllText(Work["report.html"]));
    }

    [Theory]
    [InlineData("null")]
    [InlineData("{}")]
    [InlineData("""{"title": "t", "unit": "u", "rows": [null], "signals": []}""")]
    [InlineData("""{"title": "t", "unit": "u", "rows": [{"number": 0}], "signals": [{"name": "n", "kind": "k", "values": []}]}""")]
    [InlineData("""{"title": "t", "unit": "u", "rows": 7}""")]
    public async Task A_stored_waveform_that_is_damaged_is_refused(string waveform)
    {
        Work.Write(
            "r.json",
            $$"""{"version": 1, "runs": [{"model": "m", "simulator": "s", "verdict": "fail", "waveforms": [{{waveform}}]}]}"""
        );
        Assert.Contains("[wrong-file]", await Work.ExpectAsync(2, "report", "r.json", "--html", "report.html"));
    }
}
