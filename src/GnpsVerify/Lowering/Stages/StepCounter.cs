using GnpsVerify.Files;
using GnpsVerify.Netlist;
using GnpsVerify.Numbers;

namespace GnpsVerify.Lowering.Stages;

/// <summary>Counts the clock cycles of a long step. Each module has its own, and reset starts them together.</summary>
internal sealed class StepCounter(int cycles, NamePool names)
{
    private readonly Net.Named _phase = new(names.Take("step_phase"), ValueRange.Spanning(0, cycles - 1).TypeWith(0));

    public int Cycles => cycles;

    /// <summary>Set in the last cycle of a step.</summary>
    public Net.Named Ends { get; } = new(names.Take("step_ends"), NumberType.Bit);

    /// <summary>Set in this cycle of a step, counted from 0.</summary>
    public Net IsIn(int phase) => _phase.Is(Relation.Equal, phase);

    /// <summary>The enable of registers that change with a step, if <paramref name="enable"/> lets them.</summary>
    public Net AtEnd(Net? enable) => enable is null ? Ends : Net.All(Ends, enable);

    /// <summary>It also drives <paramref name="done"/>, if there is one, which is high for the cycle after a step.</summary>
    public NetParagraph Paragraph(Net.Named? done) =>
        new(
            $"A step takes {cycles} clock cycles. The inputs are sampled on its first edge, and the registers change on its last.",
            [
                new NetItem.Declaration([_phase]),
                new NetItem.Wire(Ends, IsIn(cycles - 1)),
                new NetItem.Registers(
                    [
                        (_phase, _phase.Like(0), new Net.Choose(Ends, _phase.Like(0), _phase.Plus(1))),
                        .. done is null ? [] : new[] { (done, Net.False, (Net)Ends) },
                    ],
                    null
                ),
            ]
        );
}
