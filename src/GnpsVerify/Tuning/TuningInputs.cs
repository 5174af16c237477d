using GnpsVerify.Numbers;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Tuning;

/// <summary>Inputs that a user gave, such as a table or a scenario's, with the name that a report calls them by.</summary>
internal sealed record GivenInputs(string Name, InputSequence Inputs);

/// <summary>
/// The inputs on which types are measured: those that the search sees, and for each round of checking others that it has not seen.
/// Unless some are <paramref name="given"/> they are seeded, and the search also sees the <paramref name="scenarios"/>.
/// </summary>
internal sealed class TuningInputs(Design design, IReadOnlyList<GivenInputs> given, IReadOnlyList<GivenInputs> scenarios, long seed)
{
    private const int Excerpts = 8;
    private const int LongerToCheck = 4;

    // An input with fewer bits and no fraction is taken for a switch or an address.
    private const int BitsOfASignal = 8;

    private readonly long _steps = Math.Clamp(Effort.Steps(design, share: 0.25), 2000, 10_000);

    public bool AreSeeded => given.Count == 0;

    public string SeenName =>
        string.Join(" and ", AreSeeded ? scenarios.Select(Name).Distinct().Prepend("a seeded run") : given.Select(Name).Distinct());

    public IEnumerable<StimulusRow> Seen =>
        AreSeeded
            ? Joined(scenarios.Select(scenario => scenario.Inputs.Until(_steps)).Prepend(Seeded(0, _steps).Rows))
            : Joined(given.Select(recording => Excerpted(recording.Inputs)));

    public (string Name, InputSequence Inputs) Unseen(int round)
    {
        if (AreSeeded)
            return (design.Inputs.IsEmpty ? "a longer run" : "another seeded run", Seeded(round + 1, (LongerToCheck + round) * _steps));
        var whole = new InputSequence(
            Joined(given.Select(recording => recording.Inputs.Rows)),
            given.Sum(recording => recording.Inputs.Cycles),
            HasJumps: false
        );
        var gain = 1 - 0.0137 * round;
        return round == 0
            ? ("the whole input, of which the search saw no more than two thirds", whole)
            : (
                $"the input scaled by {gain:0.###}, since the last third was needed to mend the types",
                whole with
                {
                    Rows = whole.Rows.Select(row => Scaled(row, gain)),
                }
            );
    }

    private static string Name(GivenInputs recording) => recording.Name;

    private static IEnumerable<StimulusRow> Steps(IEnumerable<StimulusRow> rows) =>
        rows.SelectMany(row => Enumerable.Repeat(row with { Cycles = 1 }, (int)Math.Min(row.Cycles, int.MaxValue)));

    private InputSequence Seeded(int round, long steps) =>
        new RandomStimulus(design).Generate(unchecked(seed + 7919L * round), steps, resets: false);

    private IEnumerable<StimulusRow> Joined(IEnumerable<IEnumerable<StimulusRow>> runs) =>
        runs.SelectMany(rows => rows.Prepend(StimulusRow.ResetOf(design)));

    // The first two thirds or, if those are too long, evenly spaced stretches of them, each from reset.
    private IEnumerable<StimulusRow> Excerpted(InputSequence inputs)
    {
        var seen = Math.Max(1, inputs.Cycles * 2 / 3);
        var allowed = Math.Max(Excerpts, _steps / given.Count);
        var (period, length) = seen <= allowed ? (seen, seen) : (seen / Excerpts, allowed / Excerpts);
        long step = 0;
        foreach (var row in Steps(inputs.Until(seen)))
        {
            if (step % period == 0)
                yield return StimulusRow.ResetOf(design);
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
        return row with { Inputs = [.. design.Inputs.Zip(row.Inputs, Scaled)] };
    }
}
