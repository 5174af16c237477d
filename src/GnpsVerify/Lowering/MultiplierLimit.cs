using GnpsVerify.Diagnostics;
using GnpsVerify.Lowering.Sharing;
using GnpsVerify.Netlist;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Lowering;

/// <summary>Holds a design whose every cycle is a step to its <c>multipliers</c>. A schedule keeps to them by itself.</summary>
internal static class MultiplierLimit
{
    /// <exception cref="InputException">Its RTL has more blocks' worth of products.</exception>
    public static void Require(Design design)
    {
        if (design.Multipliers is not { } allowed)
            return;
        var blocks = BlocksOf(design);
        if (blocks <= allowed)
            return;
        if (!design.HasExternals && design.Modules.All(module => module.Stream is null))
            throw new ScheduledStep(design).NeedsLongSteps();
        throw new InputException(
            Code.TooFewCycles.At(design.Root.Multipliers?.Span ?? design.Root.Span),
            $"the design takes {Printable.Count(blocks, "multiplier block")}, and may have {allowed}. Its own rules have no cycles to share them in",
            "Move products into an import with a 'stream' and 'multipliers' of its own, or allow more."
        );
    }

    /// <summary>The multiplier blocks' worth of products in a design's RTL.</summary>
    public static int BlocksOf(Design design)
    {
        var ofModules = design.ModulesWithRtl.ToDictionary(module => module, module => BlocksOf(design, module));
        return design.Scopes.Where(scope => (design.ScheduledAround(scope) ?? scope) == scope).Sum(scope => ofModules[scope.Module]);
    }

    private static int BlocksOf(Design design, Module module)
    {
        var lowered = ModuleLowering.Lower(design, module);
        if (design.ScheduledAs(module) is not null)
            return lowered.Units.Sum(unit => unit.MultiplierBlocks);
        var flow = new Dataflow();
        var leaves = lowered.Constants.ToDictionary(
            constant => constant.Net,
            constant => Word.Of(constant.Value.Value, constant.Net.Width)
        );
        var wiring = new NetWiring(flow.Circuit, net => leaves.GetOrAdd(net, () => flow.Given(net, isInput: false)), flow);
        var items = lowered.Body.SelectMany(paragraph => paragraph.Items).ToList();
        var nets = items
            .OfType<NetItem.Wire>()
            .Select(wire => wire.Value)
            .Concat(items.OfType<NetItem.Process>().SelectMany(process => process.Steps).SelectMany(step => step.Nets));
        return new Planner(flow, [.. nets.Select(net => wiring[net])], design.Block, null).UnsharedBlocks;
    }
}
