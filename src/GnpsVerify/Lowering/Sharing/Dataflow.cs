using GnpsVerify.Netlist;
using GnpsVerify.Numbers;

namespace GnpsVerify.Lowering.Sharing;

/// <summary>A node of the <see cref="Dataflow"/>. The bits of its operands are those of earlier nodes.</summary>
internal sealed record FlowNode(Work Work, ImmutableArray<Word> Operands, int Width)
{
    public bool Equals(FlowNode? other) =>
        other is not null && other.Work == Work && other.Width == Width && other.Operands.SequenceEqual(Operands);

    public override int GetHashCode() => Operands.Aggregate(Work.GetHashCode(), HashCode.Combine);
}

/// <summary>
/// What a step computes, with no time in it yet. It is a circuit in which each product, loop and reading of an array is one node,
/// since those are what a schedule shares out.
/// </summary>
internal sealed class Dataflow : IWholeParts
{
    private readonly Dictionary<FlowNode, Word> _words = [];
    private readonly Dictionary<int, FlowNode> _wholeParts = [];
    private readonly List<(int End, Origin Origin)> _origins = [];

    // By the first word of each array in RAM.
    private readonly Dictionary<Word, (string Name, IReadOnlyList<Word> Words)> _arrays = [];

    public Circuit Circuit { get; } = new();

    public FlowNode this[int id] =>
        _wholeParts.GetValueOrDefault(id) ?? new FlowNode(new Work.Logic(Circuit[id].Op), [.. Circuit[id].Operands], Circuit[id].Width);

    public Word Given(Net.Named net, bool isInput) => Add(new Work.Given(net, isInput), net.Width);

    public Word Read(string ram, Word address, int width) => Add(new Work.Read(ram), width, address);

    /// <summary>A variable index into these words is then one reading of the RAM.</summary>
    public void NoteArray(string ram, IReadOnlyList<Word> words) => _arrays[words[0]] = (ram, words);

    /// <summary>Says what the nodes were made for that have no origin yet.</summary>
    public void Credit(Origin origin)
    {
        if (_origins is not [.., var last] || last.End < Circuit.Count)
            _origins.Add((Circuit.Count, origin));
    }

    public Origin OriginOf(int id)
    {
        var place = _origins.BinarySearch((id + 1, null!), Comparer<(int End, Origin)>.Create((one, other) => one.End - other.End));
        return _origins[place < 0 ? ~place : place].Origin;
    }

    /// <summary>The nodes that the words depend on, operands first.</summary>
    public List<int> Cone(IEnumerable<Word> words) =>
        [.. Graphs.Reached(words.SelectMany(word => word.Nodes), id => this[id].Operands.SelectMany(operand => operand.Nodes)).Order()];

    public Word Product(Word one, Word other)
    {
        if (one.Value is not null)
            (one, other) = (other, one);
        if (one.Value is not null || other.Value == 0)
            return Circuit.Apply(Op.Mul, one, other);
        // One node, whatever width the product is asked for in.
        var (first, second) = (one.Trimmed(), other.Trimmed());
        var width = first.Width + second.Width;
        var product = _words.GetValueOrDefault(new FlowNode(new Work.Product(), [second, first], width))
            ?? Add(new Work.Product(), width, first, second);
        return product.Resize(one.Width, signed: true);
    }

    public Word Pick(string name, IReadOnlyList<Word> words, Word index) =>
        _arrays.TryGetValue(words[0], out var array) && array.Words.SequenceEqual(words)
            ? Read(array.Name, index, words[0].Width)
            : Add(new Work.Pick(name, words.Count), words[0].Width, [index, .. words]);

    public void Run(NetStatement.Loop loop, Dictionary<Net.Named, Word> locals)
    {
        var body = new LoopBody(loop);
        var result = Add(new Work.Loop(body), body.Width, [.. body.State.Select(local => locals[local])]);
        foreach (var (local, value) in body.State.Zip(body.StateIn(result)).Where(pair => loop.Sets(pair.First)))
            locals[local] = value;
    }

    private Word Add(Work work, int width, params ImmutableArray<Word> operands)
    {
        var node = new FlowNode(work, operands, width);
        return _words.GetOrAdd(node, () =>
        {
            _wholeParts[Circuit.Count] = node;
            return Circuit.Variable("part", width);
        });
    }
}
