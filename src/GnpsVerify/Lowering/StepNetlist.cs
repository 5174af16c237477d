using GnpsVerify.Netlist;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Lowering;

/// <summary>
/// One step of the whole design, flat and with plain sums, for the solvers. It shares the <see cref="Recipes"/> with the RTL,
/// but none of the ways in which <see cref="ModuleLowering"/> saves logic, so that a proof checks those.
/// </summary>
internal sealed class StepNetlist(Design design, Division division, FunctionLibrary? functions = null)
{
    private readonly Dictionary<Term, Update> _totals = design.Updates.ToDictionary(update => update.Total);
    private readonly Dictionary<Term, Net> _overflows = [];

    /// <summary>Its sums are built as those of a step that is to be scheduled.</summary>
    public bool IsForSchedule { get; init; }

    /// <summary>May give a register's total in another form, which need only be right if the step touches the register.</summary>
    public Func<Update, NumberType, Net?>? OtherTotal { get; init; }

    public Recipes Recipes =>
        field ??= new(Given, division, functions)
        {
            ScheduledAliases = IsForSchedule ? design.Aliases.Values.SelectMany(aliases => aliases.Keys).ToHashSet() : null,
        };

    public ImmutableArray<Net.Named> Slots { get; } = [.. design.Slots.Select(slot => new Net.Named(slot.Name, slot.Type))];

    /// <summary>The inputs are within <c>verification.environment</c>.</summary>
    public Net InEnvironment =>
        Net.All(design.Inputs.Select(input => new Net.Not(Outside(Slots[input.Index], ValueRange.Of(input.Type), input.Range.AsValues))));

    /// <summary>The step overflows, exactly where the reference would report it.</summary>
    public Net Overflows =>
        Net.Any([
            .. design.Tests.Select(OverflowIn),
            .. design.Rules.Select(rule =>
                Net.Any(OverflowIn(rule.Guard), Net.All(Fires[rule.Index], Net.Any(rule.Values.Select(OverflowIn))))
            ),
            .. design.RegisterUpdates.Select(OverflowIn),
            .. design.Driven.Select(wire => OverflowIn(wire.Value)),
        ]);

    public Net[] Fires => field ??= SettleRivals();

    public Net Value(Term term) => Recipes.Whole(term);

    public Net Next(Update update) =>
        update.Stored == update.Sum ? Value(update.Sum) : new Net.Choose(Touched(update), Value(update.Stored), Slots[update.Slot.Index]);

    private static Net Outside(Net value, ValueRange possible, ValueRange allowed) =>
        Net.Any(
            possible.Least < allowed.Least ? new Net.Compare(Relation.Less, value, value.Like(allowed.Least)) : Net.False,
            possible.Most > allowed.Most ? new Net.Compare(Relation.Greater, value, value.Like(allowed.Most)) : Net.False
        );

    private Net? Given(Term term, int width) =>
        term switch
        {
            Term.Read read => Slots[read.Slot],
            Term.Total => Total(_totals[term], width),
            _ => null,
        };

    private Net[] SettleRivals()
    {
        var (fires, claimed) = (new Net[design.Rules.Length], new Net[design.Rules.Length]);
        foreach (var rule in design.Rules.Reverse())
        {
            var outranked = rule.Rival < 0 ? Net.False : claimed[rule.Rival];
            fires[rule.Index] = Net.All(Value(rule.Guard), new Net.Not(outranked));
            claimed[rule.Index] = Net.Any(fires[rule.Index], outranked);
        }
        return fires;
    }

    public Net Counts(FlatRule rule) => rule.Place < 0 ? Fires[rule.Index] : Net.All(Fires[rule.Index], Value(rule.Conditions[^1]));

    private Net Consumed(Update update) =>
        update.AlwaysCleared ? Value(update.Gate?.Condition ?? Term.True) : Net.Any(update.Consumers.Select(Counts));

    public Net Touched(Update update) => Net.Any(Consumed(update), Net.Any(update.Producers.Select(Counts)));

    private Net Total(Update update, int width)
    {
        var type = update.Sum.Type with { Width = width };
        if (OtherTotal?.Invoke(update, type) is { } other)
            return other;
        var current = Recipes.As(update.Current, type);
        Net total = new Net.Choose(Consumed(update), current.Like(0), current);
        foreach (var rule in update.Producers)
        {
            var produced = Recipes.Addend(rule.Production, type);
            total = IsForSchedule
                ? total.Plus(new Net.Choose(Counts(rule), produced, produced.Like(0)))
                : new Net.Choose(Counts(rule), total.Plus(produced), total);
        }
        return total;
    }

    private Net OverflowIn(Update update) =>
        Net.All(Touched(update), Net.Any(Net.All(new Net.Not(Consumed(update)), OverflowIn(update.Current)), OverflowIn(update.Stored)));

    public Net OverflowIn(Term term)
    {
        if (_overflows.TryGetValue(term, out var known))
            return known;
        return _overflows[term] = term switch
        {
            Term.Junction { IsAnd: true } both => Net.Any(OverflowIn(both.Left), Net.All(Value(both.Left), OverflowIn(both.Right))),
            Term.Junction either => Net.Any(OverflowIn(either.Left), Net.All(new Net.Not(Value(either.Left)), OverflowIn(either.Right))),
            Term.Select { Condition: var condition } select => Net.Any(
                OverflowIn(condition),
                new Net.Choose(Value(condition), OverflowIn(select.Then), OverflowIn(select.Otherwise))
            ),
            Term.Words words => new Net.Words("overflows", [.. words.Operands.Select(OverflowIn)]),
            Term.Element element => Net.Any(
                OverflowIn(element.Index),
                Recipes.WordAt((Net.Words)OverflowIn(element.Source), element.Index)
            ),
            Term.Fit { IsRisk: true, Operand: var exact } => Net.Any(
                OverflowIn(exact),
                Outside(Value(exact), exact.Range, ValueRange.Of(term.Type))
            ),
            _ => Net.Any(term.Operands.Select(OverflowIn)),
        };
    }
}
