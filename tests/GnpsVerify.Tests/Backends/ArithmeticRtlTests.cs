using CliWrap;
using CliWrap.Buffered;
using GnpsVerify.Backends.Verilog;
using GnpsVerify.Lowering;
using GnpsVerify.Results;

namespace GnpsVerify.Tests.Backends;

public class ArithmeticRtlTests : WorkspaceTests
{
    [Fact]
    public Task The_RTL_of_exact_arithmetic_with_an_alias_a_list_and_an_enable() =>
        Verify(
            Rtl(
                """
                module: {arithmetic: exact, real_encoding: Q4.4, types: {pick: u2}, enable: pick != 3}
                constants: {GAINS: [0.5, 1.25, -2], LIMIT: 3}
                aliases: {error: target - level}
                cells: [{contents: [target = 0, pick = 0, level = 0, alarm = 0], input: [target, pick], output: [level, alarm]}]
                rules:
                  - level + GAINS[pick] * error -> level
                  - abs(error) > LIMIT | alarm * 0 + max(alarm, error / 3) -> alarm
                """
            )
        );

    [Theory]
    [InlineData("exact")]
    [InlineData("per_operator")]
    public async Task A_product_that_occurs_twice_is_one_multiplier_block(string kind)
    {
        Work.Write(
            "model.sv",
            Rtl(
                $$"""
                module: {arithmetic: {{kind}}, real_encoding: Q8.8, zero_reset_mode: true}
                cells: [{contents: [a = 0, b = 0, c = 0, d = 0], input: [a, b], output: [c, d]}]
                rules: [a * b + 1 -> c, a * b > 2 | a * b - a -> d]
                """
            )
        );
        Assert.Single(File.ReadLines(Work["model.sv"]), line =>
            !line.TrimStart().StartsWith("//", StringComparison.Ordinal) && line.Contains(" * ")
        );
        var synthesis = await Work.Command(
                "yosys",
                "-q",
                "-p",
                "synth_ice40 -dsp -top model; select -assert-count 1 t:SB_MAC16",
                "model.sv"
            )
            .ExecuteBufferedAsync();
        Assert.True(synthesis.IsSuccess, synthesis.StandardError);
    }

    [Fact]
    public async Task A_function_that_wraps_is_clean_even_of_unused_bits()
    {
        Work.Write("model.sv", Rtl("module: {arithmetic: {kind: exact, overflow: wrap}, real_encoding: u12}\n" + WithRules("b + a -> b")));
        var lint = await Work.Command("verilator", "--lint-only", "-Wall", "model.sv").ExecuteBufferedAsync();
        Assert.True(lint.IsSuccess, lint.StandardError);
    }

    // Yosys lets a cast that cuts bits widen the expression round it. Only a proof reads the RTL through Yosys.
    [Fact]
    public async Task Synthesis_reads_a_cut_within_an_expression_as_the_simulators_do()
    {
        var design = Work.Load(
            "module: {real_encoding: Q4.4, zero_reset_mode: true}\n" + WithRules("sin(a) + mod(a * a, 2) + bitxor(a, b) -> b")
        );
        (await TestFolder.ProveAsync(design)).Is(Verdict.Pass);
    }

    [Fact]
    public async Task A_wrong_entry_of_a_list_before_a_product_is_not_merged_away_by_the_proof()
    {
        var design = Work.Load(
            "module: {arithmetic: exact, real_encoding: Q16.0, zero_reset_mode: true}\nconstants: {L: [3, 5, 7]}\n"
                + WithRules("L[a - 1234] * a -> b")
        );
        (await TestFolder.ProveAsync(design)).Is(Verdict.Pass);
        (await TestFolder.ProveAsync(design, Work.Changed(design, ("= 3'd5;", "= 3'd4;")))).Is(Verdict.Fail);
    }

    [Theory]
    [InlineData("LIMIT", false)]
    [InlineData("GAIN", true)]
    [InlineData("COUNT", true)]
    public void In_exact_arithmetic_only_a_constant_that_is_just_compared_with_may_be_overridden(string name, bool isPinned)
    {
        var design = Work.Load(
            "module: {arithmetic: exact}\nconstants: {LIMIT: 4, GAIN: 3, COUNT: 2}\n"
                + WithRules("repeat: {var: i, range: [1, COUNT], body: [a > LIMIT && b < COUNT | a * GAIN -> b]}")
        );
        Assert.Equal(isPinned, ModuleLowering.Lower(design, design.Root).Parameters.Single(parameter => parameter.Name == name).IsPinned);
    }

    [Fact]
    public async Task The_Python_export_computes_functions_lists_and_enable_as_sim_does()
    {
        Work.Write(
            "m.yaml",
            "module: {enable: a != 3}\nconstants: {L: [0.5, 2, 7]}\naliases: {gap: b - a}\n"
                + WithRules(
                    "clamp(gap, -2, 2) + mod(a, 0.75) + L[abs(a)] + select(a == 0, 0, 1 / a) -> b",
                    "bitand(a, 6) + bitor(a, 1) + bitxor(a, 5) + bit(a, 9) + hypot(a, b) + atan2(a, 0) -> b"
                )
        );
        var table = Work.Write("in.csv", "a\n-2.5\n0\n3\n1.25\n");
        await Work.ExpectAsync(0, "transform", "m.yaml", "-t", "python");
        var python = await (PipeSource.FromFile(table) | Work.Command("python3", "m.py")).ExecuteBufferedAsync();
        var rows = (await Work.ExpectAsync(0, "sim", "m.yaml", table)).Split('\n');
        Assert.Equal(6, rows.Length);
        Assert.Equal(rows, python.StandardOutput.Split('\n').Select(line => line[(line.IndexOf(',') + 1)..]));
    }

    private string Rtl(string yaml) => VerilogEmitter.Emit(Work.Load(yaml))[0].Text;
}
