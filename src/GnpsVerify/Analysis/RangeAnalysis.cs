using System.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Analysis;

/// <summary>Finds a range for each register that holds after reset and that no step leaves, within the environment.</summary>
internal sealed class RangeAnalysis
{
    // A filter that contracts settles in this many growths. A counter does not, and is widened to the next threshold.
    private const int PlainGrowths = 48;
    private const int GrowthsAfterWidening = 3;
    private const int MostThresholds = 24;
    private const int Narrowings = 3;
    private const long MostWork = 3_000_000;

    private readonly Design _design;
    private readonly RangeEvaluator _terms;
    private readonly RangeStep _step;
    private readonly List<Update> _updates;
    private readonly ValueRange[] _box;
    private readonly Situation _states;

    public RangeAnalysis(Design design, RangeEvaluator terms)
    {
        (_design, _terms, _step) = (design, terms, new RangeStep(design, terms));
        _updates = [.. design.RegisterUpdates];
        _box = [.. design.Slots.Select(slot => slot.Kind == SlotKind.Register ? InitialOf(slot) : slot.Range.AsValues)];
        _states = new Situation(_box);
        if (!Grow())
            _updates.ForEach(update => _box[update.Slot.Index] = terms.Storable(update.Slot.Type));
        Narrow();
    }

    public IReadOnlyList<ValueRange> Box => _box;

    public bool IsSpent => _terms.Work > 2 * MostWork;

    /// <summary>Takes in a bound that was proved in another way.</summary>
    public void Restrict(int slot, ValueRange proved) =>
        _box[slot] = _box[slot].Intersection(proved) ?? throw new UnreachableException("Both hold the initial value.");

    /// <summary>Every state but the first comes of a step from a state within the ranges, which may give less than they allow.</summary>
    public void Narrow()
    {
        for (var round = 0; round < Narrowings; round++)
        {
            foreach (var update in _updates.TakeWhile(_ => !IsSpent))
                Restrict(update.Slot.Index, _step.Next(update, _states).Union(InitialOf(update.Slot)));
        }
    }

    private static ValueRange InitialOf(Slot slot) => ValueRange.Only(slot.Initial.Raw);

    private bool Grow()
    {
        var readers = _updates
            .SelectMany(update => _design.SlotsReadBy(update, RangeStep.MostRivals), (update, slot) => (slot, update))
            .ToLookup(read => read.slot, read => read.update);
        var (pending, isPending, growths) = (
            new Queue<Update>(_updates),
            _updates.Select(update => update.Slot.Index).ToHashSet(),
            new int[_box.Length]
        );
        var plain = PlainGrowths + Math.Min(_updates.Count, 256);
        while (pending.TryDequeue(out var update))
        {
            if (_terms.Work > MostWork)
                return false;
            var slot = update.Slot.Index;
            isPending.Remove(slot);
            var grown = _box[slot].Union(_step.Next(update, _states));
            if (grown == _box[slot])
                continue;
            var excess = ++growths[slot] - plain;
            _box[slot] =
                excess > 0 && excess % GrowthsAfterWidening == 0
                    ? Widened(update.Slot, grown, mayStop: excess < GrowthsAfterWidening * MostThresholds)
                    : grown;
            foreach (var reader in readers[slot].Where(reader => isPending.Add(reader.Slot.Index)))
                pending.Enqueue(reader);
        }

        return true;
    }

    private ValueRange Widened(Slot slot, ValueRange grown, bool mayStop)
    {
        var (old, storable) = (_box[slot.Index], _terms.Storable(slot.Type));
        var stops = mayStop ? Thresholds.Select(value => value.Scaled(slot.Type.Fraction)).Where(storable.Contains).ToList() : [];
        return new ValueRange(
            grown.Least < old.Least ? stops.Where(stop => stop <= grown.Least).Append(storable.Least).Max() : grown.Least,
            grown.Most > old.Most ? stops.Where(stop => stop >= grown.Most).Append(storable.Most).Min() : grown.Most
        );
    }

    private List<Quantity> Thresholds =>
        field ??= [
            .. _design
                .Comparisons.SelectMany(comparison => comparison.Term.Operands)
                .Select(side => side.Unwired.Unaligned)
                .OfType<Term.Constant>()
                .Select(constant => Quantity.OfRaw(constant.Raw, constant.Type.Fraction))
                .Append(0)
                .Distinct()
                .Take(1000),
        ];
}
