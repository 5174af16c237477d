using GnpsVerify.Files;
using GnpsVerify.Netlist;
using GnpsVerify.Semantics;

namespace GnpsVerify.Lowering;

/// <summary>One register's next value, as the sum of what it keeps and what its rules produce.</summary>
internal sealed class RegisterSum
{
    private const int MostAddendsToSelectAmong = 64;

    private readonly Design _design;
    private readonly Update _update;
    private readonly RuleWires _rules;
    private readonly ModuleTerms _terms;
    private readonly Net.Named _sum;
    private readonly bool _neverKeeps;
    private readonly List<FlatRule> _adding;
    private readonly List<FlatRule> _consuming;
    private readonly List<Addend> _addends = [];

    public RegisterSum(Design design, Update update, RuleWires rules, ModuleTerms terms, NamePool names)
    {
        (_design, _update, _rules, _terms) = (design, update, rules, terms);
        var register = update.Slot.Signal;
        Next = new Net.Named(names.Take($"next_{register.Name}"), register.Type);
        _sum = update.Stored == update.Sum ? Next : new Net.Named(names.Take($"sum_{register.Name}"), update.Sum.Type);
        _neverKeeps = update.NeverKeeps;
        _adding = [.. update.Producers.Where(rule => RuleWires.CanReach(rule) && !terms.DropIfZero(rule.Production))];
        _consuming = [.. update.Consumers.Where(RuleWires.CanReach)];

        List<NetItem> items =
        [
            .. FindAddends(register.Name, names),
            new NetItem.Declaration([_sum], IsExact && _sum != Next ? $"{update.Sum.Type}" : null),
            Sum(),
        ];
        if (_sum != Next)
            items.Add(new NetItem.Wire(Next, Stored()));
        Paragraph = new NetParagraph($"The next {register.Name}: {Kept}, plus what is produced.", [.. items]) { Register = register };
    }

    public Net.Named Next { get; }
    public NetParagraph Paragraph { get; }

    private bool IsExact => _update.Slot.Scope.Module.Arithmetic.IsExact;

    private Net Zero => IsExact ? _sum.Like(0) : _terms.Constants.Zero;

    private string Kept => _neverKeeps ? "zero" : $"its value{(_consuming.Count == 0 ? "" : " unless consumed")}";

    // Returns the wires that select among indexed rules. Each such group stands where its first rule does.
    private List<NetItem> FindAddends(string name, NamePool names)
    {
        var wires = new List<NetItem>();
        var groups = IndexedRules.Among(_adding).SelectMany(group => group.Rules, (group, rule) => (rule.Index, group)).ToDictionary();
        foreach (var rule in _adding)
        {
            if (!groups.TryGetValue(rule.Index, out var group))
                _addends.Add(new Addend([rule], null));
            else if (group.Rules[0].Index == rule.Index)
            {
                wires.AddRange(group.Select(name, Value, _terms, names));
                _addends.Add(new Addend(group.Rules, wires[^1].Driven));
            }
        }
        return wires;
    }

    private NetItem Sum()
    {
        if (_neverKeeps)
        {
            var opens = _adding is [var first, ..] && first.AlwaysFires;
            return Steps(opens ? Value(_adding[0]) : Zero, Additions(outer: 0, skipped: opens ? 1 : 0));
        }
        var current = _terms.Lower(_update.Current, _update.Sum.Type);
        var outer = SharedConditions();
        var needsClearing = _consuming.Count > 0 && !IsOnlyReplaced();
        if (outer == 0)
            return Steps(needsClearing ? new Net.Choose(IsConsumed(0), Zero, current) : current, Additions(0, 0));

        // Testing what all of the rules share only once keeps a slow comparison, such as a timer's, off the path of the data.
        var shared = Net.All(_adding[0].Conditions.Take(outer).Select(_rules.Condition));
        NetStep[] clearing = needsClearing ? [new NetStep.When(IsConsumed(outer), new NetStep.Set(Zero))] : [];
        return Steps(current, [new NetStep.When(shared, [.. clearing, .. Additions(outer, 0)])]);
    }

    // Each rule that consumes the register is an assignment, whose value takes the place of the sum so far.
    private bool IsOnlyReplaced() =>
        _consuming.Count == _adding.Count
        && _consuming.All(rule => rule.Source.Assigns)
        && _adding.All(rule => rule.Source.Assigns)
        && Enumerable.Range(0, _addends.Count).All(FindsZero);

    private Net Value(FlatRule rule) => _rules.Value(rule).Resized(_sum.Width, _sum.Signed);

    private NetItem Steps(Net start, List<NetStep> steps) =>
        steps.Count == 0 ? new NetItem.Wire(_sum, start) : new NetItem.Process(_sum, [new NetStep.Set(start), .. steps]);

    private Net IsConsumed(int outer) => Net.Any(_consuming.Select(rule => _rules.Holds(rule, outer)));

    private int SharedConditions()
    {
        var guarded = _consuming.Concat(_adding).DistinctBy(rule => rule.Index).ToList();
        if (_adding.Count == 0 || guarded.Count < 2 || guarded.Any(rule => rule.Rival >= 0 || rule.Place >= 0))
            return 0;
        var shared = guarded.Min(rule => rule.Conditions.AsSpan().CommonPrefixLength(guarded[0].Conditions.AsSpan()));
        return guarded.All(rule => rule.Conditions.Length > shared) ? shared : 0;
    }

    private List<NetStep> Additions(int outer, int skipped)
    {
        var steps = new List<NetStep>();
        foreach (var (position, (rules, selected)) in _addends.Index().Skip(skipped))
        {
            var holds = rules[0].AlwaysFires ? null : Net.Any(rules.Select(rule => _rules.Holds(rule, outer)));
            var produced = selected ?? Value(rules[0]);
            var value = FindsZero(position) ? produced : new Net.Arithmetic(NetArithmetic.Add, _sum, produced);
            steps.Add(holds is null ? new NetStep.Set(value) : new NetStep.When(holds, new NetStep.Set(value)));
        }
        return steps;
    }

    // Whenever one of the addend's rules fires, the sum so far is zero, and it needs no adder.
    private bool FindsZero(int position)
    {
        var rules = _addends[position].Rules;
        var before = _addends.Take(position).SelectMany(addend => addend.Rules);
        return position < MostAddendsToSelectAmong
            && (_neverKeeps || !rules.ExceptBy(_consuming.Select(consumer => consumer.Index), rule => rule.Index).Any())
            && before.All(earlier => rules.TrueForAll(rule => Exclusion.Between(_design, earlier, rule)));
    }

    // A register that the step does not touch keeps its bits, which a trip through the encoding might change.
    private Net Stored()
    {
        var state = _terms.NetOf(_update.Slot.Signal);
        var touching = _consuming.Concat(_update.Producers.Where(RuleWires.CanReach)).DistinctBy(rule => rule.Index).ToList();
        if (!_neverKeeps && touching.Count == 0)
            return state;
        var stored = _terms.Functions.Conversion(_update.Stored, _update.Sum, _sum);
        return _neverKeeps || touching.Any(rule => rule.AlwaysFires)
            ? stored
            : new Net.Choose(Net.Any(touching.Select(_rules.Fires)), stored, state);
    }

    /// <summary>One rule, or <see cref="IndexedRules"/> with the wire that has <paramref name="Selected"/> among their productions.</summary>
    private sealed record Addend(List<FlatRule> Rules, Net? Selected);
}
