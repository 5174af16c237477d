using GnpsVerify.Numbers;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;

namespace GnpsVerify.Stimulus;

/// <summary>What a default run plays beside its random inputs and its jumps: runs from reset that each have an aim.</summary>
internal sealed record DirectedRuns(List<StimulusRow> Rows, string? Note)
{
    private const int MostWaypoints = 24;
    private const int LongestWait = 1000;

    /// <summary><paramref name="reached"/> are the jumps to reachable states that the run makes, or null if it may not jump.</summary>
    public static async Task<DirectedRuns> PlanAsync(
        FixedMachine scout,
        RandomStimulus generator,
        InputSequence run,
        IReadOnlyList<StimulusRow>? reached,
        long seed,
        SearchSolver solver,
        CancellationToken cancel
    )
    {
        var (design, random) = (scout.Design, new SplitMix(seed ^ 0x5EA4C4));
        List<List<StimulusRow>> runs = [.. SerialFrames.Of(design, random), .. WorstCases.Of(design)];
        string? note = null;
        // Without inputs there is nothing to choose, and without its externals the model cannot take a step.
        if (!design.Inputs.IsEmpty && !design.HasExternals)
        {
            var (expedition, reset) = (new Expedition(scout), StimulusRow.ResetOf(design));
            expedition.SetGoals();
            if (expedition.Open.Count > 0)
                expedition.Follow(JumpPlanner.Previewed(design, run).Concat(runs.SelectMany(rows => rows.Prepend(reset))), MostWaypoints);
            expedition.Waypoints.AddRange((reached ?? []).Take(MostWaypoints).Select(row => WaypointOf(design, row)).OfType<Waypoint>());
            var found = await new InputSearch(expedition, design, generator, random, mayJump: reached is not null).RunAsync(solver, cancel);
            runs.AddRange(found.Runs);
            note = found.Note;
        }

        // What the last step triggers gets its time to be answered.
        var wait = design
            .Root.Expectations.Properties.Where(property => property.Kind == PropertyKind.Response)
            .Select(property => Math.Min(property.Latest!.Value, LongestWait))
            .DefaultIfEmpty()
            .Max();
        return new DirectedRuns(
            [.. runs.SelectMany(rows => rows.Prepend(StimulusRow.ResetOf(design)).Append(new StimulusRow(rows[^1].Inputs, 1 + wait)))],
            note
        );
    }

    // One that is near reset has no rows to get there again, and the random run has its like.
    private static Waypoint? WaypointOf(Design design, StimulusRow row)
    {
        var machine = new FixedInterpreter(design);
        row.ApplyTo(machine);
        return row.Jump!.Depth > InputSearch.LongestReplay ? new Waypoint(machine.State, row.Jump.Depth, null, []) : null;
    }
}
