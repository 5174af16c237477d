using System.Numerics;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Analysis;

/// <summary>Bounds what one step makes of a register. It takes the cases of its rules' guards apart, as far as there are few.</summary>
internal sealed class RangeStep(Design design, RangeEvaluator terms)
{
    private const int MostSplits = 6;
    private const int MostRulesToSplit = 64;
    public const int MostRivals = 64;

    public ValueRange Next(Update update, Situation at)
    {
        var rules = update.Consumers.Concat(update.Producers).DistinctBy(rule => rule.Index).ToList();
        return Next(update, rules, at, rules.Count <= MostRulesToSplit ? MostSplits : 0) ?? at[update.Slot.Index];
    }

    /// <summary>0, 1 or either.</summary>
    public ValueRange Fires(FlatRule rule, Situation at)
    {
        var fires = terms.Range(rule.Guard, at);
        foreach (var (count, rival) in design.RivalsOf(rule).Index().TakeWhile(_ => fires != RangeEvaluator.False))
        {
            if (count == MostRivals)
                return RangeEvaluator.Either;
            var outranks = terms.Range(rival.Guard, at);
            fires = new ValueRange(fires.Least * (1 - outranks.Most), fires.Most * (1 - outranks.Least));
        }

        return fires;
    }

    public ValueRange Consumed(Update update, Situation at) =>
        update
            .Consumers.Select(rule => Fires(rule, at))
            .Aggregate(
                !update.AlwaysCleared ? RangeEvaluator.False
                    : update.Gate is { } gate ? terms.Range(gate.Condition, at)
                    : RangeEvaluator.True,
                (any, fires) => new ValueRange(BigInteger.Max(any.Least, fires.Least), BigInteger.Max(any.Most, fires.Most))
            );

    /// <summary>What a rule adds, which is 0 where it does not fire.</summary>
    public ValueRange Added(FlatRule rule, ValueRange fires, Situation at)
    {
        if (fires == RangeEvaluator.False || terms.Assume(rule.Guard, true, at) is not { } firing)
            return RangeEvaluator.False;
        var production = terms.Range(rule.Production, firing);
        return fires == RangeEvaluator.True ? production : production.Union(RangeEvaluator.False);
    }

    // Null if the situation turns out to have no state.
    private ValueRange? Next(Update update, List<FlatRule> rules, Situation at, int splits)
    {
        if (
            splits == 0
            || rules.Select(rule => OpenComparison(rule.Guard, at)).FirstOrDefault(open => open is not null) is not { } comparison
        )
            return InOneCase(update, at);
        var one = terms.Assume(comparison, true, at) is { } holding ? Next(update, rules, holding, splits - 1) : null;
        var other = terms.Assume(comparison, false, at) is { } failing ? Next(update, rules, failing, splits - 1) : null;
        return one is null ? other : one.Union(other ?? one);
    }

    private Term? OpenComparison(Term condition, Situation at) =>
        condition switch
        {
            _ when terms.Range(condition, at) != RangeEvaluator.Either => null,
            Term.Compare => condition,
            Term.Not not => OpenComparison(not.Operand, at),
            Term.Junction junction => OpenComparison(junction.Left, at) ?? OpenComparison(junction.Right, at),
            _ => null,
        };

    private ValueRange InOneCase(Update update, Situation at)
    {
        var (consumed, old) = (Consumed(update, at), at[update.Slot.Index]);
        var fires = update.Producers.Select(rule => Fires(rule, at)).ToList();
        if (fires.Append(consumed).All(bit => bit == RangeEvaluator.False))
            return old;
        var kept = consumed == RangeEvaluator.True ? RangeEvaluator.False : terms.Range(update.Current, at);
        var total = update
            .Producers.Zip(fires)
            .Aggregate(consumed == RangeEvaluator.Either ? kept.Union(RangeEvaluator.False) : kept, (sum, rule) =>
                sum.Plus(Added(rule.First, rule.Second, at))
            );
        terms.Total = total;
        var stored = terms.Range(update.Stored, at);
        return fires.Append(consumed).Contains(RangeEvaluator.True) ? stored : stored.Union(old);
    }
}
