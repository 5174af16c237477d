using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Lowering;

/// <summary>Tells that two rules can never fire together, so that their productions need a selector and no adder.</summary>
internal static class Exclusion
{
    public static bool Between(Module module, int earlier, int later)
    {
        for (var rival = module.Rules[earlier].Rival; rival is { } index; rival = module.Rules[index].Rival)
        {
            if (index == later)
                return true;
        }
        var facts = Facts(module.Rules[later]);
        return Facts(module.Rules[earlier]).Any(one => facts.Any(other => Contradict(one, other, module.Encoding)));
    }

    private static List<(Expr Condition, bool Holds)> Facts(Rule rule) =>
        [.. rule.Conditions.SelectMany(condition => Facts(condition, true)).Take(32)];

    private static IEnumerable<(Expr, bool)> Facts(Expr condition, bool holds) =>
        condition switch
        {
            Expr.Not not => Facts(not.Operand, !holds),
            Expr.Junction junction when junction.IsAnd == holds =>
            [
                (condition, holds),
                .. Facts(junction.Left, holds).Take(32),
                .. Facts(junction.Right, holds).Take(32),
            ],
            _ => [(condition, holds)],
        };

    private static bool Contradict((Expr Condition, bool Holds) one, (Expr Condition, bool Holds) other, NumberType encoding)
    {
        if (ReferenceEquals(one.Condition, other.Condition))
            return one.Holds != other.Holds;
        if (
            one.Condition is not Expr.Compare { Left: Expr.Read left } first
            || other.Condition is not Expr.Compare { Left: Expr.Read right } second
            || left.Signal != right.Signal
            || OrderOf(first.Right, second.Right, encoding) is not { } order
        )
            return false;
        var (a, b) = (
            one.Holds ? first.Relation : first.Relation ^ Relation.Any,
            other.Holds ? second.Relation : second.Relation ^ Relation.Any
        );
        return order switch
        {
            Relation.Equal => (a & b) == 0,
            Relation.Less => !a.HasFlag(Relation.Greater) && !b.HasFlag(Relation.Less),
            _ => !a.HasFlag(Relation.Less) && !b.HasFlag(Relation.Greater),
        };
    }

    // A parameter may be overridden, so it is known only to equal itself.
    private static Relation? OrderOf(Expr first, Expr second, NumberType encoding) =>
        (first, second) switch
        {
            (Expr.Read one, Expr.Read other) when one.Signal == other.Signal => Relation.Equal,
            (Expr.Constant { Name: { } name }, Expr.Constant other) when name == other.Name => Relation.Equal,
            (Expr.Constant { Name: null or { IsState: true } } one, Expr.Constant { Name: null or { IsState: true } } other) =>
                Operators.Order(one.Value.Raw(encoding.Fraction), other.Value.Raw(encoding.Fraction)),
            _ => null,
        };
}
