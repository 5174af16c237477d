using System.Numerics;
using GnpsVerify.Files;
using GnpsVerify.Netlist;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Lowering;

/// <summary>
/// Rules that compare one value, the index, each with constants of its own. At most one of them fires, and a tree of selectors on
/// the index's bits finds its production. <paramref name="byKey"/> has them by those constants, as the bits of the index.
/// </summary>
internal sealed class IndexedRules(Term index, Dictionary<BigInteger, FlatRule> byKey)
{
    // Synthesis balances a shorter chain by itself.
    private const int FewestRules = 8;
    private const int MostKeysInALine = 4;

    public List<FlatRule> Rules { get; } = [.. byKey.Values.DistinctBy(rule => rule.Index)];

    /// <summary>The groups among these rules, the largest first. No rule is in two.</summary>
    public static List<IndexedRules> Among(List<FlatRule> rules)
    {
        if (rules.Count < FewestRules)
            return [];
        var terms = new SharedTerms();
        var groups = new List<IndexedRules>();
        var byIndex = rules
            .SelectMany(rule => Fact.Of(rule).Select(fact => TestOf(fact, terms)).OfType<Test>(), (rule, test) => (Rule: rule, Test: test))
            .GroupBy(use => terms.KindOf(use.Test.Index))
            .Select(uses => uses.ToList())
            .ToList();
        var taken = new HashSet<int>();
        while (byIndex.Select(GroupOf).MaxBy(group => group.Rules.Count) is { Rules.Count: >= FewestRules } largest)
        {
            groups.Add(largest);
            taken.UnionWith(largest.Rules.Select(rule => rule.Index));
            byIndex.ForEach(uses => uses.RemoveAll(use => taken.Contains(use.Rule.Index)));
            byIndex.RemoveAll(uses => uses.Count < FewestRules);
        }
        return groups;
    }

    /// <summary>The wires of the tree. The last has the production of the rule that fires, if one does.</summary>
    public List<NetItem.Wire> Select(string name, Func<FlatRule, Net> valueOf, ModuleTerms terms, NamePool names)
    {
        var wires = new List<NetItem.Wire>();
        Net.Named Wire(string wanted, Net value)
        {
            wires.Add(new NetItem.Wire(new Net.Named(names.Take(wanted), value.Type), value));
            return wires[^1].Net;
        }
        var lowered = terms.Lower(index);
        var bits = lowered as Net.Named ?? Wire($"{name}_index", lowered);
        Net? isOdd = null;
        Net IsSet(int bit) => bit > 0 ? bits.Bit(bit) : isOdd ??= Wire($"{name}_index_is_odd", bits.Bit(0));

        // The keys are in order, so the highest bit in which the first and the last differ parts them.
        Net Among(BigInteger[] keys)
        {
            if (Array.TrueForAll(keys, key => byKey[key].Index == byKey[keys[0]].Index))
                return valueOf(byKey[keys[0]]);
            var bit = (int)(keys[0] ^ keys[^1]).GetBitLength() - 1;
            var firstSet = Array.FindIndex(keys, key => !(key >> bit).IsEven);
            Net Half(BigInteger[] half) =>
                Among(half) is var value && value is Net.Choose && keys.Length > MostKeysInALine ? Wire($"{name}_part", value) : value;
            var clear = Half(keys[..firstSet]);
            return new Net.Choose(IsSet(bit), Half(keys[firstSet..]), clear);
        }
        Wire($"{name}_selected", Among([.. byKey.Keys.Order()]));
        return wires;
    }

    private static IndexedRules GroupOf(List<(FlatRule Rule, Test Test)> uses)
    {
        var byKey = new Dictionary<BigInteger, FlatRule>();
        foreach (var (rule, test) in uses.DistinctBy(use => use.Rule.Index).Where(use => !use.Test.Keys.Exists(byKey.ContainsKey)))
            test.Keys.ForEach(key => byKey[key] = rule);
        return new IndexedRules(uses[0].Test.Index, byKey);
    }

    private static Test? TestOf(Fact fact, SharedTerms terms)
    {
        if (!fact.HasCases)
            return EqualityOf(fact);
        var cases = fact.Cases.ConvertAll(facts => facts.Select(EqualityOf).FirstOrDefault(test => test is not null));
        return cases.TrueForAll(test => test is not null && terms.AreEqual(test.Index, cases[0]!.Index))
            ? new Test(cases[0]!.Index, [.. cases.SelectMany(test => test!.Keys)])
            : null;
    }

    // A parameter may be overridden, so it is no key.
    private static Test? EqualityOf(Fact fact)
    {
        if (
            fact.Comparison is not (var value, Relation.Equal, Term.Constant { Source: Expr.Constant } constant)
            || ModuleConstants.IsParameter(constant)
        )
            return null;
        var (raw, rest) = BigInteger.DivRem(constant.Raw << value.Type.Fraction, BigInteger.One << constant.Type.Fraction);
        return rest.IsZero && ValueRange.Of(value.Type).Contains(raw)
            ? new Test(value, [raw & ((BigInteger.One << value.Type.Width) - 1)])
            : null;
    }

    /// <summary>The index is one of the keys.</summary>
    private sealed record Test(Term Index, List<BigInteger> Keys);
}
