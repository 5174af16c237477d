using GnpsVerify.Backends.Verilog;
using GnpsVerify.Lab;

namespace GnpsVerify.Tests.Proof;

/// <summary>The proof of a schedule by itself, with no simulation to find a fault first.</summary>
public class ScheduleProofTests : WorkspaceTests
{
    private const string Model = """
        module:
          arithmetic: {kind: exact, overflow: wrap}
          real_encoding: s20
          stream: {in: {valid: go, ready: free}, out: {valid: full, ready: take, when: y != 2}}
          multipliers: 1
          cycles_per_step: auto
          ram: true
        aliases: {gap: y - x}
        cells: [{contents: [x = 0, y = 1, "seen[9] = 3"], input: [x], output: [y, gap]}]
        rules: ["x * y + 77 * seen[y] => y", "y => seen[x]"]
        """;

    [Fact]
    public async Task Right_RTL_is_proved()
    {
        var design = Work.Load(Model);
        Assert.True(await ScheduleTwins.IsProvedAsync(design, VerilogEmitter.Emit(design)[0].Text, TimeSpan.FromMinutes(1)));
    }

    [Theory]
    [InlineData("assign full = step_full", "assign full = step_full && x != 20'sd12345")]
    [InlineData("(!step_full || take)", "(!step_full || take || x == 20'sd12345)")]
    [InlineData("assign free = step_phase == ", "assign free = step_phase == 2 || step_phase == ")]
    [InlineData("(step_full && !take)", "(step_full && !take && x != 20'sd12345)")]
    [InlineData("wire step_starts = go", "wire step_starts = (go || x == 20'sd12345)")]
    [InlineData("assign y = state_y", "assign y = (step_phase == 3 && x == 20'sd12345) ? 20'sd0 : state_y")]
    [InlineData("sampled_x <= x", "sampled_x <= (step_full && x == 20'sd12345) ? 20'sd0 : x")]
    [InlineData("multiplier1_last <= multiplier1", "multiplier1_last <= (multiplier1 == 1234321) ? 0 : multiplier1")]
    [InlineData("multiplier1_last <= multiplier1", "multiplier1_last <= (x == 20'sd12345) ? 0 : multiplier1")]
    [InlineData("state_y <= 20'sd1;", "state_y <= 20'sd0;")]
    [InlineData("held_gap <= 20'sd1;", "held_gap <= 20'sd0;")]
    [InlineData("step_full <= 1'b0;", "step_full <= 1'b1;")]
    [InlineData("seen_written <= 9'd0;", "seen_written <= 9'd256;")]
    [InlineData("if (seen_writes) seen_words", "if (seen_writes && seen_write_address != 4'd8) seen_words")]
    [InlineData("if (seen_writes) seen_words", "if (seen_writes || (step_phase == 0 && !go && x == 20'sd12345)) seen_words")]
    [InlineData("assign free = ", "assign free = !(rst && x == 20'sd12345) && ")]
    [InlineData(" or posedge rst", "")]
    public async Task A_rare_fault_is_not_proved(string old, string replacement)
    {
        var design = Work.Load(Model);
        Assert.False(await ScheduleTwins.IsProvedAsync(design, VerilogEmitter.Emit(design)[0].Text.With(old, replacement)));
    }

    [Theory]
    [InlineData(" < ", " <= ", true)]
    [InlineData(" < ", " > ", false)]
    [InlineData("sampled_x <= x", "sampled_x <= (x == 8'sd45) ? 8'sd0 : x", false)]
    public async Task The_lab_calls_a_mutant_equivalent_only_if_it_is(string old, string replacement, bool isAlike)
    {
        var design = Work.Load(
            """
            module: {arithmetic: exact, real_encoding: s8, stream: axis, multipliers: 1, cycles_per_step: auto}
            cells: [{contents: [x = 0, y = 1], input: [x], output: [y]}]
            rules: ["min(x + y, 100) * y => y"]
            """
        );
        var right = VerilogEmitter.Emit(design)[0].Text;
        Assert.Equal(isAlike, await ScheduleTwins.AreAlikeAsync(design, right, right.With(old, replacement)));
    }
}
