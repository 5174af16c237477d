using GnpsVerify.Numbers;

namespace GnpsVerify.Language;

/// <summary>The raw values that an input may take.</summary>
internal readonly record struct RawRange(Int128 Least, Int128 Most)
{
    public bool IsEmpty => Least > Most;

    public static RawRange Of(NumberType type) => new(type.Min, type.Max);

    public static RawRange Of(InputRange range)
    {
        var type = range.Port.Type;
        return new RawRange(
            Int128.Max(type.Min, FixedPoint.Encode(Math.Ceiling(Math.ScaleB(range.Least, type.Fraction)), 0)),
            Int128.Min(type.Max, FixedPoint.Encode(Math.Floor(Math.ScaleB(range.Most, type.Fraction)), 0))
        );
    }

    public bool Contains(Int128 raw) => raw >= Least && raw <= Most;

    public Int128 Clamp(Int128 raw) => Int128.Clamp(raw, Least, Most);
}
