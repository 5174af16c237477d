using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Lowering;

/// <summary>A part of a guard that is known to hold, or known not to, whenever its rule fires.</summary>
internal sealed record Fact(Term Condition, bool Holds)
{
    private const int MostFacts = 32;

    /// <summary>It says only that one of several things is so, as <c>a || b</c> does.</summary>
    public bool HasCases => Condition is Term.Junction junction && junction.IsAnd != Holds;

    /// <summary>What is known in each of those cases.</summary>
    public List<List<Fact>> Cases =>
        [
            .. Graphs
                .Reached([this], fact => fact.HasCases ? fact.Condition.Operands.Select(side => new Fact(side, Holds)) : [])
                .Where(fact => !fact.HasCases)
                .Select(fact => Of(fact.Condition, Holds).Take(MostFacts).ToList()),
        ];

    /// <summary>If it compares two values: how they stand to each other. A constant is on the right.</summary>
    public (Term Left, Relation Relation, Term Right)? Comparison
    {
        get
        {
            if (Condition is not Term.Compare compare)
                return null;
            var (left, right) = (compare.Left.Unaligned, compare.Right.Unaligned);
            var relation = Holds ? compare.Relation : compare.Relation.Opposite();
            return left is Term.Constant ? (right, Mirrored(relation), left) : (left, relation, right);
        }
    }

    public static List<Fact> Of(FlatRule rule) => [.. rule.Conditions.SelectMany(condition => Of(condition, true)).Take(MostFacts)];

    private static IEnumerable<Fact> Of(Term condition, bool holds) =>
        condition switch
        {
            Term.Not not => Of(not.Operand, !holds),
            Term.Junction junction when junction.IsAnd == holds =>
            [
                new Fact(condition, holds),
                .. Of(junction.Left, holds).Take(MostFacts),
                .. Of(junction.Right, holds).Take(MostFacts),
            ],
            _ => [new Fact(condition, holds)],
        };

    private static Relation Mirrored(Relation relation) =>
        relation.Allows(Relation.Less) == relation.Allows(Relation.Greater) ? relation : relation ^ Relation.NotEqual;
}
