using System.Numerics;
using GnpsVerify.Netlist;
using GnpsVerify.Numbers;

namespace GnpsVerify.Lowering;

/// <summary>
/// The remainder by a constant, without a product. A table gives the remainder of each four high bits, and the sum of those and the
/// low bits is so small that a few subtractions finish it.
/// </summary>
internal sealed class Remainders(FunctionBody body, FunctionLibrary functions)
{
    // Each bit of such a table is one LUT.
    private const int BitsInAGroup = 4;
    private const int WidestTable = 6;
    private const int MostSubtractions = 3;

    /// <summary>The least and the greatest quotient, rounded down.</summary>
    public static ValueRange Quotients(ValueRange range, BigInteger modulus) =>
        new(Integers.FloorDivide(range.Least, modulus), Integers.FloorDivide(range.Most, modulus));

    /// <summary>A value in this range needs only subtractions, as that of a counter does.</summary>
    public static bool IsNear(ValueRange range, BigInteger modulus) =>
        Quotients(range, modulus) is var (first, last) && last - first <= MostSubtractions;

    /// <summary>For a value that <see cref="IsNear"/>. No subtraction waits for another.</summary>
    public Net BySubtractions(Net value, ValueRange range, BigInteger modulus)
    {
        var (first, last) = Quotients(range, modulus);
        var differences = ValueRange.Spanning(0, (first - last) * modulus, (last - first + 1) * modulus - 1);
        var width = differences
            .Union(new ValueRange(-first, last).Times(modulus))
            .Union(new ValueRange(first, -last).Times(modulus))
            .SignedWidth;
        Net Less(BigInteger multiple) => body.Keep("_less", value.Resized(width, signed: true).Plus(-multiple * modulus));

        var rest = (first.IsZero ? value : Less(first)).Resized(WidthBelow(modulus), signed: false);
        for (var multiple = first + 1; multiple <= last; multiple++)
        {
            var less = Less(multiple);
            rest = new Net.Choose(less.IsNegative, rest, less.Resized(rest.Width, signed: false));
        }
        return rest;
    }

    /// <summary>For any value of the net's type. The modulus is no power of two.</summary>
    public Net ByTables(Net value, BigInteger modulus)
    {
        var twos = (int)BigInteger.TrailingZeroCount(modulus);
        if (twos == 0)
            return Folded(value, ValueRange.Of(value.Type), modulus);
        // The bits below the modulus's lowest pass through.
        var high = body.Keep("_high", value.Shifted(-twos).Resized(Math.Max(1, value.Width - twos)));
        var rest = body.Keep("_rest", Folded(high, ValueRange.Of(high.Type), modulus >> twos));
        return Roundings.Scaled(rest, twos).With(NetArithmetic.Or, value.Resized(twos, signed: false));
    }

    private static int WidthBelow(BigInteger modulus) => (int)(modulus - 1).GetBitLength();

    private Net Folded(Net value, ValueRange range, BigInteger modulus)
    {
        if (value.Width <= WidestTable)
            return Table(value, 0, value.Width, modulus);
        if (IsNear(range, modulus))
            return BySubtractions(value, range, modulus);

        var low = WidthBelow(modulus) - 1;
        List<Net> parts = [value.Resized(low, signed: false)];
        for (var lowest = low; lowest < value.Width; lowest += BitsInAGroup)
            parts.Add(Table(value, lowest, Math.Min(BitsInAGroup, value.Width - lowest), modulus));
        var sums = new ValueRange(0, (BigInteger.One << low) - 1 + (parts.Count - 1) * (modulus - 1));
        var width = sums.TypeWith(0).Width;
        var sum = Graphs.Balanced<Net>([.. parts.Select(part => part.Resized(width))], (one, other) => one.Plus(other));
        return Folded(body.Let("_sum", sum), sums, modulus);
    }

    // What these bits of the value are worth, modulo the modulus.
    private Net Table(Net value, int lowest, int width, BigInteger modulus)
    {
        var hasSign = value.Signed && lowest + width == value.Width;
        BigInteger Entry(int bits)
        {
            var worth = (BigInteger)(hasSign && bits >> (width - 1) == 1 ? bits - (1 << width) : bits) << lowest;
            return worth - modulus * Integers.FloorDivide(worth, modulus);
        }
        var index = value.Shifted(-lowest).Resized(width, signed: false);
        var type = NumberType.Fixed(signed: false, WidthBelow(modulus), 0);
        return functions.Call(
            (nameof(Remainders), modulus, lowest, hasSign),
            () =>
                ($"rest_of_bits_{lowest + width - 1}_{lowest}", $"What bits {lowest + width - 1} to {lowest} are worth, modulo {modulus}"),
            table => new Net.Table(table.Argument("_index", index), type, [.. Enumerable.Range(0, 1 << width).Select(Entry)]),
            index
        );
    }
}
