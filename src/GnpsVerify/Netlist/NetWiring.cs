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
            Net.Table table => circuit.Select(
                operands[0],
                table.Entries.Length,
                place => Word.Of(table.Entries[place], net.Width),
                net.Width
            ),
            Net.Words => operands[0],
            Net.Pick { Operands: [Net.Words words, _] } when whole is not null && operands[1].Value is null => whole.Pick(
                words.Name,
                [.. words.Operands.Select(word => _words[word])],
                operands[1]
            ),
            Net.Pick { Operands: [{ Operands: var words }, _] } => circuit.Select(
                operands[1],
                words.Length,
                place => _words[words[place]],
                net.Width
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
