using System.Text;
using GnpsVerify.Conversion;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Lab;
using GnpsVerify.Numbers;

namespace GnpsVerify.Tests.Conversion;

[Trait("Needs", "nothing")]
public class PepTests : WorkspaceTests
{
    private static readonly string Follower = File.ReadAllText(Repository.PathOf("hdl/pep/follower.pep"));

    [Fact]
    public Task A_system_becomes_a_model_that_keeps_its_programs_and_comments() =>
        Verify(Convert(Follower, ["side", "front"], ["left", "right"]));

    [Theory]
    [InlineData("2 ^ 3 ^ 2", "64")]
    [InlineData("~x ^ 2", "9")]
    [InlineData("2 ^ ~1", "0.5")]
    [InlineData("10 - 4 + x - 1", "8")]
    [InlineData("12 / 2 * x / 4", "4.5")]
    [InlineData("1 < x == 1", "1")]
    [InlineData("x >= 3 > 0 != 2 <= 1", "1")]
    [InlineData("(x < 3) + (x <= 3) * 10", "10")]
    [InlineData("min((x) (2)) + max(x 5 + 1) + atan2d((x) (x))", "53")]
    [InlineData("sind(30) + cosd(60) + tand(45) + cotd(45)", "3")]
    [InlineData("asind(0.5) + acosd(0.5) + atand(1) + acotd(1)", "180")]
    [InlineData("cot(acot(x)) + log2(8) + log10(100) + log(1)", "8")]
    [InlineData("abs(~x) ^ 2 + (x + 1) ^ 0.5 + sqrt 9", "14")]
    [InlineData("1 + 9 min x min 6", "4")]
    [InlineData("2 * 1 max x ^ 2", "18")]
    [InlineData("~1 max x", "-3")]
    [InlineData("1 min 2 max x", "1")]
    [InlineData("x max 2 min 1", "1")]
    [InlineData("sqrt(4) min x ^ 2", "3")]
    [InlineData("min((1) (2)) max x", "1")]
    [InlineData("max((1) (5)) min x", "3")]
    [InlineData("x atan2d sqrt 9", "45")]
    [InlineData("sqrt abs(~9) + min(x + 1) (5) + min x 2", "9")]
    public void A_production_has_the_value_that_PeP_gives_it(string production, string expected) =>
        Assert.Equal(expected, Steps(One($"var = {{x, y}}; pr = {{{production} -> 1|y}}; var0 = (3);"), 1, "y"));

    [Theory]
    [InlineData("(1/2)", "4")]
    [InlineData("0.50", "4")]
    [InlineData("(3/2)", "64")]
    [InlineData("(1/2/2)", "2")]
    [InlineData("(2^~2 * 3)", "8")]
    [InlineData("~1", "0.0625")]
    [InlineData("(0-1/2)", "0.25")]
    [InlineData("(1-1)", "1")]
    [InlineData("(4/2)", "256")]
    public void A_constant_power_is_one_that_hardware_computes_and_consumes_its_base(string exponent, string expected)
    {
        var system = One($"var = {{x, y}}; pr = {{x ^ {exponent} -> 1|y}}; var0 = (16);");
        Assert.Equal($"0,{expected}", Steps(system, 1));
        Assert.Equal($"0,{expected}", Work.Simulate(Convert(system), "@cycles\n1", isFixed: true));
    }

    [Fact]
    public void The_grouping_of_PeP_is_kept_since_doubles_round_by_it() =>
        Assert.Contains("- 1 / 3 * (x * (y / 3) + (x - y)) -> x", Convert(One("var = {x, y}; pr = {x * y / 3 + x - y -> 1|x + 2|y};")));

    [Theory]
    [InlineData("var = {x, y}; pr = {4 * x + y -> 1|x + 3|y}; var0 = [2, -4];", "1,3 1.75,5.25")]
    [InlineData("var = {x, y}; E = {e}; pr = {x + 2 [e -> ] 1|x}; pr = {1 [e -> ] 1|y}; E0 = (2);", "2,1,2 2,2,2")]
    [InlineData("var = (x); E = (e); pr = {x + e [e -> ] 1|x}; var0 = {1}; E0 = {5};", "6,0 6,0")]
    [InlineData("var = {x, x}; pr = {x + 1 -> 1|x}; var0 = (1, 50);", "2 3")]
    [InlineData("var = {x}; E = {x}; pr = {x + 2 [x -> ] 1|x}; var0 = (1); E0 = (2);", "3,2 3,2")]
    [InlineData("var = {true, null, clk, é}; pr = {true + 1 -> 1|null + 1|é}", "0,0.5,0,0.5 0,1,0,1")]
    public void Programs_share_out_and_enzymes_gate(string membrane, string expected) => Assert.Equal(expected, Steps(One(membrane), 2));

    [Fact]
    public void A_program_that_feeds_only_an_input_still_consumes() =>
        Assert.Equal("0", Work.Simulate(Convert(One("var = {s, x}; pr = {s + x -> 1|s}; var0 = (0, 7);"), ["s"]), "s\n1", isFixed: false));

    [Theory]
    [InlineData(
        "var = {x}; pr = {x -> 1|x}; pr = {1 -> 1|x};",
        "2:41: error: the membrane 'm' has 2 programs and no enzyme, so PeP would choose one at random"
    )]
    [InlineData("var = {x}; E = {e}; pr = {x -> 1|x};", "this program has no enzyme")]
    [InlineData("var = {x}; E = {e}; pr = {x [x -> ] 1|x};", "'x' is not an enzyme")]
    [InlineData("var = {x}; pr = {x [x -> ] 1|x};", "warning: the membrane 'm' declares no enzyme")]
    [InlineData("var = {speed}; pr = {sped -> 1|speed};", "Did you mean 'speed'?")]
    [InlineData("var = {x}; pr = {x -> 1|y};", "2:31: error: unknown name 'y'")]
    [InlineData("var = {x}; pr = {-x -> 1|x};", "PeP negates with ~")]
    [InlineData("var = {x}; pr = {~~x -> 1|x};", "two signs in a row")]
    [InlineData("var = {x}; pr = {min(x, 1) -> 1|x};", "with no comma")]
    [InlineData("var = {x}; pr = {x min ~x -> 1|x};", "PeP would apply min too early. Put '~'")]
    [InlineData("var = {x}; pr = {1 + abs(x) max abs(x) -> 1|x};", "2:39: error: expected a value, and found 'abs'")]
    [InlineData("var = {x}; pr = {min(sqrt(x) (2)) -> 1|x};", "in brackets of their own")]
    [InlineData("var = {x}; pr = {x ^ (1/3) -> 1|x};", "warning: not possible in hardware")]
    [InlineData("var = {x}; pr = {exp(x) -> 1|x};", "PeP has no function 'exp'")]
    [InlineData("var = {x}; pr = {2x -> 1|x};", "neither a number nor a name")]
    [InlineData("var = {x}; pr = {(x -> 1|x};", "expected ')'")]
    [InlineData("var = {x}; pr = {x -> 0.5|x};", "a whole share")]
    [InlineData("var = {x}; pr = {x -> 0|x};", "add up to 0")]
    [InlineData("var = {x}; var0 = (1, 5);", "no variable for this value")]
    [InlineData("var = {x}; var0 = (~1);", "expected a number")]
    [InlineData("var = {x}; var0 = (.5);", "a digit on both sides")]
    [InlineData("// note", "Start a comment with #")]
    [InlineData("vars = {x};", "Did you mean 'var'?")]
    [InlineData("var = {min};", "is a function of PeP")]
    [InlineData("var = {cost};", "warning: PeP reads 'cost' as the function cos and then 't'")]
    [InlineData("var = {x, x};", "warning: 'x' is also declared at")]
    [InlineData("var = {x}; pr = {log(x) -> 1|x};", "warning: not possible in hardware")]
    [InlineData("", "the system has no variables")]
    [InlineData("var = {x}; }; n = {", "the membrane 'n' is not in H")]
    [InlineData("var = {x}; }; m = {", "is also defined at")]
    [InlineData("var = {x}; }; H = {m, n, m}; m2 = {", "the membrane 'n' is not defined")]
    [InlineData("var = {x}; }; H = {m, m}; m2 = {", "H has 'm' twice")]
    [InlineData("var = {x}; }; }; n = {", "expected the end of the file")]
    public void A_fault_is_named(string membrane, string expected) => Assert.Contains(expected, Messages(One(membrane)));

    [Theory]
    [InlineData("(", "x", 5000, "the nesting of brackets")]
    [InlineData("x + ", "x", 5000, "the number of nested or chained operations in an expression")]
    [InlineData("x == ", "x", 200, "in its translation, the nesting of brackets")]
    [InlineData("x", "x", 300, "the length of a name")]
    public void Input_past_a_limit_is_refused_by_name(string part, string end, int count, string expected) =>
        Assert.Contains(expected, Messages(One($"var = {{x}}; pr = {{{string.Concat(Enumerable.Repeat(part, count))}{end} -> 1|x}};")));

    [Fact]
    public void A_program_or_a_system_past_its_size_is_refused()
    {
        string Shares(int count) => $"pr = {{1 -> {string.Join(" + ", Enumerable.Repeat("1|x", count))}}};";
        Assert.Contains("the length of a program", Messages(One($"var = {{x}}; {Shares(20_000)}")));
        Assert.Contains(
            "the number of rules",
            Messages(One($"var = {{x}}; E = {{e}}; {string.Concat(Enumerable.Repeat(Shares(10_001), 10))}"))
        );
        Assert.Contains(
            "the number of variables",
            Messages(One($"var = {{{string.Join(',', Enumerable.Repeat("x", Limits.Variables + 1))}}};"))
        );
    }

    [Theory]
    [InlineData("nothing", "left", "--inputs names 'nothing'")]
    [InlineData("side", "side", "both an input and an output")]
    public void A_wrong_port_is_named(string input, string output, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => Convert(Follower, [input], [output])).Message);

    [Theory]
    [InlineData("utf-8", "\r\n")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("iso-8859-1", "\r")]
    public void A_file_reads_the_same_however_it_was_saved(string name, string lineEnd)
    {
        var (encoding, text) = (Encoding.GetEncoding(name), $"# 20 °C\n{Follower}");
        File.WriteAllBytes(
            Work["s.pep"],
            [.. encoding.Preamble, .. encoding.GetBytes(text.Replace("\n", lineEnd).Replace("    ", "\t").Replace(" = ", "\u00a0= "))]
        );
        Assert.Equal(
            Convert(text),
            PepConverter.Convert(new Workspace().Read(Work["s.pep"]), new PepPorts([], null), Work["s.yaml"], _ => { })
        );
    }

    [Fact]
    public void Mangled_files_convert_or_are_refused_with_a_place_in_them()
    {
        var (random, refused) = (new SplitMix(1), 0);
        for (var attempt = 0; attempt < 3000; attempt++)
        {
            try
            {
                Assert.Contains("cells:", Convert(Samples.Mangle(Follower, random)));
            }
            catch (InputException fault)
            {
                Assert.Matches(@"s\.pep:\d+:\d+: error: ", fault.Message);
                refused++;
            }
        }

        Assert.InRange(refused, 1000, 2900);
    }

    [Theory]
    [InlineData("2*a + b -> 1|b + 2|c", "- 1 / 3 * (2 * a + b) -> b\n    - 2 / 3 * (2 * a + b) -> c")]
    [InlineData("a^2 + b [c -> ] 1|b", "- c > min(a, b) | pow(a, 2) + b -> b")]
    [InlineData("2*a (c ->) b", "- c > a | 2 * a -> b")]
    [InlineData("2*a | c -> 1|b + 1|c", "- c > a | 1 / 2 * (2 * a) -> b")]
    [InlineData("a > 0 || b > 0 | min(a, K) -> 3|b + 1|c", "- a > 0 || b > 0 | 3 / 4 * (min(a, K)) -> b")]
    [InlineData("a > 0 : a -> 1|b", "- a > 0 | a -> b")]
    [InlineData("2a + b |_c -> 1|b", "- c > min(a, b) | 2 * a + b -> b")]
    [InlineData("2*a | c -> b", "- c > a | 2 * a -> b")]
    [InlineData("a -> 0.25|b + 0.75|c", "- 3 / 4 * a -> c")]
    [InlineData("{producer: a, consumer: 2|b + 2|c}", "- 1 / 2 * a -> c")]
    [InlineData("{producer: a, enzyme: c, consumer: b}", "An enzyme is written as a guard")]
    public void A_program_that_is_typed_as_a_rule_is_shown_its_translation(string rule, string expected) =>
        Assert.Contains(
            expected,
            Work.Messages($"constants: {{K: 1}}\ncells: [{{contents: [a = 0, b = 0, c = 0]}}]\nrules:\n  - {rule}\n")
        );

    [Fact]
    public async Task The_command_loses_no_file_and_other_commands_point_to_it()
    {
        Work.Write("a.pep", Follower);
        Assert.Contains("gnps-verify convert a.pep -o a.yaml", await Work.ExpectAsync(2, "check", "a.pep"));
        Assert.Contains("looks like a file of PeP", await Work.ExpectAsync(2, "convert", "a.pep", "-o", Work.Write("b.pep", "mine")));
        await Work.ExpectAsync(0, "convert", "a.pep", "-o", "models/");
        Assert.Contains("this is YAML", await Work.ExpectAsync(2, "convert", "models/a.yaml"));
        Work.Write("models/a.yaml", "edited");
        await Work.ExpectAsync(0, "convert", "a.pep", "-o", "models/a.yaml");
        Assert.Equal("edited", File.ReadAllText(Work["models/a.yaml.bak"]));
    }

    private static string One(string membrane) => $"num_ps = {{ H = {{m}}; structure = [m ]m;\nm = {{ {membrane} }};\n}}";

    private string Convert(string text, string[]? inputs = null, string[]? outputs = null, Action<Diagnostic>? warn = null) =>
        PepConverter.Convert(
            TextFiles.FromBuffer(Work["s.pep"], text),
            new PepPorts(inputs ?? [], outputs),
            Work["s.yaml"],
            warn ?? (_ => { })
        );

    private string Messages(string text)
    {
        var warnings = new List<Diagnostic>();
        try
        {
            Convert(text, warn: warnings.Add);
        }
        catch (InputException fault)
        {
            return fault.Message;
        }
        return string.Join('\n', warnings);
    }

    private string Steps(string text, int count, string? output = null) =>
        Work.Simulate(Convert(text, outputs: output is null ? null : [output]), $"@cycles\n{count}", isFixed: false);
}
