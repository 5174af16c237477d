using GnpsVerify.Semantics;

namespace GnpsVerify.Tuning;

/// <summary>What the runs never compute: the <paramref name="Rules"/> that never fire, and the <paramref name="Selects"/> that always take one arm.</summary>
internal sealed record Untried(IReadOnlyCollection<FlatRule> Rules, IReadOnlySet<Term> Selects)
{
    public static readonly Untried Nothing = new([], new HashSet<Term>());

    public bool IsEmpty => Rules.Count + Selects.Count == 0;

    public bool Includes(Term value) => Selects.Count > 0 && value.Walk().Any(Selects.Contains);

    public bool Includes(FlatRule rule) => Rules.Any(unfired => unfired.Index == rule.Index) || rule.Values.Any(Includes);
}
