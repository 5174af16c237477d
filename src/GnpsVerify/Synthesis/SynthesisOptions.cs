using GnpsVerify.Tools;

namespace GnpsVerify.Synthesis;

internal sealed record SynthesisOptions(string Target)
{
    public static readonly string[] Targets = ["ice40", "ecp5", "xilinx", "gowin"];

    public static TimeSpan DefaultTime { get; } = TimeSpan.FromMinutes(30);

    public Ice40Device Device { get; init; } = Ice40Device.Named(null);
    public string? Package { get; init; }

    /// <summary>The clock that the design must meet.</summary>
    public double? Megahertz { get; init; }
    public PinFile? Pins { get; init; }
    public string? Bitstream { get; init; }
    public long Seed { get; init; } = 1;

    /// <summary>Maps the design, and neither places it nor measures its rules.</summary>
    public bool Estimate { get; init; }

    /// <summary>Is told of each stage as it begins.</summary>
    public Action<string> Progress { get; init; } = _ => { };

    public bool IsIce40 => Target == "ice40";

    /// <summary>Those that Yosys is told of. The other families have as many as it likes.</summary>
    public int MultiplierBlocks => IsIce40 ? Device.MultiplierBlocks : 0;

    public string PackageOrDefault => Package ?? Device.Package;
}
