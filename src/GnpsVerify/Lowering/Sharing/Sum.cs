using System.Numerics;
using GnpsVerify.Netlist;

namespace GnpsVerify.Lowering.Sharing;

internal readonly record struct Addend<T>(T Value, bool IsSubtracted);

/// <summary>A tree of additions as a list of its terms, which wrap at one width and so may be added in any order.</summary>
internal sealed class Sum
{
    private Sum(int width) => Width = width;

    /// <summary>No higher bit of its node is used.</summary>
    public int Width { get; }

    public BigInteger Constant { get; private set; }

    public List<Addend<Word>> Values { get; } = [];

    public List<Addend<Factors>> Products { get; } = [];

    public IEnumerable<Word> Operands =>
        Values.Select(value => value.Value).Concat(Products.SelectMany(product => new[] { product.Value.First, product.Value.Second }));

    /// <summary>
    /// The sums of a step by their nodes. A node that only one sum uses is a part of that, and has none of its own. With
    /// <paramref name="repeatsProducts"/>, so is a product that several use: a cycle of a multiplier is cheaper than a register.
    /// </summary>
    public static Dictionary<int, Sum> AllOf(Dataflow flow, IReadOnlyList<Word> results, bool repeatsProducts)
    {
        var cone = flow.Cone(results);
        var uses = cone.SelectMany(id => flow[id].Operands).Concat(results).SelectMany(word => word.Nodes).CountBy(id => id).ToDictionary();
        bool IsPart(int id) => IsLinear(flow[id].Work) && (uses[id] == 1 || (repeatsProducts && flow[id].Work is Work.Product));

        var usedBits = new Dictionary<int, int>();
        void Use(IEnumerable<Word> words)
        {
            foreach (var (id, index) in words.SelectMany(word => word.Bits))
                usedBits[id] = Math.Max(usedBits.GetValueOrDefault(id), index + 1);
        }
        Use(results);
        var sums = new Dictionary<int, Sum>();
        foreach (var id in cone.AsEnumerable().Reverse().Where(usedBits.ContainsKey))
        {
            if (IsLinear(flow[id].Work))
                (sums[id] = new Sum(usedBits[id])).Gather(flow, id, IsPart);
            Use(sums.GetValueOrDefault(id)?.Operands ?? flow[id].Operands);
        }
        return sums;
    }

    private static bool IsLinear(Work work) => work is Work.Product or Work.Logic { Op: Op.Add or Op.Sub };

    // The node whose value fills the word above its low zeros. A product is exact, so the copies of its sign are a part of its value.
    private static int? NodeFilling(Dataflow flow, Word word)
    {
        var id = word.Bits[word.LowZeros].Node;
        if (id == 0 || (flow[id].Work is not Work.Product && flow[id].Width < word.Width - word.LowZeros))
            return null;
        return Word.OfNode(id, flow[id].Width).Window(-word.LowZeros, word.Width, signed: true).Equals(word) ? id : null;
    }

    private void Gather(Dataflow flow, int root, Func<int, bool> isPart)
    {
        var pending = new Stack<Addend<Word>>();
        void Open(FlowNode node, int left, bool isSubtracted)
        {
            if (node.Work is Work.Product)
            {
                AddProduct(node.Operands[0], node.Operands[1], left, isSubtracted);
                return;
            }
            var isDifference = node.Work is Work.Logic { Op: Op.Sub };
            pending.Push(new(node.Operands[1].Window(-left, Width, signed: false), isSubtracted != isDifference));
            pending.Push(new(node.Operands[0].Window(-left, Width, signed: false), isSubtracted));
        }
        Open(flow[root], 0, isSubtracted: false);
        while (pending.TryPop(out var addend))
        {
            var (word, isSubtracted) = addend;
            if (word.Value is { } constant)
                Constant += isSubtracted ? -constant : constant;
            else if (NodeFilling(flow, word) is { } id && isPart(id))
                Open(flow[id], word.LowZeros, isSubtracted);
            else
                Values.Add(addend);
        }
    }

    private void AddProduct(Word first, Word second, int left, bool isSubtracted)
    {
        first = first.Resize(Width - left, signed: true);
        second = second.Resize(Width - left, signed: true);
        if (first.Value == 0 || second.Value == 0)
            return;
        var factors = Factors.Of(first, second);
        Products.Add(new(factors with { Left = factors.Left + left }, isSubtracted));
    }
}
