using GnpsVerify.Netlist;
using GnpsVerify.Numbers;

namespace GnpsVerify.Backends.Verilog;

/// <summary>Prints nets. The operands of each agree in width and sign, so Verilog's own rules give the netlist's arithmetic.</summary>
internal static class SvExpressions
{
    private const int BitsPerLine = 8;

    /// <summary>For the right side of an assignment, which changes a sign by itself.</summary>
    public static string Assigned(Net net) => net is Net.Resize { Operands: [var operand] } ? Sized(operand, net.Width) : Print(net);

    public static string Print(Net net) =>
        net switch
        {
            Net.Named named => Sv.Name(named.Name),
            Net.Literal literal => Sv.Literal(literal),
            Net.Call call => $"{Sv.Name(call.Function.Name)}({string.Join(", ", net.Operands.Select(Print))})",
            Net.Resize { Operands: [var operand] } => operand.Signed == net.Signed
                ? Sized(operand, net.Width)
                : WithSign(net.Signed, Sized(operand, net.Width)),
            Net.Shift shift => $"{Operand(net.Operands[0])} {(shift.Left > 0 ? "<<<" : ">>>")} {Math.Abs(shift.Left)}",
            // Yosys would take the minus for a part of a cast's size.
            Net.Negate { Operands: [var value] } => value is Net.Resize ? $"-({Print(value)})" : $"-{Operand(value)}",
            Net.Arithmetic { Operands: [var left, var right] } arithmetic =>
                $"{(IsSum(net) && IsSum(left) ? Print(left) : Operand(left))} {Symbol(arithmetic.Kind)} {Operand(right)}",
            Net.Compare { Operands: [var left, var right] } compare => $"{Operand(left)} {compare.Relation.Symbol()} {Operand(right)}",
            Net.Not { Operands: [var bit] } => bit is Net.Named ? $"!{Print(bit)}" : $"!({Print(bit)})",
            Net.Logic logic => Joined(logic),
            Net.Choose { Operands: [var condition, var then, var otherwise] } =>
                $"{(condition is Net.Compare ? Print(condition) : Operand(condition))} ? {Operand(then)} : {Operand(otherwise)}",
            _ => throw new System.Diagnostics.UnreachableException(),
        };

    private static string Symbol(NetArithmetic kind) =>
        kind switch
        {
            NetArithmetic.Add => "+",
            NetArithmetic.Subtract => "-",
            NetArithmetic.Multiply => "*",
            NetArithmetic.Divide => "/",
        };

    private static bool IsSum(Net net) => net is Net.Arithmetic { Kind: NetArithmetic.Add or NetArithmetic.Subtract };

    private static bool IsAtom(Net net) => net is Net.Named or Net.Call or Net.Resize or Net.Not or Net.Literal { Value.Sign: >= 0 };

    private static string Operand(Net net) => IsAtom(net) ? Print(net) : $"({Print(net)})";

    private static string WithSign(bool signed, string value) => $"{(signed ? "$signed" : "$unsigned")}({value})";

    // A cast would widen the operators within it too. The argument of $signed keeps its own width.
    private static string Sized(Net net, int width)
    {
        if (width == net.Width)
            return Print(net);
        return $"{width}'({(width < net.Width || net is Net.Named or Net.Call ? Print(net) : WithSign(net.Signed, Print(net)))})";
    }

    private static string Joined(Net.Logic logic)
    {
        var symbol = logic.IsAnd ? "&&" : "||";
        var bits = logic.Operands.Select(bit =>
            bit is Net.Choose || (bit is Net.Logic inner && inner.IsAnd != logic.IsAnd) ? Operand(bit) : Print(bit)
        );
        return string.Join($"\n      {symbol} ", bits.Chunk(BitsPerLine).Select(line => string.Join($" {symbol} ", line)));
    }
}
