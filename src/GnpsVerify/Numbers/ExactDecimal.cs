using System.Globalization;
using System.Numerics;

namespace GnpsVerify.Numbers;

/// <summary>A decimal number as written, Digits × 10^Exponent, so that it can be rounded without passing through a double.</summary>
internal readonly record struct ExactDecimal(BigInteger Digits, int Exponent)
{
    private const int LongestText = 400;

    /// <summary>Reads a sign, digits with an optional point, and an optional exponent.</summary>
    public static bool TryParse(string text, out ExactDecimal number)
    {
        number = default;
        var exponent = 0;
        var mark = text.AsSpan().IndexOfAny('e', 'E');
        if (
            text.Length > LongestText
            || (
                mark >= 0 && !int.TryParse(text.AsSpan(mark + 1), NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out exponent)
            )
            || exponent is < -LongestText or > LongestText
        )
            return false;
        var mantissa = mark < 0 ? text : text[..mark];
        var point = mantissa.IndexOf('.');
        if (point >= 0 && mantissa.AsSpan(point + 1).ContainsAnyExceptInRange('0', '9'))
            return false;
        if (
            !BigInteger.TryParse(
                point < 0 ? mantissa : mantissa.Remove(point, 1),
                NumberStyles.AllowLeadingSign,
                CultureInfo.InvariantCulture,
                out var digits
            )
        )
            return false;
        number = new ExactDecimal(digits, exponent - (point < 0 ? 0 : mantissa.Length - point - 1));
        return true;
    }

    public static string Format(BigInteger raw, int fraction)
    {
        if (fraction == 0)
            return raw.ToString(CultureInfo.InvariantCulture);
        var digits = (BigInteger.Abs(raw) * BigInteger.Pow(5, fraction)).ToString(CultureInfo.InvariantCulture).PadLeft(fraction + 1, '0');
        return (raw < 0 ? "-" : "") + $"{digits[..^fraction]}.{digits[^fraction..]}".TrimEnd('0').TrimEnd('.');
    }

    /// <summary>The nearest value of the type, ties to even, or null if that is out of its range.</summary>
    public long? Encode(NumberType type)
    {
        var scale = BigInteger.Pow(10, Math.Max(0, -Exponent));
        var whole = NearestQuotient(BigInteger.Abs(Digits) * BigInteger.Pow(10, Math.Max(0, Exponent)) << type.Fraction, scale);
        var raw = Int128.CreateSaturating(whole * Digits.Sign);
        return type.Holds(raw) ? (long)raw : null;
    }

    /// <summary>A raw value with exactly this many decimals, ties to even.</summary>
    public static string WithDecimals(BigInteger raw, int fraction, int decimals)
    {
        var scale = BigInteger.One << fraction;
        var digits = $"{NearestQuotient(BigInteger.Abs(raw) * BigInteger.Pow(10, decimals), scale)}".PadLeft(decimals + 1, '0');
        return (raw < 0 ? "-" : "") + (decimals == 0 ? digits : digits.Insert(digits.Length - decimals, "."));
    }

    public bool Exceeds(ExactDecimal other) =>
        Digits * BigInteger.Pow(10, Math.Max(0, Exponent - other.Exponent))
        > other.Digits * BigInteger.Pow(10, Math.Max(0, other.Exponent - Exponent));

    public double ToDouble() =>
        double.Parse(string.Create(CultureInfo.InvariantCulture, $"{Digits}e{Exponent}"), CultureInfo.InvariantCulture);

    private static BigInteger NearestQuotient(BigInteger dividend, BigInteger divisor)
    {
        var (whole, rest) = BigInteger.DivRem(dividend, divisor);
        return rest * 2 > divisor || (rest * 2 == divisor && !whole.IsEven) ? whole + 1 : whole;
    }
}
