namespace GnpsVerify;

/// <summary>What to synthesize a model for, and the budget that it must keep to.</summary>
public sealed class SynthOptions
{
    /// <summary>The family of FPGAs: ice40, ecp5, xilinx or gowin. Only ice40 is placed, and so has logic cells and a clock.</summary>
    public string Target { get; init; } = "ice40";

    /// <summary>The iCE40 device, such as up5k. By default it is hx8k.</summary>
    public string? Device { get; init; }

    /// <summary>Its package.</summary>
    public string? Package { get; init; }

    /// <summary>The placer's seed.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>It fails if its highest clock is below this.</summary>
    public double? MinMegahertz { get; init; }

    /// <summary>It fails if it is placed in more logic cells.</summary>
    public int? MaxLogicCells { get; init; }

    /// <summary>It fails if it has more LUTs.</summary>
    public int? MaxLuts { get; init; }

    /// <summary>Counts the cells without placing them, which is quick and gives no clock. <see cref="MinMegahertz"/> then never passes.</summary>
    public bool Estimate { get; init; }

    /// <summary>Is told of each stage as it begins, such as "mapping with Yosys".</summary>
    public IProgress<string>? Progress { get; init; }

    /// <summary>RTL to synthesize instead of the emitted one.</summary>
    public IList<string> RtlFiles { get; } = [];

    /// <summary>The top module of that RTL.</summary>
    public string? Top { get; init; }

    /// <summary>After this long it is an error. By default that is half an hour.</summary>
    public TimeSpan? Timeout { get; init; }
}
