using System.Numerics;
using GnpsVerify.Numbers;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;

namespace GnpsVerify.Stimulus;

/// <summary>Nudges a state toward making a condition true or false, by undoing its operations. It may miss; callers check.</summary>
internal sealed class StateAimer(Design design, long[] state, SplitMix random)
{
    // An operator that is not here is left as it stands.
    private static readonly Dictionary<Operator, Action<StateAimer, Term.Operation, BigInteger>> Undo = new()
    {
        [Operator.Negate] = (aimer, negation, target) => aimer.Set(negation.First, -target),
        [Operator.Add] = (aimer, sum, target) => aimer.SetEither(sum.First, sum.Second!, other => target - other, other => target - other),
        [Operator.Subtract] = (aimer, difference, target) =>
            aimer.SetEither(difference.First, difference.Second!, other => target + other, other => other - target),
        [Operator.Multiply] = (aimer, product, target) => aimer.Unscale(product, (factor, fraction) => (target << fraction) / factor),
        [Operator.Divide] = (aimer, quotient, target) => aimer.Unscale(quotient, (divisor, fraction) => (target * divisor) >> fraction),
    };

    private readonly WordEvaluator _terms = new(state);

    public bool Holds(Term condition) => _terms.Holds(condition);

    public BigInteger Gap(Term.Compare compare) => _terms.Value(compare.Left) - _terms.Value(compare.Right);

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
                var relation = wanted ? compare.Relation : compare.Relation.Opposite();
                var sign = random.Pick([.. new[] { -1, 0, 1 }.Where(sign => relation.Allows(Relations.OfSign(sign)))]);
                Aim(compare, sign * (random.OneIn(2) ? compare.Grain : BigInteger.One << compare.Left.Type.Fraction));
                break;
        }
    }

    /// <summary>Moves one side, so that the left exceeds the right by <paramref name="gap"/>.</summary>
    public void Aim(Term.Compare compare, BigInteger gap) =>
        SetEither(compare.Left, compare.Right, other => other + gap, other => other - gap);

    private void SetEither(Term left, Term right, Func<BigInteger, BigInteger> forLeft, Func<BigInteger, BigInteger> forRight)
    {
        if (right.Unwired is Term.Constant || (left.Unwired is not Term.Constant && random.OneIn(2)))
            Set(left, forLeft(_terms.Value(right)));
        else
            Set(right, forRight(_terms.Value(left)));
    }

    private void Set(Term term, BigInteger target)
    {
        target = BigInteger.Clamp(target, term.Type.Min, term.Type.Max);
        switch (term.Unwired)
        {
            case Term.Read read:
                state[read.Slot] = (long)design.Slots[read.Slot].Range.Clamp((Int128)target);
                break;
            case Term.Wrap { Source: Term.Operation operation }:
                Undo.GetValueOrDefault(operation.Operator)?.Invoke(this, operation, target);
                break;
            case Term.Wrap conversion:
                Set(conversion.Source, target << (conversion.Source.Type.Fraction - term.Type.Fraction));
                break;
            case Term.NotZero test:
                Set(test.Operand, target << test.Operand.Type.Fraction);
                break;
        }
    }

    private void Unscale(Term.Operation scaled, Func<BigInteger, int, BigInteger> guess)
    {
        if (scaled.Second is not Term.Constant { Raw.IsZero: false } constant)
            return;
        // Undoing a rounding can land one bit to either side.
        var nudge = 0;
        if (!random.OneIn(2))
            nudge = random.OneIn(2) ? 1 : -1;
        Set(scaled.First, guess(constant.Raw, constant.Type.Fraction) + nudge);
    }
}
