using System.Text.RegularExpressions;

namespace GnpsVerify.Tests.Reports.Pages;

[Trait("Needs", "chromium")]
public sealed class UsingInChromiumTests(Chromium browser) : UsingTests(browser), IClassFixture<Chromium>;

[Trait("Needs", "firefox")]
[Trait("Speed", "slow")]
public sealed class UsingInFirefoxTests(Firefox browser) : UsingTests(browser), IClassFixture<Firefox>;

/// <summary>How the page answers the mouse, the keys, the history and the window.</summary>
public abstract class UsingTests(Browser browser) : PageTests(browser)
{
    private const string PlotsFit = """
        all(".track").every(track => Math.abs(track.querySelector("canvas").getBoundingClientRect().right - track.getBoundingClientRect().right) < 2)
        """;

    [Fact]
    public async Task A_link_and_a_reload_open_their_run_and_a_reload_keeps_the_sort_and_the_filters()
    {
        await ReportFourRunsAsync();
        await using var page = await OpenAsync("#run1");
        async Task ShowsSecondSeedAsync(string signals)
        {
            Assert.Matches("^PASS good.yaml on icarus.*, seed 2, [^|]*$", await page.TextAsync("h3"));
            Assert.Equal("#run1", await page.ValueAsync<string>("all('.shown a').map(link => link.hash).join()"));
            Assert.Equal(signals, await page.TextAsync(".track:has(canvas) b"));
        }

        await ShowsSecondSeedAsync("x | y | hits");
        Assert.Equal("FAIL | FAIL | PASS | PASS", await page.TextAsync("#runs td:first-child"));
        await page.ClickAsync("#runs button", "seed");
        await page.ClickAsync("#runs button", "seed");
        await page.Page.TypeAsync("#run-filter", "icarus");
        await page.Page.SelectAsync("#run-verdict", "PASS");
        await page.Page.TypeAsync("#run1 .waves input", "output");
        await page.Page.ReloadAsync();

        await ShowsSecondSeedAsync("y");
        Assert.Equal("2 | 1", await page.TextAsync("#runs td:nth-child(4)"));
        Assert.Equal("2 of 4 runs", await page.TextAsync("#run-count"));
        Assert.Equal("icarus", await page.ValueAsync<string>("all('#run-filter')[0].value"));
    }

    [Fact]
    public async Task Keys_move_the_cursor_at_once_a_click_or_a_tap_pins_it_and_Alt_Left_is_the_browsers()
    {
        await ReportFourRunsAsync();
        await using var page = await OpenAsync("#run0");
        var (keys, mouse) = (page.Page.Keyboard, page.Page.Mouse);
        async Task IsAtAsync(string expected) => Assert.Equal(expected, await page.TextAsync(".cycle, .pin"));

        await keys.PressAsync("ArrowRight");
        await IsAtAsync("cycle 1 | pinned");
        await keys.PressAsync("Escape");
        await page.PointAtAsync(0.2525);
        await IsAtAsync("cycle 50 | ");
        await mouse.DownAsync();
        await mouse.UpAsync();
        await page.PointAtAsync(0.9);
        await IsAtAsync("cycle 50 | pinned");
        var (x, y) = await page.InPlotAsync(0.5025);
        await page.Page.Touchscreen.TapAsync(x, y);
        await IsAtAsync("cycle 100 | pinned");

        const string AltLeft = "new KeyboardEvent('keydown', { key: 'ArrowLeft', altKey: true, bubbles: true, cancelable: true })";
        Assert.True(await page.ValueAsync<bool>($"plot().dispatchEvent({AltLeft})"));
        await page.Page.FocusAsync("#run-filter");
        await keys.PressAsync("ArrowLeft");
        await IsAtAsync("cycle 100 | pinned");
    }

    [Fact]
    public async Task A_waveform_zooms_and_pans()
    {
        await ReportFourRunsAsync();
        await using var page = await OpenAsync("#run0");
        Assert.Equal("Showing cycles 0 to 199; the page has 0 to 999.", await page.TextAsync(".range"));
        await page.ClickAsync("button", "all");
        await page.ClickAsync("button", "zoom in");
        Assert.StartsWith("Showing cycles 0 to 500;", await page.TextAsync(".range"));
        await page.PointAtAsync(0.75);
        await page.Page.Mouse.DownAsync();
        await page.PointAtAsync(0.25);
        await page.Page.Mouse.UpAsync();
        Assert.Matches(@"^Showing cycles 2(49|5[01]) to 7(49|5[01]);", await page.TextAsync(".range"));
        Assert.Equal("", await page.TextAsync(".pin"));
    }

    [Fact]
    public async Task Waveforms_take_the_width_that_they_find_after_Back()
    {
        await ReportFourRunsAsync();
        await using var page = await OpenAsync("#run2");
        await page.ClickAsync("#runs a", "good.yaml");
        await page.ResizeAsync(640);
        await page.AssertSoonAsync($"innerWidth === 640 && {PlotsFit}");
        await page.Page.EvaluateExpressionAsync(
            "new Promise(done => { addEventListener('hashchange', done); history.back(); }).then(() => 0)"
        );
        Assert.StartsWith("FAIL sum.yaml", await page.TextAsync("h3"));
        await page.AssertSoonAsync($"all('canvas').length > 0 && {PlotsFit}");
    }

    [Fact]
    public async Task A_narrow_window_keeps_each_row_of_the_trace_on_one_line()
    {
        const string First = "a_long_name_for_an_input";
        const string Second = "another_long_name_for_an_input";
        Work.Write("model.yaml", Adder.With("d = 0", $"{First} = 0, {Second} = 0, d = 0").With("[d]", $"[{First}, {Second}, d]"));
        Work.Write("wrong.sv", AdderRtl(RightAdding.With("+ d", "+ d + 1")).With("[7:0] d,", $"[7:0] d, {First}, {Second},"));
        await ReportAsync(1, "model.yaml --rtl wrong.sv");
        await using var page = await OpenAsync(width: 640);
        Assert.True(await page.ValueAsync<bool>("all('.aligned')[0].scrollWidth > all('.aligned')[0].clientWidth"));
        Assert.True(await page.ValueAsync<bool>("all('.aligned div').every(line => line.offsetHeight < 25)"));
        Assert.True(await page.ValueAsync<bool>("document.documentElement.scrollWidth <= innerWidth"));
    }

    [Theory]
    [InlineData(false, "rgb(255, 255, 255)", 0x9c, 0xf5)]
    [InlineData(true, "rgb(20, 24, 31)", 0x2f, 0x88)]
    public async Task The_page_and_its_curves_follow_the_systems_theme(bool isDark, string paper, int red, int blue)
    {
        Work.Write("model.yaml", Scaler);
        await ReportAsync(0, "model.yaml --cycles 50");
        await using var page = await OpenAsync(isDark: isDark);
        Assert.Equal(paper, await page.ValueAsync<string>("getComputedStyle(document.body).backgroundColor"));
        const string Pixels = "(canvas => canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data)(all('canvas')[0])";
        Assert.True(
            await page.ValueAsync<bool>(
                $"{Pixels}.some((value, at, pixels) => at % 4 === 0 && value === {red} && pixels[at + 2] === {blue})"
            )
        );
    }

    [Fact]
    public async Task Without_its_script_the_page_shows_the_verdicts_and_opens_a_run()
    {
        await ReportFourRunsAsync();
        Work.Write(Page, Regex.Replace(File.ReadAllText(Work[Page]), "<script>.*?</script>", "", RegexOptions.Singleline));
        await using var page = await OpenAsync();
        Assert.Equal("FAIL | FAIL | PASS | PASS", await page.TextAsync("#runs td:first-child"));
        Assert.StartsWith("mismatch", await page.TextAsync("dt"));
        await page.ClickAsync("#runs a", "good.yaml");
        Assert.Matches("^PASS good.yaml[^|]*$", await page.TextAsync("h3"));
        Assert.Equal(0, await page.CountAsync("canvas, input"));
    }
}
