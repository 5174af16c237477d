using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Analysis;

/// <summary>A set of states: a range for each slot, and the comparisons that are taken to be decided.</summary>
internal sealed class Situation
{
    private readonly IReadOnlyList<ValueRange> _box;
    private readonly Situation? _wider;
    private readonly object? _subject;
    private readonly ValueRange? _range;

    public Situation(IReadOnlyList<ValueRange> box) => _box = box;

    private Situation(Situation wider, object subject, ValueRange range) =>
        (_box, _wider, _subject, _range) = (wider._box, wider, subject, range);

    public ValueRange this[int slot]
    {
        get
        {
            for (var step = this; step is not null; step = step._wider)
            {
                if (step._subject is Term.Read read && read.Slot == slot)
                    return step._range!;
            }

            return _box[slot];
        }
    }

    /// <summary>What was taken for the value of this very term, if anything was.</summary>
    public ValueRange? Decided(Term condition)
    {
        for (var step = this; step is not null; step = step._wider)
        {
            if (step._subject == condition)
                return step._range;
        }

        return null;
    }

    /// <summary>The <paramref name="term"/> is a slot's value or a condition.</summary>
    public Situation With(Term term, ValueRange range) => new(this, term, range);
}
