namespace GnpsVerify.Tools;

/// <summary>An outside program, and how to get it.</summary>
internal sealed record Tool(string Command, string Package, string Purpose, string? VersionFlag = "--version")
{
    public static readonly Tool Iverilog = new("iverilog", "iverilog", "--sim icarus", "-V");
    public static readonly Tool Vvp = new("vvp", "iverilog", "--sim icarus", "-V");
    public static readonly Tool Verilator = new("verilator", "verilator", "--sim verilator, and reading others' RTL");
    public static readonly Tool Gxx = new("g++", "g++", "--sim verilator");
    public static readonly Tool Make = new("make", "make", "--sim verilator");
    public static readonly Tool Yosys = new("yosys", "yosys", "prove, synth and --netlist", "-V");
    public static readonly Tool Abc = new("yosys-abc", "yosys", "prove, for properties that need PDR", null);
    public static readonly Tool Z3 = new("z3", "z3", "prove");
    public static readonly Tool Nextpnr = new("nextpnr-ice40", "nextpnr-ice40", "synth --target ice40");
    public static readonly Tool Icepack = new("icepack", "fpga-icestorm", "synth --pins", null);

    public static readonly ImmutableArray<Tool> All = [Iverilog, Vvp, Verilator, Gxx, Make, Yosys, Abc, Z3, Nextpnr, Icepack];

    public string HowToInstall => $"sudo apt-get install {Package}";
}
