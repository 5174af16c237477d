using GnpsVerify.Files;
using GnpsVerify.Syntax.Expressions;
using GnpsVerify.Tools;
using GnpsVerify.Tools.Sources;

namespace GnpsVerify.Harness;

/// <summary>Puts the iCE40 netlist that Yosys makes in place of the RTL. Only its ports can be compared.</summary>
internal static class NetlistHarness
{
    public static async Task<RtlHarness> SynthesizeAsync(RtlHarness rtl, Toolbox tools, CancellationToken cancel)
    {
        using var scratch = new ScratchFolder();
        // Externals keep their own modules, so that their pins can still be read.
        var externals = rtl.Design.Externals.Select(external => external.Instance.Header!.Name).Distinct().ToList();
        var kept =
            externals.Count == 0
                ? []
                : rtl
                    .Probes.Where(probe => !probe.IsPort && probe.Role != ProbeRole.Register)
                    .SelectMany(probe => probe.Path[..^1])
                    .Distinct();
        string[] script =
        [
            .. kept.Where(Lexer.IsName).Select(name => $"setattr -set keep_hierarchy 1 -set keep 1 c:{name}"),
            .. Yosys.Synthesis("ice40", rtl.Top),
            // A bitstream fills a RAM with zeros.
            "setundef -zero -params t:SB_RAM*",
            // As one vector, a net would make Icarus pass all of its bits on whenever one changes.
            "splitnets",
            "opt_clean -purge",
            "write_verilog -noattr netlist.v",
            "write_file cells.v +/ice40/cells_sim.v",
        ];
        await Yosys.RunOrThrowAsync(tools, scratch, rtl.ForYosys, script, cancel);
        EmittedFile File(string name, string prefix = "") =>
            new($"netlist/{name}", prefix + System.IO.File.ReadAllText(scratch[name]), rtl.Design.Root.Path);
        return new RtlHarness(
            rtl.Design,
            rtl.Top,
            [File("netlist.v"), File("cells.v", "`define NO_ICE40_DEFAULT_ASSIGNMENTS\n")],
            HdlSources.None,
            [.. rtl.Probes.Where(probe => probe.Role != ProbeRole.Register)]
        )
        {
            Checked = rtl.Checked with { Netlist = "ice40" },
            NeededSources = rtl.NeededSources,

            ClockPeriod = rtl.ClockPeriod,
            NotCompared = [.. rtl.Design.Registers.Select(register => $"{register.Name} (in a netlist)")],
            JumpObstacle = "a netlist has no registers by name",
        };
    }
}
