namespace GnpsVerify.Tools.Sources;

/// <summary>The macros that a tool defines by itself. With them, one tool can be made to read RTL as another would.</summary>
internal sealed record ToolMacros(string Tool, params string[] Defined)
{
    public static readonly ToolMacros Yosys = new("Yosys", "SYNTHESIS", "YOSYS");
    public static readonly ToolMacros Icarus = new("Icarus", "__ICARUS__");
    public static readonly ToolMacros Verilator = new("Verilator", "VERILATOR", "verilator", "verilator3", "VERILATOR_TIMING");

    public static readonly HashSet<string> All = [.. Yosys.Defined, .. Icarus.Defined, .. Verilator.Defined];

    /// <summary>No tool lets its own macros be undefined, so the RTL is made to ask for another name, which we define or not.</summary>
    public static string StandIn(string macro) => $"GNPS_AS_{macro}";
}
