using System.Numerics;
using GnpsVerify.Numbers;

namespace GnpsVerify.Netlist;

/// <summary>Stands in for some parts of a circuit, so that each stays one node.</summary>
internal interface IWholeParts
{
    Word Product(Word one, Word other);

    Word Pick(string name, IReadOnlyList<Word> words, Word index);

    /// <summary>Gives the locals the values that they have after the loop.</summary>
    void Run(NetStatement.Loop loop, Dictionary<Net.Named, Word> locals);
}

/// <summary>Turns nets into the words of a circuit, from which BTOR2 and SMT are printed. <paramref name="named"/> gives the leaves.</summary>
internal sealed class NetWiring(Circuit circuit, Func<Net.Named, Word> named, IWholeParts? whole = null)
{
    private readonly Dictionary<Net, Word> _words = [];

    public Word this[Net net]
    {
        get
        {
            net.Visit(
                _words.ContainsKey,
                next => next.Operands,
                next => _words[next] = Wire(next, [.. next.Operands.Select(operand => _words[operand])])
            );
            return _words[net];
        }
    }

    private static Op OpOf(Net.Arithmetic arithmetic) =>
        arithmetic.Kind switch
        {
            NetArithmetic.Add => Op.Add,
            NetArithmetic.Subtract => Op.Sub,
            NetArithmetic.Multiply => Op.Mul,
            NetArithmetic.And => Op.And,
            NetArithmetic.Or => Op.Or,
            NetArithmetic.Xor => Op.Xor,
            NetArithmetic.Divide => arithmetic.Signed ? Op.Sdiv : Op.Udiv,
        };

    private Word Wire(Net net, Word[] operands) =>
        net switch
        {
            Net.Literal literal => Word.Of(literal.Value, net.Width),
            Net.Named leaf => named(leaf),
            Net.Resize => operands[0].Resize(net.Width, net.Operands[0].Signed),
            Net.Shift shift => operands[0].Window(-shift.Left, net.Width, net.Signed),
            Net.ShiftBy => operands[0].Window((int)operands[1].Value!.Value, net.Width, net.Signed),
            Net.Table table => Selected(
                place => Word.Of(place < table.Entries.Length ? table.Entries[(int)place] : 0, net.Width),
                table.Entries.Length,
                operands[0]
            ),
            Net.Words => operands[0],
            Net.Pick { Operands: [Net.Words words, _] } when whole is not null && operands[1].Value is null => whole.Pick(
                words.Name,
                [.. words.Operands.Select(word => _words[word])],
                operands[1]
            ),
            Net.Pick { Operands: [{ Operands: var words }, _] } => Selected(
                place => place < words.Length ? _words[words[(int)place]] : Word.Of(0, net.Width),
                words.Length,
                operands[1]
            ),
            Net.Negate => circuit.Negate(operands[0]),
            Net.Arithmetic { Kind: NetArithmetic.Multiply } when whole is not null => whole.Product(operands[0], operands[1]),
            Net.Arithmetic arithmetic => circuit.Apply(OpOf(arithmetic), operands[0], operands[1]),
            Net.Compare compare => Compare(compare.Relation, operands[0], operands[1], net.Operands[0].Signed),
            Net.Not => circuit.Not(operands[0]),
            Net.Logic logic => logic.IsAnd ? circuit.All(operands) : circuit.Any(operands),
            Net.Choose => circuit.Choose(operands[0], operands[1], operands[2]),
            Net.Call call => Call(call.Function, operands),
            _ => throw new System.Diagnostics.UnreachableException(),
        };

    // A tree of selectors on the index's bits, from the highest.
    private Word Selected(Func<BigInteger, Word> entry, int length, Word index)
    {
        Word Among(BigInteger first, int bits)
        {
            if (first >= length || bits == 0)
                return entry(first);
            var bit = index.Slice(bits - 1, 1);
            Word Half(int high) => Among(first + ((BigInteger)high << (bits - 1)), bits - 1);
            return bit.Value is { } known ? Half((int)known) : circuit.Choose(bit, Half(1), Half(0));
        }
        return Among(0, index.Width);
    }

    private Word Call(NetFunction function, Word[] arguments)
    {
        var values = function.Arguments.Zip(arguments).ToDictionary();
        Word ValueOf(Net net) => new NetWiring(circuit, local => values[local], whole)[net];
        foreach (var statement in whole is null ? function.Unrolled : (IEnumerable<NetStatement>)function.Statements)
        {
            if (statement is NetStatement.Assign(var local, var value))
                values[local] = ValueOf(value);
            else
                whole!.Run((NetStatement.Loop)statement, values);
        }
        return ValueOf(function.Result);
    }

    private Word Compare(Relation relation, Word left, Word right, bool signed) =>
        relation switch
        {
            Relation.Equal => circuit.Equal(left, right),
            Relation.Less => circuit.Less(left, right, signed),
            Relation.Greater => circuit.Less(right, left, signed),
            Relation.NotEqual or Relation.LessOrEqual or Relation.GreaterOrEqual => circuit.Not(
                Compare(relation.Opposite(), left, right, signed)
            ),
        };
}
