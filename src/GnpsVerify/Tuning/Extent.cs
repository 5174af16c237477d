using System.Numerics;
using GnpsVerify.Analysis;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Tuning;

/// <summary>The values that a type must hold, as raw numbers with these <paramref name="Fraction"/> bits.</summary>
internal sealed record Extent(ValueRange Range, int Fraction, bool IsProved)
{
    private const int MeasuredFraction = 32;
    private const double Headroom = 1.25;

    public (double Least, double Most)? Seen { get; init; }

    public double Least => Math.ScaleB((double)Range.Least, -Fraction);

    public double Most => Math.ScaleB((double)Range.Most, -Fraction);

    public int WholeBits => Range.TypeWith(0).Width - Fraction;

    public static Extent Of(NumberType type) => new(ValueRange.Of(type), type.Fraction, IsProved: false);

    /// <summary>The range that runs showed, with headroom.</summary>
    public static Extent Measured(double least, double most, bool hasSign)
    {
        BigInteger Raw(double value) =>
            new(Math.ScaleB(Math.Clamp(value * Headroom, -FixedPoint.BeyondEveryType, FixedPoint.BeyondEveryType), MeasuredFraction));
        var range = new ValueRange(BigInteger.Min(Raw(least), hasSign ? -1 : 0), Raw(most));
        return new(range, MeasuredFraction, IsProved: false) { Seen = (least, most) };
    }

    /// <summary>Real values may lie a little outside a bound on rounded ones, and far outside if the inputs leave the environment.</summary>
    public bool Covers(double least, double most) =>
        (Most - Least) / 64 is var slack && Math.Min(Least, 0) - slack <= least && most <= Math.Max(Most, 0) + slack;

    /// <summary>Null if the invariants give no bound that a type could hold.</summary>
    public static Extent? Proved(Tunable tunable, Design design, Invariants invariants)
    {
        var values = tunable.ValuesIn(design).ToList();
        if (values.Count == 0)
            return null;
        var range = values.Select(invariants.BoundOf).Aggregate((one, other) => one.Union(other));
        return range.SignedWidth <= NumberType.MaxWidth + 1 ? new Extent(range, values[0].Type.Fraction, IsProved: true) : null;
    }

    /// <summary>The narrowest type that holds it, with so many <paramref name="spare"/> whole bits. Fraction bits give way to the limit of 64.</summary>
    public NumberType TypeFor(Tunable tunable, int fraction, int spare = 0)
    {
        var own = tunable.Type;
        var needed = Range.Shifted(fraction - Fraction).TypeWith(fraction);
        var signed = tunable.KeepsRange ? own.Signed : needed.Signed || spare > 0;
        // A signed type with no whole bit earns a warning, and one bit of logic converts in another way.
        var fewest =
            own.IsLogic ? 2
            : signed || fraction == 0 ? 1
            : 0;
        var whole = tunable.KeepsRange ? own.Width - own.Fraction : Math.Max(fewest, needed.Width - fraction) + spare;
        whole = Math.Min(whole, NumberType.MaxWidth);
        fraction = Math.Clamp(fraction, whole == 0 ? 1 : 0, NumberType.MaxWidth - whole);
        return new NumberType(signed, whole + fraction, fraction, own.IsLogic);
    }
}
