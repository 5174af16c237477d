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
        var called = CalledIn(body);
        return module with
        {
            Ports = module.Ports.Add(new NetPort(done, IsInput: false, "high for the cycle after a step")),
            Functions = [.. module.Functions.Where(function => called.Contains(function.Name))],
            Body = body,
            Stages = cutter.Stages,
        };
    }

    private static HashSet<string> CalledIn(ImmutableArray<NetParagraph> body)
    {
        static IEnumerable<Net> ValuesIn(NetStatement statement) =>
            statement is NetStatement.Loop loop ? loop.Body.SelectMany(ValuesIn) : [((NetStatement.Assign)statement).Value];
        static IEnumerable<Net> Needs(Net net) =>
            net is Net.Call { Function: var function }
                ? [.. net.Operands, function.Result, .. function.Statements.SelectMany(ValuesIn)]
                : net.Operands;
        var found = new HashSet<Net>();
        foreach (var wire in body.SelectMany(paragraph => paragraph.Items).OfType<NetItem.Wire>())
            wire.Value.Visit(found.Contains, Needs, net => found.Add(net));
        return [.. found.OfType<Net.Call>().Select(call => call.Function.Name)];
    }
}
