using System.Text.Json.Nodes;
using GnpsVerify.Diagnostics;
using GnpsVerify.Reports;
using GnpsVerify.Responses;

namespace GnpsVerify.Tests.Responses;

[Trait("Needs", "nothing")]
public class ResponseTests : WorkspaceTests
{
    private const string Lag = "0.5 * y + 0.5 * x => y";
    private const string Delays = "; y => a; a => b; b => c";

    [Theory]
    [InlineData(Lag, 8, "STABLE", "every pole that acts on 'y' is inside")]
    [InlineData("x + a => y; x => a", 8, "STABLE", "no poles but at 0")]
    [InlineData("0.999 * y + x => y", 8, "FAIL", "makes this stable design unstable: a pole is on the unit circle")]
    [InlineData("-0.999 * y + x => y", 8, "FAIL", "on the unit circle")]
    [InlineData("y - 0.999 * a + x => y" + Delays, 8, "FAIL", "on the unit circle")]
    [InlineData("1.98 * y - 0.99 * a + x => y" + Delays, 4, "FAIL", "on the unit circle")]
    [InlineData("0.7 * y - 0.7 * a + x => y; 0.7 * y + 0.7 * a => a", 2, "FAIL", "outside the unit circle, at radius 1.06066")]
    [InlineData("0.999 * a + x => a; y + a => y", 8, "FAIL", "a further pole")]
    [InlineData("0.6 * y - 0.8 * a + x => y; 0.8 * y + 0.6 * a => a", 4, "FAIL", "a further pole")]
    [InlineData("y + 0.1 * x => y", 8, "NOT STABLE", "no fault of rounding")]
    [InlineData("x -> y", 8, "NOT STABLE", "an integrator")]
    [InlineData("1.9 * y - 0.9 * a + x => y" + Delays, 8, "NOT STABLE", "on the unit circle")]
    [InlineData("(1 + exp(-0.3)) * y - exp(-0.3) * a + x => y" + Delays, 8, "NOT STABLE", "on the unit circle")]
    [InlineData("y / 3 + y / 1.5 + x => y", 8, "NOT STABLE", "on the unit circle")]
    [InlineData("4 * y - 6 * a + 4 * b - c + x => y" + Delays, 8, "NOT STABLE", "on the unit circle")]
    [InlineData("2 * y - 3 * a + 2 * b - c + x => y" + Delays, 8, "NOT STABLE", "on the unit circle")]
    [InlineData("1.5 * y + x => y", 8, "NOT STABLE", "outside the unit circle, at radius 1.5. That is no fault")]
    [InlineData("cos(1) * y - sin(1) * a + x => y; sin(1) * y + cos(1) * a => a", 2, "STABLE", "Only the rounding")]
    [InlineData(Lag + "; c * c + x => c", 8, "STABLE", "every pole that acts on 'y' is inside")]
    [InlineData("clamp(2 * y + x, -1, 1) => y", 8, "MEASURED", "nothing of its stability")]
    [InlineData("x > 0 | x => y", 8, "MEASURED", "fires only in some steps")]
    [InlineData("x -> y; x > 0 | y -> a", 8, "MEASURED", "the rule 'x > 0 | y -> a' fires only")]
    [InlineData("x * a => y; x => a", 8, "MEASURED", "model.yaml:3: the rule 'x * a => y' is not linear")]
    public void Rounding_is_blamed_only_for_what_it_did(string rules, int bits, string label, string words)
    {
        var text = new ResponseText(Respond(Model(rules, bits), 0.1), new Frequencies(null));
        Assert.Contains(words, $"{text}");
        Assert.Equal(label, text.Label);
    }

    [Fact]
    public void A_repeated_pole_next_to_the_circle_is_found_inside_it()
    {
        // Four poles at 1 - 2^-13, which doubles alone scatter further than that.
        var model = Model("4 * R * y - 6 * R * R * a + 4 * R * R * R * b - R * R * R * R * c + x => y" + Delays, 52);
        var stability = Respond($"{model}\nconstants: {{R: 8191 / 8192}}", 0.1).Stability!;
        Assert.True(stability.IsStableAsRounded);
        Assert.Equal(4, stability.Rounded.Count);
        Assert.All(stability.Rounded, pole => Assert.Equal(8191 / 8192.0, pole.Radius, 1e-12));
    }

    [Fact]
    public void A_pole_that_was_not_placed_is_undecided()
    {
        List<List<Pole>> vague =
        [
            [.. Pole.AllOf(new Root(0.999, Error: 0.01), 1)],
        ];
        var result = Respond(Model(Lag), 0.1) with { Stability = new Stability(vague, vague) };
        Assert.Null(result.Stability.IsStableAsRounded);
        Assert.Equal("UNDECIDED", new ResponseText(result, new Frequencies(null)).Label);
    }

    [Fact]
    public void There_is_no_gain_at_a_pole_and_a_lost_constant_is_silence()
    {
        Assert.Null(Respond(Model("y + x => y"), 0).Points[0].FixedDb);
        var lost = Respond(Model("0.001 * x => y"), 0).Points[0];
        Assert.Equal(-60, lost.RealDb!.Value, 9);
        Assert.Equal(ResponsePoint.SilenceDb, lost.FixedDb);
        Assert.True(Respond(Model("0.5 * y => y"), 0).IsUnconnected);
    }

    [Fact]
    public void A_register_that_keeps_its_value_is_a_constant_that_its_type_rounds()
    {
        var model = Model("w * y + x => y").Replace("c = 0", "w = 0.99").Replace("Q8.16", "Q8.4");
        Assert.True(Respond(model, 0.1).Stability!.IsHarmedByRounding);
        Assert.NotNull(Respond(model.Replace("=> y\"", "=> y\", \"w / 2 => w\""), 0.1).Measurement);
    }

    [Fact]
    public void A_long_filter_and_a_long_echo_are_worked_out()
    {
        var average = Respond(Line(1000, "x", "sum(i, 0, 999, line[i] / 1024)"), 0.0005);
        Assert.Empty(average.Stability!.Rounded);
        Assert.Equal(-20 * Math.Log10(1024 * Math.Sin(Math.PI * 0.0005)), average.Points[0].FixedDb!.Value, 6);

        var echo = Respond(Line(999, "y", "x + 0.5 * line[998]"), 0.001);
        Assert.Equal(1000, echo.Stability!.Rounded.Count);
        Assert.Equal(Math.Pow(0.5, 0.001), echo.Stability.Rounded[0].Radius, 12);
        Assert.Equal(20 * Math.Log10(2), echo.Points[0].FixedDb!.Value, 6);
    }

    [Fact]
    public void Work_past_a_limit_is_refused()
    {
        string Refusal(string model, params double[] frequencies) =>
            Assert.Throws<LimitException>(() => Respond(model, frequencies)).Message;

        Assert.Contains("the order of a feedback loop", Refusal(Line(256, "y", "x + 0.5 * line[255] + 0.1 * y"), 0.1));
        Assert.Contains("the number of sums", Refusal(Line(33, "y / 2", "x + line[32]").Replace("}] =>", "}] / 2 =>"), 0.1));
        Assert.Contains("all feedback loops", Refusal(Line(2050, "x", "line[2049]").Replace("}] =>", "}] + line[${i}] / 2 =>"), 0.1));
        Assert.Contains("the number of frequencies", Refusal(Model(Lag), new double[1001]));
        Assert.Contains("measuring with tones", Refusal(Model("abs(x) => y"), 1e-300));
    }

    [Fact]
    public void Tones_show_a_limiter_and_say_what_went_wrong()
    {
        // The describing function of a limiter at half of the amplitude, and its slope between the two peaks.
        var limited = Respond(Model("clamp(x, -0.25, 0.25) => y"), 0.0123, 0, 0.5).Points;
        Assert.Equal(20 * Math.Log10((Math.Asin(0.5) + 0.5 * Math.Sqrt(0.75)) * 2 / Math.PI), limited[0].FixedDb!.Value, 0.01);
        Assert.All(limited[1..], point => Assert.Equal(20 * Math.Log10(0.5), point.FixedDb!.Value, 6));
        Assert.All(limited, point => Assert.True(point is { Settled: true, Overflowed: false }));

        string Notes(string rules) => new ResponseText(Respond(Model(rules), 0), new Frequencies(null)).Body();
        Assert.Contains("A value overflowed at 0 cycles", Notes("1000 * min(x, 1) => y"));
        Assert.Contains("had not settled at 0 cycles", Notes("y + min(x, 1) * 0.0078125 * 0.0078125 => y"));
    }

    [Fact]
    public async Task The_command_gives_text_JSON_and_a_page()
    {
        var model = Work.Write("<b>.yaml", Model("0.5 * y + g * x => y").Replace("c = 0", "g = 1").Replace("[x]", "[x, g]"));
        string[] words = ["response", model, "--from", "x", "--to", "y", "--rate", "48000"];
        var result = await Work.RunAsync([.. words, "--at", "0,12000", "--hold", "g=0.5", "--json", "-", "--html", "page.html"]);
        Assert.Equal(0, result.ExitCode);
        Assert.Contains("held: g = 0.5", result.StandardError);
        var json = JsonNode.Parse(result.StandardOutput)!;
        Assert.True((bool)json["stable"]!);
        Assert.Equal(0.5, (double)json["fixed_poles"]![0]!["radius"]!, 12);
        Assert.Equal(12000, (double)json["points"]![1]!["frequency"]!);
        Assert.Equal(10 * Math.Log10(0.2), (double)json["points"]![1]!["fixed_db"]!, 9);
        var page = File.ReadAllText(Work["page.html"]);
        Assert.Contains("&lt;b&gt;.yaml", page);
        Assert.DoesNotContain("<b>", page);
        Assert.Contains("class=\"rounded\" d=\"M75 ", page.Replace("75.0", "75"));

        Assert.Contains("24000", await Work.ExpectAsync(0, words));
        Assert.Contains("--from", await Work.ExpectAsync(0, "__complete", "response", "--f"));
        Work.Write("<b>.yaml", Model("0.999 * y + x => y"));
        Assert.Contains("\"stable\": false", await Work.ExpectAsync(1, [.. words, "--json", "-"]));
        Work.Write("<b>.yaml", Model("abs(x) => y"));
        Assert.Contains("\"stable\": null", await Work.ExpectAsync(0, [.. words, "--at", "1000", "--json", "-"]));
    }

    [Theory]
    [InlineData("--from y --to y", "the model has no input 'y'")]
    [InlineData("--from x --to a", "the model has no output 'a'")]
    [InlineData("--from x", "--to")]
    [InlineData("--from x --to y --at 1000", "add --rate HZ")]
    [InlineData("--from x --to y --at NaN", "is not from 0 to 0.5")]
    [InlineData("--from x --to y --at 1k", "'1k' is not a frequency")]
    [InlineData("--from x --to y --hold x=1", "cannot be held")]
    [InlineData("--from x --to y --hold c=1000", "Give a number from -128")]
    [InlineData("--from x --to y --amplitude 1000", "Give --amplitude from")]
    [InlineData("--from x --to y --html m.yaml", "would overwrite")]
    public async Task Bad_usage_gets_its_cause(string options, string cause)
    {
        Work.Write("m.yaml", Model("abs(x) + c => y").Replace("[x]", "[x, c]"));
        Assert.Contains(cause, await Work.ExpectAsync(2, ["response", "m.yaml", .. options.Split(' ')]));
    }

    private static string Model(string rules, int bits = 8) =>
        $$"""
            module: {arithmetic: {kind: exact, frac_bits: {{bits}}}, real_encoding: Q8.16}
            cells: [{contents: [x = 0, y = 0, a = 0, b = 0, c = 0], input: [x], output: [y]}]
            rules: ["{{rules.Replace("; ", "\", \"")}}"]
            """;

    private static string Line(int length, string fed, string output) =>
        $$$"""
            module: {arithmetic: exact, real_encoding: Q8.16}
            cells: [{contents: [x = 0, y = 0, "line[{{{length}}}] = 0"], input: [x], output: [y]}]
            rules:
              - {{{fed}}} => line[0]
              - repeat: {var: i, range: [1, {{{length - 1}}}], body: ["line[${i - 1}] => line[${i}]"]}
              - {{{output}}} => y
            """;

    private ResponseResult Respond(string model, params double[] frequencies) =>
        Response.Of(new SignalPath(Work.Load(model), "x", "y", new Dictionary<string, string>()), [.. frequencies], null, default);
}
