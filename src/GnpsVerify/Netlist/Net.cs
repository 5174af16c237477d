using System.Numerics;
using GnpsVerify.Numbers;

namespace GnpsVerify.Netlist;

internal enum NetArithmetic
{
    Add,
    Subtract,
    Multiply,

    /// <summary>Toward zero.</summary>
    Divide,
    And,
    Or,
    Xor,
}

/// <summary>
/// A vector of bits with a width and a sign. Nothing is implicit: the operands of a node agree in both, and its result wraps
/// at its width. Two nets are the same only by identity.
/// </summary>
internal abstract class Net
{
    public static readonly Net False = new Literal(1, false, 0),
        True = new Literal(1, false, 1);

    private Net(int width, bool signed, params ImmutableArray<Net> operands) => (Width, Signed, Operands) = (width, signed, operands);

    public int Width { get; }
    public bool Signed { get; }
    public ImmutableArray<Net> Operands { get; }

    public static Net All(params IEnumerable<Net> bits) => Joined(isAnd: true, [.. bits]);

    public static Net Any(params IEnumerable<Net> bits) => Joined(isAnd: false, [.. bits]);

    /// <summary>Cut, or extended as its own sign says, and then read with the given sign.</summary>
    public Net Resized(int width, bool? signed = null)
    {
        if (width == Width && (signed ?? Signed) == Signed)
            return this;
        return this is Literal literal && ValueRange.Of(Type).Contains(literal.Value)
            ? new Literal(width, signed ?? Signed, literal.Value)
            : new Resize(this, width, signed ?? Signed);
    }

    /// <summary>To the left, or else to the right as its sign says.</summary>
    public Net Shifted(int left) => left == 0 ? this : new Shift(this, left);

    public NumberType Type => NumberType.Fixed(Signed, Width, 0);

    public Net IsNegative => Signed ? Is(Relation.Less, 0) : False;

    /// <summary>A number of the same width and sign.</summary>
    public Literal Like(BigInteger value) => new(Width, Signed, value);

    /// <summary>The other operand of each of these is brought to this net's width and sign.</summary>
    public Net Plus(Net other) => With(NetArithmetic.Add, other);

    public Net Plus(BigInteger number) =>
        number.IsZero ? this
        : number.Sign < 0 ? Minus(Like(-number))
        : Plus(Like(number));

    public Net Minus(Net other) => With(NetArithmetic.Subtract, other);

    public Net With(NetArithmetic kind, Net other) => new Arithmetic(kind, this, other.Resized(Width, Signed));

    public Net Is(Relation relation, BigInteger number) => new Compare(relation, this, Like(number));

    public Net Bit(int index) => Shifted(-index).Resized(1, signed: false);

    /// <summary>Signed, with one bit more if it needs that to keep its value.</summary>
    public Net AsSigned() => Signed ? this : Resized(Width + 1, signed: true);

    /// <summary>The same operation on other operands of the same types.</summary>
    public Net Over(ImmutableArray<Net> operands) =>
        operands.SequenceEqual(Operands)
            ? this
            : this switch
            {
                Resize => new Resize(operands[0], Width, Signed),
                Shift shift => new Shift(operands[0], shift.Left),
                ShiftBy => operands[1] is Literal counter
                    ? operands[0].Shifted(-(int)counter.Value)
                    : new ShiftBy(operands[0], operands[1]),
                Table table => new Table(operands[0], Type, table.Entries),
                Words words => new Words(words.Name, operands),
                Pick => new Pick(operands[0], operands[1]),
                Negate => new Negate(operands[0]),
                Arithmetic arithmetic => new Arithmetic(arithmetic.Kind, operands[0], operands[1]),
                Compare compare => new Compare(compare.Relation, operands[0], operands[1]),
                Not => new Not(operands[0]),
                Logic logic => new Logic(logic.IsAnd, operands),
                Choose => new Choose(operands[0], operands[1], operands[2]),
                Call call => new Call(call.Function, operands),
                Slice slice => new Slice((Named)operands[0], slice.Lowest, Width),
                Repeat => new Repeat(operands[0], Width),
                Concatenation => new Concatenation(operands),
                OneHot => new OneHot(operands[0], operands[1], Width),
                Stored => new Stored((Named)operands[0], operands[1]),
                _ => throw new ArgumentException("A leaf has no operands."),
            };

    /// <summary>
    /// Finishes this net and all that it needs, each after its own needs. It does not recurse, since the sum of many rules, or a
    /// divider that is written out, is one long chain.
    /// </summary>
    public void Visit(Func<Net, bool> isFinished, Func<Net, IEnumerable<Net>> needs, Action<Net> finish)
    {
        var pending = new Stack<Net>([this]);
        while (pending.TryPeek(out var next))
        {
            var missing = isFinished(next) ? [] : needs(next).Where(need => !isFinished(need)).Reverse().ToList();
            missing.ForEach(pending.Push);
            if (missing.Count == 0 && !isFinished(pending.Pop()))
                finish(next);
        }
    }

    /// <summary>Two values in one width and sign, which holds both.</summary>
    public static (Net, Net) Alike(Net one, Net other)
    {
        var signed = one.Signed || other.Signed;
        int WidthOf(Net net) => net.Width + (signed && !net.Signed ? 1 : 0);
        var width = Math.Max(WidthOf(one), WidthOf(other));
        return (one.Resized(width, signed), other.Resized(width, signed));
    }

    private static Net Joined(bool isAnd, ImmutableArray<Net> bits) =>
        bits switch
        {
            [] => isAnd ? True : False,
            [var only] => only,
            _ => new Logic(isAnd, bits),
        };

    private static Net Matching(Net one, Net other) =>
        one.Width == other.Width && one.Signed == other.Signed
            ? other
            : throw new ArgumentException("The operands differ in width or sign.");

    internal sealed class Literal(int width, bool signed, BigInteger value) : Net(width, signed)
    {
        public BigInteger Value => value;
    }

    /// <summary>A port, register, wire, parameter or argument.</summary>
    internal sealed class Named(string name, NumberType type) : Net(type.Width, type.Signed)
    {
        public string Name => name;
    }

    internal sealed class Resize(Net operand, int width, bool signed) : Net(width, signed, operand);

    internal sealed class Shift(Net operand, int left) : Net(operand.Width, operand.Signed, operand)
    {
        public int Left => left;
    }

    /// <summary>Some bits of a net, unsigned. Like the three kinds below, it never stands in a function or a process.</summary>
    internal sealed class Slice(Named whole, int lowest, int width) : Net(width, false, whole)
    {
        public int Lowest => lowest;
    }

    internal sealed class Repeat(Net bit, int count) : Net(count, false, bit);

    /// <summary>The highest part comes first.</summary>
    internal sealed class Concatenation(ImmutableArray<Net> parts) : Net(parts.Sum(part => part.Width), false, parts);

    /// <summary>The bit at the place that the index gives, and zeros round it.</summary>
    internal sealed class OneHot(Net bit, Net index, int width) : Net(width, false, bit, index);

    /// <summary>A word of a <see cref="NetItem.Memory"/>, as it is now.</summary>
    internal sealed class Stored(Named words, Net address) : Net(words.Width, words.Signed, words, address);

    /// <summary>To the right, by the counter of a loop or by an address.</summary>
    internal sealed class ShiftBy(Net operand, Net counter) : Net(operand.Width, operand.Signed, operand, counter);

    /// <summary>The entry at the index, or 0 past the last. It can only be the whole result of a function.</summary>
    internal sealed class Table(Net index, NumberType type, ImmutableArray<BigInteger> entries) : Net(type.Width, type.Signed, index)
    {
        public ImmutableArray<BigInteger> Entries => entries;
    }

    /// <summary>Nets of one width, side by side as an array. It stands only under a <see cref="Pick"/>.</summary>
    internal sealed class Words(string name, ImmutableArray<Net> words) : Net(words[0].Width, false, words)
    {
        /// <summary>A name for the array, which may be taken.</summary>
        public string Name => name;

        public int IndexWidth => Math.Max(1, int.Log2(2 * Operands.Length - 1));
    }

    /// <summary>The bits of a word. The index is unsigned, of the array's <see cref="Words.IndexWidth"/>. Past the last word it is not defined.</summary>
    internal sealed class Pick(Net words, Net index) : Net(words.Width, false, words, index);

    internal sealed class Negate(Net operand) : Net(operand.Width, operand.Signed, operand);

    internal sealed class Arithmetic(NetArithmetic kind, Net left, Net right) : Net(left.Width, left.Signed, left, Matching(left, right))
    {
        public NetArithmetic Kind => kind;
    }

    internal sealed class Compare(Relation relation, Net left, Net right) : Net(1, false, left, Matching(left, right))
    {
        public Relation Relation => relation;
    }

    internal sealed class Not(Net bit) : Net(1, false, bit);

    internal sealed class Logic(bool isAnd, ImmutableArray<Net> bits) : Net(1, false, bits)
    {
        public bool IsAnd => isAnd;
    }

    internal sealed class Choose(Net condition, Net then, Net otherwise)
        : Net(then.Width, then.Signed, condition, then, Matching(then, otherwise));

    internal sealed class Call(NetFunction function, ImmutableArray<Net> arguments)
        : Net(function.Result.Width, function.Result.Signed, arguments)
    {
        public NetFunction Function => function;
    }
}
