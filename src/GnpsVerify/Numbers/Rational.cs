using System.Numerics;

namespace GnpsVerify.Numbers;

/// <summary>An exact fraction, in its lowest terms and with a positive denominator.</summary>
internal sealed record Rational
{
    public static readonly Rational Zero = new(0, 1),
        One = new(1, 1);

    public Rational(BigInteger numerator, BigInteger denominator)
    {
        var common = BigInteger.GreatestCommonDivisor(numerator, denominator) * denominator.Sign;
        Numerator = numerator / common;
        Denominator = denominator / common;
    }

    public BigInteger Numerator { get; }

    public BigInteger Denominator { get; }

    public bool IsZero => Numerator.IsZero;

    public static Rational operator +(Rational left, Rational right) =>
        new(left.Numerator * right.Denominator + right.Numerator * left.Denominator, left.Denominator * right.Denominator);

    public static Rational operator *(Rational left, Rational right) =>
        new(left.Numerator * right.Numerator, left.Denominator * right.Denominator);

    public static Rational OfRaw(BigInteger raw, int fraction) => new(raw, BigInteger.One << fraction);

    /// <summary>The short decimal that a finite double was read from, if there is one, so that 1.9 less 0.9 is 1.</summary>
    public static Rational AsWritten(double value)
    {
        const long MostDigits = 1_000_000_000_000_000;
        if (ExactDecimal.TryParse(RealText.Shortest(value), out var written) && BigInteger.Abs(written.Digits) < MostDigits)
            return new(
                written.Digits * BigInteger.Pow(10, Math.Max(0, written.Exponent)),
                BigInteger.Pow(10, Math.Max(0, -written.Exponent))
            );
        var (raw, fraction) = FixedPoint.Exactly(value);
        return OfRaw(raw, fraction);
    }

    public double ToDouble()
    {
        var left = 64 - (int)(Numerator.GetBitLength() - Denominator.GetBitLength());
        return Math.ScaleB((double)((Numerator << Math.Max(0, left)) / (Denominator << Math.Max(0, -left))), -left);
    }
}
