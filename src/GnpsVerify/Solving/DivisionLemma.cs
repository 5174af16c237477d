using System.Numerics;
using GnpsVerify.Numbers;

namespace GnpsVerify.Solving;

/// <summary>Has the solver confirm, over the integers, that a product with the reciprocal is the quotient for every value.</summary>
internal static class DivisionLemma
{
    /// <summary>Says which of the divisions was not confirmed, if one was not.</summary>
    public static async Task<string?> UnconfirmedAsync(
        IEnumerable<(BigInteger Divisor, NumberType Encoding)> divisions,
        Solver solver,
        Budget budget
    )
    {
        foreach (var (divisor, encoding) in divisions)
        {
            if (!await HoldsAsync(divisor, encoding, Reciprocal.Of(divisor, encoding), solver, budget))
                return $"the reciprocal of {ExactDecimal.Format(divisor, encoding.Fraction)} was not confirmed in time";
        }
        return null;
    }

    public static async Task<bool> HoldsAsync(BigInteger divisor, NumberType encoding, Reciprocal reciprocal, Solver solver, Budget budget)
    {
        var (numerator, denominator) = (BigInteger.One << encoding.Fraction, BigInteger.Abs(divisor));
        var (common, unit) = (BigInteger.GreatestCommonDivisor(numerator, denominator), BigInteger.One << reciprocal.Shift);
        // Both round toward zero, so magnitudes suffice.
        var claim = $"""
            (declare-const a Int) (declare-const quotient Int) (declare-const rest Int)
            (assert (<= 0 a {ValueRange.Of(encoding).Magnitude}))
            (assert (<= 0 rest {denominator / common - 1}))
            (assert (= (* a {numerator / common}) (+ (* quotient {denominator / common}) rest)))
            (assert (not (and (<= (* quotient {unit}) (* a {reciprocal.Multiplier})) (< (* a {reciprocal.Multiplier}) (* (+ quotient 1) {unit})))))

            """;
        return (await solver.AskAsync(claim, [], budget, "QF_LIA")).Answer == Satisfiability.Unsatisfiable;
    }
}
