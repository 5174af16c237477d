using GnpsVerify.Files;
using GnpsVerify.Tools;
using GnpsVerify.Tools.Sources;

namespace GnpsVerify.Harness;

/// <summary>Puts the iCE40 netlist that Yosys makes in place of the RTL. Only its ports, and the pins of externals, can be compared.</summary>
internal static class NetlistHarness
{
    public static async Task<RtlHarness> SynthesizeAsync(RtlHarness rtl, string? device, Toolbox tools, CancellationToken cancel)
    {
        using var scratch = new ScratchFolder();
        string[] script =
        [
            // A bitstream fills a RAM with zeros.
            "setundef -zero -params t:SB_RAM*",
            // As one vector, a net would make Icarus pass all of its bits on whenever one changes.
            "splitnets a:keep %n",
            "opt_clean -purge",
            "write_verilog -noattr netlist.v",
            "write_file cells.v +/ice40/cells_sim.v",
        ];
        await new Mapping(rtl, scratch, tools, cancel).MapAsync("ice40", Ice40Device.Named(device), script);
        EmittedFile File(string name, string prefix = "") =>
            new($"netlist/{name}", prefix + System.IO.File.ReadAllText(scratch[name]), rtl.Design.Root.Path);
        EmittedFile[] files = [File("netlist.v"), File("cells.v", "`define NO_ICE40_DEFAULT_ASSIGNMENTS\n")];
        var kept = rtl.Probes.Where(probe => probe.Role != ProbeRole.Register && probe.IsUsed);
        return new RtlHarness(rtl.Design, rtl.Top, files, HdlSources.None, [.. kept.Select(probe => probe with { Path = [probe.RtlPath] })])
        {
            Checked = rtl.Checked with { Netlist = "ice40", Device = device },
            NeededSources = rtl.NeededSources,
            KeepsExactTime = rtl.KeepsExactTime,
            ClockPeriod = rtl.ClockPeriod,
            Ties = rtl.Ties,
            NotCompared = [.. rtl.Design.Variables.Select(register => $"{register.Name} (in a netlist)")],
            JumpObstacle = "a netlist has no registers by name",
        };
    }
}
