using GnpsVerify.Analysis;
using GnpsVerify.Diagnostics;
using GnpsVerify.Results;
using GnpsVerify.Semantics;

namespace GnpsVerify.Tuning;

/// <summary>Judges types by the bounds of <c>prove --numbers</c>, which hold for every input. The <paramref name="extents"/> need only be near.</summary>
internal sealed class ProvedJudge(Retyper retyper, Knobs knobs, IReadOnlyList<Demand> demands, ImmutableArray<Extent> extents)
{
    // A sign, and room for what coarse rounding adds to a range.
    private const int SpareBits = 3;

    /// <summary>The types of the result have just the whole bits that their bounds need.</summary>
    public Trial Try(ImmutableArray<int> fractions)
    {
        var (roomy, design) = Bound(Trial.Of(retyper, knobs, fractions, extents, SpareBits));
        if (design is null)
            return roomy;
        var exact = retyper.Tunables.Zip(extents, (tunable, near) => Extent.Proved(tunable, design, Invariants.Of(design)) ?? near);
        return Trial.Of(retyper, knobs, fractions, [.. exact]).Giving(demands, roomy.Figures);
    }

    /// <summary>The bounds for the very types of a trial or, if those fail, for a little more room, in the wanted <paramref name="shape"/>. Null if none meet the demands.</summary>
    public Trial? Confirm(Trial trial, Func<Trial, Trial> shape) =>
        Enumerable
            .Range(1, SpareBits)
            .Select(spare => shape(Trial.Of(retyper, knobs, trial.Fractions, trial.Extents, spare)))
            .Prepend(trial)
            .Select(types => Bound(types).Trial)
            .FirstOrDefault(confirmed => confirmed.Meets);

    private (Trial Trial, Design? Design) Bound(Trial trial)
    {
        try
        {
            var design = retyper.Candidate(trial.Choice);
            if (!Invariants.Of(design).RulesOutOverflow())
                return (trial with { Fault = new Finding("an overflow cannot be ruled out") }, null);
            var distance = new RealDistance(design);
            var errors = demands.Select(demand => distance.Of(demand.ValueIn(design))).ToList();
            return errors.Contains(null)
                ? (trial with { Fault = new Finding("the error has no bound") }, null)
                : (trial.Giving(demands, errors.OfType<double>()), design);
        }
        catch (InputException fault)
        {
            return (trial.RefusedBy(fault), null);
        }
    }
}
