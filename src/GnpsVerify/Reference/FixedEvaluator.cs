using System.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Reference;

/// <summary>The value of a term in hardware arithmetic, as a raw integer.</summary>
internal sealed class FixedEvaluator(long[] state, Action<Term, Int128>? onOverflow = null, Action<Term.Compare, Int128>? onCompare = null)
{
    public bool Holds(Term condition) => Value(condition) != 0;

    public Int128 Value(Term term)
    {
        var exact = Exact(term);
        var wrapped = term.Type.Raw(term.Type.Wrap((long)exact));
        if (wrapped != exact && term is not Term.Constant)
            onOverflow?.Invoke(term, exact);
        return wrapped;
    }

    /// <summary>An operand of a sum. A negative constant stays negative in an unsigned encoding, so that it subtracts without overflow.</summary>
    public Int128 Addend(Term term) => term is Term.Constant constant ? constant.Raw : Value(term);

    private Int128 Exact(Term term) =>
        term switch
        {
            Term.Read read => read.Type.Raw(state[read.Slot]),
            Term.Constant constant => constant.Raw,
            Term.Binary binary => binary.Operation switch
            {
                Arithmetic.Add => Addend(binary.Left) + Addend(binary.Right),
                Arithmetic.Subtract => Addend(binary.Left) - Addend(binary.Right),
                Arithmetic.Multiply => FixedPoint.Multiply(Value(binary.Left), Value(binary.Right), binary.Type),
                _ => FixedPoint.Divide(Value(binary.Left), Value(binary.Right), binary.Type),
            },
            Term.Compare compare => Compare(compare) ? 1 : 0,
            Term.Junction junction => (
                junction.IsAnd ? Holds(junction.Left) && Holds(junction.Right) : Holds(junction.Left) || Holds(junction.Right)
            )
                ? 1
                : 0,
            Term.Not not => 1 - Value(not.Operand),
            Term.Convert convert => FixedPoint.Convert(Value(convert.Operand), convert.Operand.Type, convert.Type),
            Term.Negate negate => -Value(negate.Operand),
            _ => throw new UnreachableException("Hardware has no functions."),
        };

    private bool Compare(Term.Compare compare)
    {
        var difference = Value(compare.Left) - Value(compare.Right);
        onCompare?.Invoke(compare, difference);
        return (compare.Relation & Operators.Order(difference, 0)) != 0;
    }
}
