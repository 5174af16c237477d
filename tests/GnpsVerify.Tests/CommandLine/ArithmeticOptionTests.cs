namespace GnpsVerify.Tests.CommandLine;

public class ArithmeticOptionTests : WorkspaceTests
{
    private static readonly string Tripler = "constants: {GAINS: [3, 1]}\n" + WithRules("b * 0 + a * GAINS[0] -> b");

    [Theory]
    [InlineData("", "", "-7")]
    [InlineData("", "--arithmetic exact", "7")]
    [InlineData(", arithmetic: per_operator", "--arithmetic exact", "-7")]
    [InlineData("", "--set GAINS=[2,0,0]", "6")]
    [Trait("Speed", "slow")]
    public async Task An_option_changes_only_what_the_model_leaves_open(string setting, string options, string expected)
    {
        Work.Write("m.yaml", $"module: {{real_encoding: Q4.0{setting}}}\n{Tripler}");
        var run = await Work.RunAsync([
            "sim",
            "m.yaml",
            Work.Write("in.csv", "a\n3"),
            "--fixed",
            .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries),
        ]);
        Assert.Equal((0, $"b\n{expected}\n"), (run.ExitCode, run.StandardOutput));
    }

    [Fact]
    public async Task The_option_also_widens_a_variable_for_its_port()
    {
        Work.Write(
            "m.yaml",
            "module: {real_encoding: Q8.8, top_ports: [{name: a, dir: input, type: u16}, {name: b, dir: output, type: u16}]}\n"
                + WithRules("b + a + 0.25 -> b")
        );
        Assert.Equal(
            "b\n201\n1202\n",
            await Work.ExpectAsync(0, "sim", "m.yaml", Work.Write("in.csv", "a\n200\n1000"), "--fixed", "--arithmetic", "exact")
        );
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task A_failure_is_repeated_in_the_same_arithmetic()
    {
        var design = Work.Load($"module: {{real_encoding: Q4.0}}\n{Tripler}");
        Assert.Matches(
            "repeat .* --arithmetic exact",
            await Work.ExpectAsync(1, "model.yaml", "--arithmetic", "exact", "--rtl", Work.Changed(design).Rtl.Files[0])
        );
        Assert.Contains("Give its entries in brackets", await Work.ExpectAsync(2, "model.yaml", "--set", "GAINS=1"));
    }

    [Fact]
    public void The_library_has_the_same_options()
    {
        var path = Work.Write("m.yaml", $"module: {{real_encoding: Q4.0}}\n{Tripler}");
        var model = Model.Load(path, new ModelOptions { ExactArithmetic = true, Lists = { ["GAINS"] = [-4] } });
        Assert.Equal(-8, model.CreateBench().Set("a", 3).Tick().Read("b"));
    }
}
