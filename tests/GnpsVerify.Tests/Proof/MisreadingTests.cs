using GnpsVerify.Lab;
using GnpsVerify.Results;
using GnpsVerify.Tools;
using GnpsVerify.Tools.Sources;

namespace GnpsVerify.Tests.Proof;

/// <summary>A tool that reads the RTL wrongly must not make a false proof, nor a plain failure of right RTL.</summary>
public class MisreadingTests : GivenRtlProofTests
{
    private const string Far = "(state_q == 8'hA7 && far)";

    public static TheoryData<int> SeedOfEachStyle => [.. Enumerable.Range(1, 8)];

    [Fact]
    public async Task A_branch_that_Yosys_misreads_is_played_on_the_simulators()
    {
        var proof = await ProveAsync(
            $"{Edge} if {Rare} state_q <= state_q + d + /*misread*/1; else state_q <= state_q + d;",
            Misreading(Tool.Yosys)
        );
        Assert.Contains("Yosys reads the RTL in another way", proof.Is(Verdict.Fail).Proof!.Detail);
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task So_is_one_far_from_reset_by_a_jump_which_proves_no_failure()
    {
        var design = Work.Load("module: {real_encoding: u32}\ncells: [{contents: [n = 0], output: [n]}]\nrules: [n + 1 -> n]");
        var rtl = Work.Write(
            "model.sv",
            """
            module model (input clk, rst, output [31:0] n);
              reg [31:0] state_n;
              assign n = state_n;
              always @(posedge clk or posedge rst) if (rst) state_n <= 0; else state_n <= state_n == 123456789 ? 123456790 + /*misread*/1 : state_n + 1;
            endmodule
            """
        );
        var proof = await TestFolder.ProveAsync(design, Work.Using(rtl) with { Tools = Misreading(Tool.Yosys) });
        Assert.Contains("after a jump to a state that may not be reachable", proof.Is(Verdict.Undecided).Proof!.Detail);
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task A_branch_that_no_short_run_takes_is_counted()
    {
        var proof = await ProveAsync(
            $"reg [15:0] age = 0; always @(posedge clk) age <= age + 1; wire far = age == 50000; {Edge} state_q <= {Far} ? 8'hA7 + d : state_q + d;"
        );
        Assert.Contains("that no short run from reset was found to take", proof.Is(Verdict.Pass).Proof!.Detail);
    }

    [Fact]
    public async Task A_failure_that_only_one_simulator_shows_is_said_to_be_so_and_fails_no_proof()
    {
        const string Right = $"{Edge} state_q <= state_q + (d << /*misread*/1 >> 1) + (d & 8'h80);";
        var proof = (await ProveAsync(Right, Misreading(Tool.Iverilog))).Is(Verdict.Undecided);
        Assert.Contains("differs on icarus but not on verilator, while Yosys's circuit equals the model", proof.Proof!.Detail);
        Assert.Contains(proof.Mismatch!.Notes, note => note.StartsWith("The simulators disagree", StringComparison.Ordinal));
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task A_run_says_that_the_other_simulator_fails_too()
    {
        var options = Work.Using(Work.Write("model.sv", AdderRtl($"{Edge} state_q <= d;"))) with
        {
            AsksOtherSimulator = true,
            Shrink = true,
        };
        var run = (await TestFolder.VerifyAsync(Work.Load(Adder), options)).Is(Verdict.Fail);
        Assert.Equal(new OtherSimulator("verilator", Fails: true), run.Mismatch!.OtherSimulator);
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task State_without_a_reset_replays_with_the_inputs_of_the_first_cycle()
    {
        const string Counting = "reg [3:0] n = 0; always @(posedge clk) n <= d == 8'h5C ? n + 1 : 0;";
        var proof = (await ProveAsync($"{Counting} {Edge} state_q <= n == 15 && state_q == 8'h08 ? 0 : state_q + d;")).Is(Verdict.Fail);
        Assert.NotNull(proof.Replay);
    }

    [Theory]
    [InlineData("if (a) assert (b); else c = 1;", "if (a) assert (1'b1); else c = 1;")]
    [InlineData("if (a) ok: assert (b) else $error(\"(;\"); else c = 1;", "if (a) ok: assert (1'b1); else c = 1;")]
    [InlineData("IDLE: assert (b) $info; else begin $error; end c = 1;", "IDLE: assert (1'b1); c = 1;")]
    [InlineData("p: assert property (@(posedge clk) a |=> b) else $error;", "p: assert property (1'b1);")]
    [InlineData("assert (b) else c = 1;", "if (1'b1) begin end else c = 1;")]
    [InlineData("if (a) $finish; else c = 1; // assert (b);", "if (a) begin end else c = 1; // assert (b);")]
    public void Taking_a_check_out_leaves_each_else_with_its_if(string text, string expected) =>
        Assert.Equal(expected, string.Join(' ', CheckRemoval.From(text).Split(' ', StringSplitOptions.RemoveEmptyEntries)));

    [Theory]
    [MemberData(nameof(SeedOfEachStyle))]
    public async Task A_generated_module_with_a_rare_fault_is_not_proved(int seed) =>
        Assert.Contains((await TrickyProofs.ProveAsync(seed, isWrong: true)).Proof.Verdict, new[] { Verdict.Fail, Verdict.Undecided });

    [Theory]
    [MemberData(nameof(SeedOfEachStyle))]
    [Trait("Speed", "slow")]
    public async Task Without_its_fault_it_is_proved_unless_a_macro_hides_an_index(int seed)
    {
        var (_, proof, text) = await TrickyProofs.ProveAsync(seed, isWrong: false);
        if (text.Contains("`WORD") && proof.Verdict == Verdict.Undecided)
            Assert.Contains("write it without a macro", proof.Proof!.Detail);
        else
            proof.Is(Verdict.Pass);
    }

    /// <summary>The real tools, but that this one reads a marked 1 of the RTL as 0.</summary>
    private Toolbox Misreading(Tool tool)
    {
        Work.Script(
            $"tools/{tool.Command}",
            $"[ -d given ] && find given -type f -exec sed -i 's,/\\*misread\\*/1,0,' {{}} +\nexec '{Toolbox.Default.Require(tool)}' \"$@\""
        );
        return new Toolbox(Work.PathWithFakes);
    }
}
