namespace GnpsVerify.Tests.CommandLine;

/// <summary>What a user wrote as a check, and the program would not run, must be pointed out.</summary>
public class PassedOverTests : WorkspaceTests
{
    private const string Broken = "[{id: never_met, always: q < 0}]";
    private const string Test = "model: ../adder.yaml\ntests: [{name: zero, steps: [expect: q == 0]}]";

    private static readonly string[] Reports = ["r.json", "r.xml", "r.html"];
    private static readonly string[] ReportOptions = ["--json", Reports[0], "--junit", Reports[1], "--html", Reports[2]];

    [Theory]
    [InlineData($"verfication: {{properties: {Broken}}}")]
    [InlineData($"verification: {{propertys: {Broken}}}")]
    [InlineData($"properties: {Broken}")]
    [InlineData("property: {id: bad, always: q < 0}")]
    [InlineData("properties: [q < 0]")]
    [InlineData("include: checks.yaml")]
    [InlineData("verification: {propertes: {bad: q < 0}}")]
    [InlineData("verification: {properties: [{id: p, eventually: q > 5, in: [0, 3]}]}")]
    [InlineData($"verification: {{checks: {Broken}}}")]
    [InlineData($"verification: {{backends: {{properties: {Broken}}}}}")]
    [InlineData("verification: {always: q < 0}")]
    [InlineData("verification: {property: q < 0}")]
    [InlineData("verification: {invariants: [q < 0 or d == 1]}")]
    [InlineData("verification: {checks: [{name: a, condition: q < 0}]}")]
    [InlineData("verify: [q < 0]")]
    [InlineData("verification: {properties: [{id: p, eventually: q == 5, deadline: 2}]}")]
    [InlineData("verification: {enviroment: {d: {range: [0, 1]}}}")]
    [InlineData("verification: {environment: {d: {range: [0, 9], step: 2}}}")]
    [InlineData("verification: {properties: [{repeat: {var: i, range: [0, 3], body: }}, {id: p, always: q >= 0}]}")]
    [InlineData(
        "verification: {properties: [repeat: {var: i, range: [2, 4], body: [repeat: {var: j, range: [i, 0], body: " + Broken + "}]}]}"
    )]
    [InlineData("tests: [{name: t, steps: [expect: q == 7]}]")]
    [InlineData("verification: {properties: [{id: p, always: q >= 0, and: q < 5}]}")]
    [InlineData("verification: {properties: [{id: p, when: d == 1, then: q >= 0, after: 1, else: q < 5}]}")]
    [InlineData("verification: {properties: [{id: p, when: d == 1, then: q >= 0, after: 1, for: 5}]}")]
    [InlineData("verification: {properties: [{repeat: {var: i, range: [1, 0], body: " + Broken + "}}]}")]
    [InlineData("constants: {N: 4}\nverification: {properties: [{repeat: {var: i, range: [N - 1, 0], body: " + Broken + "}}]}")]
    [InlineData("verification: {properties: [{repeat: {var: i, range: [0, 0], do: " + Broken + "}}]}")]
    [InlineData("verification: {backends: {native: {properties: " + Broken + "}}}")]
    [InlineData("webots: {csv: {verification: {properties: " + Broken + "}}}")]
    [InlineData("verification: {properties: [{id: p, always: q >= 0, nevr: q > 5}]}")]
    [InlineData("verification: {properties: [{id: p, always: q >= 0, q < 5}]}")]
    public void A_check_under_a_wrong_key_is_noticed(string section) =>
        Assert.NotNull(Work.Load($"{Adder}\n{section}").Root.Expectations.Unread);

    [Theory]
    [InlineData("color: red\nproperties: {author: someone}")]
    [InlineData("enable: d > 0\nrule: d > 0 | 1 -> q")]
    [InlineData("notes: {author: me, when: 2026-12-24}")]
    [InlineData("verification: {properties: [{id: p, always: q >= 0, comment: q <= 255}]}")]
    [InlineData("shared: [&c q >= 0]\nverification: {properties: [{id: p, always: *c, x-priority: 1}]}")]
    [InlineData("constants: {N: 0}\nverification: {properties: [{repeat: {var: i, range: [1, N], body: " + Broken + "}}]}")]
    [InlineData("imports: [{repeat: {var: i, range: [3, 0], body: [{module: a.yaml}]}}]")]
    [InlineData("color: red\nwebots: {bindings: {cover: lid}, never: 2}")]
    [InlineData("color: red\nwebots: {x: &c {id: p, always: q >= 0}}\nverification: {properties: [*c]}")]
    [InlineData("colour: red\nconstants: {cover: 1, never: 2}")]
    [InlineData("verification: {properties: [{id: p, always: q >= 0, note: 'q > 5 is rare', x-color: red}]}")]
    [InlineData("shared: &c {when: d == 1, after: 0}\nverification: {properties: [{<<: *c, id: p, then: q >= 0}]}")]
    public void Another_unknown_key_is_only_a_warning(string section)
    {
        var design = Work.Load($"{Adder}\n{section}");
        Assert.NotEmpty(design.Warnings);
        Assert.Null(design.Root.Expectations.Unread);
    }

    [Fact]
    public async Task Properties_under_a_wrong_key_leave_a_run_and_a_scenario_undecided()
    {
        Work.Write("adder.yaml", $"{Adder}\nverfication: {{properties: {Broken}}}");
        Assert.Contains(
            "was not checked",
            await Work.ExpectAsync(4, "adder.yaml", "--cycles", "50", "--junit", "junit.xml", "--html", "report.html")
        );
        Assert.Contains("Did you mean", await Work.ExpectAsync(0, "check", "adder.yaml"));
        Assert.All(["junit.xml", "report.html"], report =>
            Assert.Matches(@"warning( +|</dt><dd><div>)adder.yaml:\d:1: unknown key", File.ReadAllText(Work[report]))
        );
        Work.Write("testbenches/adder.tb.yaml", Test);
        Assert.Contains("Did you mean", await Work.ExpectAsync(4, "test"));
    }

    [Fact]
    public async Task A_condition_on_a_register_that_the_RTL_lacks_is_said_to_speak_of_the_model_alone()
    {
        const string Note = "'ticks' was not compared with the RTL";
        Work.Write(
            "model.yaml",
            $"{Blinker.Replace("n = 1", "ticks = 1").Replace("n < DELAY | n + 1 -> n, n >= DELAY | n * 0 + 1 -> n, n >=", "ticks < DELAY | 1 -> ticks, ticks >= DELAY | ticks * 0 + 1 -> ticks, ticks >=")}\nverification: {{properties: [{{id: p, always: ticks <= DELAY && led <= 1}}]}}"
        );
        string[] own = ["--rtl", Work.Write("own.sv", BlinkerRtl), "--set", "DELAY=5"];
        Assert.Contains(Note, await Work.ExpectAsync(0, ["model.yaml", .. own]));
        Assert.Contains(Note, await Work.ExpectAsync(0, ["prove", "model.yaml", .. own]));
        Assert.DoesNotContain("not compared", await Work.ExpectAsync(0, "model.yaml", "--set", "DELAY=5"));

        Work.Write("model.yaml", Blinker);
        Work.Write(
            "testbenches/a.tb.yaml",
            "model: model.yaml\ntests: [{name: hidden, steps: [expect: n == 1]}, {name: shown, steps: [expect: led == 0]}]"
        );
        Assert.Contains("'n' was not compared", await Work.ExpectAsync(0, ["test", "hidden", .. own]));
        Assert.DoesNotContain("not compared", await Work.ExpectAsync(0, ["test", "shown", .. own]));
    }

    [Fact]
    public async Task A_property_that_was_never_tested_is_not_said_to_hold()
    {
        Work.Write("adder.yaml", $"{Adder}\nverification: {{properties: [{{id: late, from_step: 50000, always: q < 0}}]}}");
        Assert.Contains("late: not tested", await Work.ExpectAsync(0, "adder.yaml", "--cycles", "50"));
        Assert.Contains("late: not tested", await Work.ExpectAsync(0, "adder.yaml", "--cycles", "50", "--seeds", "3"));
    }

    [Fact]
    public async Task They_leave_a_proof_and_a_log_undecided_unless_they_are_read_through_an_anchor()
    {
        Work.Write("log.csv", "q\n1\n");
        Work.Write("adder.yaml", $"{Adder}\nproperties: {Broken}\nverification: {{properties: [{{id: met, always: q >= 0}}]}}");
        Assert.Contains("was not checked", await Work.ExpectAsync(4, "prove", "adder.yaml"));
        Assert.Contains("was not checked", await Work.ExpectAsync(4, "monitor", "adder.yaml", "--trace", "log.csv"));
        Work.Write("adder.yaml", $"{Adder}\nproperties: &all [{{id: met, always: q >= 0}}]\nverification: {{properties: *all}}");
        await Work.ExpectAsync(0, "monitor", "adder.yaml", "--trace", "log.csv");
    }

    [Fact]
    public async Task A_scenario_that_is_misplaced_or_misnamed_is_a_warning()
    {
        Work.Write(".gnps-verify.yaml", "paths: [hdl]");
        Work.Write("adder.yaml", Adder);
        foreach (
            var name in new[]
            {
                "testbenches/right.tb.yaml",
                "testbenches/misnamed.yaml",
                "hdl/misplaced.tb.yaml",
                "tests/aside.tb.yaml",
                "hdl/both.yaml",
                "testbenches/cut.tb",
                "testbenches/notepad.tb.yaml.txt",
                "testbenches/right.tb.yaml.bak",
            }
        )
            Work.Write(name, Test);
        var said = await Work.ExpectAsync(0, ["test", .. ReportOptions]);
        Assert.All(["misnamed.yaml", "misplaced.tb.yaml", "aside.tb.yaml", "both.yaml", "cut.tb", "notepad.tb.yaml.txt"], name =>
            Assert.Contains($"{name}:1:1: warning: this scenario is not run", said)
        );
        Assert.DoesNotMatch(@"right.tb.yaml(.bak)?:1:1", said);
        await Work.ExpectAsync(0, "report", "r.json", "--json", "merged.json");
        Assert.All([.. Reports, "merged.json"], report => Assert.Contains("misnamed.yaml", File.ReadAllText(Work[report])));
    }

    [Theory]
    [InlineData("[{name: t, steps: [expect: q == 0, repeat: {var: v, range: [9, 1], body: [expect: q == 7]}]}]")]
    [InlineData("[{name: t, steps: [expect: q == 0, repeat: {var: v, range: [1, 9, -1], body: [tick: 1]}]}]")]
    [InlineData("[{name: t, steps: [repeat: {var: v, range: [1, 9], body: }, tick, expect: q == 0]}]")]
    [InlineData("[{name: t, steps: [expect: [q == 0, repeat: {var: v, range: [3, 1], body: [q == 7]}]]}]")]
    [InlineData("[{name: t, steps: [expect: q == 0, repeat: {var: v, range: [1, 2], body: [tick: 1], expect: q == 7}]}]")]
    [InlineData("[{name: t, steps: [expect: q == 0]}, repeat: {var: v, range: [9, 1], body: [{name: u, steps: [expect: q == 7]}]}]")]
    public async Task A_repeat_that_drops_steps_or_tests_leaves_a_scenario_undecided(string tests)
    {
        Work.Write("adder.yaml", Adder);
        Work.Write("a.tb.yaml", $"model: adder.yaml\ntests: {tests}");
        Assert.Matches(@"a.tb.yaml:2:\d+: warning", await Work.ExpectAsync(0, "check", "a.tb.yaml"));
        Assert.Contains("the repeat at a.tb.yaml:2:", await Work.ExpectAsync(4, "test", "a.tb.yaml"));
    }

    [Fact]
    public async Task An_inner_repeat_may_be_empty_for_some_values_of_an_outer_one()
    {
        Work.Write("adder.yaml", Adder);
        const string Inner = "repeat: {var: j, range: [2, i], body: [expect: q == 0]}";
        Work.Write("a.tb.yaml", "model: adder.yaml\ntests: [{name: t, steps: [repeat: {var: i, range: [0, 3], body: [" + Inner + "]}]}]");
        Assert.DoesNotContain("warning", await Work.ExpectAsync(0, "test", "a.tb.yaml"));
    }

    [Theory]
    [InlineData("verify model.yaml --cycles 50")]
    [InlineData("prove model.yaml")]
    [InlineData("test")]
    public async Task A_port_that_is_not_checked_is_named_in_every_report(string command)
    {
        Work.Write("model.yaml", Adder);
        Work.Write("testbenches/a.tb.yaml", Test.Replace("adder", "model"));
        var rtl = Work.Write("own.sv", AdderRtl($"{RightAdding}\nassign z = 0;").Replace("rst,", "rst, output wire z,"));
        await Work.ExpectAsync(0, [.. command.Split(' '), "--rtl", rtl, .. ReportOptions]);
        Assert.All(Reports, report => Assert.Contains("so it is not checked", File.ReadAllText(Work[report])));
    }

    [Theory]
    [InlineData("verify")]
    [InlineData("monitor")]
    public async Task The_warnings_of_the_project_and_of_a_table_are_in_every_report(string command)
    {
        Work.Write(".gnps-verify.yaml", "scenario: [tests]");
        Work.Write("model.yaml", $"{Adder}\nverification: {{properties: [{{id: p, always: q >= 0}}]}}");
        await Work.ExpectAsync(0, [command, "model.yaml", "--input", Work.Write("in.csv", "7,7\nd,q\n1,1\n"), .. ReportOptions]);
        foreach (var warning in new[] { "unknown key", "is not compared with the output", "above the header" })
            Assert.All(Reports, report => Assert.Contains(warning, File.ReadAllText(Work[report])));
    }

    [Fact]
    public async Task The_library_reports_the_warnings_of_the_model_and_of_the_run()
    {
        var rtl = Work.Write("own.sv", AdderRtl($"{RightAdding}\nassign z = 0;").Replace("rst,", "rst, output wire z,"));
        var model = Model.Load(Work.Write("model.yaml", $"{Adder}\ncolour: red"));
        var result = await model.CheckAsync(Simulator.Icarus, new CheckOptions { Cycles = 50, RtlFiles = { rtl } });
        Assert.Matches("(?s)unknown key 'colour'.*so it is not checked", result.Report);
    }

    [Fact]
    public async Task Check_reads_a_scenario_and_a_header()
    {
        Work.Write("adder.yaml", Adder);
        Work.Write("testbenches/right.tb.yaml", Test);
        Work.Write("testbenches/wrong.tb.yaml", Test.Replace("q == 0", "{q: 0}"));
        Work.Write("core.header.yaml", "name: core\nports: [{name: a, dir: sideways}]");
        Assert.Contains("right.tb.yaml: ok", await Work.ExpectAsync(0, "check", "testbenches/right.tb.yaml"));
        Assert.Contains("Write 'q == 0'", await Work.ExpectAsync(2, "check", "testbenches"));
        Assert.Contains("sideways", await Work.ExpectAsync(2, "check", "core.header.yaml"));
        Assert.Contains("cannot find", await Work.ExpectAsync(2, "check", "none.tb.yaml"));
    }

    [Fact]
    public async Task A_failed_expectation_recalls_a_set_that_was_rounded_or_not_yet_clocked()
    {
        Work.Write("adder.yaml", Adder);
        Work.Write("testbenches/a.tb.yaml", Test.Replace("expect: q == 0", "set: {d: 2.75}, expect: q > 0"));
        Assert.Contains("; a set takes effect with the next tick; d was set to 2.75, which is 3 in", await Work.ExpectAsync(1, "test"));
    }

    [Theory]
    [InlineData("DELAI: 5", "2:13: error: there is no constant 'DELAI'")]
    [InlineData("DELAY: 2 * five", "2:24: error: unknown name 'five'")]
    public async Task A_fault_in_the_constants_of_a_scenario_is_shown_there(string constant, string expected)
    {
        Work.Write("model.yaml", Blinker);
        Work.Write("a.tb.yaml", $"model: model.yaml\nconstants: {{{constant}}}\ntests: [{{name: t, steps: [expect: led == 0]}}]");
        Assert.Contains($"\na.tb.yaml:{expected}", await Work.ExpectAsync(2, "check", "a.tb.yaml"));
        Assert.Contains($"a.tb.yaml:{expected}", await Work.ExpectAsync(2, "test", "a.tb.yaml"));
    }

    [Fact]
    public async Task A_limit_that_looks_like_a_fraction_is_said_to_be_a_percentage()
    {
        Work.Write("adder.yaml", Adder);
        Assert.Contains(
            "--min-reached 0.95 means 0.95%",
            await Work.ExpectAsync(0, "adder.yaml", "--cycles", "50", "--min-reached", "0.95")
        );
    }

    [Fact]
    public async Task A_misspelt_command_is_named_unless_it_is_a_folder()
    {
        Work.Write("tests/adder.yaml", Adder);
        Assert.Contains("Did you mean 'verify'?", await Work.ExpectAsync(2, "verfy", "tests/adder.yaml"));
        await Work.ExpectAsync(0, "tests", "--cycles", "50");
    }
}
