using System.Numerics;
using CsCheck;
using GnpsVerify.Numbers;

namespace GnpsVerify.Tests.Numbers;

[Trait("Needs", "nothing")]
public class ArithmeticTests
{
    private static readonly Gen<(NumberType Type, Int128 A, Int128 B)> Operands =
        from width in Gen.OneOf(Gen.Int[1, 64], Gen.Const(64))
        from fraction in Gen.Int[0, width]
        from signed in Gen.Bool
        from a in Gen.OneOf(Gen.Long, Gen.Const(1L << (width - 1)), Gen.Const(-1L))
        from b in Gen.OneOf(Gen.Long, Gen.Long[-9, 9])
        let type = NumberType.Fixed(signed, width, fraction)
        select (type, type.Raw(type.Wrap(a)), type.Raw(type.Wrap(b)));

    [Fact]
    public void A_reciprocal_gives_the_quotient() =>
        Operands
            .Where(x => x.B != 0)
            .Sample(
                x =>
                {
                    var (exact, reciprocal) = (((BigInteger)x.A << x.Type.Fraction) / x.B, Reciprocal.Of(x.B, x.Type));
                    return x.A * reciprocal.Multiplier / (BigInteger.One << reciprocal.Shift) * Int128.Sign(x.B) == exact;
                },
                seed: "0000000000002",
                iter: 5000,
                threads: 1
            );

    [Fact]
    public void Exact_decimals_read_back_as_the_same_bits() =>
        Operands.Sample(
            x => ExactDecimal.TryParse(x.Type.Format((long)x.A), out var number) && number.Encode(x.Type) == (long)x.A,
            seed: "0000000000003",
            iter: 2000,
            threads: 1
        );

    [Theory]
    [InlineData("0.125", 0L)]
    [InlineData("0.375", 2L)]
    [InlineData("-0.375", -2L)]
    [InlineData("0.12500000000000000000000001", 1L)]
    [InlineData("2.5E+00", 10L)]
    [InlineData("31.9", null)]
    public void Text_is_rounded_exactly_with_ties_to_even(string text, long? stored)
    {
        Assert.True(ExactDecimal.TryParse(text, out var number));
        Assert.Equal(stored, number.Encode(NumberType.Fixed(true, 8, 2)));
    }

    [Theory]
    [InlineData(0.0078125, "0.007812")]
    [InlineData(0.0234375, "0.023438")]
    [InlineData(-1e-9, "0")]
    [InlineData(100, "100")]
    [InlineData(double.NegativeInfinity, "-inf")]
    public void Reals_print_with_six_decimals(double value, string text) => Assert.Equal(text, RealText.SixDecimals(value));
}
