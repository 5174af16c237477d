using System.Globalization;
using System.Numerics;

namespace GnpsVerify.Numbers;

/// <summary>A number of the model language: a double, or a whole number that keeps all its bits beside its nearest double.</summary>
internal readonly record struct Quantity(double Real, BigInteger? Whole)
{
    private static readonly BigInteger LargestExactDouble = BigInteger.One << 53;

    /// <summary>True for a whole number that a double may not hold.</summary>
    public bool IsWide => Whole is { } whole && BigInteger.Abs(whole) > LargestExactDouble;

    public bool IsInfinite => Whole is null && double.IsInfinity(Real);

    public static implicit operator Quantity(double real) => new(real, null);

    public static implicit operator Quantity(int whole) => new(whole, whole);

    public static Quantity operator -(Quantity value) => new(-value.Real, -value.Whole);

    public static Quantity operator +(Quantity left, Quantity right) => Result(left.Real + right.Real, left.Whole + right.Whole);

    public static Quantity operator -(Quantity left, Quantity right) => Result(left.Real - right.Real, left.Whole - right.Whole);

    public static Quantity operator *(Quantity left, Quantity right) => Result(left.Real * right.Real, left.Whole * right.Whole);

    // Through text, because the cast from BigInteger cuts the low bits off instead of rounding.
    public static Quantity Of(BigInteger whole) =>
        new(BigInteger.Abs(whole) <= LargestExactDouble ? (long)whole : double.Parse($"{whole}", CultureInfo.InvariantCulture), whole);

    public static Quantity OfRaw(BigInteger raw, int fraction) =>
        raw >> fraction << fraction == raw ? Of(raw >> fraction) : Math.ScaleB(Of(raw).Real, -fraction);

    /// <summary>Reads 12, 0x3F, 0o17, 0b101, 0.5 or 2.7e7, with or without _ between the digits.</summary>
    public static Quantity? Parse(string text)
    {
        const int MostDigits = 1024;
        if (int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var small))
            return small;
        var digits = text.Replace("_", "").ToLowerInvariant();
        var (radix, body) = digits switch
        {
            ['0', 'x', _, ..] => (16, digits[2..]),
            ['0', 'o', _, ..] => (8, digits[2..]),
            ['0', 'b', _, ..] => (2, digits[2..]),
            _ => (10, digits),
        };
        var alphabet = "0123456789abcdef"[..radix];
        if (body.Length is > 0 and <= MostDigits && body.All(alphabet.Contains))
            return Of(body.Aggregate(BigInteger.Zero, (sum, digit) => sum * radix + alphabet.IndexOf(digit)));
        return double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out var real) ? real : null;
    }

    /// <summary>The nearest raw integer, ties to even. Values beyond every type saturate.</summary>
    public Int128 Raw(int fraction) =>
        Whole is { } whole && Math.Abs(Math.ScaleB(Real, fraction)) < FixedPoint.BeyondEveryType
            ? (Int128)(whole << fraction)
            : FixedPoint.Encode(Real, fraction);

    /// <summary>The same, of any size. Infinity, which hardware refuses, is taken as a large number.</summary>
    public BigInteger Scaled(int fraction)
    {
        if (IsInfinite)
            return Raw(fraction);
        if (Whole is not null || double.IsInteger(Real))
            return (Whole ?? new BigInteger(Real)) << fraction;
        return new BigInteger(Math.Round(Math.ScaleB(Real, fraction), MidpointRounding.ToEven));
    }

    public override string ToString() => IsWide ? $"{Whole}" : RealText.Shortest(Real);

    // The double is kept where it is right, since it alone knows the sign of a zero.
    private static Quantity Result(double real, BigInteger? whole) =>
        whole is { } exact && Of(exact) is var nearest && nearest.Real != real ? nearest : new Quantity(real, whole);
}
