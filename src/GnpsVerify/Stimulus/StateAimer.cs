using GnpsVerify.Numbers;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;

namespace GnpsVerify.Stimulus;

/// <summary>Nudges a state toward making a condition true or false, by undoing its operations. It may miss; callers check.</summary>
internal sealed class StateAimer(Design design, long[] state, SplitMix random)
{
    private readonly FixedEvaluator _terms = new(state);

    public bool Holds(Term condition) => _terms.Holds(condition);

    public Int128 Gap(Term.Compare compare) => _terms.Value(compare.Left) - _terms.Value(compare.Right);

    public void Satisfy(Term condition, bool wanted)
    {
        if (Holds(condition) == wanted)
            return;
        switch (condition)
        {
            case Term.Not not:
                Satisfy(not.Operand, !wanted);
                break;
            case Term.Junction junction when junction.IsAnd == wanted:
                Satisfy(junction.Left, wanted);
                Satisfy(junction.Right, wanted);
                break;
            case Term.Junction junction:
                Satisfy(random.OneIn(2) ? junction.Left : junction.Right, wanted);
                break;
            case Term.Compare compare:
                var orders = wanted ? compare.Relation : compare.Relation ^ Relation.Any;
                var sign = random.Pick([.. new[] { -1, 0, 1 }.Where(sign => (orders & Operators.Order(sign, 0)) != 0)]);
                Aim(compare, sign * (random.OneIn(2) ? design.Comparisons[compare.Index].Grain : Int128.One << compare.Left.Type.Fraction));
                break;
        }
    }

    /// <summary>Moves one side, so that the left exceeds the right by <paramref name="gap"/>.</summary>
    public void Aim(Term.Compare compare, Int128 gap) => Either(compare.Left, compare.Right, other => other + gap, other => other - gap);

    private void Either(Term left, Term right, Func<Int128, Int128> forLeft, Func<Int128, Int128> forRight)
    {
        if (right is Term.Constant || (left is not Term.Constant && random.OneIn(2)))
            Set(left, forLeft(_terms.Addend(right)));
        else
            Set(right, forRight(_terms.Addend(left)));
    }

    private void Set(Term term, Int128 target)
    {
        target = RawRange.Of(term.Type).Clamp(target);
        switch (term)
        {
            case Term.Read read:
                state[read.Slot] = (long)design.Slots[read.Slot].Range.Clamp(target);
                break;
            case Term.Convert { Operand: var source }:
                Set(source, FixedPoint.Convert(target, term.Type, source.Type with { IsLogic = false }));
                break;
            case Term.Negate negate:
                Set(negate.Operand, -target);
                break;
            case Term.Binary { Operation: Arithmetic.Add } sum:
                Either(sum.Left, sum.Right, other => target - other, other => target - other);
                break;
            case Term.Binary { Operation: Arithmetic.Subtract } difference:
                Either(difference.Left, difference.Right, other => target + other, other => other - target);
                break;
            case Term.Binary { Right: Term.Constant { Raw: var constant } } scaled when constant != 0:
                // Undoing a rounding can land one bit to either side.
                var guess =
                    scaled.Operation == Arithmetic.Multiply
                        ? FixedPoint.Divide(target, constant, term.Type)
                        : FixedPoint.Multiply(target, constant, term.Type);
                Set(
                    scaled.Left,
                    guess
                        + (
                            random.OneIn(2) ? 0
                            : random.OneIn(2) ? 1
                            : -1
                        )
                );
                break;
        }
    }
}
