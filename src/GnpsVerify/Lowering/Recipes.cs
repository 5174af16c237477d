using System.Numerics;
using GnpsVerify.Netlist;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Lowering;

/// <summary>
/// The hardware of each term. It is built only as wide as its user asks, since the low bits of a sum or a product need only
/// the low bits of its operands. <paramref name="given"/> is asked first, with that width, and must know every slot and total.
/// </summary>
internal sealed class Recipes(Func<Term, int, Net?> given, Division division)
{
    private readonly Dictionary<(Term, int), Net> _built = [];

    /// <summary>The whole value in its own type, or extended to a width.</summary>
    public Net Whole(Term term, int atLeast = 1)
    {
        var width = Math.Max(term.Type.Width, atLeast);
        return LowBits(term, width).Resized(width, term.Type.Signed);
    }

    public Net LowBits(Term term, int width)
    {
        if (!_built.TryGetValue((term, width), out var net))
            _built[(term, width)] = net = (given(term, width) ?? Build(term, width)).Resized(width);
        return net;
    }

    /// <summary>What a shift to the right must be given to round toward zero: a negative value with just under a whole step added.</summary>
    public static Net Biased(Net value, Net signOf, int dropped)
    {
        if (!signOf.Signed)
            return value;
        var isNegative = new Net.Compare(Relation.Less, signOf, signOf.Like(0));
        return new Net.Arithmetic(
            NetArithmetic.Add,
            value,
            new Net.Choose(isNegative, value.Like((BigInteger.One << dropped) - 1), value.Like(0))
        );
    }

    // An operation that needs rounding does that itself, as the term above it says.
    private Net Operation(Term.Operation operation, int width, Term.Round? round) =>
        operation.Operator switch
        {
            Operator.Negate => new Net.Negate(LowBits(operation.First, width)),
            Operator.Add => Arithmetic(NetArithmetic.Add, operation, width),
            Operator.Subtract => Arithmetic(NetArithmetic.Subtract, operation, width),
            Operator.Multiply => Arithmetic(NetArithmetic.Multiply, operation, width),
            Operator.Divide => division.TowardZero(Whole(operation.First), ((Term.Constant)operation.Second!).Raw, round!.Shift, width),
        };

    private Net Build(Term term, int width) =>
        term switch
        {
            Term.Constant constant => new Net.Literal(width, term.Type.Signed, constant.Raw),
            Term.Wire wire => Whole(wire.Value),
            Term.Operation operation => Operation(operation, width, null),
            Term.Round round => Round(round, width),
            Term.Wrap wrap => width == term.Type.Width ? LowBits(wrap.Operand, width).Resized(width, term.Type.Signed) : Whole(wrap),
            Term.NotZero test => new Net.Compare(Relation.NotEqual, Whole(test.Operand), Whole(test.Operand).Like(0)),
            Term.Compare compare => new Net.Compare(compare.Relation, Whole(compare.Left), Whole(compare.Right)),
            Term.Not not => new Net.Not(Whole(not.Operand)),
            Term.Junction junction => new Net.Logic(junction.IsAnd, [Whole(junction.Left), Whole(junction.Right)]),
            _ => throw new System.Diagnostics.UnreachableException("Hardware has no value for this term."),
        };

    private Net.Arithmetic Arithmetic(NetArithmetic kind, Term.Operation operation, int width)
    {
        var (left, right) = (LowBits(operation.First, width), LowBits(operation.Second!, width));
        var signed = left.Signed || right.Signed;
        return new Net.Arithmetic(kind, left.Resized(width, signed), right.Resized(width, signed));
    }

    private Net Round(Term.Round round, int width)
    {
        var dropped = -round.Shift;
        if (round.Operand is Term.Operation { NeedsRounding: true } inexact)
            return Operation(inexact, width, round);
        if (dropped <= 0)
            return LowBits(round.Operand, width).Shifted(-dropped);
        if (round is { Mode: Rounding.Down, Operand: Term.Operation })
            return LowBits(round.Operand, width + dropped).Shifted(-dropped);
        var whole = Whole(round.Operand);
        var widened = whole.Resized(Math.Max(whole.Width, Math.Max(dropped + 1, width)));
        return round.Mode switch
        {
            Rounding.Down => widened.Shifted(-dropped),
            Rounding.TowardZero => Biased(widened, whole, dropped).Shifted(-dropped),
        };
    }
}
