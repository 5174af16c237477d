using GnpsVerify.Diagnostics;
using GnpsVerify.Loading;
using GnpsVerify.Results;

namespace GnpsVerify.Tests.Checking;

/// <summary>Aliases that are outputs.</summary>
public class ShownAliasTests : WorkspaceTests
{
    private const string Digit = """
        module: {arithmetic: exact, real_encoding: u4, types: {up: u1}}
        aliases: {carry: up == 1 && n == 2}
        cells: [{contents: [up = 0, n = 0], input: [up], output: [n, carry]}]
        rules: ['up == 1 | select(n >= 2, 0, n + 1) => n']
        """;

    private const string TwoDigits = """
        module: {arithmetic: exact, real_encoding: u4, types: {up: u1}}
        imports:
          - {module: digit.yaml, as: high, connections: {up: low.carry}}
          - {module: digit.yaml, as: low, connections: {up: up}}
        aliases: {total: 3 * high.n + low.n}
        cells: [{contents: [up = 0, carried = 0], input: [up], output: [total, carried]}]
        rules: [low.carry => carried]
        """;

    public ShownAliasTests() => Work.Write("digit.yaml", Digit);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_row_shows_it_after_the_edge_and_an_importer_reads_it_before(bool isFixed)
    {
        Assert.Equal("1,0 2,1 2,0 0,0", Work.Simulate(Digit, "up\n1\n1\n0\n1\n", isFixed));
        Assert.Equal("1,0 2,0 2,0 3,1 4,0", Work.Simulate(TwoDigits, "up\n1\n1\n0\n1\n1\n", isFixed));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public async Task It_is_verified_and_proved_with_all_its_comparisons_covered(int cyclesPerStep)
    {
        foreach (var model in new[] { Digit, TwoDigits })
        {
            var design = DesignLoader.Load(Work.Write("model.yaml", model), Purpose.Hardware, new() { CyclesPerStep = cyclesPerStep });
            Assert.Equal(100, (await TestFolder.VerifyAsync(design)).Is(Verdict.Pass).Coverage!.PercentFromReset);
            (await TestFolder.ProveAsync(design)).Is(Verdict.Pass);
        }
    }

    [Theory]
    [InlineData(1, "reg late = 0; always @(posedge clk) late <= carry_value; assign carry = late;")]
    [InlineData(1, "assign carry = state_n == 2;")]
    [InlineData(3, "assign carry = carry_value && step_phase != 1;")]
    public async Task RTL_that_does_not_follow_the_inputs_at_once_fails(int cyclesPerStep, string wrong)
    {
        var design = DesignLoader.Load(Work.Write("model.yaml", Digit), Purpose.Hardware, new() { CyclesPerStep = cyclesPerStep });
        var rtl = Work.Changed(design, ("assign carry = carry_value;", wrong));
        Assert.Equal("carry", (await TestFolder.VerifyAsync(design, rtl)).Is(Verdict.Fail).Mismatch!.Signal);
        (await TestFolder.ProveAsync(design, rtl)).Is(Verdict.Fail);
    }

    [Fact]
    public async Task A_property_reads_the_port_as_a_condition_or_as_a_number()
    {
        const string Properties =
            "\nverification: {properties: [{id: a, always: '!carry || n == 2'}, {id: b, always: carry <= up}, {id: c, never: carry}]}";
        var run = await TestFolder.ProveAsync(Work.Load(Digit + Properties));
        Assert.Equal(
            [PropertyVerdict.Proved, PropertyVerdict.Proved, PropertyVerdict.Fail],
            run.Properties.Select(property => property.Verdict)
        );
    }

    [Fact]
    public void A_real_run_names_the_output_that_has_no_value()
    {
        const string Model = "aliases: {ratio: 1 / x}\ncells: [{contents: [x = 1], input: [x], output: [ratio]}]";
        Assert.Contains(
            "in step 2, the output 'ratio' failed",
            Assert.Throws<InputException>(() => Work.Simulate(Model, "x\n2\n0\n", isFixed: false)).Message
        );
    }

    // Written out, the last carry would have 2 to the 32 parts.
    [Fact]
    public async Task A_long_ripple_of_carries_is_computed_once()
    {
        Work.Write(
            "adder.yaml",
            """
            module: {arithmetic: exact, real_encoding: u1}
            aliases: {out: (a == 1 && in == 1) || (b == 1 && in == 1) || (a == 1 && b == 1)}
            cells: [{contents: [a = 0, b = 0, in = 0], input: [a, b, in], output: [out]}]
            """
        );
        const string Model = """
            module: {arithmetic: exact, real_encoding: u1}
            imports:
              - {module: adder.yaml, as: u0, connections: {a: x, b: x, in: 0}}
              - repeat: {var: i, range: [1, 32], body: [{module: adder.yaml, as: 'u${i}', connections: {a: y, b: 0, in: 'u${i - 1}.out'}}]}
            cells: [{contents: [x = 0, y = 0, z = 0], input: [x, y], output: [z]}]
            rules: [u32.out == 1 | 1 - z => z]
            """;
        Assert.Equal("1 1 0", Work.Simulate(Model, "x,y\n1,1\n0,1\n1,1\n", isFixed: false));
        (await TestFolder.ProveAsync(Work.Load(Model))).Is(Verdict.Pass);
    }

    [Fact]
    public async Task An_alias_may_pass_on_a_condition_that_an_import_shows()
    {
        var design = Work.Load(TwoDigits.Replace("3 * high.n + low.n", "high.carry"));
        (await TestFolder.VerifyAsync(design)).Is(Verdict.Pass);
    }
}
