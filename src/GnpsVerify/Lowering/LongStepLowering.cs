using GnpsVerify.Files;
using GnpsVerify.Lowering.Stages;
using GnpsVerify.Netlist;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Lowering;

/// <summary>Spreads a module's step over several clock cycles.</summary>
internal sealed class LongStepLowering(Design design, Scope scope, NamePool names)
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
        // An import passes an input on within the step, as it does in one cycle.
        var shown = scope.Parent is null ? outputs.Select(KeptIfAnInput).ToList() : [.. outputs.Select(output => new Shown(output, null))];
        logic = [.. logic, .. shown.Select(output => output.Keeping).OfType<NetParagraph>()];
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
            new NetParagraph(null, [.. shown.Select(output => output.Driver)]),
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

    // Outputs hold still during a step, and inputs need not.
    private Shown KeptIfAnInput(NetItem.Wire output, int position)
    {
        var driven = design.Driven[position];
        if (!design.ShowsAnInput(driven))
            return new Shown(output, null);
        var bits = new ModelCircuit(new Circuit(), design, [.. design.Slots.Select(ModelCircuit.Initial)]).Value(driven.Value);
        var (next, kept) = (
            new Net.Named(names.Take($"next_{driven.Name}_shown"), output.Net.Type),
            new Net.Named(names.Take($"{driven.Name}_shown"), output.Net.Type)
        );
        var keeping = new NetParagraph(
            $"The output {driven.Name} shows an input, as it was in the last step.",
            [
                new NetItem.Declaration([kept]),
                new NetItem.Wire(next, output.Value),
                new NetItem.Registers([(kept, kept.Like((kept.Signed ? bits.SignedValue : bits.Value)!.Value), next)], null),
            ]
        );
        return new Shown(output with { Value = kept }, keeping);
    }

    private sealed record Shown(NetItem.Wire Driver, NetParagraph? Keeping);
}
