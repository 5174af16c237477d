using GnpsVerify.Numbers;

namespace GnpsVerify.Responses;

/// <summary>The two ways to take a design's constants.</summary>
internal enum Constants
{
    AsWritten,
    AsRounded,
}

/// <summary>An exact factor, with the constants taken both ways.</summary>
internal sealed record Weight(Rational Written, Rational Rounded)
{
    public static readonly Weight Zero = new(Rational.Zero, Rational.Zero),
        One = new(Rational.One, Rational.One),
        MinusOne = new(new(-1, 1), new(-1, 1));

    public bool IsZero => Written.IsZero && Rounded.IsZero;

    /// <summary>In hardware, a quotient by 0 is 0.</summary>
    public Weight Reciprocal => new(Inverted(Written), Inverted(Rounded));

    public Rational this[Constants constants] => constants == Constants.AsWritten ? Written : Rounded;

    public static Weight operator +(Weight left, Weight right) => new(left.Written + right.Written, left.Rounded + right.Rounded);

    public static Weight operator *(Weight left, Weight right) => new(left.Written * right.Written, left.Rounded * right.Rounded);

    private static Rational Inverted(Rational value) => value.IsZero ? value : new(value.Denominator, value.Numerator);
}
