using GnpsVerify.Files;
using GnpsVerify.Lowering.Stages;
using GnpsVerify.Netlist;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Lowering;

/// <summary>Spreads a module's step over several clock cycles.</summary>
internal sealed class LongStepLowering(Design design, NamePool names)
{
    /// <summary>The module's body is what stands <paramref name="before"/> its logic, that logic, and the drivers of its outputs.</summary>
    public NetModule Stage(
        NetModule module,
        IEnumerable<Net> constants,
        List<NetParagraph> before,
        List<NetParagraph> logic,
        List<NetItem.Wire> outputs
    )
    {
        var (counter, done) = (new StepCounter(design.CyclesPerStep, names), new Net.Named(Design.StepDoneName, NumberType.Bit));

        var cutter = new StageCutter(
            counter,
            names,
            constants,
            [.. before.SelectMany(paragraph => paragraph.Items)],
            [.. logic.SelectMany(paragraph => paragraph.Items)]
        );
        ImmutableArray<NetParagraph> body =
        [
            counter.Paragraph(done),
            .. before,
            .. cutter.Cut(logic),
            new NetParagraph(null, [.. outputs]),
        ];
        return module.WithWrittenOut(body) with
        {
            Ports = module.Ports.Add(new NetPort(done, IsInput: false, "high for the cycle after a step")),

            Stages = cutter.Stages,
        };
    }
}
