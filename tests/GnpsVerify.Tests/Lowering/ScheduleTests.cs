using System.Diagnostics;
using System.Text.RegularExpressions;
using GnpsVerify.Backends.Verilog;
using GnpsVerify.Diagnostics;
using GnpsVerify.Lab;
using GnpsVerify.Loading;
using GnpsVerify.Lowering;
using GnpsVerify.Lowering.Sharing;
using GnpsVerify.Netlist;
using GnpsVerify.Numbers;
using GnpsVerify.Results;
using GnpsVerify.Semantics;
using UnitWork = GnpsVerify.Lowering.Sharing.Work;

namespace GnpsVerify.Tests.Lowering;

/// <summary>What the scheduler makes of a step, and what it refuses.</summary>
public class ScheduleTests : WorkspaceTests
{
    private const string SixProducts = "a * b + b * y + y * a - 0.375 * a + 0.625 * b - y * y => y";

    private static string Model(string settings, string rule = SixProducts, string encoding = "Q6.6") =>
        $$"""
            module: {arithmetic: exact, real_encoding: {{encoding}}, {{settings}}}
            cells: [{contents: [a = 0, b = 0, y = 1], input: [a, b], output: [y]}]
            rules: ["{{rule}}"]
            """;

    private static NetModule Lowered(Design design) => ModuleLowering.Lower(design, design.Root);

    private static async Task AssertRightAsync(Design design)
    {
        var proof = await TestFolder.ProveAsync(design, new RunSettings { Timeout = TimeSpan.FromSeconds(6) });
        Assert.True(proof.Proof?.Equivalence == Answer.Proved, proof.Proof?.Detail);
        Assert.Equal(Verdict.Pass, proof.Verdict);
    }

    [Fact]
    public Task The_RTL_of_a_stream_with_one_multiplier() =>
        Verify(
            VerilogEmitter.Emit(Work.Load(Model("stream: axis, multipliers: 1, cycles_per_step: auto", "a * b - 0.375 * y => y")))[0].Text
        );

    [Theory]
    [InlineData(1, "Q6.6", "")]
    [InlineData(2, "Q6.6", "")]
    [InlineData(1, "Q12.20", "")]
    [InlineData(5, "Q12.20", "")]
    [InlineData(2, "Q4.20", ", multiplier_bits: [25, 18]")]
    [Trait("Speed", "slow")]
    public async Task Yosys_finds_no_more_blocks_than_were_allowed(int blocks, string encoding, string bits)
    {
        var design = Work.Load(Model($"multipliers: {blocks}, cycles_per_step: auto{bits}", encoding: encoding));
        Assert.InRange(Lowered(design).Units.Sum(unit => unit.MultiplierBlocks), 1, blocks);
        var target = bits == "" ? new[] { "--device", "up5k" } : ["--target", "xilinx"];
        var report = await Work.RunAsync(["synth", "model.yaml", .. target, "--estimate", "--json", "-"]);
        var found = System.Text.Json.JsonElement.Parse(report.StandardOutput).GetProperty("multiplier_blocks").GetInt32();
        Assert.InRange(found, 1, blocks);
    }

    [Theory]
    [InlineData("multipliers: 1", "Q6.6", 6)]
    [InlineData("multipliers: 2", "Q6.6", 3)]
    [InlineData("multipliers: 4", "Q12.20", 5)]
    [InlineData("multipliers: 1, stream: axis", "Q6.6", 6)]
    public async Task Too_few_cycles_is_an_error_that_names_the_least_which_then_works(string settings, string encoding, int least)
    {
        var tooFew = Work.Load(Model($"{settings}, cycles_per_step: {least - 1}", encoding: encoding));
        var error = Assert.Throws<InputException>(() => VerilogEmitter.Emit(tooFew)).Diagnostics.Single();
        Assert.Equal(Code.TooFewCycles, error.Code);
        Assert.Contains($"at least {least} cycles", error.Message);
        await AssertRightAsync(Work.Load(Model($"{settings}, cycles_per_step: {least}", encoding: encoding)));
    }

    [Fact]
    public Task The_messages_of_settings_that_cannot_be_met()
    {
        Work.Write("slow.yaml", Model("stream: axis, multipliers: 1, cycles_per_step: auto"));
        string[] models =
        [
            Model("multipliers: 1"),
            Model("multipliers: 1, cycles_per_step: 4"),
            Model("multipliers: 0"),
            Model("multiplier_bits: 18"),
            """
                module: {arithmetic: exact, real_encoding: u8, multipliers: 9, cycles_per_step: 3, ram: true}
                cells: [{contents: [a = 0, y = 1, "d[8] = 0"], input: [a], output: [y]}]
                rules: ["a => d[y]", "sum(i, 0, 7, d[i]) => y"]
                """,
            Model("multipliers: 1, cycles_per_step: 4097"),
            Model("multipliers: 1, cycles_per_step: auto, multiplier_bits: 1"),
            Model("multipliers: 1, cycles_per_step: auto, ram: true"),
            """
                module: {arithmetic: exact, real_encoding: Q6.6, multipliers: 1, cycles_per_step: 8}
                aliases: {square: a * a}
                cells: [{contents: [a = 0, y = 1], input: [a], output: [y, square]}]
                rules: [a * y => y]
                """,
            """
                module: {arithmetic: exact, real_encoding: Q6.6, types: {go: u1}}
                imports: [{module: slow.yaml, as: s, connections: {a: a, b: a, s_axis_tvalid: go, m_axis_tready: go}}]
                cells: [{contents: [a = 0, go = 0, y = 1], input: [a, go], output: [y]}]
                rules: [s.y => y]
                """,
        ];
        return Verify(string.Join("\n\n", models.Select(model => Work.Messages(model, Purpose.Check))));
    }

    [Fact]
    public void Further_multipliers_are_used_only_where_the_cycles_need_them()
    {
        int Blocks(int cycles) =>
            Lowered(Work.Load(Model($"multipliers: 6, cycles_per_step: {cycles}"))).Units.Sum(unit => unit.MultiplierBlocks);
        Assert.Equal(1, Blocks(40));
        Assert.InRange(Blocks(2), 3, 6);
        var wide = Work.Load(Model("stream: axis, cycles_per_step: 100", encoding: "Q12.12"));
        Assert.Equal(1, Lowered(wide).Units.Sum(unit => unit.MultiplierBlocks));
    }

    [Fact]
    public async Task The_command_line_may_ask_for_automatic_cycles()
    {
        Work.Write("model.yaml", Model("cycles_per_step: 2"));
        var said = await Work.ExpectAsync(0, "model.yaml", "--cycles-per-step", "auto", "--multipliers", "1", "--cycles", "5");
        Assert.Contains("at 10 clock cycles a step", said);
    }

    [Fact]
    public async Task Synth_says_when_the_blocks_of_a_device_are_smaller_than_the_model_thinks()
    {
        Work.Write("model.yaml", Model("multipliers: 1, cycles_per_step: auto, multiplier_bits: 24", encoding: "Q12.12"));
        Assert.Contains("multiplier_bits", await Work.ExpectAsync(0, "synth", "model.yaml", "--device", "up5k", "--estimate"));
    }

    [Fact]
    public Task A_stream_that_never_gives_is_proved_all_the_same() =>
        AssertRightAsync(Work.Load(Model("stream: {in: {valid: go}, out: {valid: done, when: y > 100}}", "a => y")));

    [Fact]
    public Task An_element_that_a_rule_consumes_is_cleared_where_the_rule_aims_elsewhere() =>
        AssertRightAsync(
            Work.Load(
                """
                module: {arithmetic: exact, real_encoding: u4, stream: axis}
                cells: [{contents: [x = 0, "d[3] = 1"], input: [x], output: [d]}]
                rules: ["x < 9 | d[2] + 1 -> d[x]"]
                """
            )
        );

    [Fact]
    [Trait("Speed", "slow")]
    public async Task Many_registers_that_no_rule_sets_keep_their_values_on_Verilator()
    {
        var design = Work.Load(
            """
            module: {arithmetic: exact, real_encoding: u8, stream: axis, cycles_per_step: 4}
            cells: [{contents: [x = 0, y = 0, "d[90] = 3"], input: [x], output: [y]}]
            rules: ["d[x] => y"]
            """
        );
        Assert.Equal(Verdict.Pass, (await TestFolder.VerifyAsync(design, new RunSettings { Cycles = 20 }, "verilator")).Verdict);
    }

    [Fact]
    public async Task A_step_may_take_4096_cycles()
    {
        var design = Work.Load(Model("multipliers: 1, cycles_per_step: 4096"));
        Assert.Equal(Verdict.Pass, (await TestFolder.VerifyAsync(design, new RunSettings { Cycles = 3, Jumps = false })).Verdict);
    }

    [Theory]
    [InlineData("a / b => y")]
    [InlineData("sqrt(abs(a)) => y")]
    [InlineData("atan2(a, b) => y")]
    [Trait("Speed", "slow")]
    public async Task A_loop_takes_as_many_digits_in_a_cycle_as_the_step_needs(string rule)
    {
        var digits = new List<int>();
        foreach (var cycles in new[] { "3", "7", "auto" })
        {
            var design = Work.Load(Model($"stream: axis, multipliers: 1, cycles_per_step: {cycles}", rule));
            digits.Add(Lowered(design).Units.Count(unit => unit.What == "one digit"));
            await AssertRightAsync(design);
        }
        Assert.True(digits[0] > digits[1] && digits[1] > 1, string.Join(' ', digits));
        Assert.Equal(1, digits[2]);
    }

    [Fact]
    public async Task An_array_and_a_line_with_taps_go_into_RAM_and_keep_their_initial_values_over_a_reset()
    {
        var design = Work.Load(
            """
            module: {arithmetic: {kind: exact, overflow: wrap}, real_encoding: u8, multipliers: 1, cycles_per_step: auto, ram: true}
            constants: {START: [1, 2, 3, 4, 5, 6, 7, 8, 9]}
            cells: [{contents: [x = 0, y = 0, "gain[9] = START", "line[10] = 7"], input: [x], output: [y]}]
            rules:
              - x > 200 | y => gain[x - 240]
              - x => line[0]
              - repeat: {var: i, range: [1, 9], body: ["line[${i - 1}] => line[${i}]"]}
              - sum(i, 0, 8, gain[i] * line[i + 1]) + gain[x] => y
            """
        );
        Assert.Equal(2, Regex.Count(VerilogEmitter.Emit(design)[0].Text, "ram_style"));
        await AssertRightAsync(design);
        var table = Work.Write("table.csv", "@reset,x\n0,241\n0,243\n0,5\n1,0\n0,1\n0,3\n0,9\n");
        Assert.Equal(Verdict.Pass, (await TestFolder.VerifyAsync(design, new RunSettings { Input = table })).Verdict);

        var forgetsNothing = new RunSettings
        {
            Input = table,
            Shrink = false,
            OutFolder = Work["out"],
            Rtl = new()
            {
                Rewrite = file => file with { Text = file.Text.With("gain_written <= 9'd0", "gain_written <= gain_written & 9'd511") },
            },
        };
        Assert.Equal(Verdict.Fail, (await TestFolder.VerifyAsync(design, forgetsNothing)).Verdict);
    }

    [Fact]
    public void The_schedule_that_is_written_out_by_hand_gives_the_duty_cycles_of_the_example()
    {
        var random = new SplitMix(1);
        string Any(int least, int most, double scale) => $"{(least + random.Below(most - least + 1)) / scale}";
        var samples = Enumerable
            .Range(0, 300)
            .Select(step => step % 3 == 0 ? 2047 : 300)
            .Select(most => $"{Any(-most, most, 2048)},{Any(-most, most, 2048)},{Any(-most, most, 2048)},{Any(0, 255, 128)}")
            .ToList();
        string[] Rows(string path, string header, IEnumerable<string> rows) =>
            Work.Simulate(File.ReadAllText(Repository.PathOf(path)), string.Join('\n', rows.Prepend(header))).Split(' ');
        var expected = Rows("hdl/control/motor_loop.yaml", "wanted,speed,current,supply", samples);
        var byHand = Rows(
            "tests/GnpsVerify.Lab/HandWritten/motor_loop_by_hand.yaml",
            "start,wanted,speed,current,supply",
            samples.SelectMany(sample => Enumerable.Repeat("0,0,0,0,0", 20).Prepend($"1,{sample}"))
        );
        Assert.Equal(expected, byHand.Where(row => row.EndsWith(",1", StringComparison.Ordinal)).Select(row => row[..^2]));
        Assert.True(expected.Distinct().Count() > 30);
    }

    [Theory]
    [InlineData(0, 0, "an operand comes too late")]
    [InlineData(1, 0, "two operations in one cycle")]
    [InlineData(2, 1, "too many multipliers")]
    [InlineData(3, 0, "ends after the step")]
    public void A_schedule_refuses_to_be_wrong(int cycle, int multiplier, string fault)
    {
        static Operation Product(int id, Word factor, int cycle, int multiplier) =>
            new(id, new FlowNode(new UnitWork.Product(), [factor, factor], 8), new Origin(""))
            {
                Start = new(cycle, 0),
                Ready = new(cycle, 1),
                Resource = new(new UnitWork.Product(), multiplier),
            };
        var first = Product(1, Word.Of(3, 4), cycle: 1, multiplier: 0);
        Schedule With(Operation second) => new(Plan.Unshared with { Multipliers = 1 }, [first, second], [second.Result], Cycles: 3);
        With(Product(2, first.Result, cycle: 2, multiplier: 0)).Verified();
        Assert.Contains(fault, Assert.Throws<UnreachableException>(With(Product(2, first.Result, cycle, multiplier)).Verified).Message);
    }
}
