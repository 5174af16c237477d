using System.Numerics;
using GnpsVerify.Netlist;

namespace GnpsVerify.Lowering.Sharing;

internal readonly record struct Addend<T>(T Value, bool IsSubtracted);

/// <summary>A tree of additions as a list of its terms, which wrap at one width and so may be added in any order.</summary>
internal sealed class Sum
{
    // Among so many products, a cycle of the multiplier is cheaper than an adder for a shifted value.
    private const int ProductsThatKeepShifts = 4;

    private Sum(int width) => Width = width;

    public int Width { get; }

    public BigInteger Constant { get; private set; }

    public List<Addend<Word>> Values { get; } = [];

    public List<Addend<Factors>> Products { get; } = [];

    /// <summary>The sums of a step by their nodes. A node that only one sum uses is a part of that, and has none of its own.</summary>
    public static Dictionary<int, Sum> AllOf(Dataflow flow, IReadOnlyList<Word> results)
    {
        var cone = flow.Cone(results);
        var uses = cone.SelectMany(id => flow[id].Operands).Concat(results).SelectMany(word => word.Nodes).CountBy(id => id).ToDictionary();
        var sums = new Dictionary<int, Sum>();
        var parts = new HashSet<int>();
        foreach (var id in cone.AsEnumerable().Reverse().Where(id => IsLinear(flow[id].Work) && !parts.Contains(id)))
        {
            var sum = sums[id] = new Sum(flow[id].Width);
            sum.Gather(flow, id, part => IsLinear(flow[part].Work) && uses[part] == 1 && parts.Add(part));
            sum.ReplaceShifts();
        }
        return sums;
    }

    private static bool IsLinear(Work work) => work is Work.Product or Work.Logic { Op: Op.Add or Op.Sub };

    // The node whose low bits fill the word above its low zeros.
    private static int? NodeFilling(Word word)
    {
        var id = word.Bits[word.LowZeros].Node;
        return word.Bits.Skip(word.LowZeros).Index().All(bit => bit.Item == new Bit(id, bit.Index)) ? id : null;
    }

    private void Gather(Dataflow flow, int root, Func<int, bool> takeApart)
    {
        var pending = new Stack<Addend<Word>>();
        void Open(FlowNode node, int left, bool isSubtracted)
        {
            if (node.Work is Work.Product)
            {
                AddProduct(node.Operands[0].Slice(0, Width - left), node.Operands[1].Slice(0, Width - left), left, isSubtracted);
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
            else if (NodeFilling(word) is { } id && takeApart(id))
                Open(flow[id], word.LowZeros, isSubtracted);
            else
                Values.Add(addend);
        }
    }

    private void AddProduct(Word first, Word second, int left, bool isSubtracted)
    {
        if (first.Value == 0 || second.Value == 0)
            return;
        var factors = Factors.Of(first, second);
        Products.Add(new(factors with { Left = factors.Left + left }, isSubtracted));
    }

    private void ReplaceShifts()
    {
        if (Products.Count(product => !product.Value.IsShift) >= ProductsThatKeepShifts)
            return;
        foreach (var ((value, factor, left), isSubtracted) in Products.Where(product => product.Value.IsShift))
            Values.Add(new(value.Window(-left - factor.LowZeros, Width, signed: true), isSubtracted != factor.SignedValue < 0));
        Products.RemoveAll(product => product.Value.IsShift);
    }
}
