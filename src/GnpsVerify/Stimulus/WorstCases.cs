using System.Numerics;
using GnpsVerify.Analysis;
using GnpsVerify.Semantics;

namespace GnpsVerify.Stimulus;

/// <summary>The inputs that drive a linear part, such as a filter, to each end of what it can reach.</summary>
internal static class WorstCases
{
    private const int MostTargets = 4;
    private const int MostSteps = 1000;

    /// <summary>Each is a run from reset.</summary>
    public static IEnumerable<List<StimulusRow>> Of(Design design)
    {
        if (design.HasExternals || design.Registers.IsEmpty || design.Inputs.All(input => input.Type.Width == 1))
            return [];
        var compared = design
            .PropertyConditions.Where(condition => condition.CanCompute)
            .SelectMany(condition => condition.Term.Walk().OfType<Term.Compare>());
        // What is compared is often the magnitude of what is linear.
        var targets = compared
            .Select(compare =>
                compare.Left.Walk().OfType<Term.Operation>().FirstOrDefault(part => part.Operator == Operator.Abs)?.First ?? compare
            )
            .Concat(design.Driven.Select(wire => wire.Value));
        return targets
            .Take(4 * MostTargets)
            .SelectMany(target => Runs(design, target))
            .DistinctBy(rows => string.Join(' ', rows.SelectMany(row => row.Inputs)))
            .Take(2 * MostTargets);
    }

    private static IEnumerable<List<StimulusRow>> Runs(Design design, Term target)
    {
        var weights = Invariants
            .Of(design)
            .WeightsIn(target, MostSteps)
            .Skip(1)
            .Reverse()
            .SkipWhile(step => !design.Inputs.Any(input => step.ContainsKey(input.Index)))
            .ToList();
        if (weights.Count == 0)
            yield break;
        foreach (var direction in new[] { 1, -1 })
            yield return weights.ConvertAll(step => new StimulusRow([.. design.Inputs.Select(input => Pushed(input, step, direction))]));
    }

    private static long Pushed(Slot input, Dictionary<int, BigInteger> weights, int direction) =>
        (weights.GetValueOrDefault(input.Index).Sign * direction) switch
        {
            > 0 => (long)input.Range.Most,
            < 0 => (long)input.Range.Least,
            0 => (long)input.Initial.Raw,
        };
}
