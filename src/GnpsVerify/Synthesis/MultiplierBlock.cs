namespace GnpsVerify.Synthesis;

/// <summary>
/// The paths within one multiplier block of an iCE40, whose every pin nextpnr takes for a flip-flop. A factor goes through the 8 by 8
/// products, their sum, and an adder, and each stage may have a register.
/// </summary>
internal sealed class MultiplierBlock(string cell, MappedCell block, TimingGraph graph)
{
    // In nanoseconds, from the slowest rows for SB_MAC16 in Project IceStorm's timings_up5k.txt.
    private const double ThroughSmallProduct = 5.96;
    private const double ThroughWholeProduct = 9.05;
    private const double ThroughAdder = 5.26;
    private const double FromClock = 2.12;
    private const double Setup = 1.12;

    // No row has a factor's way through the adder to O. To the carry it is 11.23, and from an addend O is 1.16 later than the carry.
    private const double ThroughProductAndAdder = 12.39;

    private readonly Edge _edge = block.Number("NEG_TRIGGER") == 1 ? Edge.Falling : Edge.Rising;

    public void AddStages()
    {
        graph.Start(At("clock"), _edge);
        foreach (var bus in new[] { "A", "B", "C", "D" })
            Stage(At($"{bus} in"), At(bus), $"{bus}_REG");
        graph.Connect(At("A"), At("parts in"), ThroughSmallProduct);
        graph.Connect(At("B"), At("parts in"), ThroughSmallProduct);
        Stage(At("parts in"), At("parts"), "TOP_8x8_MULT_REG", "BOT_8x8_MULT_REG", "PIPELINE_16x16_MULT_REG1");
        graph.Connect(At("parts"), At("product in"), ThroughWholeProduct - ThroughSmallProduct);
        Stage(At("product in"), At("product"), "PIPELINE_16x16_MULT_REG2");
        AddHalf("TOP", factor: "A", addend: "C");
        AddHalf("BOT", factor: "B", addend: "D");
    }

    public void AddInput(Pin input)
    {
        var bus = input.Name.Split('_')[0];
        if (bus is "A" or "B" or "C" or "D")
            graph.Connect(input, At($"{bus} in"), 0);
        else if (bus is "CI" or "ACCUMCI" or "SIGNEXTIN" or "ADDSUBTOP" or "ADDSUBBOT" or "OLOADTOP" or "OLOADBOT")
            graph.Connect(input, At("sum"), ThroughAdder);
        else if (bus != "CLK")
            graph.End(input, Setup, _edge);
    }

    public void AddOutput(Pin output) =>
        graph.Connect(At(output.Name.StartsWith("O_", StringComparison.Ordinal) ? "result" : "sum"), output, 0);

    private Pin At(string name) => new(cell, name);

    // The carry joins the two halves, so they are timed as one adder.
    private void AddHalf(string half, string factor, string addend)
    {
        var accumulates = block.Number($"{half}ADDSUB_UPPERINPUT") == 0;
        graph.Connect(At(accumulates ? "clock" : addend), At("sum"), ThroughAdder + (accumulates ? FromClock : 0));
        switch (block.Number($"{half}ADDSUB_LOWERINPUT"))
        {
            case 0:
                graph.Connect(At(factor), At("sum"), ThroughAdder);
                break;
            case 1 or 2:
                var product = block.Number($"{half}ADDSUB_LOWERINPUT") == 1 ? "parts" : "product";
                graph.Connect(At(product), At("sum"), ThroughProductAndAdder - ThroughWholeProduct);
                break;
        }
        var shown = new[] { "sum", "clock", "parts", "product" }[block.Number($"{half}OUTPUT_SELECT")];
        graph.Connect(At(shown), At("result"), shown == "clock" ? FromClock : 0);
        if (shown == "clock" || (shown == "sum" && accumulates))
            graph.End(At("sum"), 0, _edge);
    }

    // Where only some of a stage's registers are in use, paths both end there and go through.
    private void Stage(Pin before, Pin after, params string[] registers)
    {
        if (registers.Any(register => block.Number(register) == 1))
        {
            graph.End(before, Setup, _edge);
            graph.Connect(At("clock"), after, FromClock);
        }
        if (registers.Any(register => block.Number(register) == 0))
            graph.Connect(before, after, 0);
    }
}
