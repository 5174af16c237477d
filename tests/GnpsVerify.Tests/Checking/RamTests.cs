using GnpsVerify.Files;
using GnpsVerify.Harness;
using GnpsVerify.Lab;
using GnpsVerify.Miters;
using GnpsVerify.Miters.Rtl;
using GnpsVerify.Proof;
using GnpsVerify.Results;
using GnpsVerify.Solving;
using GnpsVerify.Timings;
using GnpsVerify.Tools;

namespace GnpsVerify.Tests.Checking;

public class RamTests : WorkspaceTests
{
    private const string Shift = "d${i - 1} -> d${i}";

    [Theory]
    [InlineData("zero_reset_mode: true", Shift)]
    [InlineData("arithmetic: exact, reset: {synchronous: true}", Shift)]
    [InlineData("enable: x > 9", "d${i} * 0 + d${i - 1} -> d${i}")]
    [InlineData("cycles_per_step: 3, enable: x > 9", Shift)]
    [Trait("Speed", "slow")]
    public async Task A_line_in_ram_is_the_model_also_after_a_reset(string settings, string rule)
    {
        var design = Work.Load(Line(settings, rule));
        var run = (await TestFolder.VerifyAsync(design, new() { Cycles = 1000 })).Is(Verdict.Pass);
        Assert.Equal(Enumerable.Range(1, 10).Select(index => $"d{index} (in RAM)"), run.Signals!.NotCompared);
        Assert.Equal(Equivalence.ByRegister, (await TestFolder.ProveAsync(design)).Is(Verdict.Pass).Proof!.Method);
        using var folder = new ScratchFolder();
        Assert.Null(await Fuzzer.LintAsync(design, folder));
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task A_line_of_a_thousand_words_is_proved()
    {
        var design = Work.Load(Line("zero_reset_mode: true, enable: x > 9").Replace("11", "1000"));
        Assert.Equal(Equivalence.ByRegister, (await TestFolder.ProveAsync(design)).Is(Verdict.Pass).Proof!.Method);
    }

    [Theory]
    [InlineData("d11_filled <= 1'b0;", "d11_filled <= 1'b1;")]
    [InlineData("d11_position == 4'd10", "d11_position == 4'd9")]
    [InlineData("<= d11_ring[next_d11_position]", "<= d11_ring[d11_position]")]
    [InlineData("d11_ring[d11_position] <=", "d11_ring[next_d11_position] <=")]
    [InlineData("d11_filled || d11_ring_wraps", "d11_ring_wraps")]
    [Trait("Speed", "slow")]
    public async Task A_fault_in_the_ring_fails_a_run_and_the_proof_of_our_own_rtl(string right, string wrong)
    {
        var design = Work.Load(Line());
        (await TestFolder.VerifyAsync(design, Work.Changed(design, (right, wrong)) with { Cycles = 1000 })).Is(Verdict.Fail);

        // The proof of a ring is for emitted RTL, and so it is given the fault as if the emitter had made it.
        var harness = await RtlHarness.PrepareAsync(design, new(), Toolbox.Default, _ => { }, default);
        harness = harness with { Generated = [harness.Generated[0] with { Text = harness.Generated[0].Text.Replace(right, wrong) }] };
        var miter = new Miter(
            harness,
            (await new RtlReader(harness, Toolbox.Default, default).ReadAsync()).Circuits[0],
            new Timing().ForMiter
        );
        var conclusion = await new Equivalence(miter, new Solver(Toolbox.Default, default)).ProveAsync(new Budget(TimeSpan.FromSeconds(3)));
        Assert.True(conclusion.Answer != Answer.Proved && conclusion.Method != Equivalence.ByRegister, conclusion.Detail);
    }

    [Theory]
    [Trait("Needs", "nothing")]
    [InlineData("rules:", "rules:\n  - d4 > 3 | 1 -> y")]
    [InlineData("rules:", "rules:\n  - 1 -> d6")]
    [InlineData("output: [y]", "output: [y, d5]")]
    [InlineData("real_encoding: u8", "real_encoding: u8, types: {d6: u7}")]
    [InlineData("real_encoding: u8", "real_encoding: u8, enable: d5 < 200")]
    [InlineData("input: [x]", "input: [x]\n  - contents: [d6 = 0]")]
    [InlineData("- d${i - 1}", "- x > 1 | d${i - 1}")]
    public void What_is_read_or_differs_in_mid_line_stays_in_flip_flops(string before, string after) =>
        Assert.Contains("unused-setting", Work.Codes(Line().Replace(before, after)));

    [Theory]
    [InlineData("zero_reset_mode: true", 200)]
    [InlineData("enable: x > 30", 200)]
    [InlineData("enable: x > 30", 10_000)]
    public async Task A_run_fills_a_line_that_its_random_part_is_too_short_for(string settings, int cycles)
    {
        var design = Work.Load(Line(settings).Replace("11", "150"));
        var options = Work.Changed(design, ("[d150_position] <= state_d0", "[d150_position] <= d150_position == 149 ? 8'd55 : state_d0"));
        (await TestFolder.VerifyAsync(design, options with { Cycles = cycles })).Is(Verdict.Fail);
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task A_line_that_was_not_filled_leaves_a_default_run_undecided_and_another_with_a_warning()
    {
        Work.Load(Line("enable: x > 255"));
        Assert.Contains("ends in 'd11' was not checked in full", await Work.ExpectAsync(4, "model.yaml"));
        Work.Load(Line());
        Assert.Contains("at most 21 steps between resets", await Work.ExpectAsync(0, "model.yaml", "--no-jump", "--cycles", "21"));
        Assert.DoesNotContain("in full", await Work.ExpectAsync(0, "model.yaml", "--no-jump", "--cycles", "22"));
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task The_option_overrides_the_model()
    {
        Work.Load(Line());
        Assert.Contains(
            "10 registers: d1 (in RAM)",
            await Work.ExpectAsync(0, "model.yaml", "--netlist", "ice40", "--cycles", "100")
                + await Work.ExpectAsync(0, "model.yaml", "--cycles", "100")
        );
        Assert.DoesNotContain("RAM", await Work.ExpectAsync(0, "model.yaml", "--no-ram", "--cycles", "100"));
    }

    private static string Line(string settings = "zero_reset_mode: true", string rule = Shift) =>
        $$"""
            module: {ram: true, real_encoding: u8, {{settings}}}
            cells:
              - contents: [x = 0, y = 0, {repeat: {var: i, range: [0, 11], body: ["d${i} = 7"] } }]
                output: [y]
                input: [x]
            rules:
              - x -> d0
              - d11 + y -> y
              - repeat:
                  var: i
                  range: [1, 11]
                  body:
                    - {{rule}}
            """;
}
