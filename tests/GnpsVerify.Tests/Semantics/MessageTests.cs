using System.Text;
using GnpsVerify.Backends.Verilog;
using GnpsVerify.Diagnostics;
using GnpsVerify.Lab;
using GnpsVerify.Loading;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Tests.Semantics;

[Trait("Needs", "nothing")]
public class MessageTests : WorkspaceTests
{
    [Fact]
    public Task Every_error_comes_in_one_go_with_a_caret_and_a_remedy() =>
        Verify(
            Work.Messages(
                """
                modul: {name: typo}
                constants: {LIMIT: 1 / 0}
                cells:
                  - contents: [spare = 0]
                  - contents: [speed = 0, y = 0, broken]
                    input: [sped]
                    output: [y]
                rules:
                  - speeed + 1 -> y
                  - "speed | (1 + 2 -> y"
                  - speed = 1 | sine(speed) -> nowhere
                  - speed ^ 2 -> y
                  - LIMIT + broken -> y
                  - y > 1
                  - {if: y > 0}
                fsm:
                  - {name: f, variable: y, initial: IDEL, states: [IDLE]}
                verification:
                  properties: [{id: p, allways: y > 0}]
                """
            )
        );

    [Fact]
    public Task What_hardware_forbids_says_what_to_do_instead() =>
        Verify(
            Work.Messages(
                """
                module:
                  top_ports: [{name: lamp, dir: output}]
                cells: [{contents: [a = 0, b = 40000], input: [a], output: [a, b]}]
                rules:
                  - pow(a, b) + mod(a, b) + bit(a, 0.5) -> b
                  - log(a) + sqrt(-1) + a / 0.000001 + mod(a, 0.000001) -> b
                  - a < 27000000 | 0.00002 -> b
                """
            )
        );

    [Fact]
    public Task Traps_earn_warnings() =>
        Verify(
            Work.Messages(
                """
                cells: [{contents: [go = 0, sum = 0, mode = 0, spare = 1, spare = 2], input: [go], output: [sum]}]
                rules: [go -> sum, 1 -> go, exp(go) -> sum]
                fsm: [{name: f, variable: mode, states: [{IDLE: {rules: f.RUN -> mode}}, RUN]}]
                """,
                Purpose.Check
            )
                + "\n"
                + Work.Messages(
                    """
                    module: {zero_reset_mode: true}
                    cells: [{contents: [go = 0, mode = 0], input: [go]}]
                    fsm: [{name: f, variable: mode, states: [{A: {rules: B -> mode}}, {B: {rules: go > 0 | C -> mode}}, {C: {rules: {if: go > 0, then: A -> mode, else: C -> mode}}}]}]
                    """
                )
        );

    [Theory]
    [InlineData("imports: [{module: model.yaml, as: u}]", "3:20: error: the imports form a cycle")]
    [InlineData("imports: [{module: absent.yaml, as: u}]", "3:20: error: cannot find 'absent.yaml'")]
    [InlineData("imports: [{module: child.yaml, as: u, connections: {q: a}}]", "'u' has no port 'q'")]
    [InlineData("imports: [{module: child.yaml, as: u, connections: {b: b}}]", "is a wire")]
    [InlineData("imports: [{module: child.yaml, as: u, connections: {b: a}}]", "cannot drive 'a'")]
    [InlineData("imports: [{module: child.yaml, as: u, connections: {a: u.a}}]", "form a loop")]
    [InlineData("imports: [{module: child.yaml, as: u, connections: {a: a + 1}}]", "cannot compute")]
    [InlineData("imports: [{module: child.yaml, as: u, connections: {a: top.clk}}]", "cannot be an import's data")]
    [InlineData("imports: [{module: child.yaml, as: u}, {module: child.yaml, as: u}]", "is also declared at")]
    [InlineData("imports: [{module: child.yaml, as: u}]\nmodule: {name: child}", "is also named 'child'")]
    [InlineData("rules: []", "3:1: error: the key 'rules' is repeated")]
    [InlineData("aliases: {p: q, q: p}", "leads round in a cycle")]
    [InlineData("module: {include: model.yaml}", "the includes form a cycle")]
    [InlineData("module: {include: part.yaml}\nconstants: {K: 2}", "'K' has another value at part.yaml:1:16")]
    [InlineData("module: {real_encoding: {width: 65}}", "a width of 65 bits")]
    [InlineData("module: {clock: {name: a}}", "two ports are named 'a'")]
    [InlineData("module: {top_ports: [{name: a, dir: output}]}", "has the other direction")]
    [InlineData("module: {clock: c}\nverilog: {clock: d}", "repeats module.clock")]
    [InlineData("verification: {environment: {a: {range: [5, 1]}}}", "no value of 'a' is in this range")]
    [InlineData("verification: {environment: {a: {range: [1e6, 2e6]}}}", "can hold no value of this range")]
    [InlineData("verification: {properties: [{id: p, when: a > 0, then: b > 0}]}", "does not say when")]
    [InlineData("verification: {properties: [{id: p, always: b > 0, within: [1, 2]}]}", "does not go with")]
    [InlineData("verification: {properties: [{id: p, always: b > 0}, {id: p, never: b > 0}]}", "is also used at")]
    [InlineData("verification: {properties: [{id: p, eventually: b > 0, withn: [1, 2]}]}", "error: 'withn' would leave 'p'")]
    [InlineData("---\nrules: []", "a second YAML document")]
    [InlineData("fsm:\n\t- x", "YAML does not allow tabs")]
    public void A_fault_is_named(string extra, string expected)
    {
        Work.Write("child.yaml", WithRules("a -> b"));
        Work.Write("part.yaml", "constants: {K: 1}");
        Assert.Contains(
            expected,
            Work.Messages($"cells: [{{contents: [a = 0, b = 1], input: [a], output: [b]}}]\nrules: [b + a -> b]\n{extra}\n")
        );
    }

    [Theory]
    [InlineData("size", "the file's size is past the limit")]
    [InlineData("yaml", "the nesting of YAML is past the limit")]
    [InlineData("brackets", "the nesting of brackets and signs is past the limit")]
    [InlineData("chain", "the number of nested or chained operations in an expression is past the limit")]
    [InlineData("anchors", "the number of YAML values is past the limit")]
    [InlineData("repeat", "the number of YAML values is past the limit")]
    [InlineData("rules", "the number of rules is past the limit")]
    [InlineData("imports", "the number of instances is past the limit")]
    public void Input_past_a_limit_is_refused_by_name(string kind, string expected)
    {
        for (var level = 0; level < 30; level++)
            Work.Write(
                $"m{level}.yaml",
                level == 0 ? "cells: []" : $"imports: [{{module: m{level - 1}.yaml, as: p}}, {{module: m{level - 1}.yaml, as: q}}]"
            );
        Assert.Contains(
            expected,
            Work.Messages(
                kind switch
                {
                    "size" => new string('#', Limits.FileBytes + 1),
                    "yaml" => "cells: " + new string('[', 100_000),
                    "brackets" => WithRules(new string('(', 5000) + "a -> b"),
                    "chain" => WithRules(string.Concat(Enumerable.Repeat("a + ", 5000)) + "a -> b"),
                    "anchors" => "a0: &a0 [x, x]\n"
                        + string.Concat(Enumerable.Range(1, 60).Select(level => $"a{level}: &a{level} [*a{level - 1}, *a{level - 1}]\n")),
                    "repeat" => WithRules("repeat: {var: i, range: [1, 2000000000], body: []}"),
                    "rules" => WithRules("repeat: {var: i, range: [0, 100000], body: [a -> b]}"),
                    _ => "imports: [{module: m29.yaml, as: u}]",
                }
            )
        );
    }

    [Theory]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16BE", false, "\n")]
    [InlineData("iso-8859-1", false, "\r")]
    public void A_model_reads_the_same_however_it_was_saved(string name, bool withMark, string lineEnd)
    {
        var encoding = Encoding.GetEncoding(name);
        File.WriteAllBytes(
            Work["m.yaml"],
            [
                .. withMark ? encoding.Preamble : [],
                .. encoding.GetBytes($"description: 20 °C\n{WithRules("a -> b")}".Replace("\n", lineEnd)),
            ]
        );
        var module = DesignLoader.Load(Work["m.yaml"], Purpose.Hardware).Root;
        Assert.Equal(("20 °C", 4L), (module.Description, module.Rules[0].Span.Line));
    }

    [Fact]
    [Trait("Speed", "slow")]
    public void Mangled_models_load_or_are_refused_with_a_place()
    {
        var (random, examples, refused) = (
            new SplitMix(1),
            Repository.Examples.Select(File.ReadAllText).Append(SizedModels.Large(8)).ToList(),
            0
        );
        var options = new LoadOptions { ImportPaths = [Repository.PathOf("hdl/fpga"), Repository.PathOf("hdl/composed")] };
        for (var attempt = 0; attempt < 4000; attempt++)
        {
            try
            {
                VerilogEmitter.Emit(
                    DesignLoader.Load(Work.Write("m.yaml", Mangle(random.Pick(examples), random)), Purpose.Hardware, options)
                );
            }
            catch (InputException fault)
            {
                Assert.Matches(@"\.yaml:\d+:\d+: error: ", fault.Message);
                refused++;
            }
        }
        Assert.InRange(refused, 1000, 3900);
    }

    [Fact]
    public Task Habits_from_other_languages_get_their_translation() =>
        Verify(
            Work.Messages(
                WithRules("b = a + 1", "b <= b + a", "a -> b // copy", "8'hff -> b", "a[3] -> b", "a -> b;").Replace("a = 0", "a = 0, c")
            ) + $"\n{Work.Messages("cells:\n  - contents: [a = 0]\nmodule:\n  name: x\n\tram: true")}"
        );

    [Theory]
    [InlineData("exact, real_encoding: u8", "floor(a / 4)", true)]
    [InlineData("exact, real_encoding: u8", "floor(b / a)", true)]
    [InlineData("{kind: exact, rounding: down}, real_encoding: u8", "ceil(a / 4)", true)]
    [InlineData("per_operator, real_encoding: Q16.2", "ceil(a / 5)", true)]
    [InlineData("{kind: exact, rounding: down}, real_encoding: u8", "floor(a / 4)", false)]
    [InlineData("per_operator, real_encoding: u8", "floor(a / 4)", false)]
    [InlineData("{kind: exact, frac_bits: 2}, real_encoding: u8", "floor(a / 4)", false)]
    [InlineData("exact", "floor(a / 10)", false)]
    public void A_quotient_that_is_rounded_past_a_whole_number_before_its_floor_is_warned_of(string arithmetic, string value, bool warns)
    {
        var said = Work.Messages($"module: {{arithmetic: {arithmetic}}}\n{WithRules($"b * 0 + {value} -> b")}");
        Assert.Equal(warns, said.Contains("may be off by 1"));
    }

    [Theory]
    [InlineData("externals: [{schema: {name: core, ports: [{name: clk, dir: input}]}, as: u}]", "nothing is connected to 'u.clk'")]
    [InlineData("verification: {environment: {a: {rnage: [0, 1]}}}", "'range' is missing")]
    [InlineData("verification: {properties: [{repeat: {var: i, range: [0, 1]}, body: []}]}", "'body' stands beside 'repeat'")]
    public void A_slip_is_called_by_its_name(string section, string message) =>
        Assert.Contains(message, Work.Messages($"{WithRules("b * 0 + a -> b")}{section}"));

    [Fact]
    public Task A_gain_in_a_variable_an_open_input_and_a_reset_named_low_are_warned_of()
    {
        Work.Write("adder.yaml", Adder);
        return Verify(
            Work.Messages(
                """
                module: {reset: rst_n}
                imports:
                  - {module: adder.yaml, as: forgotten}
                  - {module: adder.yaml, as: meant, connections: {d: null}}
                cells: [{contents: [x = 0, y = 0, gain = 2, token = 1], input: [x], output: [y]}]
                rules: [y * 0 + gain * x -> y, token -> y]
                """
            )
        );
    }
}
