using GnpsVerify.Checking.Watching;
using GnpsVerify.Reference;
using GnpsVerify.Results;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Tests.Checking;

public class PreviousRowTests : WorkspaceTests
{
    private const string Sampler = """
        module: {arithmetic: exact, real_encoding: u8, types: {go: u1, low: {type: u2, overflow: wrap}}, reset: {synchronous: true}}
        aliases: {low: q + 1, big: q > 9, total: q + d}
        imports: [{module: echo.yaml, as: e, connections: {i: q}}]
        cells: [{contents: [go = 0, d = 3, q = 7, 'm[2] = 5'], input: [go, d], output: [q, total]}]
        rules: ['go == 1 | d => q', 'd => m[go]']

        """;

    private const string Counter = """
        module: {arithmetic: exact, real_encoding: u2, types: {go: u1}}
        cells: [{contents: [go = 0, n = 0], input: [go], output: [n]}]

        """;

    private const string WithExternal = """
        module: {arithmetic: exact, real_encoding: u8, types: {put: u1}, reset: {synchronous: true}}
        externals: [{header: slot.header.yaml, as: s, connections: {clk: top.clk, rst: top.rst, put: put}}]
        cells: [{contents: [put = 0, y = 0], input: [put], output: [y]}]
        rules: [put => y]

        """;

    public PreviousRowTests()
    {
        Work.Write(
            "echo.yaml",
            "module: {arithmetic: exact, real_encoding: u8, reset: {synchronous: true}}\n"
                + "cells: [{contents: [i = 1, o = 0], input: [i], output: [o]}]\nrules: [i => o]"
        );
        Work.Write(
            "slot.v",
            "module slot (input clk, rst, put, output reg full, output [7:0] data, output [7:0] id);\n"
                + "assign data = full ? 7 : 8'hxx; assign id = 42; always @(posedge clk) full <= !rst && put; endmodule"
        );
        Work.Write(
            "slot.header.yaml",
            "{name: slot, ports: [{name: clk, dir: input, type: u1}, {name: rst, dir: input, type: u1}, {name: put, dir: input, type: u1},"
                + " {name: full, dir: output, type: u1}, {name: data, dir: output, type: u8}, {name: id, dir: output, type: u8}]}"
        );
    }

    // The rows have go = 0 1 0 1, d = 3 10 20 30, and q = 7 10 10 30.
    [Theory]
    [InlineData("prev(q)", "7 7 10 10")]
    [InlineData("prev(d)", "3 3 10 20")]
    [InlineData("prev(prev(d))", "3 3 3 10")]
    [InlineData("prev(d + prev(d))", "6 6 13 30")]
    [InlineData("prev(total)", "10 10 20 30")]
    [InlineData("select(prev(big), 1, 0)", "0 0 1 1")]
    [InlineData("prev(m[go])", "5 5 10 20")]
    [InlineData("prev(m[1 - go]) + m[go]", "10 15 25 40")]
    [InlineData("prev(e.i)", "1 1 7 10")]
    [InlineData("prev(e.o)", "0 0 7 10")]
    [InlineData("round(prev(log(q)))", "2 2 2 2")]
    [InlineData("prev(4)", "4 4 4 4")]
    public async Task It_is_the_value_on_the_row_before_in_both_arithmetics(string number, string values)
    {
        var properties = values
            .Split(' ')
            .Select((value, row) => $"{{id: r{row}, eventually: '{number} == {value}', within: [{row}, {row}]}}")
            .Append($"{{id: wrong, always: '{number} != {values.Split(' ')[^1]}', from_step: 3}}");
        Work.Load(Sampler + $"verification: {{properties: [{string.Join(", ", properties)}]}}");
        Work.Write("in.csv", "go,d\n1,10\n0,20\n1,30\n");
        foreach (var arithmetic in new string[][] { [], ["--fixed"] })
        {
            var said = await Work.ExpectAsync(1, ["monitor", "model.yaml", "--input", "in.csv", .. arithmetic]);
            Assert.Contains("wrong: fails at row 3", said);
            Assert.All(Enumerable.Range(0, 4), row => Assert.Contains($"r{row}: holds", said));
        }
    }

    [Theory]
    [InlineData("prev(low) == mod(prev(q) + 1, 4) && low == mod(q + 1, 4)", null)]
    [InlineData("log(1 + prev(low)) == log(1 + low)", 1L)]
    public void An_alias_keeps_its_type(string condition, long? failsAt) =>
        Assert.Equal(failsAt, Judged(Sampler, $"always: '{condition}'", new([1, 10]), new([1, 255]), new([0, 0])).Depth);

    [Fact]
    public void A_reset_makes_it_forget()
    {
        StimulusRow[] rows = [new([1, 200]), new([1, 9], Reset: true), new([0, 0])];
        Assert.Equal(PropertyVerdict.Pass, Judged(Sampler, "never: prev(q) == 200 || prev(d) == 9", rows).Verdict);
        var failure = Judged(Sampler, "never: d == 0 && prev(q) == 7 && prev(d) == 3", rows);
        Assert.Equal((3, 1), (failure.Row, failure.Depth));
        Assert.EndsWith("holds: d = 0, prev(q) = 7, prev(d) = 3", failure.Detail);
    }

    [Fact]
    public void A_long_run_judges_it_in_compiled_code()
    {
        StimulusRow[] rows = [new([0, 1], 2 * StepCompiler.StepsBeforeCompiling), new([1, 2]), new([0, 1], 3)];
        Assert.Equal(2 * StepCompiler.StepsBeforeCompiling + 3, Judged(Sampler, "never: 'prev(prev(m[go])) == 2'", rows).Depth);
    }

    [Theory]
    [InlineData("always: prev(n) != 2", "Fail 501")]
    [InlineData("always: n == prev(n) + go", "Pass ")]
    [InlineData("always: prev(n) == prev(prev(n)) + prev(go)", "Pass ")]
    [InlineData("never: n == 3 && prev(go) == 1", "Fail 502")]
    public async Task After_a_jump_by_an_unknown_way_it_waits_for_values_that_are_known(string property, string expected)
    {
        var design = Work.Load(Counter + $"rules: ['mod(n + go, 4) => n']\n{Checking(property)}");
        var table = Work.Write("in.csv", "go,@reached,@start.n\n0,,\n1,500,2\n0,,\n0,,\n");
        var run = await TestFolder.VerifyAsync(design, new RunSettings { Input = table, Shrink = false });
        Assert.Equal(expected, $"{run.Verdict} {run.Properties[0].Depth}");
    }

    [Theory]
    [InlineData("always: go == 1 || q == prev(q)", "Proved")]
    [InlineData("always: 'e.o == prev(q) && e.i == e.o', from_step: 1", "Proved")]
    [InlineData("always: 'prev(go) == 0 || prev(m[1]) == prev(q)'", "Proved")]
    [InlineData("never: prev(prev(d)) == 201 && prev(d) * 3 == d + 100 && d * q == 6400", "Fail")]
    [InlineData("when: prev(q) == 200 && q == 13, then: prev(d) != 13, after: 1", "Fail")]
    [InlineData("cover: prev(q) != q && go == 0", "NotCovered")]
    [Trait("Speed", "slow")]
    public async Task A_proof_settles_it(string property, string verdict) =>
        Assert.Equal(verdict, (await TestFolder.ProveAsync(Work.Load(Sampler + Checking(property)))).Properties[0].Verdict.ToString());

    // The register stands still, so only what prev remembers tells the first rows apart.
    [Theory]
    [InlineData("prev(prev(prev(n))) == 1", "Proved")]
    [InlineData("prev(prev(prev(n))) == 1 && go == prev(go)", "Fail")]
    [Trait("Speed", "slow")]
    public async Task A_loop_of_a_proof_must_return_to_what_it_remembers(string condition, string verdict)
    {
        var design = Work.Load(Counter + $"rules: [1 => n]\n{Checking($"eventually: {condition}")}");
        Assert.Equal(verdict, (await TestFolder.ProveAsync(design)).Properties[0].Verdict.ToString());
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task A_proof_calls_a_trigger_vacuous_that_no_two_rows_meet()
    {
        var design = Work.Load(Sampler + Checking("when: go == 0 && q != prev(q), then: q == 0, after: 1"));
        Assert.True((await TestFolder.ProveAsync(design)).Properties[0].Vacuous);
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task The_search_finds_a_cover_that_spans_rows()
    {
        var design = Work.Load(Sampler + Checking("cover: prev(prev(d)) + prev(d) == 401 && prev(d) - d == 77 && d * 3 == 369"));
        Assert.Equal(
            PropertyVerdict.Covered,
            (await TestFolder.VerifyAsync(design, new RunSettings { Cycles = 50 })).Properties[0].Verdict
        );
    }

    [Theory]
    [InlineData("always: prev(prev(s.id)) == 42", "Pass ")]
    [InlineData("always: prev(s.full) == 0 || prev(s.data) == 7", "Pass ")]
    [InlineData("always: s.full == 0 || prev(s.data) < 9", "Fail s.data")]
    [InlineData("always: prev(s.full) == s.full", "Fail ")]
    public async Task It_remembers_an_externals_output_and_its_x(string property, string expected)
    {
        var run = await TestFolder.VerifyAsync(
            Work.Load(WithExternal + Checking(property)),
            new RunSettings { Cycles = 100, Shrink = false }
        );
        Assert.Equal(expected, $"{run.Verdict} {run.Mismatch?.Signal}");
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task In_a_proof_it_starts_with_whatever_an_external_gives()
    {
        var design = Work.Load(WithExternal + Checking("eventually: prev(prev(s.id)) == s.id, within: [0, 0]"));
        Assert.Equal(PropertyVerdict.Proved, (await TestFolder.ProveAsync(design)).Properties[0].Verdict);
    }

    [Theory]
    [InlineData("prev(go) == 0 || prev(d) == prev(q)", 0)]
    [InlineData("go == 0 || prev(d) < 100", 2)]
    public async Task An_unknown_input_is_an_error_on_the_later_row_that_it_could_change(string condition, int exitCode)
    {
        Work.Load(
            "module: {arithmetic: exact, real_encoding: u8, types: {go: u1}, reset: {synchronous: true}}\n"
                + "cells: [{contents: [go = 0, d = 0, q = 0], input: [go, d], output: [q]}]\nrules: [go == 1 | d => q]\n"
                + Checking($"always: {condition}")
        );
        await Work.SimulateAsync(
            """
            module model (input clk, rst, go, input [7:0] d, output reg [7:0] q);
              always @(posedge clk) if (rst) q <= 0; else if (go) q <= d;
            endmodule
            module bench;
              reg clk = 0, rst = 1, go = 0; reg [7:0] d = 0; wire [7:0] q; integer k = 0;
              model unit (.*);
              always #5 clk = !clk;
              always @(negedge clk) begin k = k + 1; rst = k < 2; go = k[0]; d = go ? k : 8'hxx; end
              initial begin $dumpvars(0, unit); #200 $finish; end
            endmodule
            """
        );
        Assert.Equal(exitCode == 2, (await Work.ExpectAsync(exitCode, "compare", "model.yaml", "dump.vcd")).Contains("'d' is x or z"));
    }

    [Theory]
    [InlineData]
    [InlineData("--fixed")]
    public async Task A_log_needs_no_column_for_it(params string[] flags)
    {
        Work.Load(Sampler + Checking("always: q >= prev(prev(q))"));
        Work.Write("log.csv", "q\n20\n21\n20\n22\n");
        await Work.ExpectAsync(0, ["monitor", "model.yaml", "--trace", "log.csv", .. flags]);
        Work.Write("log.csv", "q\n20\n23\n24\n22\n");
        Assert.Contains("q = 22, prev(prev(q)) = 23", await Work.ExpectAsync(1, ["monitor", "model.yaml", "--trace", "log.csv", .. flags]));
    }

    [Theory]
    [InlineData("rules: [prev(n) => n]", "3:9")]
    [InlineData("rules: [prev(go == 1) | 1 => n]", "3:9")]
    [InlineData("constants: {K: prev(1)}", "3:16")]
    [InlineData("aliases: {was: prev(n)}", "3:16")]
    [InlineData("verification: {compare: {n: {when: prev(go) == 1}}}", "3:36")]
    [InlineData("verification: {properties: [{id: p, always: n < 3, from_step: prev(1)}]}", "3:63")]
    public void Anywhere_else_it_is_an_error(string section, string place) =>
        Assert.Matches(
            $"model.yaml:{place}: error: 'prev.*' can stand only in the condition of a property",
            Work.Messages(Counter + section)
        );

    [Fact]
    public async Task So_it_is_in_a_stream_and_in_a_scenario()
    {
        const string Refusal = "can stand only in the condition of a property";
        Assert.Contains(
            Refusal,
            Work.Messages(Counter.With("types:", "stream: {in: {valid: v}, out: {valid: w, when: prev(n) > 0}}, types:"))
        );
        Work.Load(Counter);
        Work.Write("a.tb.yaml", "{model: model.yaml, tests: [{name: t, steps: [{tick: 1}, {expect: prev(n) == 0}]}]}");
        Assert.Contains(Refusal, await Work.ExpectAsync(2, "test", "a.tb.yaml"));
    }

    [Theory]
    [InlineData("prev(n, 2) > 0", "prev cannot take 2 arguments")]
    [InlineData("prev(n)", "'prev(n)' is a number, but a condition is needed")]
    [InlineData("prev(n > 0) > 0", "'prev(n > 0)' is a condition, but a number is needed")]
    [InlineData("prev(random()) > 0", "drawn anew at each use")]
    [InlineData("perv(n) > 0", "Did you mean 'prev'?")]
    public void A_wrong_use_is_explained(string condition, string message) =>
        Assert.Contains(message, Work.Messages(Counter + Checking($"always: '{condition}'")));

    [Fact]
    public void A_variable_that_only_it_reads_is_in_use() =>
        Assert.Empty(Work.Codes(Counter + $"rules: [1 => n]\n{Checking("always: prev(go) < 2")}"));

    private static string Checking(string property) => $"verification: {{properties: [{{id: p, {property}}}]}}";

    private PropertyResult Judged(string model, string property, params StimulusRow[] rows)
    {
        var machine = new FixedInterpreter(Work.Load(model + Checking(property)));
        var watch = new PropertyWatch(machine, default);
        ModelAlone.Run(machine, [.. rows], watch, default);
        return watch.Results(isComplete: true)[0];
    }
}
