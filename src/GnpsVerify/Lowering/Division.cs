using System.Numerics;
using GnpsVerify.Netlist;
using GnpsVerify.Numbers;

namespace GnpsVerify.Lowering;

/// <summary>
/// Division by a constant. RTL multiplies by the reciprocal, which is far smaller than a divider. A proof takes whichever form
/// the RTL has, and has a solver confirm each of the <see cref="Reciprocals"/> that it relied on.
/// </summary>
internal sealed class Division(bool byReciprocal)
{
    public HashSet<(Int128 Divisor, NumberType Encoding)> Reciprocals { get; } = [];

    /// <summary>The low bits of dividend × 2^scale / divisor.</summary>
    public Net TowardZero(Net dividend, BigInteger divisor, int scale, int width)
    {
        if (!byReciprocal)
        {
            var scaled = dividend.Resized(Math.Max(dividend.Width + scale, width)).Shifted(scale);
            return new Net.Arithmetic(NetArithmetic.Divide, scaled, scaled.Like(divisor));
        }
        var encoding = NumberType.Fixed(dividend.Signed, dividend.Width, scale);
        Reciprocals.Add(((Int128)divisor, encoding));
        var reciprocal = Reciprocal.Of((Int128)divisor, encoding);
        var product = Times(dividend.Resized(width + reciprocal.Shift + 1), reciprocal.MultiplierFor(width));
        var quotient = (reciprocal.Shift == 0 ? product : Recipes.Biased(product, dividend, reciprocal.Shift))
            .Shifted(-reciprocal.Shift)
            .Resized(width);
        return divisor.Sign < 0 ? new Net.Negate(quotient) : quotient;
    }

    private static Net Times(Net value, BigInteger factor) =>
        factor.IsPowerOfTwo
            ? value.Shifted((int)factor.GetBitLength() - 1)
            : new Net.Arithmetic(NetArithmetic.Multiply, value, value.Like(factor));
}
