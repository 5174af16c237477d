namespace GnpsVerify.Synthesis;

/// <summary>What a netlist must be like for its cost and its clock to mean anything.</summary>
internal static class NetlistCheck
{
    private static readonly string[] ClockPins = ["C", "CLK", "RCLK", "RCLKN", "WCLK", "WCLKN"];

    /// <summary>Why the netlist is not the design, or null. Mapping would hide what the RTL leaves undriven, so the <paramref name="words"/> from before it are checked too.</summary>
    public static string? Fault(CellNetlist words, CellNetlist mapped)
    {
        if (words.Undriven is [_, ..] inRtl)
            return $"nothing drives {words.NameOf(inRtl)}, which the design uses";
        if (mapped.Undriven is [_, ..] lost)
            return $"nothing drives {mapped.NameOf(lost)} in the netlist, so Yosys has lost some logic. Try a newer Yosys";
        return mapped.Cells.Find(HasUndefinedOperand) is { } block
            ? $"nothing drives an operand of the multiplier block behind {mapped.NameOf([.. block.Driven])}, so Yosys has lost some logic. "
                + "Yosys 0.23 can do so where the registers of a product have no reset. Give them one, or try a newer Yosys"
            : null;
    }

    /// <summary>Why some paths of an iCE40 netlist cannot be timed, or null. The skew between two clocks is not known.</summary>
    public static string? OtherClock(CellNetlist mapped, string clockPort)
    {
        var clock = mapped.Ports.First(port => port.Name == clockPort).Nets[0];
        IEnumerable<int> ClocksOf(MappedCell cell) =>
            ClockPins.Where(pin => pin != "C" || cell.IsFlipFlop).SelectMany(pin => cell.Inputs.GetValueOrDefault(pin, []));

        return mapped.Cells.SelectMany(ClocksOf).Where(net => net > 1 && net != clock).ToList() is [var other, ..]
            ? $"{mapped.NameOf([other])} is a clock other than the clock port, and the paths to and from its registers cannot be timed in full. Use a clock enable instead"
            : null;
    }

    private static bool HasUndefinedOperand(MappedCell cell)
    {
        bool Adds(string half) => cell.Number($"{half}OUTPUT_SELECT") < 2 && cell.Number($"{half}ADDSUB_UPPERINPUT") == 1;
        bool IsUndefined(string pin) => cell.Inputs.GetValueOrDefault(pin, []).Any(net => net < 0);

        return cell.Type == "SB_MAC16"
            && (IsUndefined("A") || IsUndefined("B") || (Adds("TOP") && IsUndefined("C")) || (Adds("BOT") && IsUndefined("D")));
    }
}
