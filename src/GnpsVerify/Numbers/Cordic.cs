using System.Collections.Concurrent;
using System.Numerics;

namespace GnpsVerify.Numbers;

/// <summary>
/// The sizes and constants of the CORDIC behind sin, cos, atan and atan2, for a result with so many fraction bits. Users rely
/// on the very bits that these give, so none of them may change.
/// </summary>
internal sealed class Cordic
{
    /// <summary>The further bits in which an angle is summed, since each of its up to 512 bits brings an error.</summary>
    public const int SummingBits = 9;

    // More than the widest argument needs, with the most fraction bits.
    private const int Precision = 1024;

    private static readonly BigInteger Pi = 16 * AtanOfReciprocal(5) - 4 * AtanOfReciprocal(239);
    private static readonly BigInteger TurnsPerRadian = (BigInteger.One << (2 * Precision - 1)) / Pi;
    private static readonly ConcurrentDictionary<int, Cordic> Known = [];

    private Cordic(int fraction)
    {
        // The angle that is left is an eighth of a last bit, and the cut bits of all rotations add up to less than that.
        Rotations = fraction + 4;
        Bits = fraction + 6 + int.Log2(Rotations);
        BigInteger[] angles = [Pi / 4, .. Enumerable.Range(1, Rotations - 1).Select(step => AtanOfReciprocal(BigInteger.One << step))];
        Radians = [.. angles.Select(angle => Nearest(angle, Bits))];
        Turns = [.. angles.Select(angle => Nearest(angle * TurnsPerRadian >> Precision, TurnBits))];
        HalfCircle = Nearest(Pi, Bits);
        var square = Enumerable.Range(0, Rotations).Aggregate(BigInteger.One << Precision, (gain, step) => gain + (gain >> (2 * step)));
        StartLength = Nearest(Integers.Root((BigInteger.One << (3 * Precision)) / square), Bits);
    }

    public int Rotations { get; }

    /// <summary>The fraction bits of a coordinate, and of an angle in radians.</summary>
    public int Bits { get; }

    /// <summary>The fraction bits of an angle in turns.</summary>
    public int TurnBits => Bits + 2;

    /// <summary>The angle of each rotation.</summary>
    public ImmutableArray<BigInteger> Radians { get; }

    public ImmutableArray<BigInteger> Turns { get; }

    /// <summary>In radians.</summary>
    public BigInteger HalfCircle { get; }

    /// <summary>The length that the rotations stretch to 1.</summary>
    public BigInteger StartLength { get; }

    public static Cordic For(int fraction) => Known.GetOrAdd(fraction, bits => new Cordic(bits));

    /// <summary>An angle of 2 to this power radians, in turns with the summing bits, rounded down.</summary>
    public BigInteger TurnsOfBit(int power) => TurnsPerRadian >> (Precision - TurnBits - SummingBits - power);

    private static BigInteger Nearest(BigInteger precise, int bits) => ((precise >> (Precision - bits - 1)) + 1) >> 1;

    private static BigInteger AtanOfReciprocal(BigInteger n)
    {
        var (sum, power) = (BigInteger.Zero, (BigInteger.One << Precision) / n);
        for (var odd = 1; !power.IsZero; odd += 2, power /= -n * n)
            sum += power / odd;
        return sum;
    }
}
