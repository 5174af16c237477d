using System.Numerics;

namespace GnpsVerify.Numbers;

/// <summary>Bounds on a raw integer of any size.</summary>
internal sealed record ValueRange(BigInteger Least, BigInteger Most)
{
    private static readonly ValueRange[] OfUnsigned =
    [
        .. Enumerable.Range(0, NumberType.MaxWidth + 1).Select(width => OfBits(false, width)),
    ];
    private static readonly ValueRange[] OfSigned = [.. Enumerable.Range(0, NumberType.MaxWidth + 1).Select(width => OfBits(true, width))];

    /// <summary>The width of a signed integer that holds every value.</summary>
    public int SignedWidth { get; } = 1 + (int)Math.Max(Least.GetBitLength(), Most.GetBitLength());

    public BigInteger Magnitude => BigInteger.Max(-Least, Most);

    public static ValueRange Of(NumberType type) =>
        type.Width <= NumberType.MaxWidth ? (type.Signed ? OfSigned : OfUnsigned)[type.Width] : OfBits(type.Signed, type.Width);

    public static ValueRange Only(BigInteger value) => new(value, value);

    public static ValueRange Spanning(params ReadOnlySpan<BigInteger> values)
    {
        var (least, most) = (values[0], values[0]);
        foreach (var value in values)
            (least, most) = (BigInteger.Min(least, value), BigInteger.Max(most, value));
        return new ValueRange(least, most);
    }

    public bool Contains(BigInteger value) => value >= Least && value <= Most;

    public bool Contains(ValueRange other) => other.Least >= Least && other.Most <= Most;

    public ValueRange Union(ValueRange other) => Contains(other) ? this : Spanning(Least, Most, other.Least, other.Most);

    public ValueRange Plus(ValueRange other) => new(Least + other.Least, Most + other.Most);

    public ValueRange Times(BigInteger factor) => Spanning(Least * factor, Most * factor);

    /// <summary>Null if they have no value in common.</summary>
    public ValueRange? Intersection(ValueRange other) =>
        other.Contains(this) ? this
        : other.Most < Least || other.Least > Most ? null
        : new(BigInteger.Max(Least, other.Least), BigInteger.Min(Most, other.Most));

    public BigInteger Clamp(BigInteger value) => BigInteger.Clamp(value, Least, Most);

    /// <summary>Times 2 to this power, and then rounded outward.</summary>
    public ValueRange Shifted(int left) => left == 0 ? this : new(Least << left, -(-Most << left));

    /// <summary>The narrowest type that holds it. That may be wider than a model's types can be.</summary>
    public NumberType TypeWith(int fraction) =>
        NumberType.Fixed(Least.Sign < 0, Math.Max(1, SignedWidth - (Least.Sign < 0 ? 0 : 1)), fraction);

    public static ValueRange OfBits(bool signed, int width) =>
        signed ? new(-(BigInteger.One << (width - 1)), (BigInteger.One << (width - 1)) - 1) : new(0, (BigInteger.One << width) - 1);
}
