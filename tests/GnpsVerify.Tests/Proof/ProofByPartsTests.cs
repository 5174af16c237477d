using GnpsVerify.Harness;
using GnpsVerify.Proof;
using GnpsVerify.Results;
using GnpsVerify.Solving;
using GnpsVerify.Tools;
using static GnpsVerify.Tests.Support.SlowModels;

namespace GnpsVerify.Tests.Proof;

public class ProofByPartsTests : WorkspaceTests
{
    public ProofByPartsTests()
    {
        Work.Write("slow.yaml", Slow);
        Work.Write("delay.sv", Delay);
    }

    public static TheoryData<string> Importers =>
        [
            Top,
            TopWithExternal,
            Top.With("module: {", "module: {reset: {active_high: false, synchronous: true}, "),
            Top.With("module: {", "module: {reset: {kind: none}, "),
            Top.With("slow.yaml", "middle.yaml").With("s.full == 1 | s.y + s.gap", "s.last"),
            Top.With("free: free}}", "free: free}}, {module: slow.yaml, as: t, connections: {x: s.y, go: s.full, take: 1}}")
                .With("s.gap", "t.gap"),
        ];

    [Theory]
    [MemberData(nameof(Importers))]
    public async Task Right_RTL_is_proved(string model)
    {
        Work.Write("middle.yaml", Top);
        var proof = (await TestFolder.ProveAsync(Work.Load(model))).Is(Verdict.Pass).Proof!;
        Assert.Equal((Answer.Proved, ProofByParts.Method), (proof.Equivalence, proof.Method));
    }

    // No simulator runs here, since it would find most of these first.
    [Theory]
    [InlineData(".x(s_x)", ".x(s_x ^ (state_last == 77))", "around")]
    [InlineData(".go(s_go)", ".go(s_take)", "around")]
    [InlineData(".clk(clk)", ".clk(!clk)", "around")]
    [InlineData(".rst(rst)", ".rst(1'b0)", "around")]
    [InlineData(".rst(rst)", ".rst(!rst)", "around")]
    [InlineData(".y(s_y)", ".y()", "around")]
    [InlineData("state_last <= next_last;", "state_last <= next_last ^ (s_y == 77);", "around")]
    [InlineData("assign y = state_y;", "assign y = state_y ^ (x == 77);", "in 's', 'y'")]
    [InlineData("<= seen_write_value;", "<= seen_write_value ^ (state_total == 77);", "in 's', the RAM")]
    [InlineData("(!step_full || take)", "!step_full", "in 's', 'free'")]
    [InlineData("assign free = step_phase", "assign free = !rst && step_phase", "in 's', 'free' differs")]
    public async Task A_fault_in_either_part_is_not_proved(string old, string replacement, string place)
    {
        var design = Work.Load(Top);
        var harness = await RtlHarness.PrepareAsync(
            design,
            TestFolder.Rewritten(design, old, replacement).Rtl,
            Toolbox.Default,
            _ => { },
            default
        );
        var found = await new ProofByParts(harness, new Solver(Toolbox.Default, default)).ProveAsync(new Budget(TimeSpan.FromSeconds(60)));
        Assert.Equal(Answer.Undecided, found.Answer);
        Assert.StartsWith(place, found.Detail);
    }

    [Fact]
    public async Task A_loop_through_both_parts_is_an_obstacle()
    {
        var design = Work.Load(Top);
        var looping = TestFolder.Rewritten(design, ".take(s_take)", ".take(s_take || (s_take && s_free))");
        Assert.Contains("depends on itself", (await TestFolder.ProveAsync(design, looping)).Is(Verdict.Undecided).Proof!.Detail);
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task A_fault_that_no_random_run_meets_gets_a_counterexample()
    {
        var design = Work.Load(Top.With("real_encoding: u8", "real_encoding: u32"));
        var wrong = TestFolder.Rewritten(design, "state_last <= next_last;", "state_last <= next_last ^ (x == 32'h5CA7F00D);");
        var proof = (await TestFolder.ProveAsync(design, wrong)).Is(Verdict.Fail);
        Assert.Equal(("last", "the two differ in a run from reset"), (proof.Mismatch!.Signal, proof.Proof!.Detail));
    }
}
