using CliWrap.Buffered;
using GnpsVerify.Numbers;
using GnpsVerify.Results;

namespace GnpsVerify.Tests.Reference;

public class WholeNumberTests : WorkspaceTests
{
    private const string Wide = """
        module: {zero_reset_mode: true, real_encoding: {signed: false, width: 64, frac_bits: 0}}
        constants: {KEY: 0x123456789ABCDEF1, ONES: 18446744073709551615}
        cells: [{contents: [first = KEY + 2, y = 0], output: [first, y]}]

        """;

    [Theory]
    [InlineData("KEY -> y", "1311768467463790321")]
    [InlineData("ONES - 0o17 * 0b10 -> y", "18446744073709551585")]
    [InlineData("-(-KEY) * 3 -> y", "3935305402391370963")]
    [InlineData("KEY != KEY + 1 | 1 -> y", "1")]
    [InlineData("KEY / 1 -> y", "1311768467463790336")]
    [InlineData("first + 1 -> y", "1311768467463790324")]
    public async Task A_whole_number_keeps_its_bits_in_the_model_and_the_RTL(string rule, string expected)
    {
        var design = Work.Load(Wide + $"rules: ['{rule}']");
        Assert.EndsWith(
            $"0,1311768467463790323,0\n1,0,{expected}\n",
            (await Work.RunAsync("sim", "model.yaml", "-c", "--csv", "--fixed")).StandardOutput
        );
        (await TestFolder.VerifyAsync(design, new() { Cycles = 3, Jumps = false })).Is(Verdict.Pass);
    }

    [Fact]
    public async Task The_Python_export_folds_as_the_model_does()
    {
        Work.Load(Wide + "rules: [KEY + 1 - KEY -> y]");
        await Work.ExpectAsync(0, "transform", "model.yaml", "-t", "python");
        Assert.EndsWith("1,0,1\n", (await Work.Command("python3", "model.py", "1").ExecuteBufferedAsync()).StandardOutput);
    }

    [Theory]
    [InlineData("abs(y) == KEY", "Pass")]
    [InlineData("abs(y) == KEY + 1", "Fail")]
    [InlineData("y * y != KEY * KEY + 1", "Pass")]
    public async Task A_condition_that_hardware_could_not_compute_keeps_them_too(string condition, string verdict)
    {
        var design = Work.Load(Wide + $"rules: [KEY -> y]\nverification: {{properties: [{{id: p, always: {condition}, from_step: 1}}]}}");
        (await TestFolder.VerifyAsync(design, new() { Cycles = 3, Jumps = false })).Is(Enum.Parse<Verdict>(verdict));
    }

    [Fact]
    public void An_environment_keeps_them() =>
        Assert.Equal(
            new(0x123456789ABCDEF1, 0x123456789ABCDEF2),
            Work.Load(
                    Wide.Replace("output: [first, y]", "input: [y], output: [first]")
                        + "verification: {environment: {y: {range: [KEY, KEY + 1]}}}"
                )
                .Inputs[0]
                .Range
        );

    [Fact]
    public void One_past_the_encoding_is_refused() =>
        Assert.Contains("18446744073709551616 does not fit UQ64.0", Work.Messages(Wide + "rules: [ONES + 1 -> y]"));

    [Fact]
    public void Its_double_is_the_nearest() => Assert.Equal(Math.ScaleB(1, 64), Quantity.Parse("0xFFFF_FFFF_FFFF_FFFF")!.Value.Real);
}
