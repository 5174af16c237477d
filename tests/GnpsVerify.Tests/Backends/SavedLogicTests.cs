using GnpsVerify.Backends.Verilog;
using GnpsVerify.Files;
using GnpsVerify.Lab;
using GnpsVerify.Numbers;
using GnpsVerify.Results;
using GnpsVerify.Semantics;

namespace GnpsVerify.Tests.Backends;

/// <summary>Where the RTL does without an adder or a product, and where it must not.</summary>
public class SavedLogicTests : WorkspaceTests
{
    [Theory]
    [Trait("Needs", "nothing")]
    [InlineData("k == 1 || k == 3", "k == 2 || k == 4", true)]
    [InlineData("k < 2 || k > 9", "k >= 2 && k <= 9", true)]
    [InlineData("!(k > 1 && k < 5)", "3 == k", true)]
    [InlineData("2 > k || a == 1", "(k == 2 || k == 7) && a != 1", true)]
    [InlineData("mod(k, 4) == 0 || mod(k, 4) == 2", "mod(k, 4) == 1", true)]
    [InlineData("k == 1 || k == 3", "k == 2 || k == 3", false)]
    [InlineData("k == 1 || a == 3", "k == 2 || a == 4", false)]
    [InlineData("2 < k", "k > 5", false)]
    [InlineData("mod(k, 4) == 0", "mod(k, 3) == 1", false)]
    [InlineData("k == 1 || k == FREE", "k == 2", false)]
    public void Guards_that_exclude_each_other_need_no_adder(string first, string second, bool exclude) =>
        Assert.Equal(!exclude, Rtl(Load("exact", $"{first} | a => y", $"{second} | k => y")).Contains("= sum_y + "));

    [Fact]
    [Trait("Needs", "nothing")]
    public Task The_RTL_of_rules_that_index_and_of_a_counter() =>
        Verify(Rtl(Load("exact", Indexed("k == ${i} | a + ${i} => y", 8), "mod(n + 1, 10) => n")));

    [Theory]
    [InlineData("exact", "k == 7 * ${i} - 30 | a + ${i} => y", "k > 20 | 1 -> y")]
    [InlineData("exact", "a > 0 && (k == ${i} || k == -1 - ${i}) | n + ${i} -> y", "k == 3 | a -> y")]
    [InlineData("per_operator", "mod(k, 12) == ${i} / 2 | a * ${i} => y", "k == 0 | 5 => y")]
    [Trait("Speed", "slow")]
    public async Task Rules_that_index_are_one_tree_beside_the_others(string arithmetic, string indexed, string other)
    {
        var design = Load(arithmetic, Indexed(indexed, 12), other);
        Assert.Contains("y_selected", Rtl(design));
        await HoldToTheModelAsync(design);
    }

    [Theory]
    [InlineData("exact", "mod(a + 1, 10) + mod(k - 1, 0.75) + mod(a, 50) => y")]
    [InlineData("per_operator", "mod(a + 1, 10) + mod(k - 1, 0.75) + mod(a, 50) => y")]
    [InlineData("exact", "-0.5 * a + k * -4 + MINUS * a - a * -1 => y")]
    [InlineData("per_operator", "-0.5 * a + k * -4 + a * -128 - a * -1 => y")]
    [Trait("Speed", "slow")]
    public async Task A_remainder_and_a_negative_power_of_two_need_no_product(string arithmetic, string rule)
    {
        var design = Load(arithmetic, rule);
        Assert.DoesNotMatch(@"(?m)^(?!\s*//)[^/\n]* \* ", Rtl(design));
        await HoldToTheModelAsync(design);
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task A_parameter_that_is_a_negative_power_of_two_needs_no_product_and_can_be_overridden()
    {
        var design = Load("per_operator", "MINUS * a => y");
        await HoldToTheModelAsync(design);
        Assert.Contains("\"multipliers\": 0", await Work.ExpectAsync(0, "synth", "model.yaml", "--target", "ecp5", "--json", "-"));

        var overridden = Work.Changed(design, ("MINUS = -12'sd4", "MINUS = 12'sd48"));
        (await TestFolder.VerifyAsync(Work.Load(File.ReadAllText(Work["model.yaml"]).Replace("-0.25", "3")), overridden)).Is(Verdict.Pass);
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task Rtl_that_finds_a_remainder_with_the_reciprocal_is_still_proved()
    {
        const string Model = """
            module: {arithmetic: exact, real_encoding: u32}
            cells: [{contents: [a = 0, y = 0], input: [a], output: [y]}]
            rules: ["mod(a, 1000) => y"]
            """;
        var reciprocal = Reciprocal.Of(1000, NumberType.Fixed(false, 32, 0));
        var width = 11 + reciprocal.Shift;
        var rtl = $"""
            module model (input clk, input rst, input [31:0] a, output [31:0] y);
              reg [31:0] state_y;
              wire [{width - 1}:0] product = {width}'(a) * {width}'d{reciprocal.MultiplierFor(10)};
              wire [9:0] rest = a[9:0] - product[{reciprocal.Shift} +: 10] * 10'd1000;
              always @(posedge clk or posedge rst) if (rst) state_y <= 0; else state_y <= 32'(rest);
              assign y = state_y;
            endmodule
            """;
        (await Work.ProveAsync(Model, rtl)).Is(Verdict.Pass);
    }

    private static string Rtl(Design design) => VerilogEmitter.Emit(design)[0].Text;

    private static string Indexed(string rule, int count) => $"repeat: {{var: i, range: [0, {count - 1}], body: [\"{rule}\"]}}";

    private static async Task HoldToTheModelAsync(Design design)
    {
        (await TestFolder.VerifyAsync(design, new() { Cycles = 2000 })).Is(Verdict.Pass);
        (await TestFolder.ProveAsync(design)).Is(Verdict.Pass);
        using var folder = new ScratchFolder();
        Assert.Null(await Fuzzer.LintAsync(design, folder));
    }

    private Design Load(string arithmetic, params string[] rules) =>
        Work.Load(
            $$"""
            module: {arithmetic: {{arithmetic}}, real_encoding: Q8.4, types: {n: u12} }
            constants: {FREE: 5, MINUS: -0.25}
            cells: [{contents: [k = 0, a = 0, n = 0, y = 0], input: [k, a], output: [n, y]}]
            rules:
            {{string.Join(
                '\n',
                rules.Select(rule => rule.StartsWith("repeat", StringComparison.Ordinal) ? $"  - {rule}" : $"  - \"{rule}\"")
            )}}
            """
        );
}
