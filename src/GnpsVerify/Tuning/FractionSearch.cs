using System.Collections.Concurrent;
using GnpsVerify.Numbers;
using GnpsVerify.Solving;

namespace GnpsVerify.Tuning;

/// <summary>
/// Seeks the fewest fraction bits that the <paramref name="judge"/> passes. It finds one number for all knobs, shares the allowed error
/// out by what each knob adds to it, and then takes single bits away. The <paramref name="prober"/> may be a rough and quick judge.
/// </summary>
internal sealed class FractionSearch(Knobs knobs, Judge judge, Judge prober, Budget budget, Action<string> progress)
{
    /// <summary>Up to so many knobs, each is also raised to see whether the others can then give more than that.</summary>
    public const int FewKnobs = 12;

    // While one knob is probed, the others have this many bits more than they need.
    private const int Ample = 12;
    private const int Halvings = 10;

    private static readonly int[] Ladder = [8, 16, 24, 32, 48];

    private readonly ConcurrentDictionary<string, Trial> _tried = [];
    private readonly Dictionary<(int Knob, int Fraction), Trial?> _refused = [];
    private Sensitivity[] _sensitivities = [];

    /// <summary>The time ran out before every single bit had been tried.</summary>
    public bool WasCutShort { get; private set; }

    /// <summary>The fewest bits with one number for all knobs. If none meets the demands, it is the trial with the most.</summary>
    public Trial Uniform()
    {
        var tooFew = -1;
        foreach (var enough in Ladder)
        {
            if (Try(knobs.AllAt(enough)).Meets)
                return Try(knobs.AllAt(Fewest(tooFew, enough, fraction => Try(knobs.AllAt(fraction)).Meets)));
            tooFew = enough;
        }
        return Try(knobs.AllAt(tooFew));
    }

    public Trial Improve(Trial uniform)
    {
        progress("weighing what each value adds to the error");
        var usual = uniform.Fractions.DefaultIfEmpty().Min();
        var ample = knobs.AllAt(usual + Ample);
        var baseline = prober(ample);
        _sensitivities =
        [
            .. Enumerable.Range(0, knobs.Count).AsParallel().AsOrdered().Select(knob => Probe(knob, uniform.Fractions[knob], baseline)),
        ];
        var best = new[] { uniform, SharedOut() }.Where(trial => trial.Meets).MinBy(trial => trial.Cost)!;
        progress($"{best.Bits:N0} bits meet the demands; trying fewer");
        best = Lowered(best, except: null);
        while (knobs.Count <= FewKnobs && Exchanges(best).FirstOrDefault(other => other.Cost < best.Cost) is { } better)
            best = better;
        return best;
    }

    /// <summary>Ever more bits than a trial has, first where they help most.</summary>
    public IEnumerable<ImmutableArray<int>> Raised(ImmutableArray<int> fractions)
    {
        var raised = 0;
        for (var count = 1; raised < Ample * knobs.Count; count = Math.Min(2 * count, knobs.Count))
        {
            var order = Enumerable.Range(0, knobs.Count).OrderByDescending(knob => ShareOf(knob, fractions));
            foreach (var knob in _sensitivities.Length == 0 ? order : order.Take(count))
                fractions = fractions.SetItem(knob, Math.Min(knobs.Most(knob), fractions[knob] + 1));
            raised += count;
            yield return fractions;
        }
    }

    /// <summary>Why this knob stayed where the trial has it: what one bit less gave, if that was tried.</summary>
    public Trial? OneLess(Trial trial, int knob) => _refused.GetValueOrDefault((knob, trial.Fractions[knob]));

    private static int Fewest(int tooFew, int enough, Func<int, bool> suffices)
    {
        while (enough - tooFew > 1)
        {
            var middle = (tooFew + enough) / 2;
            if (suffices(middle))
                enough = middle;
            else
                tooFew = middle;
        }
        return enough;
    }

    private Trial Try(ImmutableArray<int> fractions) => _tried.GetOrAdd(string.Join(' ', fractions), _ => judge(fractions));

    // An error halves with each bit, until the value is exact.
    private Sensitivity Probe(int knob, int usual, Trial baseline)
    {
        var added = new Dictionary<int, double>();
        double Measure(int fraction)
        {
            var trial = prober(baseline.Fractions.SetItem(knob, fraction));
            var isKnown = trial.Fault is null && baseline.Fault is null;
            return isKnown ? trial.Strains.Zip(baseline.Strains, (one, other) => one - other).Max() : 1;
        }
        double Added(int fraction) => added.GetOrAdd(fraction, () => Measure(fraction));
        bool IsNegligible(int fraction) => Added(fraction) < 1.0 / (8 * knobs.Count);

        if (budget.IsSpent)
            return new Sensitivity(usual, knobs.Most(knob));
        if (!IsNegligible(usual))
            return new Sensitivity(usual + Math.Log2(Math.Min(Added(usual), 1 << Ample)), knobs.Most(knob));
        var enough = Fewest(knobs.Least(knob) - 1, usual, IsNegligible);
        return new Sensitivity(
            enough == knobs.Least(knob) ? enough : enough - 1 + Math.Log2(Math.Min(Added(enough - 1), 1 << Ample)),
            enough
        );
    }

    // Bits are fewest where each knob's part of the error goes with the words that it serves.
    private Trial SharedOut()
    {
        Trial With(double further) =>
            Try([
                .. _sensitivities.Select(
                    (own, knob) =>
                        (int)Math.Clamp(Math.Ceiling(own.Level - Math.Log2(knobs.Words(knob)) + further), knobs.Least(knob), own.Enough)
                ),
            ]);
        var (tooFew, enough) = (-1.0, 2.0 * Ample);
        for (var halving = 0; halving < Halvings; halving++)
        {
            var middle = (tooFew + enough) / 2;
            if (With(middle).Meets)
                enough = middle;
            else
                tooFew = middle;
        }
        return With(enough);
    }

    // As a logarithm, and for each of its words.
    private double ShareOf(int knob, ImmutableArray<int> fractions) =>
        _sensitivities.Length == 0 || fractions[knob] >= _sensitivities[knob].Enough
            ? -Ample - fractions[knob]
            : _sensitivities[knob].Level - fractions[knob] - Math.Log2(knobs.Words(knob));

    private Trial Lowered(Trial best, int? except)
    {
        var open = Enumerable.Range(0, knobs.Count).Where(knob => knob != except).ToHashSet();
        while (open.Count > 0 && !(WasCutShort |= budget.IsSpent))
        {
            var knob = open.MinBy(knob => ShareOf(knob, best.Fractions.SetItem(knob, best.Fractions[knob] - 1)));
            var fewer = best.Fractions[knob] > knobs.Least(knob) ? Try(best.Fractions.SetItem(knob, best.Fractions[knob] - 1)) : null;
            if (fewer is { Meets: true } && fewer.Cost <= best.Cost)
            {
                best = fewer;
                continue;
            }
            _refused[(knob, best.Fractions[knob])] = fewer;
            open.Remove(knob);
        }
        return best;
    }

    // Rounding a constant may happen to go better with fewer bits, so a knob is also lowered past one that misses.
    private IEnumerable<Trial> Exchanges(Trial best) =>
        from more in (int[])[1, 2, -2, -3]
        from knob in Enumerable.Range(0, knobs.Count)
        let fraction = best.Fractions[knob] + more
        where fraction >= knobs.Least(knob) && fraction <= knobs.Most(knob) && !budget.IsSpent
        let moved = Try(best.Fractions.SetItem(knob, fraction))
        where moved.Meets
        select Lowered(Lowered(moved, except: knob), except: null);

    /// <summary>With <paramref name="Level"/> bits, the knob alone takes all the allowed error. More than <paramref name="Enough"/> gain nothing.</summary>
    private readonly record struct Sensitivity(double Level, int Enough);
}
