using System.Numerics;

namespace GnpsVerify.Numbers;

/// <summary>Puts numbers into fixed point.</summary>
internal static class FixedPoint
{
    public const double BeyondEveryType = 1e30;

    /// <summary>The nearest raw integer, ties to even. Values beyond every type saturate.</summary>
    public static Int128 Encode(double value, int fraction) =>
        (Int128)Math.Clamp(Math.Round(Math.ScaleB(value, fraction), MidpointRounding.ToEven), -BeyondEveryType, BeyondEveryType);

    /// <summary>The stored value nearest to a number, or null if it is out of the type's range.</summary>
    public static long? TryEncode(Quantity value, NumberType type) =>
        !double.IsNaN(value.Real) && value.Raw(type.Fraction) is var raw && type.Holds(raw) ? (long)raw : null;

    /// <summary>The narrowest fixed-point type with these fraction bits that holds the value, if there is one.</summary>
    public static NumberType? Narrowest(Quantity value, int fraction, bool signed) =>
        Enumerable
            .Range(Math.Max(1, fraction), NumberType.MaxWidth + 1 - Math.Max(1, fraction))
            .Select(width => (NumberType?)NumberType.Fixed(signed || value.Raw(fraction) < 0, width, fraction))
            .FirstOrDefault(type => type!.Value.Holds(value.Raw(fraction)));

    /// <summary>A finite double as a raw integer with some fraction bits.</summary>
    public static (BigInteger Raw, int Fraction) Exactly(double value)
    {
        const int MantissaBits = 52;
        var fraction = value == 0 ? 0 : Math.Max(0, MantissaBits - Math.ILogB(value));
        return (new BigInteger(Math.ScaleB(value, fraction)), fraction);
    }
}
