using GnpsVerify.Numbers;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Tuning;

/// <summary>Inputs that a user gave, such as a table or a scenario's, with the name that a report calls them by.</summary>
internal sealed record GivenInputs(string Name, InputSequence Inputs)
{
    /// <summary>For a scenario: the inputs that it gives the model with other types, to which a plant answers otherwise.</summary>
    public Func<Design, InputSequence>? OfTuned { get; init; }

    public IEnumerable<StimulusRow> RowsFor(Design tuned) => (OfTuned?.Invoke(tuned) ?? Inputs).Rows;
}

/// <summary>The inputs of one check, of which the search has not seen all.</summary>
internal sealed record CheckInputs(string Name, long Steps, Func<Design, IEnumerable<StimulusRow>> RowsFor);

/// <summary>
/// The inputs on which types are measured: those that the search sees, and those of each check. Unless some are <paramref name="Given"/>
/// they are seeded, and the <paramref name="Scenarios"/> go with them.
/// </summary>
internal sealed record TuningInputs(Design Design, IReadOnlyList<GivenInputs> Given, IReadOnlyList<GivenInputs> Scenarios, long Seed)
{
    private const int Excerpts = 8;
    private const int LongerToCheck = 4;

    // An input with fewer bits and no fraction is taken for a switch or an address.
    private const int BitsOfASignal = 8;

    private readonly long _steps = Math.Clamp(Effort.Steps(Design, share: 0.25), 2000, 10_000);

    public bool AreSeeded => Given.Count == 0;

    /// <summary>The search does not see the last third of what is given.</summary>
    public bool HoldsBack { get; init; } = true;

    public string SeenName =>
        string.Join(" and ", AreSeeded ? Scenarios.Select(Name).Distinct().Prepend("a seeded run") : Given.Select(Name).Distinct());

    public IEnumerable<StimulusRow> Seen =>
        AreSeeded
            ? Joined(Scenarios.Select(scenario => scenario.Inputs.Until(_steps)).Prepend(Seeded(0, _steps).Rows))
            : Joined(Given.Select(recording => Excerpted(recording.Inputs)));

    /// <summary>Each has all that was given, and inputs that nothing has been chosen for yet.</summary>
    public CheckInputs Check(int round)
    {
        var all = AreSeeded ? Scenarios : Given;
        var steps = all.Sum(recording => recording.Inputs.Cycles);
        IEnumerable<StimulusRow> Whole(Design tuned) => Joined(all.Select(recording => recording.RowsFor(tuned)));
        if (AreSeeded)
        {
            var seeded = Seeded(round + 1, (LongerToCheck + round) * _steps);
            return new(Design.Inputs.IsEmpty ? "a longer run" : "another seeded run", steps + seeded.Cycles, tuned =>
                Joined([seeded.Rows, Whole(tuned)])
            );
        }
        if (round == 0 && HoldsBack)
            return new("the whole input, of which the search saw at most two thirds", steps, Whole);
        var gain = 1 - 0.0137 * (round + 1);
        return new($"the whole input, also scaled by {gain:0.###}", 2 * steps, tuned =>
            Whole(tuned).Concat(Whole(tuned).Select(row => Scaled(row, gain)))
        );
    }

    private static string Name(GivenInputs recording) => recording.Name;

    private static IEnumerable<StimulusRow> Steps(IEnumerable<StimulusRow> rows) =>
        rows.SelectMany(row => Enumerable.Repeat(row with { Cycles = 1 }, (int)Math.Min(row.Cycles, int.MaxValue)));

    private InputSequence Seeded(int round, long steps) =>
        new RandomStimulus(Design).Generate(unchecked(Seed + 7919L * round), steps, resets: false);

    private IEnumerable<StimulusRow> Joined(IEnumerable<IEnumerable<StimulusRow>> runs) =>
        runs.SelectMany(rows => rows.Prepend(StimulusRow.ResetOf(Design)));

    // What the search may see or, if that is too long, evenly spaced stretches of it, each from reset.
    private IEnumerable<StimulusRow> Excerpted(InputSequence inputs)
    {
        var seen = Math.Max(1, HoldsBack ? inputs.Cycles * 2 / 3 : inputs.Cycles);
        var allowed = Math.Max(Excerpts, _steps / Given.Count);
        var (period, length) = seen <= allowed ? (seen, seen) : (seen / Excerpts, allowed / Excerpts);
        long step = 0;
        foreach (var row in Steps(inputs.Until(seen)))
        {
            if (step % period == 0)
                yield return StimulusRow.ResetOf(Design);
            if (step++ % period < length)
                yield return row;
        }
    }

    private StimulusRow Scaled(StimulusRow row, double gain)
    {
        long Scaled(Slot input, long value) =>
            input.Type.Fraction == 0 && input.Type.Width < BitsOfASignal
                ? value
                : (long)input.Range.Clamp(FixedPoint.Encode(input.Type.Real(value) * gain, input.Type.Fraction));
        return row with { Inputs = [.. Design.Inputs.Zip(row.Inputs, Scaled)] };
    }
}
