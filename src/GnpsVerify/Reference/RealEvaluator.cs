using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Reference;

/// <summary>The value of a term in doubles, which know no types. A condition is 0 or 1.</summary>
internal sealed class RealEvaluator(double[] state, SplitMix random)
{
    /// <exception cref="ArithmeticException">A division by zero, a function outside its domain, or an index outside its list.</exception>
    public double Value(Term term) =>
        term.Bare switch
        {
            Term.Read read => state[read.Slot],
            Term.Constant constant => constant.Real,
            Term.Operation operation => operation.Operator.OnReals(
                Value(operation.First),
                operation.Second is { } second ? Value(second) : 0
            ),
            Term.Call call => call.Function.Apply([.. call.Arguments.Select(Value)], random),
            Term.Select select => Value(Holds(select.Condition) ? select.Then : select.Otherwise),
            Term.Lookup lookup => lookup.Rom.List.At(Value(lookup.Index)).Real,
            var condition => Holds(condition) ? 1 : 0,
        };

    private bool Holds(Term condition) =>
        condition switch
        {
            Term.Compare compare => compare.Relation.Holds(Value(compare.Left), Value(compare.Right)),
            Term.Junction { IsAnd: true } both => Holds(both.Left) && Holds(both.Right),
            Term.Junction either => Holds(either.Left) || Holds(either.Right),
            Term.Not not => !Holds(not.Operand),
            _ => Value(condition) != 0,
        };
}
