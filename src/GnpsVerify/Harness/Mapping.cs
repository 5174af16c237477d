using GnpsVerify.Files;
using GnpsVerify.Tools;

namespace GnpsVerify.Harness;

/// <summary>Has Yosys map RTL to the cells of an FPGA. What is simulated as a netlist and what is placed both come from here.</summary>
internal sealed class Mapping(RtlHarness rtl, ScratchFolder scratch, Toolbox tools, CancellationToken cancel)
{
    /// <summary>The design as it was written, and with no more bits than it needs, before it is mapped.</summary>
    public const string Written = "written.json",
        Words = "words.json";

    /// <summary>Leaves those files and the netlist in the scratch folder, and then runs the <paramref name="further"/> commands.</summary>
    /// <returns>The multiplier blocks that all products would take, if the iCE40 <paramref name="device"/> has any.</returns>
    public Task<int> MapAsync(string target, Ice40Device? device, params string[] further)
    {
        // The pins of externals keep their names, so that a simulation can read them.
        string[] keeping = [.. rtl.Probes.Where(IsPinOfExternal).Select(pin => $"setattr -set keep 1 w:{pin.RtlPath}")];
        string[] script =
        [
            "design -save elaborated",
            .. Flattening,
            "opt",
            $"write_json {Written}",
            "wreduce",
            "opt",
            // A memory becomes one cell, with the registers that decide whether it can be a block.
            "memory_dff",
            "opt_clean",
            "memory_collect",
            $"write_json {Words}",
            "design -load elaborated",
            .. keeping.Length == 0 ? [] : Flattening.Concat(keeping),
        ];
        return new CellMapper(target, device?.MultiplierBlocks ?? 0, scratch, tools, cancel).MapAsync(
            rtl.ForYosys,
            rtl.Top,
            script,
            further
        );
    }

    private static bool IsPinOfExternal(Probe probe) =>
        probe.IsInside && probe.Role != ProbeRole.Register && probe.IsUsed && probe.RtlPath.All(CanStandInScript);

    private static string[] Flattening =>
        ["proc", Yosys.RemoveRemarks, "setattr -unset keep_hierarchy", "setattr -mod -unset keep_hierarchy", "flatten"];

    private static bool CanStandInScript(char c) => char.IsAsciiLetterOrDigit(c) || "_$.[]".Contains(c);
}
