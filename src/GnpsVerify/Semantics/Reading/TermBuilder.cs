using GnpsVerify.Numbers;

namespace GnpsVerify.Semantics.Reading;

/// <summary>Types the expressions of one instance. The comparisons of its rules are added to <paramref name="comparisons"/>.</summary>
internal sealed class TermBuilder(Scope scope, Func<Signal, Term> read, List<Comparison>? comparisons)
{
    private const int CoarsestGrain = 60;

    private readonly NumberType _encoding = scope.Module.Encoding;
    private readonly Dictionary<Expr, Term> _conditions = new(ReferenceEqualityComparer.Instance);

    /// <summary>The condition of an 'if' is shared by the rules under it, and counts once for coverage.</summary>
    public Term Condition(Expr condition)
    {
        if (!_conditions.TryGetValue(condition, out var term))
            _conditions[condition] = term = condition is Expr.Not not ? new Term.Not(Condition(not.Operand)) : Build(condition);
        return term;
    }

    public Term Build(Expr expr) =>
        expr switch
        {
            Expr.Constant constant => new Term.Constant(_encoding, constant.Value, constant),
            Expr.Read name => read(name.Signal).As(_encoding),
            // The constant of a product always goes on the right.
            Expr.Operation { Operator: Operator.Multiply, First: Expr.Constant } product => Apply(product, product.Operands.Reverse()),
            Expr.Operation operation => Apply(operation, operation.Operands),
            Expr.Compare compare => Compare(compare),
            Expr.Junction junction => new Term.Junction(junction.IsAnd, Build(junction.Left), Build(junction.Right)),
            Expr.Not not => new Term.Not(Build(not.Operand)),
            Expr.Truth truth => new Term.Constant(NumberType.Bit, truth.Value ? 1 : 0, truth),
            Expr.Call call => new Term.Call(_encoding, call.Function, [.. call.Arguments.Select(Build)]),
            _ => throw new System.Diagnostics.UnreachableException(),
        };

    private static long Grain(Term term) =>
        term.Unwired switch
        {
            Term.Constant => 1L << CoarsestGrain,
            Term.Wrap { Source: Term.Operation { Operator: Operator.Add or Operator.Subtract or Operator.Negate } sum } => sum.Operands.Min(
                Grain
            ),
            Term.Wrap { Source: not Term.Operation } conversion => 1L
                << Math.Clamp(term.Type.Fraction - conversion.Walk().Min(part => part.Type.Fraction), 0, CoarsestGrain),
            _ => 1,
        };

    private Term Apply(Expr.Operation operation, IEnumerable<Expr> operands) =>
        Typing.Apply(operation.Operator, [.. operands.Select(Build)], _encoding);

    private Term.Compare Compare(Expr.Compare compare)
    {
        var (left, right) = (Build(compare.Left), Build(compare.Right));
        if (comparisons is null)
            return new Term.Compare(compare.Relation, left, right);
        var term = new Term.Compare(compare.Relation, left, right)
        {
            Index = comparisons.Count,
            Grain = Math.Min(Grain(left), Grain(right)),
        };
        comparisons.Add(new Comparison(term, scope, compare.At, null));
        return term;
    }
}
