using GnpsVerify.Netlist;
using GnpsVerify.Numbers;

namespace GnpsVerify.Solving;

/// <summary>
/// Rebuilds a circuit bit by bit, with a variable for each bit of a sum or a product. Bits whose polynomials are the same get the same
/// variable, so a sum is one value however it was grouped, ordered or split, and in whatever width. A word that is 0 for all values of
/// the new variables is 0 in the circuit. The reverse need not hold.
/// </summary>
internal sealed class NormalForm
{
    // Each bit asks for those before it, through every digit of a divider.
    private const int StackBytes = 512 << 20;

    private readonly Circuit _circuit;
    private readonly SumExpander _sums;
    private readonly Dictionary<Bit, Bit> _atoms = [];
    private readonly Dictionary<int, Word> _wholes = [];
    private readonly Dictionary<int, List<(Bit Example, Bit Atom)>> _byDigest = [];
    private Func<bool> _mustStop = () => false;

    public NormalForm(Circuit circuit)
    {
        _circuit = circuit;
        _sums = new SumExpander(circuit, Atom);
    }

    public Circuit Rebuilt { get; } = new();

    /// <summary>The word in the <see cref="Rebuilt"/> circuit, or null if the time ran out.</summary>
    public Task<Word?> OfAsync(Word word, Budget budget, CancellationToken cancel)
    {
        _mustStop = () => budget.IsSpent || cancel.IsCancellationRequested;
        var result = new TaskCompletionSource<Word?>(TaskCreationOptions.RunContinuationsAsynchronously);
        void Rebuild()
        {
            try
            {
                result.SetResult(word.With(Atom));
            }
            catch (TimeoutException)
            {
                result.SetResult(null);
            }
            catch (Exception fault)
            {
                result.SetException(fault);
            }
        }
        new Thread(Rebuild, StackBytes) { IsBackground = true }.Start();
        return result.Task;
    }

    private Bit Atom(Bit bit) => bit.IsConstant ? bit : _atoms.GetOrAdd(bit, () => Build(bit.Node, bit.Index).Bits[0]);

    private Word AtomAt(Word? word, int place) => new([Atom(word!.Bits[place])]);

    private Word Build(int id, int place)
    {
        var node = _circuit[id];
        Word Whole(Func<Word> build) => _wholes.GetOrAdd(id, build).Slice(place, 1);
        return node.Op switch
        {
            Op.Variable => Whole(() => Rebuilt.Variable(node.Name!, node.Width)),
            Op.Not => Rebuilt.Not(AtomAt(node.A, place)),
            Op.And or Op.Or or Op.Xor => Rebuilt.Apply(node.Op, AtomAt(node.A, place), AtomAt(node.B, place)),
            Op.Ite => Choice(AtomAt(node.A, 0), AtomAt(node.B, place), AtomAt(node.C, place)),
            Op.Eq or Op.Ult or Op.Slt => Comparison(node.Op, node.A!.With(Atom), node.B!.With(Atom)),
            Op.Srl => Rebuilt.Select(node.B!.With(Atom), node.Width - place, distance => AtomAt(node.A, place + distance), 1),
            Op.Add or Op.Sub or Op.Mul => OfSum(new Bit(id, place)),
            Op.Sll or Op.Sra or Op.Udiv or Op.Sdiv or Op.Urem or Op.Srem => Whole(() => Rebuilt.Like(node, word => word.With(Atom))),
        };
    }

    // Copies of a sign change no comparison, signed or not.
    private Word Comparison(Op op, Word a, Word b)
    {
        var width = Math.Max(a.Trimmed().Width, b.Trimmed().Width);
        return Rebuilt.Apply(op, a.Slice(0, width), b.Slice(0, width));
    }

    // A choice by a bit that an index selects, among words that it selects too, becomes a selection among choices. A RAM is read in the
    // first way, and the model's array in the second.
    private Word Choice(Word condition, Word then, Word otherwise)
    {
        Node? Selection(Word bit) => bit.Value is null && Rebuilt[bit.Bits[0].Node] is { Op: Op.Ite } node ? node : null;
        if (Selection(condition) is not { A: { } by } ofCondition || Selection(then) is not { } ofThen || !by.Equals(ofThen.A))
            return Rebuilt.Choose(condition, then, otherwise);
        var ofOtherwise = Selection(otherwise) is { } same && by.Equals(same.A) ? same : null;
        return Rebuilt.Choose(
            by,
            Choice(ofCondition.B!, ofThen.B!, ofOtherwise?.B ?? otherwise),
            Choice(ofCondition.C!, ofThen.C!, ofOtherwise?.C ?? otherwise)
        );
    }

    // The bit is the highest of the polynomial of the bits up to it.
    private Word OfSum(Bit bit)
    {
        if (_mustStop())
            throw new TimeoutException();
        var sum = _sums.LowBits(bit.Node, bit.Index + 1);
        var (least, most) = sum.Bounds;
        var signAt = new ValueRange(least, most).SignedWidth - 1;
        if (signAt <= bit.Index && (least.Sign >= 0 || most.Sign < 0))
            return Word.Of(least.Sign, 2).Sign;
        if (signAt < bit.Index)
            return new Word([Atom(bit with { Index = signAt })]);

        var carrying = WithoutIdleColumns(sum);
        if (carrying.Width == 1 && carrying.Terms.ToList() is { Count: <= 1 } terms)
            return terms is [var (only, _)] ? Rebuilt.And(new Word([only.First]), new Word([only.Second])) : Word.False;
        var alike = _byDigest.GetOrAdd(carrying.Digest, () => []);
        foreach (var (example, atom) in alike.ToList())
        {
            // Working a polynomial out again takes less than keeping them all would.
            if (WithoutIdleColumns(_sums.LowBits(example.Node, example.Index + 1)).IsSameAs(carrying))
                return new Word([atom]);
        }
        var fresh = Rebuilt.Variable("sum", 1);
        alike.Add((bit, fresh.Bits[0]));
        return fresh;
    }

    private static Polynomial WithoutIdleColumns(Polynomial sum) => sum.From(Math.Min(sum.FirstCarryColumn, sum.Width - 1));
}
