using GnpsVerify.Backends.Verilog;

namespace GnpsVerify.Tests.Reports.Pages;

[Trait("Needs", "chromium")]
[Trait("Speed", "slow")]
public sealed class MarkingInChromiumTests(Chromium browser) : MarkingTests(browser), IClassFixture<Chromium>;

[Trait("Needs", "firefox")]
[Trait("Speed", "slow")]
public sealed class MarkingInFirefoxTests(Firefox browser) : MarkingTests(browser), IClassFixture<Firefox>;

/// <summary>The source and the diagrams say what the text says.</summary>
public abstract class MarkingTests(Browser browser) : PageTests(browser)
{
    private const string Door = """
        module: {real_encoding: u8, arithmetic: exact}
        cells: [{contents: [badge = 0, button = 0, beam = 0, s = 0, n = 0], input: [badge, button, beam], output: [s, n]}]
        fsm:
          - name: door
            variable: s
            states:
              - WAITING_FOR_THE_BADGE_READER:
                  - if: badge == 1 || button == 1
                    then: [beam == 0 | WAITING_FOR_THE_MOTOR_TO_OPEN -> s]
                  - beam == 7 | WAITING_FOR_THE_BADGE_READER -> s
              - WAITING_FOR_THE_MOTOR_TO_OPEN:
                  - beam == 1 | WAITING_FOR_THE_BADGE_READER -> s
                  - beam == 2 | WAITING_FOR_THE_BADGE_READER -> s
                  - n > 200 | ALARM -> s
                  - beam > 5 && beam < 4 | ALARM -> s
              - ALARM: [WAITING_FOR_THE_BADGE_READER -> s]

        """;

    // The texts that a line runs through, or that another text or the edge of the picture cuts.
    private const string SpoiltTexts = """
        all(".diagram").flatMap(picture => {
          const origin = picture.getBoundingClientRect();
          const points = [...picture.querySelectorAll(".edge > path")].flatMap(path =>
            Array.from({ length: path.getTotalLength() }, (_, at) => path.getPointAtLength(at).matrixTransform(path.getScreenCTM())));
          const groups = [...picture.querySelectorAll("rect")].map(rect => [rect.getBoundingClientRect(), rect.parentNode]);
          return groups.flatMap(([frame, group]) => [...group.querySelectorAll("text")].filter(text => {
            const box = text.getBoundingClientRect();
            const holds = ({ x, y }) => x > box.left && x < box.right && y > box.top + 1 && y < box.bottom - 1;
            const meets = ([other, owner]) => owner !== group && other.left < box.right && other.right > box.left && other.top < box.bottom && other.bottom > box.top;
            return points.some(holds) || groups.some(meets) || box.left < Math.max(frame.left, origin.left) || box.right > Math.min(frame.right, origin.right);
          }));
        }).map(text => text.textContent)
        """;

    [Fact]
    public async Task What_only_a_made_up_state_covered_has_a_colour_of_its_own_which_the_legend_names()
    {
        Work.Write("model.yaml", Door);
        await ReportAsync(0, "model.yaml");
        await using var page = await OpenAsync();
        Assert.Contains("from reset, never fired: n > 200 | ALARM -> s", await page.TextAsync(".source .madeup"));
        Assert.Equal("9 | 10 | 12 | 13", await page.TextAsync(".source .reached .n"));
        Assert.Equal("15", await page.TextAsync(".source .missed .n"));
        Assert.Equal("2: n > 200 | always | ALARM", await page.TextAsync(".fsm .madeup text"));
        Assert.Equal("1: beam > 5 && beam < 4", await page.TextAsync(".fsm .missed text"));
        Assert.StartsWith("reached from reset | reached only in a made-up state | never reached", await page.TextAsync(".key"));

        const string Colours = "['reached', 'madeup', 'missed'].map(kind => getComputedStyle(all(`tr.${kind}`)[0]).backgroundColor)";
        Assert.Equal(3, (await page.ValueAsync<string[]>(Colours)).Distinct().Count());
    }

    [Fact]
    public async Task A_diagram_has_whole_names_and_guards_with_their_brackets_and_no_line_crosses_a_text()
    {
        Work.Write("model.yaml", Door);
        await ReportAsync(0, "model.yaml --cycles 50");
        await using var page = await OpenAsync();
        Assert.Equal(
            "WAITING_FOR_THE_BADGE_READER | WAITING_FOR_THE_MOTOR_TO_OPEN | ALARM | reset",
            await page.TextAsync(".fsm .box text")
        );
        Assert.StartsWith(
            "1: beam == 7 2: (badge == 1 || button == 1) && beam == 0",
            (await page.TextAsync(".fsm .edge text")).Replace(" | ", " ")
        );
        Assert.Empty(await page.ValueAsync<string[]>(SpoiltTexts));

        await Work.ExpectAsync(0, Example("composed/stopwatch"), "--cycles", "50", "--html", Page);
        await page.Page.ReloadAsync();
        Assert.True(await page.CountAsync(".flow .import") > 1);
        Assert.Empty(await page.ValueAsync<string[]>(SpoiltTexts));
    }

    [Fact]
    public async Task An_arrow_without_a_guard_that_another_outranks_is_not_called_always()
    {
        Work.Write("model.yaml", Counting.With("[RUN -> mode], RUN]", "[RUN -> mode, n == 7 | IDLE -> mode], RUN]"));
        await ReportAsync(0, "model.yaml --cycles 50");
        await using var page = await OpenAsync();
        Assert.Equal("1: n == 7 | 2: otherwise", await page.TextAsync(".fsm .edge text"));
    }

    [Fact]
    public async Task With_a_latency_a_failed_property_shows_the_value_and_the_rules_of_its_own_row()
    {
        Work.Write("model.yaml", Adder + "verification: {properties: [{id: low, always: q < 9}]}");
        Work.Write(
            "late.sv",
            AdderRtl($"{RightAdding}\nreg [7:0] late;\nalways @(posedge clk or posedge rst) late <= rst ? 0 : state_q;")
                .With("q = state_q;", "q = late;")
        );
        Work.Write("in.csv", "d\n2\n8\n0\n");
        await ReportAsync(1, "model.yaml --rtl late.sv --latency 1 --input in.csv");
        await using var page = await OpenAsync();
        Assert.StartsWith(
            "input, UQ8.0 | 8 | output at latency 1, UQ8.0 | 2 | model only, UQ8.0 | 10",
            await page.TextAsync(".label :is(small, .value)")
        );
        Assert.StartsWith("Rules that fired |", await page.TextAsync(".heading, .rules li"));
    }

    [Fact]
    public async Task A_mismatch_marks_the_rule_at_fault_and_gives_no_colours_of_coverage()
    {
        var rtl = VerilogEmitter.Emit(Work.Load(Door)).Single().Text;
        Work.Write("wrong.sv", rtl.With("beam == 8'(_VAL_2_0)", "beam == 8'd3"));
        Work.Write("in.csv", "badge,button,beam\n1,0,0\n0,0,2\n");
        await ReportAsync(1, "model.yaml --rtl wrong.sv --input in.csv");
        await using var page = await OpenAsync();
        Assert.Matches("^13 - beam == 2 .* fired for 's', which is wrong at cycle 2$", await page.TextAsync(".source .fault"));
        Assert.Equal("3: beam == 2", await page.TextAsync(".fsm .fault text"));
        Assert.Equal(0, await page.CountAsync(".reached, .missed, .partly"));
    }

    [Theory]
    [InlineData("verification: {properties: [{id: low, always: n < 3000}]}", "--no-jump", "cycle 3000 'low' fails", 5)]
    [InlineData("", "--fail-on-overflow", "cycle 4096 overflow", 3)]
    public async Task A_failed_property_or_an_overflow_is_marked_and_is_where_the_page_opens(
        string section,
        string option,
        string shown,
        int line
    )
    {
        Work.Write("model.yaml", Counting + section);
        await ReportAsync(1, $"model.yaml {option}");
        await using var page = await OpenAsync();
        Assert.StartsWith(shown, await page.TextAsync(".cycle"));
        Assert.Contains("RUN (1)", await page.TextAsync(".value"));
        Assert.Equal($"{line}", await page.TextAsync(".source .fault .n"));
    }

    [Fact]
    public async Task An_overflow_that_is_only_warned_of_is_marked_too()
    {
        Work.Write("model.yaml", Counting);
        await ReportAsync(0, "model.yaml");
        await using var page = await OpenAsync();
        Assert.Matches(@"^3 rules: .* overflow at cycle \d+", await page.TextAsync(".source .overflow"));
    }

    [Theory]
    [InlineData("--latency 2", "60,1\n1,1\n1,1", 3)]
    [InlineData("--latency 2 --stalls", "60,1\n1,0\n1,0\n1,1\n1,0\n1,1", 6)]
    public async Task With_a_latency_the_rule_and_the_real_value_are_those_of_the_step_that_shows(string timing, string rows, int cycle)
    {
        Work.Write(
            "model.yaml",
            """
            module: {arithmetic: exact, real_encoding: Q8.2, enable: go > 0}
            cells: [{contents: [x = 0, go = 0, y = 0], input: [x, go], output: [y]}]
            rules:
              - x > 50 | 50.1 => y
              - x <= 50 | x => y
            """
        );
        Work.Write(
            "late.sv",
            """
            module model (input clk, rst, input signed [9:0] x, go, output reg signed [9:0] y);
              reg signed [9:0] first, second;
              always @(posedge clk or posedge rst)
                if (rst) {y, second, first} <= 0; else if (go > 0) {y, second, first} <= {second, first, x > 200 ? 10'sd204 : x};
            endmodule
            """
        );
        Work.Write("in.csv", $"x,go\n{rows}\n");
        var said = await ReportAsync(1, $"model.yaml --rtl late.sv --input in.csv {timing}");
        Assert.Matches(@"step in cycle 1\.(?s:.*)model.yaml:4: \[fired\].*\s+model.yaml:5: x <= 50", said);
        await using var page = await OpenAsync();
        Assert.StartsWith(
            $"cycle {cycle} | Rules that fired in cycle 1, whose outputs show here | model.yaml:4: x > 50 | 50.1 => y | clock",
            await page.TextAsync(".cycle, .heading, .rules li")
        );
        Assert.Equal("model 50 RTL 51 real 50.1", await page.TextAsync(".wrong"));
    }

    [Fact]
    public async Task Markup_in_a_name_stays_text()
    {
        const string Markup = "<img src=x onerror=alert(1)><!--<script>";
        Work.Write($"{Markup}1.yaml", "module: {name: inner}\n" + WithRules("b * 0 + a -> b"));
        Work.Write(
            $"{Markup}2.yaml",
            $$"""
            module: {name: outer, description: '</p></script>{{Markup}}'}
            imports: [{module: '{{Markup}}1.yaml', as: u, connections: {a: x} }]
            cells: [{name: '<b>', contents: [x = 0], input: [x]}, {id: '</svg>', contents: [y = 0], output: [y]}]
            rules: [x > 0 | y * 0 + u.b -> y] # </td>{{Markup}}
            verification: {properties: [{id: '</script>{{Markup}}', never: y > 0}]}
            """
        );
        await Work.ExpectAsync(1, $"{Markup}2.yaml", "--seeds", "2", "--cycles", "99", "--html", Page);
        await using var page = await OpenAsync();
        Assert.Equal(
            0,
            await page.ValueAsync<int>(
                "document.querySelectorAll('img, link, iframe, script[src]').length + performance.getEntriesByType('resource').length"
            )
        );
        Assert.Equal(
            "inputs | cell <b> | cell </svg> | u | outputs | inputs | cell 1 | outputs",
            await page.TextAsync(".flow .box text:first-of-type")
        );
        Assert.StartsWith($"</p></script>{Markup}", await page.TextAsync(".model > p"));
        Assert.Contains($"'</script>{Markup}' fails", await page.TextAsync(".cycle"));
    }
}
