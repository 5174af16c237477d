using System.Numerics;
using GnpsVerify.Diagnostics;
using GnpsVerify.Netlist;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Lowering;

/// <summary>
/// Division by a constant. RTL multiplies by the reciprocal, which is far smaller than a divider. A proof takes whichever form
/// the RTL has, and has a solver confirm each of the <see cref="Reciprocals"/> that it relied on.
/// </summary>
internal sealed class Division(bool byReciprocal)
{
    public HashSet<(BigInteger Divisor, NumberType Encoding)> Reciprocals { get; } = [];

    /// <summary>In a proof, the constants by which the RTL multiplies.</summary>
    public IReadOnlySet<BigInteger>? FactorsOfRtl { get; init; }

    /// <summary>The RTL finds this remainder with the reciprocal, as that of version 0.1 does. A solver cannot match that with tables.</summary>
    public bool MultipliesFor(Net value, BigInteger modulus)
    {
        if (FactorsOfRtl is not { Count: > 0 })
            return false;
        var (raised, _) = Raised(new FunctionBody(name => name), value, modulus, 0);
        return FactorsOfRtl.Contains(Reciprocal.Of(modulus, raised.Type).MultiplierFor((int)(modulus - 1).GetBitLength()));
    }

    /// <summary>The low bits of dividend × 2^scale / divisor.</summary>
    public Net Quotient(FunctionBody body, Net dividend, BigInteger divisor, int scale, Rounding mode, int width)
    {
        if (mode == Rounding.TowardZero)
            return TowardZero(dividend, divisor << Math.Max(0, -scale), Math.Max(0, scale), width);
        var twos = (int)BigInteger.TrailingZeroCount(divisor);
        var (left, denominator) = (Math.Max(0, scale - twos), BigInteger.Abs(divisor) >> twos << Math.Max(0, twos - scale));
        var numerator = Roundings.Scaled(
            divisor.Sign < 0 ? new Net.Negate(dividend.Resized(dividend.Width + 1, signed: true)) : dividend,
            left
        );
        if (denominator.IsPowerOfTwo)
            return Roundings.Dropping(body.Keep("_scaled", numerator), (int)BigInteger.Log2(denominator), mode).Resized(width);

        var (raised, lift) = Raised(body, numerator, denominator, mode == Rounding.Down ? 0 : denominator / 2);
        var quotient = TowardZero(raised, denominator, 0, QuotientWidth(raised, denominator));
        var rounded = quotient.Resized(width).Plus(-lift);
        if (mode != Rounding.NearestEven || !denominator.IsEven)
            return rounded;
        var up = body.Let("_up", quotient);
        var wasTie = new Net.Compare(Relation.Equal, Times(up.Resized(raised.Width), denominator), raised);
        var result = body.Let("_nearest", up.Resized(width).Plus(-lift));
        return result.Minus(Net.All(wasTie, result.Bit(0)));
    }

    /// <summary>What is left of the value above a multiple of the positive modulus.</summary>
    public Net Remainder(FunctionBody body, FunctionLibrary functions, Net value, BigInteger modulus)
    {
        if (byReciprocal && !MultipliesFor(value, modulus))
            return new Remainders(body, functions).ByTables(value, modulus);
        var width = (int)(modulus - 1).GetBitLength();
        var (raised, _) = Raised(body, value, modulus, 0);
        return raised.Resized(width).Minus(Times(TowardZero(raised, modulus, 0, width), modulus));
    }

    // The value plus the bias and plus a multiple of the divisor, so that it is never negative and rounds down as toward zero.
    private static (Net Value, BigInteger Multiple) Raised(FunctionBody body, Net value, BigInteger divisor, BigInteger bias)
    {
        var range = ValueRange.Of(value.Type);
        var multiple = BigInteger.Max(0, -Integers.FloorDivide(range.Least + bias, divisor));
        var added = bias + multiple * divisor;
        var width = (int)BigInteger.Max(range.Most + added, divisor).GetBitLength();
        return (body.Keep("_raised", value.Resized(width, signed: false).Plus(added)), multiple);
    }

    private static int QuotientWidth(Net dividend, BigInteger divisor) =>
        Math.Max(1, (int)(ValueRange.Of(dividend.Type).Most / divisor).GetBitLength());

    private static Net Times(Net value, BigInteger factor)
    {
        if (factor.IsPowerOfTwo)
            return value.Shifted((int)factor.GetBitLength() - 1);
        // Verilator has no signed product of more bits. The low bits of an unsigned one are the same.
        var operand = value.Width > Limits.ValueBits ? value.Resized(value.Width, signed: false) : value;
        return new Net.Arithmetic(NetArithmetic.Multiply, operand, operand.Like(factor)).Resized(value.Width, value.Signed);
    }

    private Net TowardZero(Net dividend, BigInteger divisor, int scale, int width)
    {
        if (!byReciprocal)
        {
            var signed = dividend.Signed || divisor.Sign < 0;
            var needed = Math.Max(
                dividend.Width + (signed && !dividend.Signed ? 1 : 0) + scale,
                (int)divisor.GetBitLength() + (signed ? 1 : 0)
            );
            var scaled = dividend.Resized(Math.Max(needed, width), signed).Shifted(scale);
            return new Net.Arithmetic(NetArithmetic.Divide, scaled, scaled.Like(divisor)).Resized(width);
        }
        var encoding = NumberType.Fixed(dividend.Signed, dividend.Width, scale);
        Reciprocals.Add((divisor, encoding));
        var reciprocal = Reciprocal.Of(divisor, encoding);
        // A power of two needs no product, and its bias fits, being added to negative values only.
        var isShift = reciprocal.Multiplier.IsOne && reciprocal.Shift < dividend.Width;
        var product = isShift ? dividend : Times(dividend.Resized(width + reciprocal.Shift + 1), reciprocal.MultiplierFor(width));
        var quotient = (reciprocal.Shift == 0 ? product : Roundings.Biased(product, dividend, reciprocal.Shift))
            .Shifted(-reciprocal.Shift)
            .Resized(width);
        return divisor.Sign < 0 ? new Net.Negate(quotient) : quotient;
    }
}
