using System.Text.RegularExpressions;
using CliWrap.Buffered;
using GnpsVerify.Results;
using GnpsVerify.Runs;

namespace GnpsVerify.Tests.Checking;

/// <summary>Dumps that could give a hollow or a false verdict.</summary>
public class CompareTests : WorkspaceTests
{
    private const string Running = "#12 rst = 0; #300";

    [Theory]
    [InlineData("d", "Pass", "scopes bench.unit.core, bench.unit, bench")]
    [InlineData("~d", "Error", "bench.unit.core, which matches the model, and bench.unit, where 'q' differs at cycle 1")]
    public async Task Every_nested_instance_that_fits_is_checked(string input, string verdict, string expected)
    {
        var wrapper =
            $"module model (input wire clk, rst, input wire [7:0] d, output wire [7:0] q); inner core (.d({input}), .*); endmodule\n";
        var run = (await CompareAsync(wrapper + AdderRtl(name: "inner"), Running)).Is(Enum.Parse<Verdict>(verdict));
        Assert.Contains(expected, run.Error?.Message ?? $"{run.Rtl}");
    }

    [Theory]
    [InlineData("#12 rst = 0; #10 rst = 1; #3000", "Undecided")]
    [InlineData("#3002 rst = 0; #30", "Undecided")]
    [InlineData("#12 rst = 0; #30", "Pass")]
    [InlineData("#30002 rst = 0; #1500", "Pass")]
    public async Task A_dump_that_is_nearly_all_reset_is_undecided(string script, string verdict) =>
        Assert.Equal(
            verdict == "Undecided",
            (await CompareAsync(AdderRtl(), script)).Is(Enum.Parse<Verdict>(verdict)).Inconclusive is not null
        );

    [Theory]
    [InlineData(51)]
    [InlineData(56)]
    public async Task A_pulse_of_reset_in_either_phase_cuts_obligations_short(int time)
    {
        const string Grows = "verification: {trace_semantics: weak, properties: [{id: p, when: q >= 2, then: q >= 3, after: 1}]}";
        var run = await CompareAsync(AdderRtl(), $"#12 rst = 0; #{time - 12} rst = 1; #1 rst = 0; #100", Grows);
        Assert.Equal(1, run.Is(Verdict.Pass).Properties[0].CutShort);
    }

    [Theory]
    [InlineData("tb_jump", "b10", "is a jump, but the dump does not hold every register", " state_q ")]
    [InlineData("tb_jump", "b11", "is a jump, but the dump does not hold every register", "")]
    [InlineData("in_d", "bx", "the testbench's own signals are x or z", "")]
    [InlineData("tb_planned", "b11", "more than the 3 planned cycles", "")]
    [InlineData("tb_planned", "b111111", "of 63 planned cycles", "")]
    [Trait("Speed", "slow")]
    public async Task A_dump_of_our_testbench_that_breaks_its_protocol_is_an_error(
        string signal,
        string value,
        string expected,
        string dropped
    )
    {
        var design = Work.Load(Adder);
        await Work.ExpectAsync(0, "transform", "model.yaml", "-t", "testbench", "-o", ".", "--no-jump", "--cycles", "20");
        await Work.Command("sh", "-c", "iverilog -g2012 -o sim -c model.f && vvp -n sim").ExecuteBufferedAsync();
        Assert.Equal(
            20,
            (await DumpComparer.CompareAsync(design, Work["dump.vcd"], null, new RunSettings(), default)).Is(Verdict.Pass).Cycles
        );

        var dump = File.ReadAllText(Work["dump.vcd"]);
        var code = Regex.Match(dump, $@"(\S+) {signal}\b").Groups[1].Value;
        dump = dump.Replace("\n#25\n", $"\n#24\n{value} {code}\n#25\n");
        Work.Write("dump.vcd", dropped == "" ? dump : dump.Replace(dropped, " other "));
        Assert.Contains(
            expected,
            (await DumpComparer.CompareAsync(design, Work["dump.vcd"], null, new RunSettings(), default)).Is(Verdict.Error).Error!.Message
        );
    }

    [Theory]
    [InlineData("b11", "Pass", 3)]
    [InlineData("b111", "Fail", 3)]
    [InlineData("b10", "Pass", 2)]
    public async Task The_first_edge_counts_and_so_does_the_last_if_it_had_time_to_act(string last, string verdict, long cycles)
    {
        // The values of time 0 come before any time, and the dump ends with a rising edge.
        var dump = Work.Write(
            "dump.vcd",
            $"""
            $scope module unit $end $var wire 1 c clk $end $var wire 1 r rst $end $var wire 8 d d $end $var wire 8 q q $end $upscope $end
            $enddefinitions $end
            $dumpvars 0c 1r b1 d b0 q $end
            #5 1c #10 0c 0r #15 1c b1 q #20 0c #25 1c b10 q #30 0c #35 1c {last} q

            """
        );
        var run = await DumpComparer.CompareAsync(Work.Load(Adder), dump, null, new RunSettings(), default);
        Assert.Equal(cycles, run.Is(Enum.Parse<Verdict>(verdict)).Mismatch?.Cycle ?? run.Cycles);
    }

    private async Task<RunResult> CompareAsync(string rtl, string script, string verification = "")
    {
        await Work.SimulateAsync(
            $"{rtl}module bench; reg clk = 0, rst = 1; reg [7:0] d = 1; wire [7:0] q; model unit (.*); always #5 clk = !clk;\n"
                + $"initial begin $dumpvars; {script} $finish; end endmodule"
        );
        return await DumpComparer.CompareAsync(Work.Load(Adder + verification), Work["dump.vcd"], null, new RunSettings(), default);
    }
}
