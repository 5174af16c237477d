namespace GnpsVerify.Numbers;

/// <summary>
/// A hardware type. A value of it is stored in a long, sign-extended if the type is signed and zero-extended if not.
/// </summary>
internal readonly record struct NumberType(bool Signed, int Width, int Fraction, bool IsLogic)
{
    public const int MaxWidth = 64;

    public static NumberType DefaultEncoding => Fixed(true, 32, 16);

    public static NumberType Bit => Logic(false, 1);

    public bool IsBit => IsLogic && Width == 1;

    public Int128 Min => Signed ? -(Int128.One << (Width - 1)) : 0;

    public Int128 Max => (Int128.One << (Signed ? Width - 1 : Width)) - 1;

    public ulong Mask => ulong.MaxValue >> (64 - Width);

    public static NumberType Fixed(bool signed, int width, int fraction) => new(signed, width, fraction, false);

    public static NumberType Logic(bool signed, int width) => new(signed && width > 1, width, 0, true);

    public bool Holds(Int128 raw) => raw >= Min && raw <= Max;

    public long Wrap(long bits) => Signed ? bits << (64 - Width) >> (64 - Width) : bits & (long)Mask;

    public Int128 Raw(long stored) => Signed ? stored : (Int128)(ulong)stored;

    public double Real(long stored) => Math.ScaleB(Signed ? stored : (double)(ulong)stored, -Fraction);

    /// <summary>The value in exact decimals.</summary>
    public string Format(long stored) => ExactDecimal.Format(Raw(stored), Fraction);

    /// <summary>A digit for each bit, the highest first.</summary>
    public string Binary(long stored) => ((ulong)stored & Mask).ToString("b").PadLeft(Width, '0');

    public string Hex(long stored) => $"0x{(ulong)stored & Mask:x}";

    public string Range => $"{ExactDecimal.Format(Min, Fraction)} to {ExactDecimal.Format(Max, Fraction)}";

    public string Yaml =>
        IsLogic
            ? $"{{kind: logic, signed: {(Signed ? "true" : "false")}, width: {Width}}}"
            : $"{{kind: fixed_point, signed: {(Signed ? "true" : "false")}, width: {Width}, frac_bits: {Fraction}}}";

    /// <summary>Q16.16 and UQ8.0 for fixed point, the sign counted among the integer bits; s8 and u8 for logic.</summary>
    public override string ToString() =>
        IsLogic ? $"{(Signed ? 's' : 'u')}{Width}" : $"{(Signed ? "Q" : "UQ")}{Width - Fraction}.{Fraction}";

    /// <summary>The narrowest type that holds the values of both, or else the other.</summary>
    public NumberType WidenedFor(NumberType other)
    {
        var fraction = Math.Max(Fraction, other.Fraction);
        ValueRange RangeOf(NumberType type) => ValueRange.Of(type).Shifted(fraction - type.Fraction);
        var both = RangeOf(this).Union(RangeOf(other)).TypeWith(fraction);
        return fraction == Fraction && RangeOf(this).Contains(RangeOf(other)) ? this
            : both.Width <= MaxWidth ? both
            : other;
    }
}
