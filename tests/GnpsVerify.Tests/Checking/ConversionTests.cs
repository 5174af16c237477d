using GnpsVerify.Proof;
using GnpsVerify.Results;

namespace GnpsVerify.Tests.Checking;

/// <summary>Every conversion that can wrap is reported by something.</summary>
public class ConversionTests : WorkspaceTests
{
    private const string Narrowed = """
        module: {real_encoding: Q8.4, top_ports: [{name: wide, dir: input, type: u10}]}
        cells: [{contents: [wide = 0, k = 0, y = 0], input: [wide, k], output: [y]}]
        rules: [y * 0 + k -> y]
        verification: {environment: {wide: {range: [0, 200]}}, properties: [{id: low, always: wide <= 127}]}
        """;

    private const string PassedOn = """
        module: {arithmetic: {kind: exact, overflow: wrap}, real_encoding: u10}
        imports: [{module: child.yaml, as: c, connections: {unused: wide}}]
        cells: [{contents: [wide = 0, y = 0], input: [wide], output: [y]}]
        rules: [y * 0 + wide -> y]
        verification: {properties: [{id: low, always: c.unused <= 255}]}
        """;

    [Theory]
    [InlineData(Narrowed)]
    [InlineData(PassedOn)]
    public async Task One_that_only_a_property_reads_is_an_overflow(string model)
    {
        Work.Write(
            "child.yaml",
            "module: {real_encoding: u8}\ncells: [{contents: [unused = 0, n = 0], input: [unused], output: [n]}]\nrules: [n * 0 + 1 -> n]"
        );
        var strict = new RunSettings { FailOnOverflow = true };
        Assert.Contains("does not fit", (await TestFolder.VerifyAsync(Work.Load(model), strict)).Is(Verdict.Fail).Failures[0].Message);
        var proof = (await TestFolder.ProveAsync(Work.Load(model), strict)).Is(Verdict.Fail);
        Assert.DoesNotContain(proof.Proof!.Remarks, remark => remark.Message.StartsWith("overflow cannot occur", StringComparison.Ordinal));
    }

    [Fact]
    public void The_whole_bits_of_the_encoding_hold_an_input_of_its_own_type()
    {
        var design = Work.Load(
            $"module: {{real_encoding: Q16.4}}\n{WithRules("b * 0 + a / 8 -> b")}verification: {{environment: {{a: {{range: [0, 1000]}}}}}}"
        );
        Assert.Equal(11, ProvedRanges.Of(design).WholeBits);
    }
}
