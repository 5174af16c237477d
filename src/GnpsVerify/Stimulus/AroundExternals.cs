using GnpsVerify.Numbers;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;

namespace GnpsVerify.Stimulus;

/// <summary>
/// A design with externals can still run ahead in the part that reads none of them, such as a timer. The <paramref name="Jumps"/>
/// to those states count as made up, since the rest of each is a guess. The <paramref name="Points"/> that they cover with that
/// part alone are reached from reset, whatever the externals do.
/// </summary>
internal sealed record AheadOfExternals(List<StimulusRow> Jumps, HashSet<int> Points)
{
    public static AheadOfExternals None => new([], []);

    public static AheadOfExternals Of(Design design, long[] inputs, CancellationToken cancel)
    {
        var scout = FixedMachine.Uncompiled(design);
        var ahead = new RunAhead(scout, cancel);
        ahead.Explore(new StimulusRow(inputs), 40_000 / (design.Rules.Length + 1), persist: false);

        var (goals, guessed) = (new Goals(design), DependentSlots(design));
        var points = Point.AllOf(design).Where(point => point.IsIn(StepRecord.Of(scout)) && !goals.Of(point).Slots().Any(guessed.Contains));
        return new(
            [.. ahead.Found.Select(row => row with { Jump = new Jump(row.Jump!.Registers, Origin.Forced) })],
            [.. points.Select(point => point.Id)]
        );
    }

    /// <summary>The externals' outputs, and every slot that they can change in any number of steps.</summary>
    private static HashSet<int> DependentSlots(Design design)
    {
        var readers = design
            .Updates.SelectMany(update => design.SlotsReadBy(update), (update, read) => (Read: read, Slot: update.Slot.Index))
            .ToLookup(edge => edge.Read, edge => edge.Slot);
        return Graphs.Reached(design.ExternalOutputs.Select(slot => slot.Index), slot => readers[slot]);
    }
}
