using System.Net;
using System.Text.RegularExpressions;
using CliWrap.Buffered;
using GnpsVerify.Reports;
using GnpsVerify.Reports.Html;
using GnpsVerify.Results;

namespace GnpsVerify.Tests.Reports;

public class HtmlTests : WorkspaceTests
{
    private const string Markup = "<img src=x onerror=alert(1)><!--<script>";

    private const string Counting = """
        module: {real_encoding: UQ12.0}
        cells: [{contents: [n = 0, mode = 0], output: [n]}]
        rules: [n + 1 -> n]
        fsm: [{name: m, variable: mode, states: [IDLE: [RUN -> mode], RUN]}]

        """;
    private const string Helpers = """
        const all = selector => [...document.querySelectorAll(selector)].filter(node => node.checkVisibility());
        const texts = selector => all(selector).map(node => node.textContent).join(" | ");
        const say = text => (said.textContent += `${text}\n`);
        const type = (node, text) => { node.value = text; node.dispatchEvent(new Event("input")); };
        const click = (selector, text) => all(selector).find(node => node.textContent === text).click();
        const pause = () => new Promise(done => setTimeout(done, 100));
        """;

    [Fact]
    [Trait("Needs", "chromium")]
    public async Task In_Chromium_the_runs_sort_and_filter_and_the_waveforms_zoom_pan_and_show_rules()
    {
        var said = await UseAsync(
            await ReportAsync(),
            """
            say(`foreign elements: ${document.querySelectorAll("img, link, iframe, script[src]").length}, loaded: ${performance.getEntriesByType("resource").length}`);
            say(`runs: ${texts("#runs td:first-child")}`);
            click("#runs button", "seed"); click("#runs button", "seed");
            say(`by seed: ${texts("#runs td:nth-child(4)")}`);
            type(all("#run-filter")[0], "sum"); type(all("#run-verdict")[0], "FAIL");
            say(`filtered: ${texts("#run-count")}`);
            say(`failure: ${texts(".cycle")}; ${texts(".wrong").replace("\n", ", ")}; ${texts(".rules li")}`);
            type(all("#run-filter")[0], ""); type(all("#run-verdict")[0], "PASS");
            all("#runs a").pop().click(); await pause();
            say(`pass: ${all(".run").length} shown; ${texts(".range")}; ${texts(".label b")}`);
            click("button", "all"); say(texts(".range"));
            click("button", "zoom in"); say(texts(".range")); await pause();
            const over = all(".u-over")[0], { left, width } = over.getBoundingClientRect();
            const point = (kind, part) => over.dispatchEvent(new PointerEvent(kind, { clientX: left + part * width, pointerId: 1 }));
            point("pointerdown", 0.75); point("pointermove", 0.25); point("pointerup", 0.25); await pause();
            say(`dragged: ${texts(".range")}`);
            point("pointermove", 0.301); say(`cursor: ${texts(".cycle")}`);
            type(all(".waves input")[0], "output"); await pause();
            const canvas = all("canvas")[0], pixels = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data;
            say(`signals: ${texts(".label b")}; the model's curve is drawn: ${pixels.some((red, at) => at % 4 === 0 && red === 0x9c && pixels[at + 2] === 0xf5)}`);
            say(`diagram: ${texts(".flow .box text:first-of-type")}; ${texts(".flow .edge title, .flow .edge text")}`);
            say(`text: ${texts(".model > p")}`);
            """
        );
        await Verify(said);
    }

    [Fact]
    [Trait("Needs", "chromium")]
    [Trait("Speed", "slow")]
    public async Task Without_its_script_the_page_shows_the_verdicts()
    {
        var page = Regex.Replace(await ReportAsync(), "'sha256-[^']*'", "");
        var said = await UseAsync(
            page,
            """say(`${texts("h1")}; ${texts("#runs td:first-child")}; ${texts("pre").includes("mismatch")}; ${all("canvas, input").length}`);"""
        );
        Assert.Equal("FAIL gnps-verify; FAIL | FAIL | PASS | PASS; true; 0\n", said);
    }

    [Fact]
    public async Task The_page_is_bounded_and_keeps_a_late_failure()
    {
        var run = await TestFolder.VerifyAsync(LoadExample("basics/pid"), new() { Cycles = 3000, KeepWaveform = true });
        var page = HtmlReport.Write(
            new Report([.. Enumerable.Repeat(run, 3000), run with { Failures = [new Finding("wrong")], Seed = 98765 }])
        );
        Assert.InRange(page.Length, 1_000_000, 8_000_000);
        Assert.All(["class=\"run first\" id=\"run3000\"", "no room for these waveforms", "the first 2,000 runs"], part =>
            Assert.Contains(part, page)
        );
    }

    [Theory]
    [Trait("Needs", "chromium")]
    [Trait("Speed", "slow")]
    [InlineData("verification: {properties: [{id: low, always: n < 3000}]}", "--no-jump", "cycle 3000 'low' fails")]
    [InlineData("", "--fail-on-overflow", "cycle 4096 overflow")]
    public async Task A_late_failure_is_where_the_page_opens_and_a_state_has_its_name(string section, string option, string shown)
    {
        Work.Write("model.yaml", Counting + section);
        await Work.ExpectAsync(1, "model.yaml", option, "--html", "report.html");
        var said = await UseAsync(File.ReadAllText(Work["report.html"]), """say(`${texts(".cycle")}; ${texts(".value")}`);""");
        Assert.StartsWith($"{shown};", said);
        Assert.Contains("RUN (1)", said);
    }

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
        Assert.Matches(@"""name"":""n"",""kind"":""model only, [^}]*""isCompared"":false", File.ReadAllText(Work["r.html"]));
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

    // Two seeds of a model that passes, with markup wherever a name may hold it, and of one whose RTL is wrong.
    private async Task<string> ReportAsync()
    {
        Work.Write($"{Markup}1.yaml", "module: {name: inner}\n" + WithRules("b * 0 + a -> b"));
        Work.Write(
            $"{Markup}2.yaml",
            $$"""
            module: {name: outer, description: '</p></script>{{Markup}}'}
            imports: [{module: '{{Markup}}1.yaml', as: u, connections: {a: x} }]
            cells: [{name: '<b>', contents: [x = 0], input: [x]}, {id: '</svg>', contents: [y = 0], output: [y]}]
            rules: [x > 0 | y * 0 + u.b -> y] # </td>{{Markup}}
            verification: {properties: [{id: '{{Markup}}', cover: y > 0}]}
            """
        );
        Work.Write("sum.yaml", Adder);
        Work.Write("sum.sv", AdderRtl(RightAdding.Replace("+ d", "+ d + 1"), "sum"));
        await Work.ExpectAsync(
            1,
            $"{Markup}2.yaml",
            "sum.yaml",
            "-v",
            "sum.sv",
            "--seeds",
            "2",
            "--no-jump",
            "--cycles",
            "999",
            "--html",
            "report.html"
        );
        return File.ReadAllText(Work["report.html"]);
    }

    // The page's policy lets only its own script run, so the test's is given leave.
    private async Task<string> UseAsync(string page, string script)
    {
        var driver =
            $"<output id=\"said\"></output><script nonce=\"test\">{Helpers} (async () => {{ await pause(); {script} }})().catch(say);</script></body>";
        var path = Work.Write("driven.html", page.Replace("script-src ", "script-src 'nonce-test' ").Replace("</body>", driver));
        string[] flags =
        [
            .. "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync".Split(
                ' '
            ),
            .. "--window-size=1300,1000 --virtual-time-budget=5000 --dump-dom".Split(' '),
            $"--user-data-dir={Work["profile"]}",
            .. Environment.IsPrivilegedProcess ? new[] { "--no-sandbox" } : [],
            new Uri(path).AbsoluteUri,
        ];
        var shown = (await Work.Command("chromium", flags).ExecuteBufferedAsync()).StandardOutput;
        return WebUtility.HtmlDecode(Regex.Match(shown, "<output id=\"said\">(.*?)</output>", RegexOptions.Singleline).Groups[1].Value);
    }
}
