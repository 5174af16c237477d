using System.Numerics;
using GnpsVerify.Netlist;
using GnpsVerify.Numbers;
using GnpsVerify.Solving;

namespace GnpsVerify.Tests.Proof;

/// <summary>A proof believes that two bits with one normal form are equal, so that is held to every input of small circuits here.</summary>
[Trait("Needs", "nothing")]
public class NormalFormTests
{
    private const int InputBits = 3;
    private const int Inputs = 3;

    private static readonly Op[] Operations = [Op.Add, Op.Add, Op.Add, Op.Sub, Op.Sub, Op.Mul, Op.Mul, Op.And, Op.Xor, Op.Or, Op.Srl];

    private readonly Circuit _circuit = new();

    [Fact]
    public async Task Bits_with_one_normal_form_are_equal_for_every_input()
    {
        var merged = 0;
        foreach (var seed in Enumerable.Range(1, 400))
        {
            var (circuit, words) = RandomCircuit(new SplitMix(seed));
            var values = Enumerable.Range(0, 1 << (Inputs * InputBits)).Select(inputs => ValuesOf(circuit, inputs)).ToList();
            Bit[] bits = [.. words.SelectMany(word => word.Bits).Append(Bit.Zero).Append(Word.True.Bits[0]).Distinct()];
            var normal = await new NormalForm(circuit).OfAsync(new Word(bits), new Budget(TimeSpan.FromMinutes(1)), default);
            foreach (var alike in bits.Zip(normal!.Bits).GroupBy(pair => pair.Second, pair => pair.First))
            {
                merged += alike.Count() - 1;
                var tables = alike.Select(bit => string.Concat(values.Select(value => (value[bit.Node] >> bit.Index) & 1)));
                Assert.True(tables.Distinct().Count() == 1, $"seed {seed}: {string.Join(' ', alike)}");
            }
        }
        Assert.True(merged > 4000, $"{merged}");
    }

    [Fact]
    public async Task A_sum_of_products_is_the_same_in_another_order_and_with_a_factor_split()
    {
        var (a, b, c) = (_circuit.Variable("a", 24), _circuit.Variable("b", 24), _circuit.Variable("c", 24));
        var whole = Add(Times(a, b), Times(b, c));
        Word Split(int shift, bool lowHasSign) =>
            Add(
                Add(Times(a.Slice(0, 9).Resize(10, lowHasSign), b), Times(c, b)),
                Times(b, a.Slice(9, 15)).Window(-shift, 50, signed: true)
            );
        Assert.True(await AreSameAsync(whole, Split(9, lowHasSign: false)));
        Assert.False(await AreSameAsync(whole, Split(9, lowHasSign: true)));
        Assert.False(await AreSameAsync(whole, Split(8, lowHasSign: false)));
    }

    [Fact]
    public async Task A_partial_sum_that_may_wrap_is_not_taken_for_the_exact_one()
    {
        var (a, b) = (_circuit.Variable("a", 8), _circuit.Variable("b", 8));
        Word Through(int bits) =>
            Add(_circuit.Apply(Op.Add, a.Resize(bits, signed: true), b.Resize(bits, signed: true)).Resize(50, signed: true), Times(a, b));
        Assert.True(await AreSameAsync(Through(20), Through(9)));
        Assert.False(await AreSameAsync(Through(20), Through(8)));
    }

    // Words are often cut, extended and used twice, since the normal form reasons about just that.
    private static (Circuit, List<Word>) RandomCircuit(SplitMix random)
    {
        var circuit = new Circuit();
        List<Word> words = [.. Enumerable.Range(0, Inputs).Select(input => circuit.Variable($"{input}", InputBits))];
        Word Operand(int width) =>
            random.OneIn(8) ? Word.Of(random.Below(9) - 4, width)
            : random.Pick(words) is var word && random.OneIn(4) ? Cut(word).Window(-random.Below(3), width, random.OneIn(2))
            : word.Resize(width, signed: !random.OneIn(4));
        Word Cut(Word word) =>
            random.Below(word.Width) is var lowest && random.OneIn(2) ? word.Slice(lowest, word.Width - lowest) : word.Slice(0, lowest + 1);
        while (words.Count < 30)
        {
            var width = 2 + random.Below(9);
            words.Add(
                random.Below(12) switch
                {
                    0 => circuit.Not(Operand(width)),
                    1 => circuit.Choose(Operand(1), Operand(width), Operand(width)),
                    2 => circuit.Apply(random.Pick([Op.Eq, Op.Ult, Op.Slt]), Operand(width), Operand(width)),
                    _ => circuit.Apply(random.Pick(Operations), Operand(width), Operand(width)),
                }
            );
        }
        return (circuit, words);
    }

    // By node. Node 0 has the constants, of which bit 1 is the one.
    private static long[] ValuesOf(Circuit circuit, int inputs)
    {
        var values = new long[circuit.Count];
        values[0] = 2;
        long Unsigned(Word? word) => word?.Bits.Index().Sum(bit => ((values[bit.Item.Node] >> bit.Item.Index) & 1) << bit.Index) ?? 0;
        long Signed(Word? word) => Unsigned(word) - (Unsigned(word!.Sign) << word.Width);
        for (var id = 1; id < circuit.Count; id++)
        {
            var node = circuit[id];
            var (a, b) = (Unsigned(node.A), Unsigned(node.B));
            values[id] = node.Op switch
            {
                Op.Variable => inputs >> (InputBits * (id - 1)),
                Op.Not => ~a,
                Op.And => a & b,
                Op.Or => a | b,
                Op.Xor => a ^ b,
                Op.Add => a + b,
                Op.Sub => a - b,
                Op.Mul => a * b,
                Op.Srl => (long)(new BigInteger(a) >> (int)b),
                Op.Eq => a == b ? 1 : 0,
                Op.Ult => a < b ? 1 : 0,
                Op.Slt => Signed(node.A) < Signed(node.B) ? 1 : 0,
                Op.Ite => a == 1 ? b : Unsigned(node.C),
                _ => throw new NotSupportedException($"{node.Op}"),
            };
        }
        return values;
    }

    private Word Times(Word one, Word other) => _circuit.Apply(Op.Mul, one.Resize(50, signed: true), other.Resize(50, signed: true));

    private Word Add(Word one, Word other) => _circuit.Apply(Op.Add, one, other);

    private async Task<bool> AreSameAsync(Word one, Word other) =>
        Word.False.Equals(
            await new NormalForm(_circuit).OfAsync(_circuit.Differ(one, other), new Budget(TimeSpan.FromMinutes(1)), default)
        );
}
