using System.Text.Json;
using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Results;
using GnpsVerify.Scenarios;
using GnpsVerify.Stimulus;
using GnpsVerify.Tuning;

namespace GnpsVerify.Tests.Tuning;

public class TuneTests : WorkspaceTests
{
    private const string Cells = "cells: [{contents: [x = 0, a = 0, y = 0], input: [x], output: [y]}]\n";
    private const string Lag = Cells + "rules: [0.5 * a + x => a, 0.25 * a => y]\n";
    private const string Exact = "module: {arithmetic: exact, types: {x: Q2.10}}\n";
    private const string Squares = Exact + Cells + "rules: [0.5 * a + 0.3 * x * x => a, 0.3 * a => y]\n";
    private const string Integrator = Exact + Cells + "rules: [a + 0.125 * x => a, 0.5 * a => y]\n";

    [Fact]
    public async Task The_report_and_the_model_of_a_proved_result()
    {
        Work.Write("model.yaml", $"# A lag.\n{Exact}{Lag}");
        var run = await Work.RunAsync("tune", "model.yaml", "--error", "y=0.01", "-o", "tuned.yaml", "--json", "result.json");
        Assert.Equal(0, run.ExitCode);
        Assert.Contains("finding one type", run.StandardError);
        await Verify($"{run.StandardOutput}\n{File.ReadAllText(Work["tuned.yaml"])}\n{File.ReadAllText(Work["result.json"])}");
    }

    [Fact]
    public Task Only_the_types_change_however_they_are_written()
    {
        string[] heads =
        [
            "",
            "module:\n",
            "module: {}\n",
            "module:\n  # How it computes.\n  arithmetic: exact  # no rounding\n  description: >\n    A lag.\n",
            "module:\n  arithmetic:\n    kind: exact\n  types:\n    x: Q2.10  # the input\n    a: {type: Q9.9, rounding: down}  # the state\n",
            "module:\n  arithmetic: {kind: exact, frac_bits: 30}\n  types:\n    a:\n      kind: fixed  # long\n      width: 20\n",
            "module:\n  arithmetic: exact\n  real_encoding: &usual Q2.10\n  types: {a: *usual, y: 'Q2.10'}\n",
            "module:\n  arithmetic: exact\n  types:  # none yet\n  real_encoding: Q2.10\n",
            "module: {arithmetic: exact}\nverilog:\n  types: {x: {kind: fixed, signed: true, width: 12, frac_bits: 10}}\n",
        ];
        string Head(string head)
        {
            var design = Work.Load(head + Lag);
            var choice = new TypeChoice(
                [NumberType.Fixed(true, 11, 7), NumberType.Fixed(false, 9, 8)],
                design.Root.Arithmetic.IsExact ? 5 : null
            );
            var retyper = new Retyper(design);
            retyper.RequireOwnTypes(choice);
            return retyper.Text(choice);
        }
        return Verify(string.Join("\n---\n", heads.Select(Head)));
    }

    [Fact]
    public void A_type_that_an_input_shares_by_an_anchor_is_refused()
    {
        var fault = Assert.Throws<InputException>(() => Tune("module: {arithmetic: exact, types: {a: &both Q4.10, x: *both}}\n" + Lag));
        Assert.True(fault.Has(Code.CannotEdit));
    }

    [Fact]
    public void A_model_that_is_not_linear_is_measured_and_holds_on_a_further_run()
    {
        var result = Tune(Squares);
        Assert.Equal((Verdict.Pass, "measured", true), (result.Verdict, result.Method, result.OverflowIsRuledOut));
        Assert.Contains("another seeded run", result.CheckedOn);
        Assert.InRange(result.BitsAfter!.Value, 10, 24);
        var table =
            "x\n" + string.Join('\n', Enumerable.Range(0, 3000).Select(step => $"{Math.Round(2000 * Math.Sin(step * step)) / 1024}"));
        var errors = Work.Simulate(result.Text!, table).Split(' ').Zip(Work.Simulate(Squares, table, isFixed: false).Split(' '));
        Assert.InRange(errors.Max(pair => Math.Abs(double.Parse(pair.First, null) - double.Parse(pair.Second, null))), 0.002, 0.01);
    }

    [Fact]
    public void A_demand_that_a_kept_type_nearly_uses_up_is_still_met()
    {
        var coarsePort = Squares.With("types: {x: Q2.10}", "types: {x: Q2.10}, top_ports: [{name: y, dir: output, type: Q4.4}]");
        Assert.Equal(Verdict.Pass, Tune(coarsePort, new Demand("y", 0.033)).Verdict);
    }

    [Fact]
    public void More_decibels_take_more_bits()
    {
        var (low, high) = (Tune(Squares, new Demand("y", 40, IsSnr: true)), Tune(Squares, new Demand("y", 70, IsSnr: true)));
        Assert.InRange(low.Demands[0].Reached, 40, 47);
        Assert.InRange(high.Demands[0].Reached, 70, 77);
        Assert.InRange(high.BitsAfter!.Value - low.BitsAfter!.Value, 8, 12);
    }

    [Fact]
    public void What_the_search_did_not_see_widens_the_types()
    {
        var design = Work.Load(Integrator);
        var quiet = Enumerable.Range(0, 300).Select(step => new StimulusRow([step % 2 == 0 ? 333 : -331]));
        var recording = new GivenInputs("table", new InputSequence([.. quiet, new StimulusRow([2000], Cycles: 100)]));
        var result = Tuner.Tune(design, new TuningOptions([new Demand("y", 0.01)]) { Given = [recording] }, default);
        Assert.Contains("scaled", result.CheckedOn);
        Assert.StartsWith("Q6.", result.Types[0].After);
        Assert.False(result.OverflowIsRuledOut);
    }

    [Fact]
    public void A_timer_keeps_the_range_that_no_run_reaches_and_a_line_keeps_one_type()
    {
        var result = Tune(
            """
            module: {arithmetic: exact, real_encoding: Q32.16, types: {x: Q2.10}}
            cells: [{contents: [x = 0, timer = 0, d0 = 0, d1 = 0, rare = 0, other = 0, y = 0], input: [x], output: [y, other]}]
            rules:
              - select(timer < 1000000, timer + 1, 0) => timer
              - timer == 999999 | 0.3 * x => rare
              - x * x => d0
              - d0 => d1
              - d1 + rare => y
              - 0.3 * x => other
            """
        );
        var types = result.Types.ToDictionary(type => type.Name);
        Assert.Equal("UQ20.16", types["timer"].After);
        Assert.Equal(types["d0"].After, types["d1"].After);
        Assert.Equal(("Q1.16", "Q1.16", 16), (types["rare"].After, types["other"].After, result.Constants!.After));
        Assert.Contains("do not try", types["rare"].Reason);
        Assert.Contains("no demand", types["other"].Reason);
    }

    [Theory]
    [InlineData("select(x > 0.8, 0.9137 * x, 0.5 * x) => y", 16)]
    [InlineData("min(0.5 * x, 0.7) => y", 6)]
    public void A_constant_that_the_inputs_never_meet_keeps_its_value(string rule, int fraction)
    {
        var result = TuneOn($"{Exact}{Cells}rules: [\"{rule}\"]", Enumerable.Range(0, 600).Select(step => (long)(step * 37 % 400)));
        Assert.Equal(fraction, result.Constants!.After);
    }

    [Fact]
    public void Inputs_that_begin_with_a_long_silence_are_searched_whole()
    {
        var result = TuneOn(Squares, Enumerable.Range(0, 1000).Select(step => step < 700 ? 0L : step * 37 % 2000));
        Assert.Equal(Verdict.Pass, result.Verdict);
        Assert.Contains("scaled", result.CheckedOn);
    }

    [Fact]
    public void Inputs_outside_the_environment_get_the_range_that_they_need()
    {
        var result = TuneOn(
            Exact + Lag + "verification: {environment: {x: {range: [0, 0.25]}}}",
            Enumerable.Range(0, 600).Select(step => step * 37 % 4000 - 2000L)
        );
        Assert.StartsWith("seen from -3", result.Types[0].Reason);
    }

    [Fact]
    public void An_output_alias_with_no_type_gets_the_fraction_that_it_needs()
    {
        var result = Tune(
            "module: {arithmetic: {kind: exact, frac_bits: 12}, real_encoding: Q4.4}\naliases: {y: 0.3 * a + 0.2 * x}\n"
                + "cells: [{contents: [x = 0, a = 0], input: [x], output: [y]}]\nrules: [0.5 * a + x => a]"
        );
        Assert.Equal(Verdict.Pass, result.Verdict);
    }

    [Fact]
    public void What_an_included_file_sets_stays()
    {
        Work.Write("common.yaml", "module: {arithmetic: exact, types: {a: Q4.12}}");
        var result = Tune("module: {include: common.yaml, types: {x: Q2.10}}\n" + Lag);
        Assert.Equal(("y", null), (result.Types.Single().Name, result.Constants));
        Assert.Contains("a, arithmetic", result.Notes.Single());
    }

    [Fact]
    public async Task The_model_keeps_its_line_ends()
    {
        Work.Write("model.yaml", (Exact + Lag).ReplaceLineEndings("\r\n"));
        await Work.ExpectAsync(0, "tune", "model.yaml", "--error", "y=0.01", "-o", "tuned.yaml");
        Assert.Equal(3, File.ReadAllText(Work["tuned.yaml"]).AsSpan().Count("\r\n"));
    }

    [Fact]
    public void An_alias_gets_a_type_and_may_be_demanded()
    {
        var result = Tune(
            Exact
                + "aliases: {gap: 0.7 * x - 0.7 * a, y: 0.3 * a}\ncells: [{contents: [x = 0, a = 0], input: [x], output: [y]}]\nrules: [a + 0.5 * gap => a]"
        );
        Assert.Equal("proved", result.Method);
        Assert.Equal(["a", "gap", "y"], result.Types.Select(type => type.Name).Order());
    }

    [Theory]
    [InlineData(Integrator, "'a' grows")]
    [InlineData(
        "module: {arithmetic: exact, types: {x: Q2.10, a: s8}}\n" + Lag,
        "'a' is the first to part from real arithmetic. Its type s8"
    )]
    [InlineData("module: {real_encoding: Q8.2, types: {x: Q2.2}}\n" + Lag, "Each operator rounds to the encoding Q8.2")]
    [InlineData(
        "module: {arithmetic: exact, types: {x: Q2.10}, top_ports: [{name: y, dir: output, type: Q4.2}]}\n" + Lag,
        "'y' is the first to part from real arithmetic. Its declared port keeps the type Q4.2"
    )]
    [InlineData(
        "module: {arithmetic: exact, types: {x: Q4.10}, top_ports: [{name: y, dir: output, type: Q1.12}]}\n" + Lag,
        "on the way to 'y' does not fit Q1.12"
    )]
    public void A_demand_that_cannot_be_met_names_what_is_in_the_way(string model, string cause)
    {
        var result = Tune(model);
        Assert.Equal(Verdict.Fail, result.Verdict);
        Assert.Contains(cause, result.Obstacle!.Message);
        Assert.Null(result.Text);
    }

    [Fact]
    public void A_value_that_the_runs_never_move_is_undecided()
    {
        var result = Tune(Exact + Cells + "rules: [x * x => a, a > 100 | a => y]");
        Assert.Equal(Verdict.Undecided, result.Verdict);
    }

    [Theory]
    [InlineData("needs a demand")]
    [InlineData("no output or stored variable 'x'", "--error", "x=1")]
    [InlineData("NAME=BOUND", "--error", "0.1")]
    [InlineData("--error", "--error", "y=-1")]
    [InlineData("would overwrite", "--error", "y=1", "-o", "model.yaml")]
    public async Task Bad_usage_is_refused(string message, params string[] flags)
    {
        Work.Write("model.yaml", Exact + Lag);
        Assert.Contains(message, await Work.ExpectAsync(2, ["tune", "model.yaml", .. flags]));
    }

    [Fact]
    public async Task A_controller_with_an_integrator_is_tuned_on_its_scenario_with_a_plant()
    {
        Work.Write("model.yaml", Exact + Cells + "rules: [a + 0.05 * (1 - x) => a, a + 0.3 * (1 - x) => y]\n");
        Work.Write(
            "tank.yaml",
            "cells: [{contents: [flow = 0, level = 0], input: [flow], output: [level]}]\nrules: [0.9 * level + 0.02 * flow => level]"
        );
        const string Loop =
            "plant: {module: tank.yaml, connections: {flow: y, level: x}}\ntests: [{name: a, steps: [{tick: 900}, {expect: abs(plant.level - 1) < 0.02}]}]";
        Work.Write("loop.tb.yaml", $"model: model.yaml\n{Loop}");
        Assert.Contains("'a' grows", await Work.ExpectAsync(1, "tune", "model.yaml", "--error", "y=0.05"));
        var said = await Work.ExpectAsync(0, "tune", "model.yaml", "--error", "y=0.05", "--input", "loop.tb.yaml", "-o", "tuned.yaml");
        Assert.Matches(@"a +Q16.16 +Q4\.", said);
        Work.Write("tuned.tb.yaml", $"model: tuned.yaml\n{Loop}");
        var run = await Work.RunAsync("test", "tuned.tb.yaml", "--fail-on-overflow", "--tolerance", "y=0.05", "--json", "-");
        var numbers = JsonElement.Parse(run.StandardOutput).GetProperty("runs")[0].GetProperty("numbers");
        Assert.Equal(0, run.ExitCode);
        Assert.InRange(numbers.GetProperty("variables")[1].GetProperty("worst_error").GetDouble(), 0.005, 0.05);
        Assert.Contains("the encoding does not matter", numbers.GetProperty("note").GetString());
    }

    [Theory]
    [InlineData("{expect: y == 77}")]
    [InlineData("{expect: 'abs(y - 0.03) < 0.0001'}")]
    [InlineData("{wait: {until: y == 77, within: 2}}")]
    public async Task The_inputs_after_a_step_that_fails_are_measured_too(string step)
    {
        Work.Write(
            "model.yaml",
            "module: {arithmetic: exact, real_encoding: Q8.16}\n" + Cells.With("a = 0, ", "") + "rules: [0.3 * x => y]\n"
        );
        string[] inputs = ["0.2", "0.3", "0.15", "0.25", "0.05", "0.12", "0.22", "0.07", "100", "-100", "90"];
        var rest = string.Join(", ", inputs.Select(value => $"{{set: {{x: {value}}}}}, tick"));
        Work.Write("m.tb.yaml", $"model: model.yaml\ntests: [{{name: a, steps: [{{set: {{x: 0.1}}}}, tick, {step}, {rest}]}}]");

        string[] tune = ["tune", "model.yaml", "--measure", "--error", "y=0.01", "--input", "m.tb.yaml", "-o", "tuned.yaml"];
        await Work.ExpectAsync(0, [.. tune, "--json", "result.json"]);

        Assert.InRange(double.Parse(Work.Simulate(File.ReadAllText(Work["tuned.yaml"]), "x\n100\n"), null), 29.99, 30.01);
        var result = JsonElement.Parse(File.ReadAllText(Work["result.json"]));
        Assert.True(result.GetProperty("bits_with_one_type").GetInt32() >= result.GetProperty("bits_after").GetInt32());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false, "--set", "K=0.9")]
    public async Task A_test_that_is_left_out_is_named(bool isLeftOut, params string[] flags)
    {
        Work.Write("model.yaml", Exact + "constants: {K: 0.3}\n" + Cells + "rules: [x => a, K * a => y]\n");
        const string Steps = "steps: [{set: {x: 0.7}}, {tick: 9}, {set: {x: -1.3}}, {tick: 9}, {expect: y < 0}]";
        Work.Write("m.tb.yaml", $"model: model.yaml\ntests: [{{name: plain, {Steps}}}, {{name: strong, constants: {{K: 0.9}}, {Steps}}}]");

        var said = await Work.ExpectAsync(0, ["tune", "model.yaml", "--measure", "--error", "y=0.01", "--input", "m.tb.yaml", .. flags]);

        Assert.Equal(isLeftOut, said.Contains("not tried on these tests of m.tb.yaml, which have constants of their own: 'strong'."));
    }

    [Fact]
    public void The_range_that_was_seen_includes_the_check()
    {
        // 'a' rises by 1/64 in each step, and the search sees only two thirds of them.
        var result = TuneOn(Integrator, Enumerable.Repeat(128L, 240));
        Assert.StartsWith("seen from 0 to 3.75;", result.Types[0].Reason);
    }

    [Theory]
    [InlineData(999_990, "m.tb.yaml")]
    [InlineData(1_000_010, "m.tb.yaml (cut at 1,000,000 steps)")]
    public void A_scenario_that_is_too_long_is_named_as_cut(int steps, string name)
    {
        var design = Work.Load(Exact + Lag);
        var path = Work.Write("m.tb.yaml", $"model: model.yaml\ntests: [{{name: a, steps: [{{tick: {steps}}}, {{expect: y == 0}}]}}]");
        var recordings = new Recordings(design, file => ScenarioReader.ReadFile(file, [Work.Path], design.Workspace), default);
        Assert.EndsWith(name, Assert.Single(recordings.OfScenario(path)).Name);
    }

    [Fact]
    public async Task The_numbers_of_a_run_take_a_tolerance_for_each_output()
    {
        Work.Write("model.yaml", Exact + Lag);
        async Task<int> FractionAsync(params string[] flags)
        {
            var said = await Work.ExpectAsync(0, ["model.yaml", "--cycles", "300", .. flags]);
            Assert.Contains("gnps-verify tune", said);
            return int.Parse(System.Text.RegularExpressions.Regex.Match(said, @"frac_bits: (\d+)").Groups[1].Value, null);
        }
        var (ofAll, ofOutput) = (await FractionAsync("--tolerance", "0.012"), await FractionAsync("--tolerance", "y=0.012"));
        Assert.True(ofOutput < ofAll, $"{ofOutput} {ofAll}");
        Assert.True(await FractionAsync("--tolerance", "y=0.012", "--tolerance", "0.0001") > ofAll);
        Assert.Contains("no output or stored variable 'z'", await Work.ExpectAsync(2, "model.yaml", "--tolerance", "z=1"));
    }

    [Fact]
    public async Task One_type_for_all_takes_the_bits_that_the_report_gave_for_it()
    {
        Work.Write("model.yaml", Exact + Lag);
        var run = await Work.RunAsync("tune", "model.yaml", "--error", "y=0.01", "--one-type", "--json", "-");
        var result = JsonElement.Parse(run.StandardOutput);
        Assert.Single(result.GetProperty("types").EnumerateArray().Select(type => type.GetProperty("after").GetString()).Distinct());
        Assert.Equal(Tune(Exact + Lag).BitsWithOneType, result.GetProperty("bits_after").GetInt32());
    }

    private TuningResult TuneOn(string model, IEnumerable<long> raws)
    {
        var table = new GivenInputs("table", new InputSequence([.. raws.Select(raw => new StimulusRow([raw]))]));
        return Tuner.Tune(Work.Load(model), new TuningOptions([new Demand("y", 0.01)]) { Given = [table], Measures = true }, default);
    }

    private TuningResult Tune(string model, Demand? demand = null) =>
        Tuner.Tune(Work.Load(model), new TuningOptions([demand ?? new Demand("y", 0.01)]) { Time = TimeSpan.FromMinutes(5) }, default);
}
