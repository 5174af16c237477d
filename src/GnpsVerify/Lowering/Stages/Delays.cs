using System.Diagnostics;
using GnpsVerify.Netlist;
using GnpsVerify.Numbers;

namespace GnpsVerify.Lowering.Stages;

/// <summary>Rough delays in nanoseconds, after an iCE40 HX. Only their proportions matter, to balance the stages.</summary>
internal static class Delays
{
    public const double Lut = 1.3;

    /// <summary>That of the selector before a unit that many cycles share.</summary>
    public const double SharedSelector = 4 * Lut;

    private const double CarryPerBit = 0.15;

    /// <summary>Zero for mere wiring.</summary>
    public static double Of(Net net, Func<Net, bool> isConstant) =>
        net switch
        {
            Net.Resize or Net.Shift or Net.Not or Net.Words => 0,
            Net.Pick { Operands: [var words, _] } => Tree(words.Operands.Length) + Lut,
            Net.Compare { Relation: Relation.Less, Operands: [{ Signed: true }, Net.Literal { Value.IsZero: true }] } => 0,
            Net.Compare { Relation: Relation.Equal or Relation.NotEqual, Operands: [var left, var right] } => Tree(
                isConstant(right) ? left.Width : 2 * left.Width
            ),
            Net.Compare { Operands: [var left, _] } => Adder(left.Width) + Lut,
            Net.Negate => Adder(net.Width),
            Net.Arithmetic arithmetic => Of(arithmetic, isConstant),
            Net.Logic => Tree(net.Operands.Length),
            Net.Choose => Selector(net.Width),
            Net.ShiftBy => Tree(net.Width) + Lut,
            Net.Call { Function.Result: Net.Table table } => Tree(table.Entries.Length) + Lut,
            _ => throw new UnreachableException("Any other net is written out before it is timed."),
        };

    private static double Of(Net.Arithmetic arithmetic, Func<Net, bool> isConstant) =>
        arithmetic.Kind switch
        {
            // This is how a recipe puts bits below a value.
            NetArithmetic.Or when arithmetic.Operands[0] is Net.Shift { Left: > 0 } => 0,
            NetArithmetic.And or NetArithmetic.Or or NetArithmetic.Xor => Lut,
            NetArithmetic.Add or NetArithmetic.Subtract => Adder(arithmetic.Width),
            NetArithmetic.Multiply => Product(arithmetic.Width, arithmetic.Operands.Min(factor => Rows(factor, isConstant))),
            NetArithmetic.Divide => arithmetic.Width * (Adder(arithmetic.Width) + Lut),
        };

    // Each layer of full adders makes two rows of three, and one adder ends it.
    public static double Product(int width, int rows) => Lut * (1 + Math.Max(0, Math.Log(rows / 2.0, 1.5))) + Adder(width);

    // The rows that a factor adds to a product. About half of a constant's bits are set.
    private static int Rows(Net factor, Func<Net, bool> isConstant)
    {
        var bits = factor is Net.Resize { Operands: [var narrow] } ? Math.Min(factor.Width, Rows(narrow, _ => false)) : factor.Width;
        return isConstant(factor) ? (bits + 1) / 2 : bits;
    }

    // The condition has far to go to reach each bit.
    public static double Selector(int width) => Lut + Math.Log2(width) / 8;

    public static double Adder(int width) => 1.5 * Lut + CarryPerBit * width;

    public static double Tree(int inputs) => Lut * Math.Max(1, Math.Ceiling(Math.Log2(inputs) / 2));
}
