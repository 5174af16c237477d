using GnpsVerify.Lowering;
using GnpsVerify.Netlist;
using GnpsVerify.Semantics;

namespace GnpsVerify.Backends;

/// <summary>
/// The monitors of a <see cref="ModelSystem"/>, for any property. One of an import with a stream reads only what holds still between
/// that import's steps, so its monitor is right if it moves on only with those steps.
/// </summary>
internal static class OwnSteps
{
    public static Word MonitorOnOwnSteps(this ModelSystem model, Design design, Property property) =>
        Paced(model, design, property, () => model.Monitor(property));

    public static Word TriggersOnOwnSteps(this ModelSystem model, Design design, Property property) =>
        Paced(model, design, property, () => model.Triggers(property));

    public static Word OverflowsOnOwnSteps(this ModelSystem model, Design design, Property property, ScopedExpr condition) =>
        Paced(model, design, property, () => model.Overflows(property, condition));

    private static Word Paced(ModelSystem model, Design design, Property property, Func<Word> monitor)
    {
        var circuit = model.System.Circuit;
        var firstNode = circuit.Count;
        var bit = monitor();
        if (design.StreamAround(property.Scope) is not { } import)
            return bit;
        var latches = Enumerable.Range(firstNode, circuit.Count - firstNode).Select(model.System.LatchOf).OfType<Latch>().ToList();
        var takesStep = model.Step.Value(import.TakesEffect);
        // A run also avoids a condition for ever if the import takes no more steps. So only the count of rows waits, which is the first latch.
        var seeksLoop = property is { Kind: PropertyKind.Eventually, Latest: null };
        foreach (var latch in seeksLoop ? latches.Take(1) : latches)
            latch.Next = circuit.Choose(takesStep, latch.Next, latch.Value);
        return bit;
    }
}
