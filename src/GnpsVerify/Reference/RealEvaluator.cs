using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Reference;

/// <summary>The value of a term in doubles. <paramref name="signal"/> gives that of each read, with its conversions.</summary>
internal sealed class RealEvaluator(Func<Term, double> signal, SplitMix random)
{
    /// <exception cref="ArithmeticException">A division by zero, or a function outside its domain.</exception>
    public double Value(Term term) =>
        term switch
        {
            Term.Constant constant => constant.Real,
            Term.Binary binary => binary.Operation.Apply(Value(binary.Left), Value(binary.Right)),
            Term.Compare compare => compare.Relation.Holds(Value(compare.Left), Value(compare.Right)) ? 1 : 0,
            Term.Junction junction => Value(junction.Left) is var left && left != 0 == junction.IsAnd ? Value(junction.Right) : left,
            Term.Not not => 1 - Value(not.Operand),
            Term.Negate negate => -Value(negate.Operand),
            Term.Call call => call.Function.Apply([.. call.Arguments.Select(Value)], random),
            _ => signal(term),
        };
}
