using GnpsVerify.Netlist;
using GnpsVerify.Numbers;

namespace GnpsVerify.Solving;

/// <summary>What each node of a cone computes on 64 random inputs. Nodes that differ here are different; those that agree may be equal.</summary>
internal sealed class Signatures
{
    // For each bit of a node, its 64 values.
    private readonly Dictionary<int, ulong[]> _bits = new() { [0] = [0, ulong.MaxValue] };
    private readonly SplitMix _random = new(1);

    public Signatures(Circuit circuit, IEnumerable<int> cone)
    {
        foreach (var id in cone)
            _bits[id] = Compute(circuit[id]);
    }

    /// <summary>Null if the node never changed, which says too little.</summary>
    public string? Of(int id) => _bits[id].All(bit => bit is 0 or ulong.MaxValue) ? null : string.Join(' ', _bits[id]);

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

    private ulong[] Compute(Node node)
    {
        ulong[] Bits(Word? word) => [.. (word?.Bits ?? []).Select(bit => _bits[bit.Node][bit.Index])];
        var (a, b, c) = (Bits(node.A), Bits(node.B), Bits(node.C));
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
            Op.Variable or Op.Udiv or Op.Sdiv or Op.Urem or Op.Srem or Op.Sll or Op.Srl or Op.Sra => AnyMagnitude(node.Width),
        };
    }

    // Above a random bit, each value has only copies of a sign. Values of full width would saturate or miss every list.
    private ulong[] AnyMagnitude(int width)
    {
        var (bits, signs) = (new ulong[width], _random.Next() & _random.Next());
        var sizes = Enumerable.Range(0, 64).Select(_ => 1 + _random.Below(width)).ToList();
        for (var bit = 0; bit < width; bit++)
        {
            var isFree = sizes.Index().Where(size => size.Item > bit).Aggregate(0UL, (lanes, size) => lanes | (1UL << size.Index));
            bits[bit] = (_random.Next() & isFree) | (signs & ~isFree);
        }
        return bits;
    }
}
