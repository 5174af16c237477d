using System.Numerics;

namespace GnpsVerify.Numbers;

internal static class Integers
{
    /// <summary>The quotient, rounded down.</summary>
    public static BigInteger FloorDivide(BigInteger dividend, BigInteger divisor)
    {
        var (quotient, rest) = BigInteger.DivRem(dividend, divisor);
        return rest.Sign == -divisor.Sign ? quotient - 1 : quotient;
    }

    /// <summary>The square root, rounded down, by Newton's method.</summary>
    public static BigInteger Root(BigInteger value)
    {
        if (value.IsZero)
            return value;
        var root = BigInteger.One << (int)((value.GetBitLength() + 1) / 2);
        while (true)
        {
            var better = (root + value / root) >> 1;
            if (better >= root)
                return root;
            root = better;
        }
    }
}
