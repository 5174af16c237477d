using GnpsVerify.Reference;
using GnpsVerify.Results;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Tests.Checking;

/// <summary>Coverage from reset, its gate and its waivers.</summary>
public class ReachTests : WorkspaceTests
{
    private const string Alarm = """
        module: {real_encoding: UQ8.0}
        cells: [{contents: [go = 0, mode = 0, siren = 0], input: [go], output: [mode, siren]}]
        fsm:
          - name: control
            variable: mode
            initial: IDLE
            states:
              - {name: IDLE, rules: [go == 1 | RUN -> mode]}
              - {name: RUN, rules: [go == 2 | IDLE -> mode]}
              - {name: ALARM, rules: [siren * 0 + 1 -> siren]}

        """;

    private const string Waived = Alarm + "verification: {waivers: [{state: control.ALARM, reason: for upsets}]}";

    private static readonly RunSettings Everything = new() { MinReached = 100 };

    [Fact]
    [Trait("Speed", "slow")]
    public async Task What_only_a_made_up_state_covers_is_not_reached_and_fails_only_its_own_gate()
    {
        Work.Write("model.yaml", Alarm);
        var said = await Work.ExpectAsync(0, "model.yaml", "--min-coverage", "100", "--json", "run.json");
        Assert.Contains("\"from_reset\": 2", File.ReadAllText(Work["run.json"]));
        Assert.Contains(
            "83.3% is reached from reset, below the 90% asked for",
            await Work.ExpectAsync(1, "model.yaml", "--min-reached", "90")
        );
        await Verify(string.Join('\n', said.Split('\n').SkipWhile(line => !line.StartsWith("  reached", StringComparison.Ordinal))));
    }

    [Fact]
    public async Task A_waived_state_that_is_proved_unreachable_is_left_out_with_its_rules()
    {
        var coverage = (await TestFolder.VerifyAsync(Work.Load(Waived), Everything)).Is(Verdict.Pass).Coverage!;
        Assert.Equal(
            [("for upsets", true), ("for upsets", true)],
            coverage.MissedFromReset!.Select(point => (point.Waived, point.Unreachable))
        );
    }

    [Fact]
    public async Task A_waiver_does_not_excuse_what_another_run_could_reach()
    {
        var design = Work.Load(WithRules("a == 7 | 1 -> b") + "verification: {waivers: [{rule: a==7 | 1 -> b, reason: seldom}]}");
        var run = await TestFolder.VerifyAsync(design, Everything with { Input = Work.Write("in.csv", "a\n1\n") });
        Assert.All(run.Is(Verdict.Fail).Coverage!.MissedFromReset!, point => Assert.False(point.Unreachable));
    }

    [Fact]
    public async Task A_waiver_that_ranges_cannot_settle_needs_the_solver()
    {
        var design = Work.Load(
            "module: {real_encoding: UQ8.0}\n"
                + WithRules("b + 2 -> b", "b == 8 | a * 0 -> b")
                + "verification: {waivers: [{rule: b == 8 | a * 0 -> b, reason: odd}]}"
        );
        (await TestFolder.VerifyAsync(design, Everything)).Is(Verdict.Pass);
        Assert.Contains((await TestFolder.VerifyAsync(design)).Coverage!.MissedFromReset!, point => point.Unreachable == false);
    }

    [Fact]
    [Trait("Needs", "nothing")]
    public Task Faults_of_waivers_and_serial_lines_and_a_state_with_no_entry_are_told()
    {
        string[] sections =
        [
            "{}",
            "{waivers: [{state: control.ALARM}]}",
            "{waivers: [{state: control.ALARN, reason: a slip}]}",
            "{waivers: [{state: control.ALARM, rule: x, reason: two things}]}",
            "{waivers: [{state: control.ALARM, instance: other, reason: elsewhere}]}",
            "{environment: {go: {uart: {cycles_per_bit: 8}}}}",
        ];
        Assert.Equal("", Work.Messages(Waived));
        Assert.Equal(
            2,
            Work.Load(
                    Alarm
                        .Replace("go == 1 | RUN", "go == 1 | IDLE")
                        .Replace("go == 2 | IDLE", "ALARM")
                        .Replace("siren * 0 + 1 -> siren", "RUN -> mode")
                )
                .Warnings.Count(warning => warning.Message.StartsWith("no transition enters", StringComparison.Ordinal))
        );
        Assert.Contains(
            "a bit cannot last 0.5 cycles",
            Work.Messages(
                "module: {types: {a: u1}}\n"
                    + WithRules("b * 0 + a -> b")
                    + "verification: {environment: {a: {uart: {cycles_per_bit: 0.5}}}}"
            )
        );
        return Verify(string.Join("\n\n", sections.Select(section => Work.Messages($"{Alarm}verification: {section}"))));
    }

    [Theory]
    [InlineData("")]
    [InlineData(", enable: go != 3")]
    public async Task A_state_with_no_rules_is_reached_like_any_other_and_a_waiver_of_it_is_shown_to_be_wrong(string enable)
    {
        var design = Work.Load(
            Waived.Replace("IDLE -> mode", "ALARM -> mode").Replace("siren * 0 + 1 -> siren", "").Replace("UQ8.0", "UQ8.0" + enable)
        );
        var run = (await TestFolder.VerifyAsync(design)).Is(Verdict.Pass);
        Assert.Equal(new Tally(3, 3, 3), run.Coverage!.States);
        Assert.Contains(run.Warnings, warning => warning.Message == "'control.ALARM' is waived, but this run reached it from reset");

        Assert.Equal(
            1,
            (await TestFolder.VerifyAsync(design, new RunSettings { Input = Work.Write("in.csv", "go\n1\n") })).Coverage!.States.Covered
        );
        var waived = (await TestFolder.VerifyAsync(design, Everything with { Input = Work["in.csv"] })).Coverage!.MissedFromReset!.Single(
            point => point.Waived is not null
        );
        Assert.False(waived.Unreachable);

        foreach (var machine in new FixedMachine[] { new CompiledFixedMachine(design), new PackedFixedMachine(design) })
        {
            foreach (var go in new long[] { 1, 2, 0 })
            {
                new StimulusRow([go]).ApplyTo(machine);
                machine.Run(1);
            }
            Assert.Equal(3, Coverage.Of(machine).States.Covered);
        }
    }

    [Fact]
    public async Task Runs_together_reach_what_any_of_them_reached()
    {
        var design = Work.Load(WithRules("a == 1 | 1 -> b", "a == 2 | 1 -> b", "a == 3 | 1 -> b"));
        async Task<Coverage> With(int value) =>
            (await TestFolder.VerifyAsync(design, new RunSettings { Input = Work.Write("in.csv", $"a\n{value}\n") })).Coverage!;
        Assert.Equal(new Tally(3, 2, 2), (await With(1)).Merge(await With(2)).Rules);
    }

    [Fact]
    public async Task Beside_an_external_only_what_it_cannot_affect_is_reached_by_running_ahead()
    {
        // Nothing ever makes this external ready, but a model that runs ahead cannot know that.
        Work.Write("stuck.sv", "module stuck (output wire idle);\nassign idle = 1'b1;\nendmodule\n");
        await Work.ExpectAsync(0, "header", "stuck.sv", "-o", "stuck.header.yaml");
        var design = Work.Load(
            """
            module: {real_encoding: UQ32.0}
            externals: [{header: stuck.header.yaml, as: u}]
            cells: [{contents: [free = 0, held = 0, b = 0], output: [b]}]
            rules:
              - 1 -> free
              - u.idle == 0 | 1 -> held
              - free == 5000000 | 1 -> b
              - held == 6000000 | 2 -> b
            """
        );
        var run = await TestFolder.VerifyAsync(design);
        Assert.Equal(
            ["u.idle == 0 | 1 -> held", "held == 6000000 | 2 -> b"],
            run.Is(Verdict.Pass).Coverage!.MissedFromReset!.Where(point => point.Kind == PointKind.Rule).Select(point => point.Text)
        );
        Assert.Equal(3, run.Rules!.Fired);
    }

    [Fact]
    public async Task A_state_that_the_run_enters_counts_even_if_it_ends_all_steps()
    {
        var design = Work.Load(
            """
            module: {real_encoding: s8, enable: mode != 1}
            cells: [{contents: [x = 0, mode = 0], input: [x], output: [mode]}]
            fsm: [{name: m, variable: mode, initial: RUN, states: [RUN: {rules: [x > 9 | HALT -> mode]}, HALT: {rules: []}]}]
            """
        );
        var states = (await TestFolder.VerifyAsync(design, new() { Cycles = 500, Jumps = false })).Coverage!.States;
        Assert.Equal(2, states.Covered);
    }
}
