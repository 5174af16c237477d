using GnpsVerify.Netlist;
using GnpsVerify.Numbers;

namespace GnpsVerify.Solving;

/// <summary>Computes a circuit on 64 sets of values at once. A quotient or a remainder is not computed, and takes random values.</summary>
internal sealed class Lanes(Circuit circuit)
{
    public const int Count = 64;

    // For each bit of a node, its 64 values.
    private readonly Dictionary<int, ulong[]> _bits = new() { [0] = [0, ulong.MaxValue] };
    private readonly SplitMix _random = new(1);

    public ulong[] this[int id]
    {
        get => _bits[id];
        set => _bits[id] = value;
    }

    public ulong[] Of(Word? word) => [.. (word?.Bits ?? []).Select(bit => _bits[bit.Node][bit.Index])];

    /// <summary>Its operands must have their values. A variable gets random ones.</summary>
    public void Compute(int id) => _bits[id] = Compute(circuit[id]);

    // The last bit is the carry.
    private static ulong[] Sum(ulong[] a, ulong[] b, ulong carry)
    {
        var sum = new ulong[a.Length + 1];
        for (var bit = 0; bit < a.Length; bit++)
            (sum[bit], carry) = (a[bit] ^ b[bit] ^ carry, (a[bit] & b[bit]) | (carry & (a[bit] ^ b[bit])));
        sum[^1] = carry;
        return sum;
    }

    private static ulong[] Difference(ulong[] a, ulong[] b) => Sum(a, [.. b.Select(bit => ~bit)], ulong.MaxValue);

    private static ulong[] Product(ulong[] a, ulong[] b)
    {
        var product = new ulong[a.Length];
        for (var shift = 0; shift < a.Length; shift++)
            product = Sum(product, [.. new ulong[shift], .. a[..^shift].Select(bit => bit & b[shift])], 0)[..^1];
        return product;
    }

    private static ulong[] ShiftedRight(ulong[] value, ulong[] distance, ulong fill)
    {
        foreach (var (power, isSet) in distance.Index())
        {
            var before = value;
            var places = 1L << Math.Min(power, 32);
            value =
            [
                .. before.Select(
                    (bit, place) => (~isSet & bit) | (isSet & (place + places < before.Length ? before[place + places] : fill))
                ),
            ];
        }
        return value;
    }

    private ulong[] Compute(Node node)
    {
        var (a, b, c) = (Of(node.A), Of(node.B), Of(node.C));
        return node.Op switch
        {
            Op.Not => [.. a.Select(bit => ~bit)],
            Op.And => [.. a.Zip(b, (one, other) => one & other)],
            Op.Or => [.. a.Zip(b, (one, other) => one | other)],
            Op.Xor => [.. a.Zip(b, (one, other) => one ^ other)],
            Op.Add => Sum(a, b, 0)[..^1],
            Op.Sub => Difference(a, b)[..^1],
            Op.Mul => Product(a, b),
            Op.Eq => [a.Zip(b).Aggregate(ulong.MaxValue, (same, pair) => same & ~(pair.First ^ pair.Second))],
            Op.Ult => [~Difference(a, b)[^1]],
            Op.Slt => [~Difference(a, b)[^1] ^ a[^1] ^ b[^1]],
            Op.Ite => [.. b.Zip(c, (then, otherwise) => (a[0] & then) | (~a[0] & otherwise))],
            Op.Sll => [.. ShiftedRight([.. a.Reverse()], b, 0).Reverse()],
            Op.Srl => ShiftedRight(a, b, 0),
            Op.Sra => ShiftedRight(a, b, a[^1]),
            Op.Variable or Op.Udiv or Op.Sdiv or Op.Urem or Op.Srem => AnyMagnitude(node.Width),
        };
    }

    // Above a random bit, each value has only copies of a sign. Values of full width would saturate or miss every list.
    private ulong[] AnyMagnitude(int width)
    {
        var (bits, signs) = (new ulong[width], _random.Next() & _random.Next());
        var sizes = Enumerable.Range(0, Count).Select(_ => 1 + _random.Below(width)).ToList();
        for (var bit = 0; bit < width; bit++)
        {
            var isFree = sizes.Index().Where(size => size.Item > bit).Aggregate(0UL, (lanes, size) => lanes | (1UL << size.Index));
            bits[bit] = (_random.Next() & isFree) | (signs & ~isFree);
        }
        return bits;
    }
}
