using CliWrap;
using CliWrap.Buffered;
using GnpsVerify.Diagnostics;
using GnpsVerify.Loading;
using GnpsVerify.Results;

namespace GnpsVerify.Tests.CommandLine;

/// <summary>The habits and files of TENNCell's users.</summary>
public class TenncellTests : WorkspaceTests
{
    private const string Halves = "cells: [{contents: [n = 0], output: [n]}]\nrules: [n + 0.125 -> n]\n";
    private const string Core =
        "verilog: {externals: {x: {schema: {name: core, ports: [{name: i, direction: input}, {name: o, direction: output}]}, connections: {i: b, o: OUTPUT}}}}\n";

    [Theory]
    [InlineData("--csv-precision 2", "step,n\n0,0.00\n1,0.12\n2,0.25\n3,0.38\n")]
    [InlineData("--csv-precision 0 --csv-no-initial --csv-delimiter ;", "step;n\n1;0\n2;0\n3;0\n")]
    [InlineData("--csv-delimiter tab --csv-no-initial", "step\tn\n1\t0.125\n2\t0.25\n3\t0.375\n")]
    [Trait("Speed", "slow")]
    public async Task Sim_in_both_arithmetics_and_the_export_take_the_options_of_compute_mode(string options, string expected)
    {
        Work.Write("m.yaml", Halves);
        string[] sim = ["sim", "m.yaml", "-c", "-s", "3", "--csv", .. options.Split(' ')];
        Assert.Equal(expected, await Work.ExpectAsync(0, sim));
        Assert.Equal(expected, await Work.ExpectAsync(0, [.. sim, "--fixed"]));
        Assert.Equal(expected, await PythonAsync("m", "", ["m.py", "3", .. options.Split(' ')]));
    }

    [Fact]
    public async Task With_a_table_they_take_its_delimiter_and_can_print_step_0()
    {
        const string Table = "note  a\nx   -2.5\n",
            Expected = "step b\n0 1.000\n1 -1.500\n";
        string[] options = ["--csv-delimiter", " ", "--csv-include-initial", "--csv-include-step", "--csv-precision", "3"];
        Work.Write("m.yaml", WithRules("b + a -> b"));
        Assert.Equal(Expected, (await Work.RunAsync(["sim", "m.yaml", Work.Write("in.txt", Table), .. options])).StandardOutput);
        Assert.Equal(Expected, await PythonAsync("m", Table, ["m.py", .. options]));
    }

    [Fact]
    public async Task Compute_mode_can_be_a_JSON_array()
    {
        Work.Write("m.yaml", Halves);
        Assert.Equal(
            "[\n{\"Message\": \"Running in continuous compute mode for 1 steps\"},\n{\"Step\": 0, \"n\": 0.0},\n{\"Step\": 1, \"n\": 0.125}\n]\n",
            await Work.ExpectAsync(0, "sim", "m.yaml", "-c", "--json", "-")
        );
        Assert.Contains("would overwrite", await Work.ExpectAsync(1, "sim", "m.yaml", "-c", "--json", "m.yaml"));
        Assert.Contains("two forms of output", await Work.ExpectAsync(1, "sim", "m.yaml", "-c", "--json", "-", "--csv"));
        Assert.Contains("--csv-precision counts only for CSV", await Work.ExpectAsync(0, "sim", "m.yaml", "-c", "--csv-precision", "1"));
        Work.Write("m.yaml", Halves.Replace("n ", "Step ").Replace("n]", "Step]"));
        Assert.Contains("the key of the step's number", await Work.ExpectAsync(1, "sim", "m.yaml", "-c", "--json", "-"));
    }

    [Fact]
    public async Task The_export_offers_a_class()
    {
        const string Script = """
            from m import NncSystem
            system = NncSystem()
            print(system.step({"a": 2}), NncSystem().get_variables())
            system.b = 10
            print(system.step({"a": 1}), system.b)
            try:
                system.step()
            except ValueError as fault:
                print(fault)
            """;
        Work.Write("m.yaml", WithRules("b + a -> b"));
        Assert.Equal(
            "{'b': 3.0} {'a': 0.0, 'b': 1.0}\n{'b': 11.0} 11.0\nthe input 'a' has no value\n",
            await PythonAsync("m", "", "-c", Script)
        );
    }

    [Fact]
    public async Task Under_its_timing_connections_are_sampled_and_then_imports_step_before_their_parent()
    {
        Work.Write("echo.yaml", WithRules("b * 0 + a -> b"));
        Work.Write("nest.yaml", "imports: [{module: echo.yaml, as: u, connections: {a: a}}]\n" + WithRules("b * 0 + u.b -> b"));
        Work.Write(
            "m.yaml",
            """
            imports:
              - {module: nest.yaml, as: near, connections: {a: a}}
              - {module: echo.yaml, as: far, connections: {a: near.b}}
              - {module: echo.yaml, as: ring, connections: {a: ring.b}}
              - {module: echo.yaml, as: idle, connections: {a: null}}
            module: {zero_reset_mode: true}
            cells: [{contents: [a = 0, p = 0, q = 0, r = 0, s = 0], input: [a], output: [p, q, r, s]}]
            rules: [near.b -> p, far.b -> q, far.a -> r, ring.b + idle.b -> s]
            """
        );
        const string Table = "a\n10\n20\n",
            Expected = "step,p,q,r,s\n1,10,1,1,1\n2,20,10,10,1\n";
        Assert.Equal(
            Expected,
            await Work.ExpectAsync(0, "sim", "m.yaml", Work.Write("in.csv", Table), "--import-timing", "tenncell", "--csv-include-step")
        );
        await Work.ExpectAsync(0, "transform", "m.yaml", "-t", "python", "--import-timing", "tenncell");
        Assert.Equal(
            Expected,
            (await (PipeSource.FromString(Table) | Work.Command("python3", "m.py")).ExecuteBufferedAsync()).StandardOutput
        );
    }

    [Fact]
    public async Task A_model_runs_alone_if_nothing_reads_its_externals()
    {
        Work.Write("m.yaml", Core.Replace("OUTPUT", "null") + WithRules("b + a -> b"));
        Assert.Equal("b\n3\n", await Work.ExpectAsync(0, "sim", "m.yaml", Work.Write("in.csv", "a\n2\n")));
        Assert.Equal("step,b\n1,3\n", await PythonAsync("m", "a\n2\n", "m.py"));
        File.AppendAllText(Work["m.yaml"], "verification: {properties: [{id: p, never: x.o == 1}]}");
        Assert.Contains("the external 'x' is RTL", await Work.ExpectAsync(2, "monitor", "m.yaml", "--input", "in.csv"));
        Work.Write("m.yaml", Core.Replace("OUTPUT", "null") + WithRules("x.o == 1 | b + a -> b"));
        Assert.Contains("the external 'x' is RTL", await Work.ExpectAsync(1, "sim", "m.yaml", "in.csv"));
    }

    [Fact]
    public void An_input_that_an_external_drives_is_a_wire_and_no_port()
    {
        var yaml = Core.Replace("OUTPUT", "a") + WithRules("b + a -> b");
        var design = Work.Load(yaml);
        Assert.Equal(["b"], design.Root.Ports.Select(port => port.Name));
        Assert.Throws<InputException>(() => design.RefuseReadExternals());
        Assert.Contains("unused-port", Work.Codes("module: {top_ports: [{name: a, dir: input}]}\n" + yaml));
    }

    [Fact]
    public async Task Numbers_are_those_of_YAML_and_infinity_is_for_real_arithmetic()
    {
        var yaml =
            "module: {real_encoding: {width: 0x10, frac_bits: 0o4}}\nconstants: {TOP: .inf, BOTTOM: -.Inf}\n"
            + WithRules("a < TOP && a > BOTTOM | b + 0o17 -> b");
        Work.Write("m.yaml", yaml);
        Assert.Equal("16", Work.Simulate(yaml, "a\n1", isFixed: false));
        Assert.Equal("step,b\n1,16\n", await PythonAsync("m", "a\n1\n", "m.py"));
        Assert.Contains("not-hardware", Work.Codes(yaml));
        Assert.Contains(
            "starts infinite",
            Work.Messages("cells: [{contents: [least = .inf]}]\nrules: [least * 0 + 1 -> least]", Purpose.Real)
        );
        Assert.Contains("is not a number", Work.Messages("constants: {K: .inf - .inf}\n" + WithRules("a -> b")));
        var unused =
            "constants: {TOP: .inf}\n"
            + WithRules("b + a -> b")
            + "verification: {environment: {a: {range: [0, TOP]}}, properties: [{id: p, always: b < TOP}]}";
        (await TestFolder.VerifyAsync(Work.Load(unused), new RunSettings { Cycles = 50 })).Is(Verdict.Pass);
    }

    [Theory]
    [InlineData("webots: {bindings: {c: {device: d}}}", "")]
    [InlineData("webots: {init: {c: inf}}", "")]
    [InlineData("webots: {csv: {variables: [c]}}", "")]
    [InlineData("webots: c", "the variable 'c' is unused")]
    [InlineData("verification: {properties: [{id: p, never: c > 0, targets: [natve]}]}", "Did you mean 'native'?")]
    [InlineData("verification: {backends: {native: {trace_semantics: week}}}", "neither strict nor weak")]
    public void The_sections_for_its_other_tools_are_read_for_what_concerns_us(string section, string warning)
    {
        var said = Work.Messages($"cells: [{{contents: [c = 0]}}]\n{section}");
        Assert.Contains(warning, said);
        Assert.Equal(warning == "", said == "");
    }

    [Fact]
    public async Task Verify_checks_every_property_and_says_once_what_it_passed_over()
    {
        Work.Write("part.yaml", Halves + "verification: {properties: [{id: q, always: n < 0}]}");
        Work.Write(
            "m.yaml",
            Halves
                + "imports: [{module: part.yaml, as: u}]\nverification:\n  backends: {sva: {raw: [{id: mine, code: 'assert (${n} > 0);'}]}}\n  properties: [{id: p, never: n == 1, targets: [mc2]}]"
        );
        var said = await Work.ExpectAsync(1, "m.yaml", "--seeds", "2", "--cycles", "20");
        Assert.Single(said.Split('\n'), line =>
            line.EndsWith(
                "passed over: the raw SVA code 'mine', the targets of 'p', the properties of the import part.yaml [passed-over]",
                StringComparison.Ordinal
            )
        );
    }

    private async Task<string> PythonAsync(string model, string input, params string[] arguments)
    {
        await Work.ExpectAsync(0, "transform", $"{model}.yaml", "-t", "python");
        var result = await (PipeSource.FromString(input) | Work.Command("python3", arguments)).ExecuteBufferedAsync();
        return result.StandardOutput + result.StandardError;
    }
}
