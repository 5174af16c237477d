using System.Numerics;

namespace GnpsVerify.Netlist;

/// <summary>The operations of a circuit, named as in BTOR2.</summary>
internal enum Op
{
    Variable,
    Not,
    And,
    Or,
    Xor,
    Add,
    Sub,
    Mul,
    Udiv,
    Sdiv,
    Urem,
    Srem,
    Sll,
    Srl,
    Sra,
    Eq,
    Ult,
    Slt,
    Ite,
}

internal sealed record Node(Op Op, int Width, Word? A = null, Word? B = null, Word? C = null, string? Name = null)
{
    public IEnumerable<Word> Operands => new[] { A, B, C }.OfType<Word>();

    /// <summary>The nodes that its operands have bits of.</summary>
    public IEnumerable<int> Sources => Operands.SelectMany(operand => operand.Nodes).Distinct();
}

/// <summary>
/// Operations on bit vectors, in which the same operation on the same operands is one node. That is all the reasoning done
/// here, besides folding constants: it lets a solver see where the model and the RTL compute the same product.
/// </summary>
internal sealed class Circuit
{
    private readonly List<Node> _nodes = [new(Op.Variable, 2)];
    private readonly Dictionary<Node, Word> _shared = [];
    private readonly HashSet<int> _undefined = [];

    /// <summary>Each node comes after its operands.</summary>
    public Node this[int id] => _nodes[id];

    public int Count => _nodes.Count;

    public Word Whole(int id) => Word.OfNode(id, _nodes[id].Width);

    /// <summary>The same operation on other operands.</summary>
    public Word Like(Node node, Func<Word, Word> replace)
    {
        if (node.B is null)
            return Not(replace(node.A!));
        return node.C is null
            ? Apply(node.Op, replace(node.A!), replace(node.B))
            : Choose(replace(node.A!), replace(node.B), replace(node.C));
    }

    public Word Variable(string name, int width) => Add(new Node(Op.Variable, width, Name: name));

    /// <summary>A variable that stands for a value which the RTL does not define.</summary>
    public Word Undefined(string cause, int width)
    {
        var variable = Variable(cause, width);
        _undefined.Add(variable.Bits[0].Node);
        return variable;
    }

    /// <summary>The causes of the undefined values among these nodes.</summary>
    public IEnumerable<string> UndefinedIn(IEnumerable<int> nodes) =>
        nodes.Where(_undefined.Contains).Select(id => _nodes[id].Name!).Distinct();

    /// <summary>Each bit from <paramref name="set"/> where the mask has a 1, and else from <paramref name="clear"/>.</summary>
    public Word Blend(Word mask, Word set, Word clear)
    {
        if (mask.Value is not null)
            return new Word([.. mask.Bits.Select((bit, index) => (bit.Index == 1 ? set : clear).Bits[index])]);
        return mask.Bits.Distinct().Count() == 1 ? Choose(mask.Sign, set, clear) : Or(And(mask, set), And(Not(mask), clear));
    }

    public Word Not(Word a) =>
        a.Value is { } value ? Word.Of(~value, a.Width)
        : _nodes[a.Bits[0].Node] is { Op: Op.Not } inner && _shared[inner].Equals(a) ? inner.A!
        : Share(new Node(Op.Not, a.Width, a));

    public Word And(Word a, Word b) => Apply(Op.And, a, b);

    public Word Or(Word a, Word b) => Apply(Op.Or, a, b);

    public Word Any(IEnumerable<Word> bits) => bits.Aggregate(Word.False, Or);

    public Word All(IEnumerable<Word> bits) => bits.Aggregate(Word.True, And);

    public Word Equal(Word a, Word b) => Apply(Op.Eq, a, b);

    public Word Differ(Word a, Word b) => Not(Equal(a, b));

    public Word NotZero(Word a) => a.Width == 1 ? a : Differ(a, Word.Of(0, a.Width));

    public Word Less(Word a, Word b, bool signed) => Apply(signed ? Op.Slt : Op.Ult, a, b);

    public Word Negate(Word a) => Apply(Op.Sub, Word.Of(0, a.Width), a);

    public Word Choose(Word condition, Word then, Word otherwise) =>
        condition.Value is { } value ? (value.IsOne ? then : otherwise)
        : then.Equals(otherwise) ? then
        : Share(new Node(Op.Ite, then.Width, condition, then, otherwise));

    /// <summary>The entry at an unsigned index, or 0 past the last. It is a tree of selectors on the index's bits, from the highest.</summary>
    public Word Select(Word index, int length, Func<int, Word> entry, int width)
    {
        Word Among(BigInteger first, int bits)
        {
            if (first >= length)
                return Word.Of(0, width);
            if (bits == 0)
                return entry((int)first);
            var bit = index.Bits[bits - 1];
            Word Half(int high) => Among(first + ((BigInteger)high << (bits - 1)), bits - 1);
            return bit.IsConstant ? Half(bit.Index) : Choose(new Word([bit]), Half(1), Half(0));
        }
        return Among(0, index.Width);
    }

    public Word Apply(Op op, Word a, Word b)
    {
        if (IsCommutative(op) && (a.Value is not null || (b.Value is null && a.GetHashCode() > b.GetHashCode())))
            (a, b) = (b, a);
        var width = op is Op.Eq or Op.Ult or Op.Slt ? 1 : a.Width;
        if (op == Op.Eq && a.Equals(b))
            return Word.True;
        if (b.Value is not { } constant)
            return Share(new Node(op, width, a, b));
        if (a.Value is not null && Fold(op, a, b) is { } result)
            return Word.Of(result, width);
        if (op == Op.Mul && -b.SignedValue!.Value is { IsPowerOfTwo: true } negative && !constant.IsPowerOfTwo)
            return Apply(Op.Mul, Negate(a), Word.Of(negative, width));
        return WithoutLogic(op, a, b, constant)
            ?? (op == Op.Mul ? ExactProduct(a, b).Resize(width, signed: true) : Share(new Node(op, width, a, b)));
    }

    /// <summary>The nodes that the words depend on, operands first. Nothing below a node is taken where <paramref name="isLeaf"/> holds.</summary>
    public List<int> Cone(IEnumerable<Word> words, Func<Node, bool>? isLeaf = null)
    {
        var (found, pending) = (new HashSet<int> { 0 }, new Stack<Word>(words));
        while (pending.TryPop(out var word))
        {
            var nodes = word.Bits.Where(bit => found.Add(bit.Node)).Select(bit => _nodes[bit.Node]);
            foreach (var operand in nodes.Where(node => isLeaf?.Invoke(node) != true).SelectMany(node => node.Operands))
                pending.Push(operand);
        }
        return [.. found.Where(id => id > 0).Order()];
    }

    private static bool IsCommutative(Op op) => op is Op.And or Op.Or or Op.Xor or Op.Add or Op.Mul or Op.Eq;

    /// <summary>The result, where a constant operand leaves nothing but wiring.</summary>
    private static Word? WithoutLogic(Op op, Word a, Word b, BigInteger constant)
    {
        var (shift, isAllOnes) = ((int)BigInteger.Min(constant, a.Width), b.SignedValue == -1);
        return op switch
        {
            Op.Sll => a.Window(-shift, a.Width, signed: false),
            Op.Srl or Op.Sra => a.Window(shift, a.Width, op == Op.Sra),
            Op.Add or Op.Sub or Op.Xor => constant.IsZero ? a : null,
            Op.And or Op.Mul when constant.IsZero => b,
            Op.And => isAllOnes ? a : null,
            Op.Or when constant.IsZero => a,
            Op.Or => isAllOnes ? b : null,
            Op.Mul => constant.IsPowerOfTwo ? a.Window(1 - (int)constant.GetBitLength(), a.Width, signed: false) : null,
            Op.Slt => constant.IsZero ? a.Sign : null,
            Op.Udiv or Op.Sdiv or Op.Urem or Op.Srem or Op.Eq or Op.Ult or Op.Variable or Op.Not or Op.Ite => null,
        };
    }

    // The same node, whatever width the product was asked for in.
    private Word ExactProduct(Word a, Word b)
    {
        var (left, right) = (a.Trimmed(), b.Trimmed());
        var width = left.Width + right.Width;
        return Share(new Node(Op.Mul, width, left.Resize(width, signed: true), right.Resize(width, signed: true)));
    }

    private static BigInteger? Fold(Op op, Word left, Word right)
    {
        var signed = op is Op.Sdiv or Op.Srem or Op.Slt;
        var (a, b) = signed ? (left.SignedValue!.Value, right.SignedValue!.Value) : (left.Value!.Value, right.Value!.Value);
        return op switch
        {
            Op.And => a & b,
            Op.Or => a | b,
            Op.Xor => a ^ b,
            Op.Add => a + b,
            Op.Sub => a - b,
            Op.Mul => a * b,
            Op.Eq => a == b ? 1 : 0,
            Op.Ult or Op.Slt => a < b ? 1 : 0,
            Op.Udiv or Op.Sdiv => b.IsZero ? null : a / b,
            Op.Urem or Op.Srem => b.IsZero ? null : a % b,
            Op.Variable or Op.Not or Op.Ite or Op.Sll or Op.Srl or Op.Sra => null,
        };
    }

    private Word Share(Node node) => _shared.TryGetValue(node, out var word) ? word : _shared[node] = Add(node);

    private Word Add(Node node)
    {
        _nodes.Add(node);
        return Whole(_nodes.Count - 1);
    }
}
