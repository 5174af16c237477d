using System.Text;
using GnpsVerify.Checking;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Harness;
using GnpsVerify.Reports;
using GnpsVerify.Results;
using GnpsVerify.Runs;
using GnpsVerify.Stimulus;
using GnpsVerify.Tools;
using GnpsVerify.Tools.Simulators;
using GnpsVerify.Waves;

namespace GnpsVerify.Tests.Harness;

/// <summary>A long run on Verilator has a testbench in C++, and is read ahead on a thread of its own.</summary>
public class LongRunTests : WorkspaceTests
{
    private const long Long = SimulatorSession.LongRun + 1;

    private const string WideAndSlow = """
        module: {cycles_per_step: 3, arithmetic: exact, real_encoding: s64, types: {on: u1}, reset: {name: rst_n, active_high: false}}
        cells: [{contents: [on = 0, a = 0, b = -1], input: [on, a], output: [b]}]
        rules: ["on == 1 | bitxor(a, b) -> b"]
        """;

    [Theory]
    [InlineData("fpga/uart_led", "10ns")]
    [InlineData(null, "3ns")]
    [Trait("Speed", "slow")]
    public async Task Both_testbenches_give_the_same_dump(string? example, string period)
    {
        var design = example is null ? Work.Load(WideAndSlow) : LoadExample(example);
        var options = new RunSettings
        {
            Cycles = 300,
            Rtl = new() { ClockPeriod = ClockPeriod.Parse(period) },
        };
        using var scratch = new ScratchFolder();
        var harness = await Simulation.PrepareAsync(design, options, default);
        var stimulus = await new StimulusPlan(harness, options, scratch, default).CompleteAsync(default);
        Assert.True(stimulus.HasJumps);

        async Task<List<string>> DumpAsync(long builtFor, string writer)
        {
            using var folder = new ScratchFolder();
            var simulation = await Simulation.BuildAsync(
                harness,
                SimulatorCatalog.Verilator,
                new BuildPlan(builtFor) { WithJumps = true },
                folder,
                options,
                default
            );
            (await simulation.CheckAsync(stimulus, options with { Vcd = folder["kept.vcd"] })).Is(Verdict.Pass);
            Assert.Contains(writer, File.ReadLines(folder["kept.vcd"]).First(line => line.Contains("$version")));
            return Changes(folder["kept.vcd"]);
        }
        Assert.Equal(await DumpAsync(1, "Verilat"), await DumpAsync(Long, "gnps-verify"));
    }

    [Theory]
    [InlineData("if (steps == 40000) state_q <= 0;", "Fail", "cycle 40001, output 'q'")]
    [InlineData("if (steps == 40000) state_q <= 0; if (steps == 40002) $fatal(1);", "Fail", "cycle 40001, output 'q'")]
    [InlineData("if (steps == 40000) $finish;", "Error", "the dump ends after 40,000")]
    [InlineData("if (steps == 40000) state_q <= #7 0;", "Fail", "The RTL has delays")]
    public async Task RTL_that_goes_wrong_late_does_not_pass(string fault, string verdict, string said)
    {
        var rtl = AdderRtl(
            $"int steps = 0; always @(posedge clk or posedge rst) if (rst) state_q <= 0; else begin steps <= steps + 1; state_q <= state_q + d; {fault} end"
        );
        var run = await TestFolder.VerifyAsync(
            Work.Load(Adder),
            Work.Using(Work.Write("model.sv", rtl)) with
            {
                Cycles = Long,
                Jumps = false,
                SuggestLatency = false,
            },
            "verilator"
        );
        Assert.Contains(said, TextReport.Whole(run.Is(Enum.Parse<Verdict>(verdict))));
    }

    [Fact]
    public async Task A_property_that_fails_late_is_found_once_it_is_compiled()
    {
        var design = Work.Load(
            "module: {real_encoding: u32}\nverification: {properties: [{id: p, never: b == 30000 && a == a}]}\n" + WithRules("1 -> b")
        );
        Assert.Equal(
            29_999,
            (await TestFolder.VerifyAsync(design, new() { Cycles = Long, Jumps = false })).Is(Verdict.Fail).Properties[0].Row
        );
    }

    [Fact]
    [Trait("Needs", "nothing")]
    public void Reading_ahead_gives_the_same_phases_and_then_the_same_fault()
    {
        var cycles = Enumerable
            .Range(0, 20_000)
            .Select(cycle => $"#{2 * cycle}\n0!\n{(cycle % 7 == 0 ? "x" : $"{cycle % 2}")}r\n#{2 * cycle + 1}\n1!\n");
        var text = $"$var wire 1 ! clk $end $var wire 1 r rst $end $enddefinitions $end\n{string.Concat(cycles)}#5\n";
        DumpSampler Sampler()
        {
            var dump = new VcdReader(new MemoryStream(Encoding.ASCII.GetBytes(text)), "late.vcd");
            return new DumpSampler(dump, dump.Header.Signals, resetActiveHigh: true);
        }
        static List<string> Phases(DumpPhases dump)
        {
            var phases = new List<string>();
            var fault = Assert.Throws<InputException>(() =>
            {
                while (dump.NextPhase())
                    phases.Add(
                        $"{dump.Time} {dump.Level} {dump.Values[1]} {dump.Unknown[1]} {dump.AnyUnknown} {dump.InReset} {dump.SawReset} {dump.IsInstant}"
                    );
            });
            return [.. phases, fault.Message];
        }
        using var ahead = new PhasesAhead(2, Sampler);
        Assert.Equal(Phases(Sampler()), Phases(ahead));
    }

    [Fact]
    [Trait("Needs", "nothing")]
    public void Rows_that_are_made_in_place_are_the_same_and_are_read_back()
    {
        var design = Work.Load(WideAndSlow);
        var run = new RandomStimulus(design).Generate(5, 20_000, resets: true);
        new Workspace().Write(Work["rows.bin"], file => StimulusFile.Write(file.Stream, design, run));
        static string Text(StimulusRow row) => $"{row.Cycles} {row.Reset} {string.Join(' ', row.Inputs)}";
        Assert.Equal(run.Rows.ToList().Select(Text), StimulusFile.Read(Work["rows.bin"], design).Select(Text));
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task One_runtime_serves_short_runs_and_long_ones()
    {
        var design = Work.Load(Adder);
        (await TestFolder.VerifyAsync(design, new() { Cycles = 10 }, "verilator")).Is(Verdict.Pass);
        Work.Script("tools/make", $"case \"$*\" in *MAKE_RUNTIME=1*) exit 1;; esac; exec {Toolbox.Default.Require(Tool.Make)} \"$@\"");
        // No earlier run has built this one.
        design = Work.Load($"module: {{real_encoding: u64}}\n{WithRules($"a + {Environment.TickCount64} -> b")}");
        var options = new RunSettings
        {
            Cycles = CompilerEffort.CyclesToOptimise,
            Jumps = false,
            Tools = new(Work.PathWithFakes),
        };
        (await TestFolder.VerifyAsync(design, options, "verilator")).Is(Verdict.Pass);
    }

    // Before the first clock edge the registers hold noise.
    private static List<string> Changes(string path)
    {
        using var file = File.OpenRead(path);
        var (dump, changes) = (new VcdReader(file, path), new List<string>());
        var signals = dump.Header.Signals.OrderBy(signal => signal.Name, StringComparer.Ordinal).ToList();
        while (dump.Next())
            changes.Add(
                $"{dump.Time} x {dump.Header.Timescale}: {string.Join(' ', signals.Select(signal => $"{signal.Name}={dump.Values.Text(signal)}"))}"
            );
        return changes[1..];
    }
}
