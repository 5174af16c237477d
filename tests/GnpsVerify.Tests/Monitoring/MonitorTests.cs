namespace GnpsVerify.Tests.Monitoring;

[Trait("Needs", "nothing")]
public class MonitorTests : WorkspaceTests
{
    private const string Counter = "cells: [{contents: [n = 0], output: [n]}]\nrules: [n + 1 -> n]\n";
    private const string Tank = """
        imports: [{module: child.yaml, as: u, connections: {a: valve}}]
        cells: [{contents: [valve = 0, level = 0], input: [valve], output: [level]}]
        rules: [log(valve + 1) -> level]
        verification:
          properties: [{id: p, when: valve > 0, then: level + u.b > 1, within: [1, 2]}]
        """;

    [Theory]
    [InlineData("always: n <= 3", 3, "p: holds")]
    [InlineData("always: n <= 3", 4, "p: fails at row 4 ('n <= 3' does not hold: n = 4)")]
    [InlineData("never: n == 0, targets: [natve]", 0, "p: fails at row 0")]
    [InlineData("never: n == 0", 0, "p: fails at row 0")]
    [InlineData("never: n == 0, from_step: 1", 5, "p: holds")]
    [InlineData("eventually: n == 9", 5, "p: fails at row 5")]
    [InlineData("when: n == 1, then: n == 2, after: 2", 5, "p: fails at row 3, triggered at row 1")]
    [InlineData("when: n == 1, then_always: n > 2, after: 2", 5, "p: holds")]
    [InlineData("cover: n * n == 16", 5, "p: covered at row 4")]
    [InlineData("always: n < 30000", 30_000, "p: fails at row 30000")]
    public async Task A_property_is_judged_on_the_steps_of_the_model_in_both_arithmetics(string property, int steps, string expected)
    {
        foreach (var isFixed in new[] { false, true })
        {
            var result = await MonitorAsync(
                $"{Counter}verification: {{properties: [{{id: p, {property}}}]}}",
                new() { Steps = steps, Fixed = isFixed }
            );
            Assert.Contains(expected, result.Report);
            Assert.Equal(expected.Contains("fails") ? Outcome.Fail : Outcome.Pass, result.Outcome);
        }
    }

    [Fact]
    public async Task Only_hardware_arithmetic_wraps()
    {
        var yaml = $"module: {{real_encoding: Q4.0}}\n{Counter}verification: {{properties: [{{id: p, always: n >= 0}}]}}";
        Assert.Equal(Outcome.Pass, (await MonitorAsync(yaml, new() { Steps = 20 })).Outcome);
        Assert.Contains("fails at row 8", (await MonitorAsync(yaml, new() { Steps = 20, Fixed = true })).Report);
    }

    [Theory]
    [InlineData(false, StepTiming.Registered)]
    [InlineData(true, StepTiming.Registered)]
    [InlineData(false, StepTiming.Tenncell)]
    public async Task A_row_has_the_inputs_of_its_step_and_what_an_import_was_given_in_it(bool isFixed, StepTiming timing)
    {
        var yaml =
            "imports: [{module: child.yaml, as: u, connections: {a: b}}]\n"
            + WithRules("b + a -> b")
            + "verification: {properties: [{id: p, always: b == u.a + a, from_step: 1}]}";
        var options = new MonitorOptions
        {
            InputTable = Work.Write("in.csv", "a\n2\n5\n"),
            Fixed = isFixed,
            Timing = timing,
        };
        Assert.Equal(Outcome.Pass, (await MonitorAsync(yaml, options)).Outcome);
        Assert.Equal(Outcome.Fail, (await MonitorAsync(yaml.Replace("u.a + a", "u.a"), options)).Outcome);
    }

    [Theory]
    [InlineData("valve,level,u__b\n1,0,0\n0,0,0\n0,0,1\n", "fails at row 2, triggered at row 0")]
    [InlineData(
        "time;note;u.b;Level;valve\n0,5;a b;0;0;0\n1;;0;0;1\n1,5;x;0;0;1\n2;y;0;1;0\n",
        "fails at row 3 (time 2), triggered at row 1 (time 1)"
    )]
    [InlineData("The valve level u__b log\n_step   valve level\tu__b\n 7 1 0 0\n8  0 2 0\n", "p: holds")]
    [InlineData("A title\nlevel, valve, , u__b,\n0, 0, , 0, text\n0, 1, , 0,\n", "fails at row 1, triggered at row 1")]
    [InlineData("# step valve level u__b\n1 1 0 0\n", "fails at row 0 (step 1)")]
    [InlineData("# valve, level, u__b\n# valve level u__b\nvalve,level,u__b\n0,0,0\n", "p: not tested")]
    public async Task A_log_is_judged_as_it_is(string log, string expected) =>
        Assert.Contains(expected, (await MonitorAsync(Tank, new() { Trace = Work.Write("log.csv", log) })).Report);

    [Theory]
    [InlineData("", "the table is empty")]
    [InlineData("valve,level,u__b\n", "the log has no rows")]
    [InlineData("valve,level\n1,2\n", "the column 'u__b' is missing")]
    [InlineData("valve,level,u__b\n0,0,0\n0,nan,0\n", "log.csv:3:2: error: row 3, column 'level': 'nan' is not a number")]
    [InlineData("valve,level,u__b\n0,9e308,0\n", "too large for a double")]
    [InlineData("valve,level,u__b\n0,,0\n", "the cell is empty")]
    [InlineData("valve,level,u__b\n0,1,5,0\n", "more cells than the header")]
    [InlineData("valve level u__b\n0 0 0\n0 0\n", "row 3 has 2 cells")]
    [InlineData("step,valve,level,u__b\n1,0,0,0\n1,0,0,0\n", "MonitorOptions.StepColumn = false")]
    [InlineData("valve level u__b\nstarting\n1 0 0\nvalve level u__b\n0 0 0\n", "row 2 has 1 cell")]
    [InlineData("valve,level,u__b,note\n0,0,0,\"\n1,0,0,\"\n", "runs on into line 3")]
    [InlineData("time,valve,level,u__b\nnoon,0,0,0\n", "the label 'noon' is not a number")]
    public async Task A_faulty_log_is_an_error_and_no_failure(string log, string expected) =>
        Assert.Contains(
            expected,
            (await Assert.ThrowsAsync<ModelException>(() => MonitorAsync(Tank, new() { Trace = Work.Write("log.csv", log) }))).Message
        );

    [Fact]
    public async Task What_is_said_of_a_log_overrides_what_would_be_detected()
    {
        var log = Work.Write("log.txt", "valve|level|u__b\nstep|valve|level|u__b\n1|0|0|0\n1|0|0|0\n");
        var result = await MonitorAsync(
            Tank,
            new()
            {
                Trace = log,
                Delimiter = '|',
                SkipLines = 1,
                StepColumn = false,
            }
        );
        Assert.Equal((Outcome.Pass, 1), (result.Outcome, result.Cycles));
    }

    [Fact]
    public async Task In_hardware_arithmetic_a_log_is_rounded_to_the_types()
    {
        var yaml = $"module: {{real_encoding: Q4.0}}\n{Counter}verification: {{properties: [{{id: p, always: n <= 1}}]}}";
        var log = Work.Write("log.csv", "n\n1.25\n");
        Assert.Equal(Outcome.Fail, (await MonitorAsync(yaml, new() { Trace = log })).Outcome);
        Assert.Equal(Outcome.Pass, (await MonitorAsync(yaml, new() { Trace = log, Fixed = true })).Outcome);
    }

    [Theory]
    [InlineData("n + 1 -> n", "always: 1 / (n - 2) < 5", "on row 2 of 'p', '1 / (n - 2) < 5' has no value: division by zero")]
    [InlineData("n + .inf -> n", "never: n - n > 0", "not a number")]
    [InlineData("1 / n -> n", "always: n >= 0", "in step 1, the rule")]
    public async Task What_has_no_value_is_an_error(string rule, string property, string expected)
    {
        var yaml = $"cells: [{{contents: [n = 0]}}]\nrules: [{rule}]\nverification: {{properties: [{{id: p, {property}}}]}}";
        Assert.Contains(expected, (await Assert.ThrowsAsync<ModelException>(() => MonitorAsync(yaml, new() { Steps = 3 }))).Message);
    }

    [Theory]
    [InlineData(0, "m.yaml --steps 3", "other: skipped")]
    [InlineData(0, "m.yaml --steps 3", "passed over: the raw SVA code 'mine'")]
    [InlineData(0, "m.yaml --steps 3 --json -", "\"verdict\": \"pending\"")]
    [InlineData(0, "m.yaml --steps 3 --json -", "\"source\": \"steps\"")]
    [InlineData(4, "skipped.yaml --steps 3", "every property was skipped")]
    [InlineData(2, "bare.yaml --steps 3", "no properties to check")]
    [InlineData(2, "m.yaml", "exactly one source of rows")]
    [InlineData(2, "m.yaml --steps 1 --trace x", "exactly one source of rows")]
    [InlineData(2, "m.yaml --steps 1 --fixed --import-timing tenncell", "for real arithmetic only")]
    [InlineData(2, "m.yaml --trace x --delimiter .", "needs one character")]
    [InlineData(2, "tank.yaml --steps 1", "--steps is for a model without inputs")]
    [InlineData(2, "tank.yaml --inputs empty.csv", "the table has no rows")]
    [InlineData(2, "tank.yaml --trace log.txt --json log.txt", "would overwrite")]
    [InlineData(3, "m.yaml --steps 99999999999999 --timeout 0.5", "timed out")]
    [Trait("Speed", "slow")]
    public async Task The_command_has_the_exit_codes_of_verify(int exitCode, string arguments, string expected)
    {
        const string Other = "{id: other, never: n == 2, targets: [mc2]}";
        Work.Write(
            "m.yaml",
            $"{Counter}verification:\n  backends: {{native: {{trace_semantics: weak}}, sva: {{raw: [{{id: mine, code: x}}]}}}}\n  properties: [{{id: far, eventually: n < 0, targets: native}}, {Other}]"
        );
        Work.Write("skipped.yaml", $"{Counter}verification: {{properties: [{Other}]}}");
        Work.Write("bare.yaml", Counter);
        Work.Write("tank.yaml", Tank);
        Work.Write("child.yaml", WithRules("a -> b"));
        Work.Write("empty.csv", "valve\n");
        Work.Write("log.txt", "valve level u__b\n0 0 0\n");
        Assert.Contains(expected, await Work.ExpectAsync(exitCode, ["monitor", .. arguments.Split(' ')]));
    }

    [Fact]
    public async Task Its_reports_are_those_of_verify_and_can_be_merged()
    {
        Work.Write("m.yaml", $"{Counter}verification: {{properties: [{{id: '<b>', always: n < 2}}]}}");
        await Work.ExpectAsync(1, "monitor", "m.yaml", "--steps", "3", "--json", "r.json", "--junit", "r.xml", "--html", "r.html");
        Assert.Contains("<failure message=\"&lt;b&gt;: fails at row 2", File.ReadAllText(Work["r.xml"]));
        Assert.Contains("&lt;b&gt;: fails at row 2", File.ReadAllText(Work["r.html"]));
        Assert.Contains("<b>: fails at row 2", await Work.ExpectAsync(1, "report", "r.json"));
    }

    private Task<CheckResult> MonitorAsync(string yaml, MonitorOptions options)
    {
        Work.Write("child.yaml", WithRules("a -> b"));
        return Model.MonitorAsync(Work.Write("model.yaml", yaml), options);
    }
}
