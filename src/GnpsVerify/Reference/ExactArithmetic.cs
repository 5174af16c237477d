using System.Numerics;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Reference;

/// <summary>An exact value, counted in the last bit of its type.</summary>
internal readonly record struct Ratio(BigInteger Numerator, BigInteger Denominator)
{
    public static implicit operator Ratio(BigInteger whole) => new(whole, 1);
}

/// <summary>What hardware arithmetic means, in integers that have no bound. Everything else is held to this.</summary>
internal static class ExactArithmetic
{
    /// <summary>An operator with one operand ignores the second.</summary>
    public static Ratio Apply(Operator @operator, BigInteger a, BigInteger b) =>
        @operator switch
        {
            Operator.Negate => -a,
            Operator.Add => a + b,
            Operator.Subtract => a - b,
            Operator.Multiply => a * b,
            Operator.Divide => b.IsZero ? BigInteger.Zero : new Ratio(a * b.Sign, BigInteger.Abs(b)),
        };

    /// <summary>The value times 2 to the power of <paramref name="shift"/>, as an integer.</summary>
    public static BigInteger Round(Ratio value, int shift, Rounding mode)
    {
        var (towardZero, rest) = BigInteger.DivRem(value.Numerator << Math.Max(0, shift), value.Denominator << Math.Max(0, -shift));
        return mode switch
        {
            Rounding.TowardZero => towardZero,
            Rounding.Down => rest.Sign < 0 ? towardZero - 1 : towardZero,
        };
    }

    /// <summary>The value of the type that has the same low bits.</summary>
    public static BigInteger Wrap(BigInteger value, NumberType type)
    {
        var least = ValueRange.Of(type).Least;
        return least + ((value - least) & type.Mask);
    }
}
