using System.Numerics;
using System.Security.Cryptography;
using System.Text;
using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Reference;
using static GnpsVerify.Tests.Support.Terms;

namespace GnpsVerify.Tests.Reference;

/// <summary>sin, cos, atan and atan2 are within one last bit of the true values, and keep their bits for ever.</summary>
[Trait("Needs", "nothing")]
public class AngleTests
{
    // Of the true values, which are far finer than any last bit here.
    private const int Precision = 1400;

    private static readonly BigInteger One = BigInteger.One << Precision;

    private readonly SplitMix _random = new(3);

    [Theory]
    [InlineData(true, 0)]
    [InlineData(true, 8)]
    [InlineData(true, 13)]
    [InlineData(false, 16)]
    public void Every_input_of_16_bits_is_within_one_last_bit(bool isSigned, int fraction)
    {
        var type = NumberType.Fixed(isSigned, 16, fraction);
        foreach (var raw in Every(type))
        {
            var (x, other) = (type.Real(raw), type.Wrap((long)_random.Next() >> _random.Below(64)));
            AssertNear(Math.Sin(x), Angles.Sine(raw, fraction, fraction), fraction);
            AssertNear(Math.Cos(x), Angles.Cosine(raw, fraction, fraction), fraction);
            AssertNear(Math.Atan(x), Angles.Bearing(raw, 1 << fraction, fraction), fraction);
            AssertNear(Math.Atan2(raw, other), Angles.Bearing(raw, other, fraction), fraction);
        }
    }

    [Fact]
    public void Every_pair_of_8_bits_has_its_bearing_within_one_last_bit()
    {
        var values = Every(NumberType.Logic(true, 8)).ToList();
        foreach (var (y, x) in values.SelectMany(_ => values, (y, x) => (y, x)))
            AssertNear(Math.Atan2(y, x), Angles.Bearing(y, x, 14), 14);
    }

    [Fact]
    public void Seeded_inputs_of_up_to_64_bits_are_within_one_last_bit()
    {
        for (var turn = 0; turn < 40; turn++)
        {
            var type = LargeType(_random);
            var (values, result) = (
                Some(type, _random).Select(value => (BigInteger)type.Raw(value)).ToList(),
                turn % 2 == 0 ? type.Fraction : _random.Below(65)
            );
            values.ForEach(raw => AssertWithinOneLastBit(raw, _random.Pick(values), type.Fraction, result));
        }
    }

    [Theory]
    [InlineData(0, Limits.FractionBits)]
    [InlineData(0, 0)]
    [InlineData(500, 30)]
    public void The_widest_argument_is_within_one_last_bit(int fraction, int result) =>
        AssertWithinOneLastBit((BigInteger.One << Limits.ValueBits) - 1, -(BigInteger.One << 510) / 3, fraction, result);

    [Fact]
    public void The_bits_depend_on_the_value_and_not_on_its_type()
    {
        for (var raw = -300; raw < 300; raw++)
        {
            Assert.Equal(Angles.Sine(raw, 4, 20), Angles.Sine((BigInteger)raw << 70, 74, 20));
            Assert.Equal(Angles.Bearing(raw, 77, 20), Angles.Bearing((BigInteger)raw << 70, (BigInteger)77 << 70, 20));
        }
    }

    // Users' stored tables and scenarios hold these bits. If this fails, undo the change; never update the hash.
    [Fact]
    public void The_bits_are_those_that_were_released()
    {
        var text = new StringBuilder();
        foreach (var result in Enumerable.Range(0, 65).Append(Limits.FractionBits))
        {
            for (var turn = 0; turn < 200; turn++)
            {
                var (a, b, fraction) = (
                    (long)_random.Next() >> _random.Below(64),
                    (long)_random.Next() >> _random.Below(64),
                    _random.Below(65)
                );
                text.Append($"{Angles.Sine(a, fraction, result)} {Angles.Cosine(a, fraction, result)} {Angles.Bearing(a, b, result)}\n");
            }
        }
        Assert.Equal("4EA8A7915A22CEB7", Convert.ToHexString(SHA256.HashData(Encoding.ASCII.GetBytes($"{text}")))[..16]);
    }

    [Fact]
    public void A_value_that_is_a_last_bit_off_would_be_noticed()
    {
        Assert.ThrowsAny<Xunit.Sdk.XunitException>(() => AssertNear(Math.Sin(1), Angles.Sine(1, 0, 12) + 2, 12));
        Assert.InRange((double)(TruePoint(1, 0).Y >> (Precision - 60)) / Math.ScaleB(1, 60), Math.Sin(1) - 1e-15, Math.Sin(1) + 1e-15);
    }

    private static void AssertNear(double expected, BigInteger raw, int fraction)
    {
        if (Math.Abs((double)raw - Math.ScaleB(expected, fraction)) >= 1)
            Assert.Fail($"{raw} with {fraction} fraction bits is not near {expected}");
    }

    private static void AssertWithinOneLastBit(BigInteger a, BigInteger b, int fraction, int result)
    {
        var (point, lastBit) = (TruePoint(a, fraction), One >> result);
        Assert.InRange(Angles.Sine(a, fraction, result) * lastBit, point.Y - lastBit, point.Y + lastBit);
        Assert.InRange(Angles.Cosine(a, fraction, result) * lastBit, point.X - lastBit, point.X + lastBit);
        // The point (b, a) lies to the left of the ray one last bit before the bearing, and to the right of the one after it.
        var bearing = Angles.Bearing(a, b, result);
        int Side(BigInteger angle) => TruePoint(angle, result) is var (x, y) ? (x * a - y * b).Sign : 0;
        Assert.True(
            a.IsZero && b.IsZero ? bearing.IsZero : Side(bearing - 1) > 0 && Side(bearing + 1) < 0,
            $"atan2({a}, {b}) is not {bearing} / 2^{result}"
        );
        Assert.True(bearing.IsZero || bearing.Sign == (a.Sign < 0 ? -1 : 1));
    }

    // By the series for a tiny part of the angle, which is then doubled. It needs no value of pi.
    private static (BigInteger X, BigInteger Y) TruePoint(BigInteger raw, int fraction)
    {
        var halvings = Math.Max(0, (int)raw.GetBitLength() - fraction) + 24;
        var angle = raw << (Precision - fraction - halvings);
        var (x, y, term) = (BigInteger.Zero, BigInteger.Zero, (X: One, Y: BigInteger.Zero));
        for (var power = 1; !(term.X.IsZero && term.Y.IsZero); power++)
            (x, y, term) = (x + term.X, y + term.Y, (-term.Y * angle / One / power, term.X * angle / One / power));
        for (var doubling = 0; doubling < halvings; doubling++)
            (x, y) = ((x * x - y * y) >> Precision, (2 * x * y) >> Precision);
        return (x, y);
    }
}
