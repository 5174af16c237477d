using GnpsVerify.Reports;
using GnpsVerify.Reports.Html;
using GnpsVerify.Results;

namespace GnpsVerify.Tests.Reports.Pages;

[Trait("Needs", "chromium")]
[Trait("Speed", "slow")]
public sealed class ShowingInChromiumTests(Chromium browser) : ShowingTests(browser), IClassFixture<Chromium>;

[Trait("Needs", "firefox")]
[Trait("Speed", "slow")]
public sealed class ShowingInFirefoxTests(Firefox browser) : ShowingTests(browser), IClassFixture<Firefox>;

/// <summary>Each kind of run has its pictures, or says why it has none.</summary>
public abstract class ShowingTests(Browser browser) : PageTests(browser)
{
    [Fact]
    public async Task A_merged_page_gives_its_count_first_draws_a_failure_and_says_why_a_pass_has_no_waveform()
    {
        await ReportFourRunsAsync("--json runs.json");
        await ReportAsync(1, "report runs.json");
        await using var page = await OpenAsync();
        Assert.StartsWith("FAIL 4 runs: 2 passed, 2 failed", await page.ValueAsync<string>("document.body.innerText.trim()"));
        Assert.Equal("model 8 RTL 9 | model 8 RTL 9", await page.TextAsync(".track:has(canvas) .wrong"));
        await page.ClickAsync("#runs a", "good.yaml");
        Assert.Contains("a JSON report keeps only those that end in a failure", await page.TextAsync(".run .note"));
    }

    [Theory]
    [InlineData("--steps 500", "n 300")]
    [InlineData("--steps 500 --fixed", "n 300")]
    [InlineData("--trace log.csv", "n 300.5")]
    public async Task A_monitor_draws_the_rows_up_to_its_failure_and_says_why_a_pass_has_none(string source, string value)
    {
        Work.Write("model.yaml", Counting + "constants: {TOP: 300}\nverification: {properties: [{id: low, always: n < TOP}]}");
        Work.Write("log.csv", string.Concat(Enumerable.Range(0, 500).Select(row => $"{row}.5\n").Prepend("n\n")));
        await ReportAsync(1, $"monitor model.yaml {source}");
        await using var page = await OpenAsync();
        Assert.Equal("row 300 'low' fails", await page.TextAsync(".cycle"));
        Assert.Equal(value, (await page.TextAsync(".track:has(canvas) :is(b, .value)")).Replace(" | ", " "));
        Assert.EndsWith("'low' fails at row 300", await page.TextAsync(".source .fault"));

        await ReportAsync(0, $"monitor model.yaml {source} --set TOP=900");
        await page.Page.ReloadAsync();
        Assert.Contains("monitor keeps only the rows that lead to a failed property", await page.TextAsync(".run .note"));
    }

    [Fact]
    public async Task A_page_of_thousands_of_runs_is_bounded_opens_at_a_late_failure_and_has_waveforms_for_its_last_pass()
    {
        var run = await TestFolder.VerifyAsync(LoadExample("basics/pid"), new() { Cycles = 3000, KeepWaveform = true });
        var html = HtmlReport.Write(
            new Report([.. Enumerable.Repeat(run, 3000), run with { Failures = [new Finding("wrong")], Seed = 98765 }])
        );
        Assert.InRange(html.Length, 1_000_000, 8_000_000);
        Work.Write(Page, html);
        await using var page = await OpenAsync();
        Assert.Contains("seed 98765", await page.TextAsync("h3"));
        Assert.Contains("the first 2,000 runs", await page.TextAsync("body > .note"));
        var signals = await page.CountAsync("canvas");
        await page.ValueAsync<string>("(location.hash = all('#runs a').pop().hash)");
        Assert.StartsWith("PASS", await page.TextAsync("h3"));
        Assert.Equal(signals, await page.CountAsync("canvas"));
    }

    [Theory]
    [InlineData("icarus")]
    [InlineData("verilator")]
    public async Task A_failure_shows_the_nets_of_the_RTL_up_to_the_phase_that_differs(string simulator)
    {
        const string Stage =
            "module stage (input [7:0] a, b, output [7:0] sum);\nwire is_odd = a == 3;\nassign sum = a + b + {7'd0, is_odd};\nendmodule\n";
        Work.Write("model.yaml", Adder);
        Work.Write(
            "wrong.sv",
            Stage + AdderRtl("wire [7:0] next;\nstage u (state_q, d, next);\n" + RightAdding.With("state_q + d", "next"))
        );
        Work.Write("in.csv", "d\n1\n2\n5\n7\n");
        await ReportAsync(1, $"model.yaml --rtl wrong.sv --input in.csv --sim {simulator}");
        await using var page = await OpenAsync();
        const string Nets = ".waves ~ .waves";
        await page.Page.TypeAsync($"{Nets} input", "is_odd");
        Assert.Equal("u.is_odd | 0 | clock cycle 3 after the edge", await page.TextAsync($"{Nets} :is(.label b, .value, .cycle)"));
        await page.ClickAsync($"{Nets} button", "<");
        Assert.Equal("u.is_odd | 1 | clock cycle 3 before the edge", await page.TextAsync($"{Nets} :is(.label b, .value, .cycle)"));
    }

    [Fact]
    public async Task A_scheduled_stream_shows_its_transfers_and_its_schedule()
    {
        await Work.ExpectAsync(0, Example("filters/equalizer"), "--cycles", "30", "--no-jump", "--html", Page);
        await using var page = await OpenAsync();
        Assert.StartsWith(
            "transfer in | s_axis_tvalid | s_axis_tready | sample",
            await page.TextAsync(".waves ~ .waves .track:has(canvas) b")
        );
        Assert.Contains("The schedule of equalizer: a step takes 39 cycles", await page.TextAsync("h4"));
        Assert.Matches(
            @"^multiplier1 \d+ x \d+ bits 3\d$",
            await page.ValueAsync<string>(
                "all('.schedule tr').map(row => row.innerText.replace(/\\s+/g, ' ')).find(row => row.startsWith('multi'))"
            )
        );
        await page.ClickAsync("summary", "What each cycle serves");
        Assert.EndsWith("38 the step takes effect", await page.TextAsync(".serves tr"));
    }

    [Fact]
    public async Task A_scenario_shows_its_plant_with_the_band_of_a_response()
    {
        Work.Write(
            "model.yaml",
            "cells: [{contents: [level = 0, drive = 0], input: [level], output: [drive]}]\nrules: [0.25 * (8 - level) => drive]"
        );
        Work.Write(
            "tank.yaml",
            "cells: [{contents: [flow = 0, height = 0], input: [flow], output: [height]}]\nrules: [height + flow => height]"
        );
        Work.Write(
            "fill.tb.yaml",
            """
            model: model.yaml
            plant: {module: tank.yaml, connections: {flow: drive, height: level}}
            tests: [{name: fills, steps: [{response: {of: plant.height, to: 8, settles_within: 30}}]}]
            """
        );
        await ReportAsync(0, "test fill.tb.yaml");
        await using var page = await OpenAsync();
        Assert.Contains("settles within", await page.TextAsync(".fields"));
        Assert.True(
            await page.ValueAsync<bool>("all('.plant :is(polygon, rect)').every(shape => shape.getBoundingClientRect().width > 50)")
        );
        Assert.True(await page.CountAsync(".plant rect") > 0);
    }

    [Fact]
    public async Task A_frequency_response_has_its_plots_and_poles_in_the_dark_too()
    {
        await Work.ExpectAsync(0, "response", Example("filters/biquad"), "--from", "sample", "--to", "filtered", "--html", Page);
        await using var page = await OpenAsync(width: 640, isDark: true);
        Assert.Equal((2, 2), (await page.CountAsync("canvas"), await page.CountAsync(".poles .rounded")));
        const string Pixels = "(canvas => canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data)(all('canvas')[0])";
        Assert.True(
            await page.ValueAsync<bool>($"{Pixels}.some((value, at, pixels) => at % 4 === 0 && value === 0xa8 && pixels[at + 2] === 0xff)")
        );
    }
}
