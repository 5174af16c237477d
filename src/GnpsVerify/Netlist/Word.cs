using System.Numerics;

namespace GnpsVerify.Netlist;

/// <summary>One bit of a circuit's node. Node 0 stands for the constants, with the value as the index.</summary>
internal readonly record struct Bit(int Node, int Index)
{
    public static Bit Zero => default;

    public bool IsConstant => Node == 0;
}

/// <summary>A row of bits, the lowest first. Slices, shifts and extensions only rearrange bits, so equal wiring gives equal words.</summary>
internal sealed class Word(Bit[] bits) : IEquatable<Word>
{
    public static readonly Word False = Of(0, 1),
        True = Of(1, 1);

    public IReadOnlyList<Bit> Bits => bits;

    public int Width => bits.Length;

    /// <summary>The unsigned value, if all bits are constant.</summary>
    public BigInteger? Value
    {
        get
        {
            if (!Array.TrueForAll(bits, bit => bit.IsConstant))
                return null;
            var bytes = new byte[(Width + 7) / 8];
            for (var index = 0; index < Width; index++)
                bytes[index / 8] |= (byte)(bits[index].Index << (index % 8));
            return new BigInteger(bytes, isUnsigned: true);
        }
    }

    public BigInteger? SignedValue => Value - ((BigInteger)bits[^1].Index << Width);

    public Word Sign => Slice(Width - 1, 1);

    /// <summary>The nodes that it has bits of.</summary>
    public IEnumerable<int> Nodes => bits.Where(bit => !bit.IsConstant).Select(bit => bit.Node).Distinct();

    /// <summary>The number of constant zeros at its low end.</summary>
    public int LowZeros => bits.TakeWhile(bit => bit == Bit.Zero).Count();

    public static Word OfNode(int id, int width) => new([.. Enumerable.Range(0, width).Select(index => new Bit(id, index))]);

    /// <summary>With another bit for each that is not constant.</summary>
    public Word With(Func<Bit, Bit> replace) => new(Array.ConvertAll(bits, bit => bit.IsConstant ? bit : replace(bit)));

    public static Word Of(BigInteger value, int width)
    {
        var (bytes, bits) = (value.ToByteArray(), new Bit[width]);
        for (var index = 0; index < width; index++)
            bits[index] = new Bit(
                0,
                index / 8 < bytes.Length ? (bytes[index / 8] >> (index % 8)) & 1
                    : value.Sign < 0 ? 1
                    : 0
            );
        return new Word(bits);
    }

    public Word Slice(int lowest, int width) => new(bits[lowest..(lowest + width)]);

    public Word Below(Word high) => new([.. bits, .. high.Bits]);

    /// <summary>Bits from <paramref name="lowest"/> up, with zeros below the word and its sign or zeros above: a shift and a resize in one.</summary>
    public Word Window(int lowest, int width, bool signed)
    {
        var window = new Bit[width];
        for (var index = Math.Max(0, lowest); index < lowest + width; index++)
            window[index - lowest] =
                index < Width ? bits[index]
                : signed ? bits[^1]
                : Bit.Zero;
        return new Word(window);
    }

    public Word Resize(int width, bool signed) => width == Width ? this : Window(0, width, signed);

    /// <summary>The same signed number, without the copies of its sign.</summary>
    public Word Trimmed()
    {
        var width = Width;
        while (width > 1 && bits[width - 1] == bits[width - 2])
            width--;
        return Slice(0, width);
    }

    /// <summary>The word cut into constants, runs of one node's bits, and repeats of one bit; the highest first.</summary>
    public IEnumerable<Word> Runs()
    {
        for (var (start, end) = (Width - 1, Width); end > 0; (start, end) = (start - 1, start))
        {
            var step = start > 0 && bits[start - 1] == bits[start] ? 0 : 1;
            while (
                start > 0
                && bits[start - 1].Node == bits[start].Node
                && (bits[start].IsConstant || bits[start - 1].Index == bits[start].Index - step)
            )
                start--;
            yield return Slice(start, end - start);
        }
    }

    /// <summary>For a run: all of its several bits are the same one.</summary>
    public bool IsRepeat => Width > 1 && bits[0] == bits[1] && !bits[0].IsConstant;

    public string Binary => string.Concat(bits.Reverse().Select(bit => bit.Index));

    public bool Equals(Word? other) => other is not null && bits.SequenceEqual(other.Bits);

    public override bool Equals(object? obj) => Equals(obj as Word);

    public override int GetHashCode() => bits.Aggregate(Width, (hash, bit) => hash * 31 + bit.Node * 131 + bit.Index);
}
