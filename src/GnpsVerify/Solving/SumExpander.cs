using System.Numerics;
using GnpsVerify.Netlist;
using GnpsVerify.Numbers;

namespace GnpsVerify.Solving;

/// <summary>
/// Multiplies out the sums and products of a circuit, into a polynomial of the bits that are no such thing. How the terms were grouped,
/// ordered or split then makes no difference. <paramref name="atom"/> gives the one name of a bit.
/// </summary>
internal sealed class SumExpander(Circuit circuit, Func<Bit, Bit> atom)
{
    private readonly Dictionary<(int Node, int Width), Expansion?> _exact = [];

    /// <summary>The low bits of a node, over atoms.</summary>
    public Polynomial LowBits(int id, int width)
    {
        var (linear, products) = Expand(id, width);
        foreach (var (bit, weight) in linear.Terms)
            products.Add(Monomial.Of(bit.First.IsConstant ? bit.First : atom(bit.First), Monomial.One), weight);
        return products;
    }

    // The weight of the lowest bit, if the weights read the node's bits up to the given one as a signed number.
    private static BigInteger? WeightOfNumber(BigInteger[] weights, int sign, BigInteger mask)
    {
        BigInteger Expected(int place) =>
            place < sign ? weights[0] << place
            : place == sign ? -(weights[0] << place)
            : 0;
        return weights.Index().All(weight => ((weight.Item - Expected(weight.Index)) & mask).IsZero) ? weights[0] : null;
    }

    // The latest node comes first, so each is opened once, when the weights of all its uses are known.
    private Expansion Expand(int root, int width)
    {
        var work = new Work(circuit, width);
        work.Add(Word.OfNode(root, width), 1);
        while (work.TakeLatest() is var (id, weights))
        {
            if (circuit[id].Op is not (Op.Add or Op.Sub or Op.Mul))
                OpenBits(id, weights, work);
            else if (!OpenNumber(id, weights, work))
                work.Leave(id, weights);
        }
        return work.Result;
    }

    private bool OpenNumber(int id, BigInteger[] weights, Work work)
    {
        var sign = Array.FindLastIndex(weights, weight => !weight.IsZero);
        if (sign < 0)
            return true;
        if (WeightOfNumber(weights, sign, work.Mask) is not { } weight)
            return false;
        // The higher bits would have no weight anyway, so it does not matter where the node wraps.
        if (((weight << (sign + 1)) & work.Mask).IsZero)
        {
            Open(circuit[id], sign + 1, weight, work);
            return true;
        }
        if (_exact.GetOrAdd((id, sign + 1), () => Exact(id, sign + 1)) is not var (linear, products))
            return false;
        foreach (var (bit, own) in linear.Terms)
            work.Add(bit.First, weight * own);
        foreach (var (monomial, own) in products.Terms)
            work.Result.Products.Add(monomial, weight * own);
        return true;
    }

    // Null unless the low bits, read with a sign, are the very sum of their terms.
    private Expansion? Exact(int id, int width)
    {
        var expansion = Expand(id, width);
        var (ofBits, ofProducts) = (expansion.Linear.Bounds, expansion.Products.Bounds);
        var range = new ValueRange(ofBits.Least + ofProducts.Least, ofBits.Most + ofProducts.Most);
        return range.SignedWidth <= width ? expansion : null;
    }

    private void Open(Node node, int width, BigInteger weight, Work work)
    {
        var (a, b) = (node.A!.Slice(0, width), node.B!.Slice(0, width));
        if (node.Op != Op.Mul)
        {
            work.Add(a, weight);
            work.Add(b, node.Op == Op.Add ? weight : -weight);
        }
        else if (b.Value is { } factor)
            work.Add(a, weight * factor);
        else
            AddProduct(a.Trimmed(), b.Trimmed(), weight, work);
    }

    private void AddProduct(Word a, Word b, BigInteger weight, Work work)
    {
        var columns = work.Width - (int)BigInteger.TrailingZeroCount(weight);
        var (first, second) = (a.With(atom).Bits, b.With(atom).Bits);
        for (var i = 0; i < first.Count; i++)
        {
            for (var j = 0; j < second.Count && i + j < columns; j++)
            {
                var isNegative = (i == first.Count - 1) != (j == second.Count - 1);
                work.Result.Products.Add(Monomial.Of(first[i], second[j]), (isNegative ? -weight : weight) << (i + j));
            }
        }
    }

    private void OpenBits(int id, BigInteger[] weights, Work work)
    {
        var node = circuit[id];
        foreach (var (place, weight) in weights.Index().Where(weight => !weight.Item.IsZero))
        {
            var (a, b) = node.Op is Op.Not or Op.And or Op.Xor ? (node.A!.Bits[place], node.B?.Bits[place] ?? Monomial.One) : default;
            if (node.Op is Op.Not or Op.Xor && b.IsConstant)
            {
                work.Add(b, weight);
                work.Add(a, b == Bit.Zero ? weight : -weight);
            }
            else if (node.Op == Op.And && (a.IsConstant || b.IsConstant))
                work.Add(a.IsConstant ? b : a, a == Bit.Zero || b == Bit.Zero ? 0 : weight);
            else if (node.Op == Op.And)
                work.Result.Products.Add(Monomial.Of(atom(a), atom(b)), weight);
            else
                work.Result.Linear.Add(Monomial.Of(new Bit(id, place), Monomial.One), weight);
        }
    }

    /// <summary>The <paramref name="Linear"/> terms are of the circuit's own bits, so that the pieces of a split factor can come together again.</summary>
    private sealed record Expansion(Polynomial Linear, Polynomial Products);

    private sealed class Work(Circuit circuit, int width)
    {
        private readonly Dictionary<int, BigInteger[]> _weights = [];
        private readonly PriorityQueue<int, int> _latestFirst = new();

        public int Width => width;

        public BigInteger Mask { get; } = (BigInteger.One << width) - 1;

        public Expansion Result { get; } = new(new Polynomial(width), new Polynomial(width));

        public void Add(Word word, BigInteger weight)
        {
            foreach (var (place, bit) in word.Bits.Index())
                Add(bit, weight << place);
        }

        public void Add(Bit bit, BigInteger weight)
        {
            if (bit.IsConstant)
            {
                Result.Linear.Add(Monomial.Of(bit, Monomial.One), weight);
                return;
            }
            if (!_weights.TryGetValue(bit.Node, out var weights))
            {
                weights = _weights[bit.Node] = new BigInteger[circuit[bit.Node].Width];
                _latestFirst.Enqueue(bit.Node, -bit.Node);
            }
            weights[bit.Index] = (weights[bit.Index] + weight) & Mask;
        }

        public (int Id, BigInteger[] Weights)? TakeLatest() => _latestFirst.TryDequeue(out var id, out _) ? (id, _weights[id]) : null;

        public void Leave(int id, BigInteger[] weights)
        {
            foreach (var (place, weight) in weights.Index())
                Result.Linear.Add(Monomial.Of(new Bit(id, place), Monomial.One), weight);
        }
    }
}
