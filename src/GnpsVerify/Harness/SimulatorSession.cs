using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Tools;
using GnpsVerify.Tools.Live;
using GnpsVerify.Tools.Simulators;
using GnpsVerify.Tools.Sources;

namespace GnpsVerify.Harness;

/// <summary>One build of the RTL and its testbench, which can then be run with any stimulus.</summary>
internal sealed record SimulatorSession(RtlHarness Harness, BuildPlan Plan, ISimulator Simulator, string Version, ScratchFolder Scratch)
{
    /// <summary>Past this many clock cycles, a C++ main repays the time that it takes to compile.</summary>
    public const long LongRun = 50_000;

    public required Invocation Program { get; init; }

    public required StagedSources Sources { get; init; }

    /// <summary>How long a live simulator may take over one answer.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromMinutes(1);

    /// <summary>False stands in for a system without named pipes.</summary>
    public bool UsePipes { get; init; } = Platform.Current.HasNamedPipes;

    public string Name => Simulator.Name;

    public string DumpPath => Scratch["dump.vcd"];

    /// <summary>The same build under each of <see cref="ISimulator.OtherPowerUps"/>.</summary>
    public IEnumerable<(string Name, SimulatorSession Session)> OtherPowerUps =>
        Simulator.OtherPowerUps.Select(other => (other.Name, this with { Program = Program.With(other.Arguments) }));

    public static async Task<SimulatorSession> BuildAsync(
        RtlHarness harness,
        ISimulator simulator,
        BuildPlan plan,
        ScratchFolder scratch,
        Toolbox tools,
        BuildCache? cache,
        CancellationToken cancel
    )
    {
        tools.Require(simulator.MainTool);
        harness.RequireSomethingToCompare();
        if (plan.IsLive && simulator.TakesMain && !tools.Platform.HasMappedFiles)
            throw new InputException(Code.Usage, $"a live run on {simulator.Name} needs Linux or macOS", "Add --sim icarus.");
        var isDriven = simulator.TakesMain && DrivenTestbench.Suits(harness, plan);
        scratch.Write(TestbenchWriter.FileName, isDriven ? DrivenTestbench.Module(harness, plan) : SelfDriving(harness, plan));
        var staged = SourceStager.StageIn(scratch, harness.Others, harness.Generated, new StagingOptions { MayRunInWorkingFolder = true });
        string[] generated = [TestbenchWriter.FileName, .. harness.Generated.Select(file => file.Name)];
        var request = new BuildRequest(scratch.Path, TestbenchWriter.Module, generated, staged, cache)
        {
            Cycles = long.CreateSaturating(plan.Cycles),
            Main = isDriven ? DrivenTestbench.MainProgram(harness, plan) : null,
            TracesAll = plan.DumpsInside,
        };
        Invocation program;
        try
        {
            program = await simulator.BuildAsync(request, tools, cancel);
        }
        catch (ToolException fault) when (fault.Code != Code.DiskFull)
        {
            var mayBeIcarus = simulator.MainTool == Tool.Iverilog && !harness.Others.IsEmpty && tools.Find(Tool.Verilator) is not null;
            var advice = mayBeIcarus ? "\n  Verilator has read this RTL, so --sim verilator may run it." : "";
            throw new ToolException(fault.Message + advice, Code.BuildFailed) { Log = fault.Log };
        }
        var version = Toolbox.VersionNumber(await tools.BannerAsync(simulator.MainTool, cancel));
        return new SimulatorSession(harness, plan, simulator, version, scratch)
        {
            // Where it can, it runs in the user's folder, in which their RTL expects the files that it opens.
            Program = program with
            {
                Folder = staged.MustRunInPlace ? scratch.Path : Workspace.Folder,
                Rename = staged.Restore,
            },
            Sources = staged,
        };
    }

    /// <summary>Starts a build that <see cref="BuildPlan.IsLive"/>. It waits at power-up for its first request.</summary>
    public async Task<LiveLink> StartAsync(SimulatorLog log, CancellationToken cancel)
    {
        var layout = DrivenTestbench.MailboxOf(Harness);
        var mailboxPath = Scratch[$"mailbox-{Guid.NewGuid():N}"];
        var mailbox = new Mailbox(mailboxPath, layout);
        var program = Program.With([$"+mailbox={Platform.Current.ForTools(mailboxPath)}", $"+dump={Platform.Current.ForTools(DumpPath)}"]);
        var process = new LiveProcess(Name, program, log, Patience, cancel);
        LiveLink link = Simulator.TakesMain
            ? new MailboxLink(process, mailbox, layout)
            : new TextLink(process, mailbox, LiveTestbench.Widths(Harness), layout.Inputs, log);
        try
        {
            await process.WaitForStartAsync();
            return link;
        }
        catch
        {
            await link.DisposeAsync();
            throw;
        }
    }

    private static string SelfDriving(RtlHarness harness, BuildPlan plan) =>
        plan.IsLive ? LiveTestbench.Write(harness, plan) : TestbenchWriter.Write(harness, plan);
}
