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
    public Net Resized(int width, bool? signed = null) =>
        width == Width && (signed ?? Signed) == Signed ? this : new Resize(this, width, signed ?? Signed);

    /// <summary>To the left, or else to the right as its sign says.</summary>
    public Net Shifted(int left) => left == 0 ? this : new Shift(this, left);

    /// <summary>A number of the same width and sign.</summary>
    public Literal Like(BigInteger value) => new(Width, Signed, value);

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
        : Net(function.Body.Width, function.Body.Signed, arguments)
    {
        public NetFunction Function => function;
    }
}

/// <summary>Logic that is written once and used in several places. Its <paramref name="Body"/> reads only its arguments.</summary>
internal sealed record NetFunction(string Name, string Remark, ImmutableArray<Net.Named> Arguments, Net Body);
