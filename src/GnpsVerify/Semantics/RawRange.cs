using GnpsVerify.Numbers;

namespace GnpsVerify.Semantics;

/// <summary>The raw values that an input may take.</summary>
internal readonly record struct RawRange(Int128 Least, Int128 Most)
{
    public bool IsEmpty => Least > Most;

    public ValueRange AsValues => new(Least, Most);

    public static RawRange Of(NumberType type) => new(type.Min, type.Max);

    public static RawRange Of(InputRange range)
    {
        var type = range.Port.Type;
        Int128 Inward(Quantity end, Func<double, double> round) =>
            end.Whole is null ? FixedPoint.Encode(round(Math.ScaleB(end.Real, type.Fraction)), 0) : end.Raw(type.Fraction);

        return new RawRange(Int128.Max(type.Min, Inward(range.Least, Math.Ceiling)), Int128.Min(type.Max, Inward(range.Most, Math.Floor)));
    }

    public bool Contains(Int128 raw) => raw >= Least && raw <= Most;

    public Int128 Clamp(Int128 raw) => Int128.Clamp(raw, Least, Most);
}
