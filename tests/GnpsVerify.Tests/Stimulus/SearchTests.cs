using GnpsVerify.Results;
using GnpsVerify.Stimulus;
using GnpsVerify.Tools;

namespace GnpsVerify.Tests.Stimulus;

public class SearchTests : WorkspaceTests
{
    private const string Lock = """
        module: {real_encoding: UQ16.0, zero_reset_mode: true}
        cells: [{contents: [key = 0, stage = 0, open = 0], input: [key], output: [open]}]
        rules:
          - stage == 0 && key == 4711 | 1 -> stage
          - stage == 1 && key == 815 | 2 -> stage
          - stage == 2 && key == 31337 | 3 -> stage
          - stage == 3 && key == 1999 | 4 -> stage
          - stage == 4 && key == 60001 | 5 -> stage
          - stage == 5 | 1 -> open
        verification: {properties: [{id: opens, cover: open == 1}]}
        """;

    // No single step can be aimed at this: the keys are compared only once they are stored.
    private const string Delayed = """
        module: {real_encoding: UQ16.0, zero_reset_mode: true}
        cells: [{contents: [key = 0, a = 0, b = 0, open = 0], input: [key], output: [open]}]
        rules: [key + 1234 -> a, a + 4321 -> b, a == 7777 && b == 31000 | 1 -> open]
        """;

    // The timer runs only after a change of the inputs, and only while they then hold still.
    private const string Timeout = """
        module: {real_encoding: UQ32.0}
        constants: {WAIT: 40}
        cells: [{contents: [key = 0, mode = 0, timer = 0, late = 0], input: [key], output: [late]}]
        rules: [mode != m.HELD | timer * 0 -> timer, late * 0 -> late]
        fsm:
          - name: m
            variable: mode
            states:
              - IDLE: [key == 3 | ARMED -> mode]
              - ARMED: [IDLE -> mode, key == 5 | HELD -> mode]
              - HELD: [key != 5 | IDLE -> mode, timer < WAIT | 1 -> timer, timer >= WAIT | 1 -> late]
        """;

    [Theory]
    [InlineData("never: timer > 1000 && timer < 9000", "Fail")]
    [InlineData("when: mode == m.HELD && timer == 0, then: mode != m.HELD || late == 1, within: [1, 5000]", "Fail")]
    [InlineData("when: mode == m.HELD && timer == 0 && key == 5, then: mode != m.HELD || late == 1, within: [1, WAIT + 1]", "Pass")]
    public async Task The_rows_that_a_wait_skips_are_judged(string property, string verdict)
    {
        var design = Work.Load($"{Timeout.Replace("40", "1000000")}\nverification: {{properties: [{{id: p, {property}}}]}}");
        var run = await TestFolder.VerifyAsync(design, new RunSettings { Cycles = 200 });
        Assert.Equal(verdict, $"{run.Properties[0].Verdict}");
    }

    [Theory]
    [InlineData("40", false)]
    [InlineData("50000000", true)]
    public async Task A_timer_that_only_some_inputs_start_is_waited_for(string wait, bool mayJump)
    {
        var design = Work.Load(Timeout.Replace("40", wait));
        var options = new RunSettings
        {
            Cycles = 200,
            MinReached = 100,
            JumpsTo = mayJump ? JumpTargets.Reachable : JumpTargets.None,
        };
        (await TestFolder.VerifyAsync(design, options)).Is(Verdict.Pass);

        var offByOne = Work.Changed(design, ("state_timer >= ", "state_timer > ")) with { Cycles = 200, JumpsTo = options.JumpsTo };
        var mismatch = (await TestFolder.VerifyAsync(design, offByOne)).Is(Verdict.Fail).Mismatch!;
        Assert.Equal(("late", mayJump ? Origin.Reached : Origin.Reset), (mismatch.Signal, mismatch.Origin));
    }

    [Theory]
    [InlineData(Lock)]
    [InlineData(Delayed)]
    public async Task A_default_run_opens_a_lock_from_reset_which_random_inputs_do_not(string model)
    {
        var design = Work.Load(model);
        Assert.InRange((await TestFolder.VerifyAsync(design, new RunSettings { Jumps = false })).Rules!.Fired, 0, design.Rules.Length - 1);
        var run = (await TestFolder.VerifyAsync(design, new RunSettings { MinReached = 100 })).Is(Verdict.Pass);
        Assert.All(run.Properties, cover => Assert.Equal(PropertyVerdict.Covered, cover.Verdict));
    }

    [Fact]
    public async Task A_seed_always_gives_the_same_run()
    {
        var design = Work.Load(Delayed);
        async Task<string> DumpAsync(string name)
        {
            (await TestFolder.VerifyAsync(design, new RunSettings { Cycles = 100, Vcd = Work[name] })).Is(Verdict.Pass);
            var dump = File.ReadAllText(Work[name]);
            return dump[dump.IndexOf("$enddefinitions", StringComparison.Ordinal)..];
        }
        Assert.Equal(await DumpAsync("first.vcd"), await DumpAsync("second.vcd"));
    }

    [Theory]
    [InlineData(null, "z3 is not installed")]
    [InlineData("exit 1", "the solver failed")]
    public async Task Without_a_solver_that_works_the_run_goes_on_and_says_so(string? solver, string note)
    {
        LinkOnlyIcarus();
        if (solver is not null)
            Work.Script("tools/z3", solver);
        var run = (await TestFolder.VerifyAsync(Work.Load(Delayed), new RunSettings { Tools = new(Work["tools"]) })).Is(Verdict.Pass);
        Assert.StartsWith(note, run.SearchNote);
        Assert.Equal(new RuleCount(3, 3, 2), run.Rules);
    }

    [Fact]
    public async Task A_rare_pair_of_inputs_is_found_without_a_solver()
    {
        var design = Work.Load(
            """
            module: {real_encoding: UQ32.0, zero_reset_mode: true}
            cells: [{contents: [a = 0, b = 0, open = 0], input: [a, b], output: [open]}]
            rules: [a == 123456 && b == a + 7654321 | 1 -> open]
            """
        );
        LinkOnlyIcarus();
        var settings = new RunSettings { Tools = new(Work["tools"]), MinReached = 100 };
        (await TestFolder.VerifyAsync(design, settings)).Is(Verdict.Pass);
    }

    [Theory]
    [InlineData(" == ASCII_ONE", " >= ASCII_ONE")]
    [InlineData(" == ASCII_ONE", " <= ASCII_ONE")]
    [InlineData(" == ASCII_ONE", " == ASCII_ONE + 1")]
    [Trait("Speed", "slow")]
    public async Task Frames_on_a_serial_line_try_the_byte_that_is_compared_and_its_neighbours(string right, string wrong)
    {
        var design = LoadExample("fpga/uart_led");
        Assert.Equal(
            Origin.Reset,
            (await TestFolder.VerifyAsync(design, Work.Changed(design, (right, wrong)))).Is(Verdict.Fail).Mismatch!.Origin
        );
    }

    private void LinkOnlyIcarus()
    {
        Directory.CreateDirectory(Work["tools"]);
        foreach (var tool in new[] { Tool.Iverilog, Tool.Vvp })
            File.CreateSymbolicLink(Work[$"tools/{Path.GetFileName(Toolbox.Default.Require(tool))}"], Toolbox.Default.Require(tool));
    }
}
