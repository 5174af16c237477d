using GnpsVerify.Files;
using GnpsVerify.Netlist;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Lowering;

/// <summary>The wires of a module's rules: whether each fires, and what it produces. Only those that are asked for are made.</summary>
internal sealed class RuleWires(Design design, ImmutableArray<FlatRule> rules, ModuleTerms terms, NamePool names)
{
    private readonly Dictionary<int, Net.Named> _fires = [];
    private readonly Dictionary<int, Net.Named> _values = [];
    private readonly Dictionary<int, Net.Named> _addresses = [];
    private readonly Dictionary<int, Net.Named> _outranked = [];
    private readonly Dictionary<(int Rule, int Outer), Net.Named> _holds = [];
    private readonly Dictionary<Term, Net.Named> _shared = [];
    private readonly List<NetParagraph> _conditions = [];
    private readonly ILookup<Term, Expr> _uses = rules
        .SelectMany(rule => rule.Conditions.Zip(rule.Source.Conditions))
        .ToLookup(use => WithoutNot(use.First), use => WithoutNot(use.Second));

    public Net Fires(FlatRule rule)
    {
        var fires = Wire(_fires, rule.Index, rule, "fires", NumberType.Bit);
        return rule.Place < 0 ? fires : Net.All(fires, Address(rule).Is(Relation.Equal, rule.Place));
    }

    /// <summary>False for the copy of a rule with a variable target whose index cannot be that of this element.</summary>
    public static bool CanReach(FlatRule rule) => rule.Place < 0 || rule.Destination!.Index.Range.Contains(rule.Place);

    /// <summary>The index of a variable target.</summary>
    public Net Address(FlatRule rule) => Wire(_addresses, rule.Index, rule, "index", Recipes.TypeOf(rule.Destination!.Index));

    public Net Value(FlatRule rule) => Wire(_values, rule.Index, rule, "value", Recipes.TypeOf(rule.Production));

    /// <summary>What is left of a rule's guard, inside a test of its first <paramref name="outer"/> conditions.</summary>
    public Net Holds(FlatRule rule, int outer) =>
        outer == 0 ? Fires(rule) : Wire(_holds, (rule.Index, outer), rule, "holds", NumberType.Bit);

    /// <summary>A condition that several rules have is a wire of its own.</summary>
    public Net Condition(Term condition)
    {
        if (condition is Term.Not not)
            return new Net.Not(Condition(not.Operand));
        if (_uses[condition].Count() == 1)
            return terms.Lower(condition);
        if (_shared.TryGetValue(condition, out var known))
            return known;
        var written = _uses[condition].First();
        var line = written.At.Span.Line;
        var wanted = written is Expr.Compare { Relation: Relation.Equal, Right: Expr.Constant { Name: { IsState: true } state } }
            ? $"in_{state.Name}"
            : $"if_line{line}";
        var wire = _shared[condition] = new Net.Named(names.Take(wanted), NumberType.Bit);
        _conditions.Add(
            new NetParagraph($"Condition, line {line}: {written.At.Text}", [new NetItem.Wire(wire, terms.Lower(condition))])
            {
                IsShared = true,
            }
        );
        return wire;
    }

    /// <summary>Call this once all wires have been asked for.</summary>
    public List<NetParagraph> Paragraphs(IReadOnlySet<int> leftOut)
    {
        var partial = _holds.ToLookup(wire => wire.Key.Rule);
        List<NetParagraph> each =
        [
            .. rules
                .Where(rule => !leftOut.Contains(rule.Index))
                .Select(rule => new NetParagraph(
                    $"Rule {NumberOf(rule)}, {Path.GetFileName(rule.Source.Span.Path)}:{rule.Source.Span.Line}: {rule.Source.Text}",
                    [
                        .. Firing(rule),
                        .. partial[rule.Index]
                            .Select(wire => new NetItem.Wire(wire.Value, Net.All(rule.Conditions.Skip(wire.Key.Outer).Select(Condition)))),
                        .. _values.TryGetValue(rule.Index, out var value) ? terms.Drive(value, rule.Production) : [],
                        .. _addresses.TryGetValue(rule.Index, out var address) ? terms.Drive(address, rule.Destination!.Index) : [],
                    ]
                )
                {
                    Rule = rule.Source,
                }),
        ];
        // A rule's wire may be read by an earlier rule, which it outranks.
        var declarations = rules
            .Where(rule => _fires.ContainsKey(rule.Index))
            .Select(rule => new NetItem.Declaration([
                .. new[] { _fires[rule.Index], _outranked.GetValueOrDefault(rule.Index) }.OfType<Net.Named>(),
            ]));
        return [.. _conditions, new NetParagraph(null, [.. declarations]), .. each];
    }

    public static Term WithoutNot(Term condition) => condition is Term.Not not ? WithoutNot(not.Operand) : condition;

    private static Expr WithoutNot(Expr condition) => condition is Expr.Not not ? WithoutNot(not.Operand) : condition;

    public int NumberOf(FlatRule rule) => rule.Index - rules[0].Index + 1;

    private Net.Named Wire<TKey>(Dictionary<TKey, Net.Named> wires, TKey key, FlatRule rule, string role, NumberType type)
        where TKey : notnull =>
        wires.GetValueOrDefault(key) ?? (wires[key] = new Net.Named(names.Take($"rule{NumberOf(rule)}_{role}"), type));

    // A later rule of the same state may take the FSM's variable.
    private IEnumerable<NetItem> Firing(FlatRule rule)
    {
        if (!_fires.TryGetValue(rule.Index, out var fires))
            yield break;
        var needs = rule.Conditions.Select(Condition).ToList();
        if (rule.Rival >= 0)
            needs.Add(new Net.Not(Outranked(rule)));
        if (_outranked.TryGetValue(rule.Index, out var outranked))
            yield return new NetItem.Wire(outranked, Net.Any(Fires(design.Rules[rule.Rival]), Outranked(design.Rules[rule.Rival])));
        yield return new NetItem.Wire(fires, Net.All(needs));
    }

    private Net Outranked(FlatRule rule)
    {
        var rival = design.Rules[rule.Rival];
        return rival.Rival < 0 ? Fires(rival) : Wire(_outranked, rule.Index, rule, "outranked", NumberType.Bit);
    }
}
