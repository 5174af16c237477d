using System.Numerics;
using GnpsVerify.Numbers;

namespace GnpsVerify.Analysis;

/// <summary>
/// Variables whose next value is affine in the present ones. Any other variable is a disturbance, free within its range in each
/// step. <paramref name="rangeOf"/> must bound every variable, however loosely, at all times.
/// </summary>
internal sealed class LinearSystem(Dictionary<int, (Affine Initial, Affine Next)> states, Func<int, ValueRange> rangeOf)
{
    private const int MostSteps = 20_000;
    private const long MostWork = 400_000;

    // Weights that have not begun to shrink after this many steps are taken never to, as in an accumulator or an oscillator.
    private const int Patience = 2048;

    private long _work;

    /// <summary>A bound at all times, with <see cref="Affine.Precision"/> fraction bits: the worst-case gain and the worst rounding.</summary>
    public ValueRange Bound(Affine value)
    {
        var (disturbed, early) = (ValueRange.Only(0), (ValueRange?)null);
        var bound = value.Range(rangeOf);
        foreach (var (ofStates, ofOthers) in Unrolled(value))
        {
            // Either the run began just here, or the states were somewhere in their ranges.
            disturbed = disturbed.Plus(ofOthers.Range(rangeOf));
            var late = disturbed.Plus(ofStates.Range(rangeOf));
            bound = bound.Intersection(late.Union(early ?? late)) ?? bound;
            var atStart = disturbed.Plus(Substituted(ofStates, state => state.Initial).Range(rangeOf));
            early = atStart.Union(early ?? atStart);
            if (early.Contains(bound))
                break;
        }

        return bound;
    }

    /// <summary>The weight that each disturbance has in a value: first those of the same step, then those of the step before, and so on.</summary>
    public IEnumerable<Dictionary<int, BigInteger>> Weights(Affine value) => Unrolled(value).Select(step => step.OfOthers.Coefficients);

    // The value in terms of the states of ever earlier steps, until those no longer matter.
    private IEnumerable<(Affine OfStates, Affine OfOthers)> Unrolled(Affine value)
    {
        var (earlierPeak, peak) = (BigInteger.Zero, BigInteger.Zero);
        for (var step = 0; step < MostSteps; step++)
        {
            var parts = value.Coefficients.ToLookup(term => states.ContainsKey(term.Key));
            var ofStates = new Affine(parts[true].ToDictionary(), ValueRange.Only(0));
            yield return (ofStates, new Affine(parts[false].ToDictionary(), value.Rest));
            var weight = ofStates.Range(rangeOf).Magnitude;
            (earlierPeak, peak) = step == Patience / 2 ? (peak, weight) : (earlierPeak, BigInteger.Max(peak, weight));
            if (_work > MostWork || weight < Affine.One / 256 || (step == Patience && peak >= earlierPeak))
                yield break;
            value = Substituted(ofStates, state => state.Next);
            _work += 4 + ofStates.Coefficients.Keys.Sum(variable => 1 + states[variable].Next.Coefficients.Count);
        }
    }

    private Affine Substituted(Affine ofStates, Func<(Affine Initial, Affine Next), Affine> by) =>
        Affine.Sum(ofStates.Coefficients.Select(term => by(states[term.Key]).Times(term.Value, Affine.One, rangeOf)));
}
