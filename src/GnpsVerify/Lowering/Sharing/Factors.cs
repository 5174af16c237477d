using System.Numerics;
using GnpsVerify.Netlist;
using GnpsVerify.Semantics;

namespace GnpsVerify.Lowering.Sharing;

/// <summary>The widths of the signed factors that a shared multiplier takes. It may be made of several blocks.</summary>
internal readonly record struct FactorBits(int First, int Second);

/// <summary>Two signed factors, whose product counts 2 to the power of <paramref name="Left"/> times.</summary>
internal sealed record Factors(Word First, Word Second, int Left)
{
    /// <summary>Without the copies of their signs, and without the low zeros of a variable. Only the second may be constant.</summary>
    public static Factors Of(Word first, Word second)
    {
        var zeros = second.Value is null ? second.LowZeros : 0;
        return new Factors(Above(first, first.LowZeros), Above(second, zeros), first.LowZeros + zeros);
    }

    public bool IsShift => Second.SignedValue is { } constant && BigInteger.Abs(constant).IsPowerOfTwo;

    /// <summary>One factor is a single bit, so the product is the other or zero.</summary>
    public bool IsGate => IsOneBit(First) || IsOneBit(Second);

    /// <summary>The blocks that the product takes by itself. A block takes as many bits without a sign as with one.</summary>
    public int Blocks(BlockSize block) => block.CountFor(OwnBits(First), OwnBits(Above(Second, Second.LowZeros)));

    public static bool IsOneBit(Word factor) => factor is { Width: 2, Value: null } && factor.Bits[1] == Bit.Zero;

    /// <summary>Products that each fit a multiplier or are a gate, and that add up to this one in its low <paramref name="width"/> bits.</summary>
    public IEnumerable<Factors> Split(FactorBits bits, int width)
    {
        // Products of constants then reach an accumulator without a shift, and so by the same wires.
        if (
            Second.Value is not null
            && new Factors(First, Second.Window(-Left, Second.Width + Left, signed: true), 0) is var aligned
            && aligned.Fits(bits)
        )
            return [aligned];
        if (Fits(bits))
            return [this];
        var whole = new Factors(First, Above(Second, Second.LowZeros), Left + Second.LowZeros);
        var swapped = new Factors(whole.Second, whole.First, whole.Left);
        return new[] { whole, swapped }.Select(order => order.Parts(bits, width)).MinBy(parts => parts.Count(part => !part.IsGate))!;
    }

    private static Word Above(Word factor, int zeros) => factor.Slice(zeros, factor.Width - zeros).Trimmed();

    private static int OwnBits(Word factor) => Math.Max(1, factor.Bits[^1] == Bit.Zero ? factor.Width - 1 : factor.Width);

    // The highest piece has the sign. Each other one needs a zero above it.
    private static IEnumerable<(Word Piece, int Left)> Pieces(Word factor, int bits)
    {
        var lowest = Math.Max(0, factor.Width - bits);
        yield return (factor.Slice(lowest, factor.Width - lowest), lowest);
        while (lowest > 0)
        {
            var taken = Math.Min(lowest, bits - 1);
            lowest -= taken;
            yield return (factor.Slice(lowest, taken).Resize(taken + 1, signed: false), lowest);
        }
    }

    private bool Fits(FactorBits bits) => First.Width <= bits.First && Second.Width <= bits.Second;

    private List<Factors> Parts(FactorBits bits, int width) =>
        [
            .. from first in Pieces(First, bits.First)
            from second in Pieces(Second, bits.Second)
            where first.Piece.Value != 0 && second.Piece.Value != 0 && Left + first.Left + second.Left < width
            select new Factors(first.Piece, second.Piece, Left + first.Left + second.Left),
        ];
}
