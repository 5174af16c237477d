namespace GnpsVerify.Synthesis;

internal sealed record SynthesisOptions(string Target)
{
    public static readonly string[] Targets = ["ice40", "ecp5", "xilinx", "gowin"];

    /// <summary>The iCE40 devices, each with the package that is taken unless one is named.</summary>
    public static readonly IReadOnlyDictionary<string, string> Devices = new Dictionary<string, string>
    {
        ["lp384"] = "qn32",
        ["lp1k"] = "tq144",
        ["lp4k"] = "tq144",
        ["lp8k"] = "ct256",
        ["hx1k"] = "tq144",
        ["hx4k"] = "tq144",
        ["hx8k"] = "ct256",
        ["up3k"] = "sg48",
        ["up5k"] = "sg48",
        ["u1k"] = "sg48",
        ["u2k"] = "sg48",
        ["u4k"] = "sg48",
    };

    public string Device { get; init; } = "hx8k";
    public string? Package { get; init; }
    public double? Megahertz { get; init; }
    public string? Pins { get; init; }
    public string? Bitstream { get; init; }
    public long Seed { get; init; } = 1;

    public bool IsIce40 => Target == "ice40";

    public string PackageOrDefault => Package ?? Devices[Device];

    /// <summary>The Ultra and UltraPlus devices have them.</summary>
    public bool HasMultiplierBlocks => IsIce40 && Device[0] == 'u';
}
