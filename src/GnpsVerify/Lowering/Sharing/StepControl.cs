using GnpsVerify.Netlist;
using GnpsVerify.Numbers;

namespace GnpsVerify.Lowering.Sharing;

/// <summary>
/// Counts the cycles of a scheduled step. The phase is 0 between steps, and in the first cycle of one. A step of one cycle has no phase.
/// </summary>
internal sealed class StepControl(int cycles, string phaseName, Files.NamePool names)
{
    private readonly NumberType _type = ValueRange.Spanning(0, cycles - 1).TypeWith(0);

    public Net.Named Phase => field ??= new(phaseName, _type);

    public Net.Named NextPhase => field ??= new(names.Take($"next_{phaseName}"), _type);

    /// <summary>Set in the cycle at whose end a step takes effect.</summary>
    public Net.Named Ends { get; } = new(names.Take("step_ends"), NumberType.Bit);

    public Net IsIn(int cycle) => cycles == 1 ? Net.True : Phase.Is(Relation.Equal, cycle);

    /// <summary>It stands before all that reads the phase.</summary>
    public IEnumerable<NetItem> Declarations => cycles == 1 ? [] : [new NetItem.Declaration([Phase])];

    /// <summary>A step begins in a cycle with <paramref name="starts"/>, or without that whenever the one before has ended.</summary>
    public IEnumerable<NetItem> Counting(Net? starts)
    {
        if (cycles == 1)
            return [new NetItem.Wire(Ends, starts ?? Net.True)];
        var rests = starts is null ? Ends : Net.Any(Ends, Net.All(IsIn(0), new Net.Not(starts)));
        return
        [
            new NetItem.Wire(Ends, IsIn(cycles - 1)),
            new NetItem.Wire(NextPhase, new Net.Choose(rests, Phase.Like(0), Phase.Plus(1))),
            new NetItem.Registers([(Phase, Phase.Like(0), NextPhase)], null),
        ];
    }
}
