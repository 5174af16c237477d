using GnpsVerify.Waves;

namespace GnpsVerify.Tests.Checking;

[Trait("Speed", "slow")]
public class InsideLookTests : WorkspaceTests
{
    private const string Nested = """
        module model (input wire clk, input wire rst, input wire [7:0] d, output wire [7:0] q);
          wire [7:0] stored;
          summer inner (.clk(clk), .rst(rst), .d(d), .sum(stored));
          assign q = stored;
        endmodule
        module summer (input wire clk, input wire rst, input wire [7:0] d, output reg [7:0] sum);
          wire _slips = d == 8'd255;
          always @(posedge clk) if (!rst) $display("adding %0d", d);
          always @(posedge clk or posedge rst)
            if (rst) sum <= 0;
            else sum <= sum + d + _slips;
        endmodule
        """;

    [Fact]
    public async Task A_full_disk_costs_only_the_explanation_but_a_fault_of_our_own_is_not_hidden()
    {
        Assert.Null(await Runs.Run.IfPossibleAsync<string>(() => throw new IOException("No space left on device")));
        await Assert.ThrowsAsync<InvalidOperationException>(() =>
            Runs.Run.IfPossibleAsync<string>(() => throw new InvalidOperationException())
        );
    }

    [Theory]
    [InlineData("icarus")]
    [InlineData("verilator")]
    public async Task A_failure_shows_the_RTLs_nets_its_prints_and_its_lines(string simulator)
    {
        var said = await VerifyAsync(1, Nested, "--sim", simulator);
        Assert.Matches(@"assigned  model.sv:4: assign q = stored;\s+model.sv:10: if \(rst\) sum <= 0;\s+model.sv:11: else sum", said);
        Assert.Matches($@"log       gnps-out/model-{simulator}-seed1.log\s+\| adding 255\n  waveform .*of the replay", said);
        Assert.Equal("adding 255\n", File.ReadAllText(Work[$"gnps-out/model-{simulator}-seed1.log"]));

        var values = LastValues(Work[$"gnps-out/model-{simulator}-seed1.vcd"]);
        Assert.Equal((0UL, 1UL, 0UL), (values["rtl.rst"], values["rtl.inner._slips"], values["rtl.q"]));
        Assert.Equal((255UL, 255UL), (values["model.q"], values["model.state.q"]));
    }

    [Theory]
    [InlineData("icarus", 1, false)]
    [InlineData("icarus", 0, true)]
    [InlineData("verilator", 1, false)]
    [InlineData("verilator", 2, true)]
    public async Task A_depth_gives_any_run_such_a_waveform(string simulator, int depth, bool hasInner)
    {
        Work.Write("in.csv", "d,@cycles\n1,200\n");
        await VerifyAsync(0, Nested, "--sim", simulator, "--input", "in.csv", "--vcd-depth", $"{depth}", "--vcd", "all.vcd");
        var values = LastValues(Work["all.vcd"]);
        Assert.Equal((200UL, 200UL, hasInner), (values["rtl.stored"], values["model.q"], values.ContainsKey("rtl.inner.sum")));
    }

    [Fact]
    public async Task A_failed_scenario_and_a_counterexample_are_shown_from_inside_too()
    {
        Work.Write("model.yaml", $"{Adder}\nverification: {{properties: [{{id: low, never: q == 77}}]}}");
        Work.Write("m.tb.yaml", "model: model.yaml\ntests: [{name: t, steps: [{set: {d: 2}}, {tick: 3}, {expect: q == 5}, {tick: 9}]}]");
        await Work.ExpectAsync(1, "test", "m.tb.yaml");
        Assert.Equal(6UL, LastValues(Work["gnps-out/m-t-icarus-seed1.vcd"])["rtl.state_q"]);
        await Work.ExpectAsync(1, "prove", "model.yaml");
        Assert.Equal(77UL, LastValues(Work["gnps-out/model-low-icarus-seed1.vcd"])["rtl.state_q"]);
    }

    [Fact]
    public async Task Without_a_folder_the_log_still_ends_at_the_failure()
    {
        var options = new CheckOptions
        {
            RtlFiles = { Work.Write("model.sv", Nested) },
            InputTable = Work.Write("in.csv", "d\n1\n255\n3\n4\n"),
        };
        var result = await Model.Load(Work.Write("model.yaml", Adder)).CheckAsync(options: options);
        Assert.Matches(@"log       \| adding 1\s+\| adding 255\n  repeat", result.Report);
        Assert.Null(result.LogPath);
    }

    [Fact]
    public async Task A_failure_that_is_too_far_in_keeps_its_last_cycles()
    {
        Work.Write("in.csv", "d,@cycles\n1,300000\n255,1\n");
        await VerifyAsync(1, Nested, "--sim", "verilator", "--input", "in.csv");
        var values = LastValues(Work["gnps-out/model-verilator-table.vcd"]);
        Assert.Equal(values["model.q"] + 1, values["rtl.q"]);
        Assert.DoesNotContain("rtl.rst", values);
    }

    private static Dictionary<string, ulong?> LastValues(string path)
    {
        using var file = File.OpenRead(path);
        var dump = new VcdReader(file, path);
        while (dump.Next()) { }
        return dump.Header.Signals.ToDictionary(signal => signal.Path, dump.Values.Number);
    }

    private Task<string> VerifyAsync(int exitCode, string rtl, params string[] flags)
    {
        Work.Write("model.yaml", Adder);
        Work.Write("model.sv", rtl);
        return Work.ExpectAsync(exitCode, ["model.yaml", "--rtl", "model.sv", .. flags]);
    }
}
