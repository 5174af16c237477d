namespace GnpsVerify.Numbers;

/// <summary>Hardware arithmetic on raw integers. Each result is still to be wrapped, so a caller can see overflow.</summary>
internal static class FixedPoint
{
    public const double BeyondEveryType = 1e30;

    /// <summary>The nearest raw integer, ties to even. Values beyond every type saturate.</summary>
    public static Int128 Encode(double value, int fraction) =>
        (Int128)Math.Clamp(Math.Round(Math.ScaleB(value, fraction), MidpointRounding.ToEven), -BeyondEveryType, BeyondEveryType);

    /// <summary>The stored value nearest to a number, or null if it is out of the type's range.</summary>
    public static long? TryEncode(Quantity value, NumberType type) =>
        !double.IsNaN(value.Real) && value.Raw(type.Fraction) is var raw && type.Holds(raw) ? (long)raw : null;

    public static Int128 Multiply(Int128 value, Int128 factor, NumberType encoding) =>
        encoding.Signed ? value * factor >> encoding.Fraction : value * factor >>> encoding.Fraction;

    public static Int128 Divide(Int128 value, Int128 divisor, NumberType encoding)
    {
        // Magnitudes, because the scaled dividend can need all 128 bits.
        var quotient = (Int128)(((UInt128)Int128.Abs(value) << encoding.Fraction) / (UInt128)Int128.Abs(divisor));
        return value < 0 != divisor < 0 ? -quotient : quotient;
    }

    public static Int128 Convert(Int128 value, NumberType from, NumberType to)
    {
        if (to.IsBit)
            return value == 0 ? 0 : 1;
        if (to.IsLogic)
            return value < 0 ? -(-value >> from.Fraction) : value >> from.Fraction;
        return to.Fraction >= from.Fraction ? value << (to.Fraction - from.Fraction) : value >> (from.Fraction - to.Fraction);
    }

    public static bool ConversionCanOverflow(NumberType from, NumberType to) =>
        !to.Holds(Convert(from.Min, from, to)) || !to.Holds(Convert(from.Max, from, to)) || Convert(from.Max, from, to) < 0;

    /// <summary>The narrowest fixed-point type with these fraction bits that holds the value, if there is one.</summary>
    public static NumberType? Narrowest(Quantity value, int fraction, bool signed) =>
        Enumerable
            .Range(Math.Max(1, fraction), NumberType.MaxWidth + 1 - Math.Max(1, fraction))
            .Select(width => (NumberType?)NumberType.Fixed(signed || value.Raw(fraction) < 0, width, fraction))
            .FirstOrDefault(type => type!.Value.Holds(value.Raw(fraction)));
}
