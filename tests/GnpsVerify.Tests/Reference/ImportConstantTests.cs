using GnpsVerify.Backends.Verilog;
using GnpsVerify.Diagnostics;
using GnpsVerify.Loading;
using GnpsVerify.Lowering;
using GnpsVerify.Semantics;

namespace GnpsVerify.Tests.Reference;

[Trait("Needs", "nothing")]
public class ImportConstantTests : WorkspaceTests
{
    private const string Pair = """
        constants: {GAIN: 3}
        imports:
          - {module: scale.yaml, as: a, constants: {K: 2 * GAIN, L: [0, GAIN]}, connections: {x: x, y: p}}
          - {module: scale.yaml, as: b, connections: {x: x, y: q}}
        cells: [{contents: [x = 0, p = 0, q = 0], input: [x], output: [p, q]}]
        """;

    public ImportConstantTests() =>
        Work.Write(
            "scale.yaml",
            "constants: {K: 1, TWICE: 2 * K, L: [0, 0]}\ncells: [{contents: [x = 0, y = 0], input: [x], output: [y]}]\nrules: ['TWICE * x + L[1] => y']"
        );

    [Theory]
    [InlineData("GAIN=3", "15,2")]
    [InlineData("GAIN=1", "5,2")]
    [InlineData("a.K=5", "13,2")]
    [InlineData("b.K=GAIN + 1", "15,8")]
    [InlineData("b.L=[1, 9]", "15,11")]
    public async Task Each_instance_has_its_own_constants_and_what_is_set_wins(string setting, string row)
    {
        Work.Write("model.yaml", Pair);
        Work.Write("in.csv", "x\n1\n");
        Assert.Contains($"p,q\n{row}\n", await Work.ExpectAsync(0, "sim", "model.yaml", "in.csv", "--fixed", "--set", setting));
    }

    [Fact]
    public void A_setting_reaches_an_instance_within_an_instance_and_no_other()
    {
        Work.Write("pair.yaml", Pair);
        var path = Work.Write(
            "top.yaml",
            "imports: [{module: pair.yaml, as: u, connections: {x: 1}}, {module: pair.yaml, as: v, connections: {x: 1}}]"
        );
        Design Load(string name) =>
            DesignLoader.Load(path, Purpose.Hardware, new() { Constants = new Dictionary<string, string> { [name] = "4" } });
        var gains = Load("v.b.K")
            .Scopes.Where(scope => scope.Prefix.EndsWith("b.", StringComparison.Ordinal))
            .Select(scope => scope.Module.Constants[0].Definition.Value.Real);
        Assert.Equal([1.0, 4.0], gains);
        Assert.Contains("there is no constant 'v.b.KK' to set", Assert.Throws<InputException>(() => Load("v.b.KK")).Message);
    }

    [Theory]
    [InlineData("K: 1", "scale.sv")]
    [InlineData("K: 3 - 2, TWICE: 2", "scale.sv")]
    [InlineData("K: -0.5", "scale__K_neg_0_5.sv scale.sv")]
    [InlineData("TWICE: 3, K: 2", "scale__K_2_TWICE_3.sv scale.sv")]
    public void Only_other_values_make_another_module(string constants, string files)
    {
        var design = Work.Load(Pair.Replace("K: 2 * GAIN, L: [0, GAIN]", constants));
        Assert.Equal($"{files} model.sv", string.Join(' ', VerilogEmitter.Emit(design).Select(file => file.Name)));
    }

    [Fact]
    public void A_parameter_that_an_import_was_given_is_pinned()
    {
        var design = Work.Load(Pair.Replace("q = 0]", "q = 0, r = 0]") + "\nrules: [x > GAIN | 1 -> r]");
        Assert.True(Assert.Single(ModuleLowering.Lower(design, design.Root).Parameters).IsPinned);
    }
}
