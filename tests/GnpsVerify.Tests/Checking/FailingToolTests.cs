using GnpsVerify.Files;
using GnpsVerify.Harness;
using GnpsVerify.Results;
using GnpsVerify.Runs;
using GnpsVerify.Stimulus;
using GnpsVerify.Timings;
using GnpsVerify.Tools;
using GnpsVerify.Tools.Simulators;

namespace GnpsVerify.Tests.Checking;

/// <summary>A script stands in for vvp, and misbehaves. None of that may pass or hang.</summary>
public class FailingToolTests : WorkspaceTests
{
    // Runs the real simulator into a file, and sends on an edited dump.
    private const string Edited = "\"$real\" \"$1\" \"$2\" \"$3\" \"+dump=$dump.whole.vcd\"; ";

    [Theory]
    [InlineData("echo last words; kill -SEGV $$", "last words")]
    [InlineData("exit 0", "the dump is empty")]
    [InlineData("echo waiting; exec sleep 600", "timed out after 3 s")]
    [InlineData("echo nonsense > \"$dump\"", "expected a declaration")]
    [InlineData(Edited + "head -n 300 \"$dump.whole.vcd\" > \"$dump\"", "of 200 planned cycles")]
    [InlineData(Edited + "head -n -4 \"$dump.whole.vcd\" > \"$dump\"", "of 200 planned cycles")]
    [InlineData(
        "{ head -c 611; head -c 8 /dev/zero; } > \"$dump.short\"; \"$real\" \"$1\" \"$2\" \"+stimulus=$dump.short\" \"$4\"",
        "lacks the cycles that end the run"
    )]
    [InlineData(Edited + "sed s/state_hits/other/ \"$dump.whole.vcd\" > \"$dump\"", "lacks the testbench's signal 'state_hits'")]
    [InlineData(
        Edited + "sed 's/ in_x / t /; s/ state_y / in_x /; s/ t / state_y /' \"$dump.whole.vcd\" > \"$dump\"",
        "are not those that were sent"
    )]
    [InlineData("\"$real\" \"$@\"; exit 7", "exited with code 7")]
    [InlineData("\"$real\" \"$@\"; echo 'ERROR: an assertion failed'", "an assertion failed")]
    public async Task A_simulator_that_misbehaves_is_a_tool_error(string script, string expected)
    {
        Work.Script("tools/vvp", $"real={Toolbox.Default.Require(Tool.Vvp)}; dump=${{4#+dump=}}\n{script}");
        var options = new RunSettings
        {
            Cycles = 200,
            Jumps = false,
            Tools = new(Work.PathWithFakes),
            Timeout = TimeSpan.FromSeconds(script.Contains("sleep") ? 3 : 100),
        };
        var error = (await TestFolder.VerifyAsync(Work.Load(Scaler), options)).Is(Verdict.Error).Error!;
        Assert.Equal(ErrorKind.Tool, error.Kind);
        Assert.Contains(expected, error.Message);
    }

    [Theory]
    [InlineData("icarus", "sudo apt-get install iverilog")]
    [InlineData("verilator", "sudo apt-get install verilator")]
    public async Task A_missing_simulator_says_how_to_install_it(string simulator, string expected) =>
        Assert.Contains(
            expected,
            (await TestFolder.VerifyAsync(Work.Load(Scaler), new RunSettings { Tools = new(Work.Path) }, simulator))
                .Is(Verdict.Error)
                .Error!.Message
        );

    [Fact]
    public async Task RTL_that_ends_the_simulation_early_cannot_pass()
    {
        var design = Work.Load(Scaler);
        var run = await TestFolder.VerifyAsync(design, Work.Changed(design, ("endmodule", "initial #203 $finish; endmodule")));
        Assert.Contains("the dump ends after 19 of", run.Is(Verdict.Error).Error!.Message);
    }

    [Fact]
    public async Task Without_named_pipes_the_dump_goes_through_a_file()
    {
        using var scratch = new ScratchFolder();
        var harness = await RtlHarness.PrepareAsync(Work.Load(Scaler), new RtlChoice(), Toolbox.Default, _ => { }, default);
        var session = await SimulatorSession.BuildAsync(
            harness,
            SimulatorCatalog.Icarus,
            new BuildPlan(5),
            scratch,
            Toolbox.Default,
            null,
            default
        );
        session = session with { UsePipes = false };
        Assert.Equal(
            5,
            (
                await new Simulation(session, new Timing(), default).CheckAsync(
                    new InputSequence([new StimulusRow([40], 5)]),
                    new RunRequest()
                )
            )
                .Is(Verdict.Pass)
                .Cycles
        );
        Assert.True(new FileInfo(scratch["dump.vcd"]).Length > 0);
    }
}
