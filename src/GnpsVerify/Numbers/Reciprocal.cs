using System.Numerics;

namespace GnpsVerify.Numbers;

/// <summary>
/// Division by a constant as a product: for every a of the encoding, a × 2^F / |divisor| and a × Multiplier / 2^Shift
/// have the same integer part.
/// </summary>
internal readonly record struct Reciprocal(BigInteger Multiplier, int Shift)
{
    public static Reciprocal Of(BigInteger divisor, NumberType encoding)
    {
        var magnitude = BigInteger.Abs(divisor);
        var largest = ValueRange.Of(encoding).Magnitude;
        var scale = BigInteger.One << encoding.Fraction;
        // A true quotient is at least gap / magnitude below the next integer, so a smaller excess changes nothing.
        var gap = BigInteger.GreatestCommonDivisor(scale, magnitude);
        for (var shift = 0; ; shift++)
        {
            var multiplier = ((scale << shift) + magnitude - 1) / magnitude;
            if (largest * (multiplier * magnitude - (scale << shift)) < gap << shift)
                return new Reciprocal(multiplier, shift);
        }
    }

    /// <summary>The multiplier's bits that can reach a result of this width.</summary>
    public BigInteger MultiplierFor(int width) => Multiplier & ((BigInteger.One << (width + Shift)) - 1);
}
