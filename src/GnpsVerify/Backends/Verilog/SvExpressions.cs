using System.Diagnostics;
using GnpsVerify.Netlist;
using GnpsVerify.Numbers;

namespace GnpsVerify.Backends.Verilog;

/// <summary>The selects that may be written at a place, such as a[3] or a[3:0]. A shift and a cast stand in for the others.</summary>
internal enum Selects
{
    None,
    OfOneBit,

    /// <summary>Also those that stand for a shift and a cut, which Icarus does one bit at a time.</summary>
    OfShiftedBits,
    Any,
}

/// <summary>
/// Prints nets. The operands of each agree in width and sign, so Verilog's own rules give the netlist's arithmetic.
/// Yosys, up to 0.69 at least, lets a cast that cuts bits widen the expression round it, which then no longer wraps. So
/// such a cast is only ever a whole right side or argument: <paramref name="assign"/> is asked to give any other a name.
/// </summary>
internal sealed class SvExpressions(Func<Net, string, string> assign, Selects selects)
{
    private const int BitsPerLine = 8;

    /// <summary>Gives the name of an array of wires that shows the words. A function has none.</summary>
    public Func<Net.Words, string>? NameOfArray { get; init; }

    /// <summary>For the right side of an assignment, which changes a sign by itself.</summary>
    public string Assigned(Net net) =>
        net switch
        {
            Net.Resize { Operands: [var operand] } when operand.Width == net.Width => Assigned(operand),
            Net.Resize { Operands: [var operand] } when OneBitOf(net) is null => ShiftedBitsOf(net) ?? Sized(operand, net.Width),
            _ => Print(net),
        };

    public string Print(Net net) =>
        net switch
        {
            Net.Named named => Sv.Name(named.Name),
            Net.Literal literal => Sv.Literal(literal),
            Net.Call call => $"{Sv.Name(call.Function.Name)}({string.Join(", ", net.Operands.Select(Assigned))})",
            Net.Resize { Operands: [var operand] } when net.Width < operand.Width => OneBitOf(net) ?? Cut(net, operand),
            Net.Resize { Operands: [var operand] } => operand.Signed == net.Signed
                ? Sized(operand, net.Width)
                : WithSign(net.Signed, Sized(operand, net.Width)),
            Net.Shift shift => $"{Operand(net.Operands[0])} {(shift.Left > 0 ? "<<<" : ">>>")} {Math.Abs(shift.Left)}",
            Net.ShiftBy { Operands: [var value, var counter] } => $"{Operand(value)} >>> {Print(counter)}",
            Net.Pick { Operands: [Net.Words words, var index] } => $"{NameOfArray!(words)}[{Index(index)}]",
            Net.Stored { Operands: [var words, var address] } => $"{Print(words)}[{Index(address)}]",
            Net.Slice { Lowest: var lowest, Operands: [var whole] } =>
                $"{Print(whole)}[{(net.Width > 1 ? $"{lowest + net.Width - 1}:" : "")}{lowest}]",
            Net.Repeat { Operands: [var bit] } => $"{{{net.Width}{{{Print(bit)}}}}}",
            Net.Concatenation => $"{{{string.Join(", ", net.Operands.Select(Print))}}}",
            Net.OneHot { Operands: [var bit, var index] } => $"{Sized(bit, net.Width)} << {Index(index)}",
            // Yosys would take the minus for a part of a cast's size.
            Net.Negate { Operands: [var value] } => value is Net.Resize ? $"-({Print(value)})" : $"-{Operand(value)}",
            Net.Arithmetic { Operands: [var left, var right] } arithmetic =>
                $"{(IsSum(net) && IsSum(left) ? Print(left) : Operand(left))} {Symbol(arithmetic.Kind)} {Operand(right)}",
            // Yosys would build a carry chain for this comparison.
            Net.Compare { Relation: Relation.Less, Operands: [Net.Named { Signed: true } named, Net.Literal { Value.IsZero: true }] }
                when selects != Selects.None => $"{Print(named)}[{named.Width - 1}]",
            Net.Compare { Operands: [var left, var right] } compare => $"{Operand(left)} {compare.Relation.Symbol()} {Operand(right)}",
            Net.Not { Operands: [var bit] } => bit is Net.Named or Net.Slice || OneBitOf(bit) is not null
                ? $"!{Print(bit)}"
                : $"!({Print(bit)})",
            Net.Logic logic => Joined(logic),
            Net.Choose { Operands: [var condition, var then, var otherwise] } =>
                $"{(condition is Net.Compare ? Print(condition) : Operand(condition))} ? {Operand(then)} : {(otherwise is Net.Choose ? Print(otherwise) : Operand(otherwise))}",
            _ => throw new UnreachableException(),
        };

    private static string Symbol(NetArithmetic kind) =>
        kind switch
        {
            NetArithmetic.Add => "+",
            NetArithmetic.Subtract => "-",
            NetArithmetic.Multiply => "*",
            NetArithmetic.Divide => "/",
            NetArithmetic.And => "&",
            NetArithmetic.Or => "|",
            NetArithmetic.Xor => "^",
        };

    private static bool IsSum(Net net) => net is Net.Arithmetic { Kind: NetArithmetic.Add or NetArithmetic.Subtract };

    private static bool IsAtom(Net net) =>
        IsWiring(net)
        || net is Net.Named or Net.Call or Net.Pick or Net.Stored or Net.Resize or Net.Not or Net.Literal { Value.Sign: >= 0 };

    private static bool IsWiring(Net net) => net is Net.Slice or Net.Repeat or Net.Concatenation;

    private static string WithSign(bool signed, string value) => $"{(signed ? "$signed" : "$unsigned")}({value})";

    private string? OneBitOf(Net net) =>
        selects != Selects.None
        && net is Net.Resize { Width: 1, Signed: false, Operands: [Net.Shift { Left: < 0 and var left, Operands: [Net.Named named] }] }
        && -left < named.Width
            ? $"{Sv.Name(named.Name)}[{-left}]"
            : null;

    private string? ShiftedBitsOf(Net net) =>
        selects == Selects.OfShiftedBits
        && net.Operands is [Net.Shift { Left: < 0 and var left, Operands: [Net.Named named] }]
        && net.Width - left <= named.Width
            ? $"{Sv.Name(named.Name)}[{net.Width - left - 1}:{-left}]"
            : null;

    private static bool KeepsItsWidth(Net net) =>
        IsWiring(net)
        || net is Net.Named or Net.Call or Net.Not or Net.Compare
        || (net is Net.Resize { Operands: [var inner] } && (inner.Signed != net.Signed || inner.Width > net.Width));

    // Some tools let an index widen the operators within it, which then no longer wrap.
    private string Index(Net index) => index is Net.Named or Net.Literal ? Print(index) : assign(index, Assigned(index));

    private string Operand(Net net) => IsAtom(net) ? Print(net) : $"({Print(net)})";

    private string Cut(Net cut, Net whole)
    {
        if (selects != Selects.Any || whole is not Net.Named)
            return assign(cut, Assigned(cut));
        var part = $"{Print(whole)}[{cut.Width - 1}:0]";
        return cut.Signed ? WithSign(true, part) : part;
    }

    // A cast would widen the operators within it too. The argument of $signed keeps its own width.
    private string Sized(Net net, int width)
    {
        if (width == net.Width)
            return Print(net);
        if (width < net.Width && net is Net.Resize { Operands: [var whole] } && whole.Width >= width)
            return Sized(whole, width);
        return $"{width}'({(width < net.Width || KeepsItsWidth(net) ? Print(net) : WithSign(net.Signed, Print(net)))})";
    }

    private string Joined(Net.Logic logic)
    {
        var symbol = logic.IsAnd ? "&&" : "||";
        var bits = logic.Operands.Select(bit =>
            bit is Net.Choose || (bit is Net.Logic inner && inner.IsAnd != logic.IsAnd) ? Operand(bit) : Print(bit)
        );
        return string.Join($"\n      {symbol} ", bits.Chunk(BitsPerLine).Select(line => string.Join($" {symbol} ", line)));
    }
}
