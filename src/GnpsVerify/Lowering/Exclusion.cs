using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Lowering;

/// <summary>Tells that two rules can never fire together, so that their productions need a selector and no adder.</summary>
internal sealed class Exclusion
{
    // The cases of two guards multiply, so the search gives up after this many pairs of facts.
    private const int MostComparisons = 5000;

    private readonly SharedTerms _terms = new();
    private int _compared;

    public static bool Between(Design design, FlatRule earlier, FlatRule later) =>
        design.RivalsOf(earlier).Any(rival => rival.Index == later.Index) || new Exclusion().Between(Fact.Of(earlier), Fact.Of(later));

    private bool Between(List<Fact> one, List<Fact> other)
    {
        _compared += one.Count * other.Count;
        if (_compared > MostComparisons)
            return false;
        bool InEachCase(Fact fact, List<Fact> against) => fact.HasCases && fact.Cases.TrueForAll(facts => Between(facts, against));
        return one.Exists(fact => other.Exists(rival => Contradict(fact, rival)))
            || one.Exists(fact => InEachCase(fact, other))
            || other.Exists(fact => InEachCase(fact, one));
    }

    private bool Contradict(Fact one, Fact other)
    {
        if (one.Condition == other.Condition)
            return one.Holds != other.Holds;
        if (
            one.Comparison is not var (left, a, right)
            || other.Comparison is not var (otherLeft, b, otherRight)
            || !_terms.AreEqual(left, otherLeft)
        )
            return false;
        return OrderOf(right, otherRight) switch
        {
            Relation.Equal => !a.Allows(b),
            Relation.Less => !a.Allows(Relation.Greater) && !b.Allows(Relation.Less),
            Relation.Greater => !a.Allows(Relation.Less) && !b.Allows(Relation.Greater),
            null or Relation.LessOrEqual or Relation.GreaterOrEqual or Relation.NotEqual => false,
        };
    }

    // A parameter may be overridden, so it is known only to equal itself.
    private Relation? OrderOf(Term first, Term second)
    {
        if (
            first is not Term.Constant { Source: Expr.Constant written } one
            || second is not Term.Constant { Source: Expr.Constant otherWritten } other
        )
            return _terms.AreEqual(first, second) ? Relation.Equal : null;
        if (ModuleConstants.IsParameter(one) || ModuleConstants.IsParameter(other))
            return written.Name == otherWritten.Name ? Relation.Equal : null;
        return Relations.Order(one.Raw << other.Type.Fraction, other.Raw << one.Type.Fraction);
    }
}
