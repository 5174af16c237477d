using GnpsVerify.Numbers;

namespace GnpsVerify.Semantics;

/// <summary>
/// Registers of which each takes the value of the one before in every step, and the first that of the <paramref name="Source"/>.
/// They have one type and one initial value, and only the last is read by anything else.
/// </summary>
internal sealed record DelayLine(Slot Source, ImmutableArray<Update> Updates)
{
    // Below these, the counter and the selector of a RAM cost about as much as the flip-flops.
    public const int FewestRegisters = 8,
        FewestBits = 64;

    public Slot Last => Updates[^1].Slot;

    public IEnumerable<Slot> Registers => Updates.Select(update => update.Slot);

    /// <summary>The registers that the RTL has no signal for.</summary>
    public IEnumerable<Slot> Hidden => Registers.SkipLast(1);

    /// <summary>A scheduled module finds its own uses for RAM.</summary>
    public static ImmutableArray<DelayLine> InPlainRtl(Design design) =>
        [.. AllOf(design).Where(line => design.ScheduledAround(line.Last.Scope) is null)];

    public static ImmutableArray<DelayLine> AllOf(Design design) => Find(design, tappable: null);

    /// <summary>The lines of those registers that may be <paramref name="tappable"/>. Any rule may read any register of such a line.</summary>
    public static ImmutableArray<DelayLine> Tapped(Design design, Func<Slot, bool> tappable) => Find(design, tappable);

    private static ImmutableArray<DelayLine> Find(Design design, Func<Slot, bool>? tappable)
    {
        var copies = design
            .Updates.Select(update => (Update: update, Source: SourceOf(design, update)))
            .Where(copy => copy.Source is not null && tappable?.Invoke(copy.Update.Slot) != false)
            .ToDictionary(copy => copy.Update.Slot.Index, copy => (copy.Update, Source: copy.Source!));
        var readers = design
            .Rules.SelectMany(rule => rule.Conditions.AddRange(rule.Values).SelectMany(OwnSlots).Distinct(), (rule, slot) => (rule, slot))
            .ToLookup(read => read.slot, read => read.rule.Index);
        var wired = design
            .Scopes.SelectMany(scope => scope.Module.Drivers.Keys, (scope, signal) => ((Term.Wire)design.ValueIn(scope, signal)).Value)
            .Concat(design.Gates.Select(gate => gate.Condition))
            .SelectMany(OwnSlots)
            .ToHashSet();

        // The register that follows each one which can be hidden.
        var followers = new Dictionary<int, Update>();
        foreach (var (update, source) in copies.Values)
        {
            if (!copies.TryGetValue(source.Index, out var earlier) || source.Initial.Raw != update.Slot.Initial.Raw)
                continue;
            var isUntapped =
                !wired.Contains(source.Index)
                && readers[source.Index].All(rule => rule == update.Producers[0].Index || rule == earlier.Update.Producers[0].Index);
            if (isUntapped || tappable is not null)
                followers.TryAdd(source.Index, update);
        }

        IEnumerable<Update> From(Update first)
        {
            for (var next = first; next is not null; next = followers.GetValueOrDefault(next.Slot.Index))
                yield return next;
        }
        return
        [
            .. copies
                .Values.Where(copy => followers.GetValueOrDefault(copy.Source.Index) != copy.Update)
                .Select(copy => new DelayLine(copy.Source, [.. From(copy.Update)]))
                .Where(line => line.Updates.Length >= FewestRegisters && line.Updates.Length * line.Last.Type.Width >= FewestBits),
        ];
    }

    // What lies behind a wire is read by that wire's driver.
    private static IEnumerable<int> OwnSlots(Term term) =>
        Graphs.Reached([term], part => part is Term.Wire ? [] : part.Operands).OfType<Term.Read>().Select(read => read.Slot);

    // The register whose bits this one takes in every step, if there is one.
    private static Slot? SourceOf(Design design, Update update)
    {
        if (update is not { Slot.Kind: SlotKind.Register, Producers: [var only] } || !only.AlwaysFires)
            return null;
        return
            update.NeverKeeps
            && Copied(only.Production) is { } read
            && design.Slots[read.Slot] is var source
            && source.Type == update.Slot.Type
            && source != update.Slot
            ? source
            : null;
    }

    private static Term.Read? Copied(Term term) =>
        term switch
        {
            Term.Read read => read,
            Term.Round { CanLose: false } or Term.Fit { CanOverflow: false } => Copied(term.Operands[0]),
            Term.Operation { Operator: Operator.Add, First.Range.Magnitude.IsZero: true } sum => Copied(sum.Second!),
            Term.Operation { Operator: Operator.Add, Second.Range.Magnitude.IsZero: true } sum => Copied(sum.First),
            _ => null,
        };
}
