using System.Numerics;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Reference;

/// <summary>
/// The bits of sin, cos, atan and atan2, by CORDIC. They depend only on the arguments' values and on the result's fraction
/// bits, and never on a width. Users rely on them, so they may not change.
/// </summary>
internal static class Angles
{
    public static BigInteger Sine(BigInteger angle, int fraction, int resultFraction)
    {
        var cordic = Cordic.For(resultFraction);
        return Height(angle.Sign * InTurns(angle, fraction, cordic), cordic, resultFraction);
    }

    public static BigInteger Cosine(BigInteger angle, int fraction, int resultFraction)
    {
        var cordic = Cordic.For(resultFraction);
        return Height(InTurns(angle, fraction, cordic) + (BigInteger.One << (cordic.TurnBits - 2)), cordic, resultFraction);
    }

    /// <summary>The angle of the point (x, y).</summary>
    public static BigInteger Bearing(BigInteger y, BigInteger x, int resultFraction)
    {
        if (x.IsZero && y.IsZero)
            return 0;
        var cordic = Cordic.For(resultFraction);
        // The point is mirrored into the first quadrant, and scaled so that its larger coordinate is from a half to 1.
        var left = cordic.Bits - (int)(BigInteger.Abs(x) | BigInteger.Abs(y)).GetBitLength();
        var (across, up, angle) = (BigInteger.Abs(x) << left, BigInteger.Abs(y) << left, BigInteger.Zero);
        for (var step = 0; step < cordic.Rotations; step++)
        {
            var clockwise = up.Sign >= 0 ? 1 : -1;
            (across, up, angle) = (
                across + clockwise * (up >> step),
                up - clockwise * (across >> step),
                angle + clockwise * cordic.Radians[step]
            );
        }
        var upper = ExactArithmetic.Round(x.Sign < 0 ? cordic.HalfCircle - angle : angle, resultFraction - cordic.Bits, Rounding.Nearest);
        return y.Sign < 0 ? -upper : upper;
    }

    // The angle's magnitude, bit by bit. Whole turns are left in, and do not count.
    private static BigInteger InTurns(BigInteger angle, int fraction, Cordic cordic)
    {
        var turns = BigInteger.Zero;
        for (var (rest, power) = (BigInteger.Abs(angle), -fraction); !rest.IsZero; rest >>= 1, power++)
        {
            if (!rest.IsEven)
                turns += cordic.TurnsOfBit(power);
        }
        return turns >> Cordic.SummingBits;
    }

    // The y of the point at this angle on the unit circle.
    private static BigInteger Height(BigInteger turns, Cordic cordic, int resultFraction)
    {
        // It starts from whichever end of the x axis is nearer.
        var halves = ExactArithmetic.Round(turns, 1 - cordic.TurnBits, Rounding.Nearest);
        var (x, y, left) = (
            halves.IsEven ? cordic.StartLength : -cordic.StartLength,
            BigInteger.Zero,
            turns - (halves << (cordic.TurnBits - 1))
        );
        for (var step = 0; step < cordic.Rotations; step++)
        {
            var anticlockwise = left.Sign >= 0 ? 1 : -1;
            (x, y, left) = (x - anticlockwise * (y >> step), y + anticlockwise * (x >> step), left - anticlockwise * cordic.Turns[step]);
        }
        return ExactArithmetic.Round(y, resultFraction - cordic.Bits, Rounding.Nearest);
    }
}
