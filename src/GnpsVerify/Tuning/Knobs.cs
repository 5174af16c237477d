using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Tuning;

/// <summary>
/// The numbers of fraction bits that a search may turn. A variable that only copies another has the same knob, so a delay line keeps
/// one type. The last knob is that of the constants, if they have one.
/// </summary>
internal sealed class Knobs
{
    private const int MostFraction = 48;

    private readonly Dictionary<Tunable, int> _knobOf = [];
    private readonly Dictionary<Tunable, string> _kept = [];
    private readonly HashSet<Tunable> _untried;
    private readonly List<(int Most, int Words)> _knobs = [];

    public Knobs(Retyper retyper, IEnumerable<Demand> demands, Untried untried)
    {
        var (design, tunables) = (retyper.Original, retyper.Tunables);
        var updates = design.RegisterUpdates.ToDictionary(update => update.Slot.Index);
        var (slots, terms) = Feeding(design, updates, demands);
        var ofUnfired = Graphs.Reached(untried.Rules.SelectMany(rule => rule.Values), term => term.Operands);
        bool HasUntriedPart(Tunable tunable) =>
            tunable.Slots.Any(slot => updates[slot].Producers.Any(untried.Includes))
            || tunable.ValuesIn(design).Any(value => ofUnfired.Contains(value) || untried.Includes(value));
        _untried = [.. tunables.Where(HasUntriedPart)];
        string? WhyKept(Tunable tunable) =>
            tunable.Type.IsLogic ? "a whole number"
            : !tunable.Slots.Any(slots.Contains) && !tunable.ValuesIn(design).Any(terms.Contains) ? "no demand depends on it"
            : IsUntried(tunable) ? "the runs do not try all of its cases"
            : null;
        foreach (var tunable in tunables)
        {
            if (WhyKept(tunable) is { } reason)
                _kept[tunable] = reason;
        }

        var most = design.Root.Arithmetic.IsExact ? MostFraction : design.Root.Encoding.Fraction;
        foreach (var alike in CopiesAmong([.. tunables.Where(tunable => !_kept.ContainsKey(tunable))], updates))
        {
            foreach (var tunable in alike)
                _knobOf[tunable] = _knobs.Count;
            _knobs.Add((most, alike.Sum(tunable => tunable.Words)));
        }
        if (!retyper.OwnsConstants)
            return;
        OfConstants = _knobs.Count;
        LeastOfConstants = untried.IsEmpty ? 0 : design.Root.Arithmetic.Fraction;
        _knobs.Add((Math.Max(most, LeastOfConstants), 1));
    }

    public int Count => _knobs.Count;

    /// <summary>Null unless <see cref="Retyper.OwnsConstants"/>.</summary>
    public int? OfConstants { get; }

    /// <summary>No run would tell what fewer bits do to the constants of a case that never comes.</summary>
    public int LeastOfConstants { get; }

    public int Least(int knob) => knob == OfConstants ? LeastOfConstants : 0;

    public int Most(int knob) => _knobs[knob].Most;

    /// <summary>The bits that one more on this knob costs.</summary>
    public int Words(int knob) => _knobs[knob].Words;

    public int? Of(Tunable tunable) => _knobOf.TryGetValue(tunable, out var knob) ? knob : null;

    /// <summary>Null if it has a knob.</summary>
    public string? WhyKept(Tunable tunable) => _kept.GetValueOrDefault(tunable);

    public bool IsUntried(Tunable tunable) => _untried.Contains(tunable);

    public static HashSet<int> SlotsFeeding(Design design, IEnumerable<Demand> demands) =>
        Feeding(design, design.RegisterUpdates.ToDictionary(update => update.Slot.Index), demands).Slots;

    public int FractionOf(Tunable tunable, ImmutableArray<int> fractions) =>
        Of(tunable) is { } knob ? fractions[knob] : tunable.Type.Fraction;

    public ImmutableArray<int> AllAt(int fraction) =>
        [.. Enumerable.Range(0, Count).Select(knob => Math.Clamp(fraction, Least(knob), Most(knob)))];

    // All that the demanded values depend on, through any number of steps.
    private static (HashSet<int> Slots, HashSet<Term> Terms) Feeding(
        Design design,
        Dictionary<int, Update> updates,
        IEnumerable<Demand> demands
    )
    {
        var slots = new HashSet<int>();
        // The port of an alias has terms of its own, and it is those of the step that have the aliases' names.
        var inStep = design.Shown.ToLookup(shown => shown.Signal, shown => shown.Value);
        IEnumerable<Term> Before(Term term) =>
            term switch
            {
                Term.Read read when updates.TryGetValue(read.Slot, out var update) && slots.Add(read.Slot) => design.TermsReadBy(update),
                Term.Wire wire => inStep[wire.Signal].Append(wire.Value),
                _ => term.Operands,
            };
        return (slots, Graphs.Reached(demands.Select(demand => demand.ValueIn(design)), Before));
    }

    private static IEnumerable<IGrouping<Tunable, Tunable>> CopiesAmong(List<Tunable> tunables, Dictionary<int, Update> updates)
    {
        var owners = tunables.SelectMany(tunable => tunable.Slots, (tunable, slot) => (slot, tunable)).ToDictionary();
        Tunable? Original(Tunable tunable)
        {
            var productions = tunable.Slots.SelectMany(slot => updates[slot].Producers, (_, rule) => rule.Production.Unaligned);
            var sources = productions.Select(term =>
                term.Bare is Term.Read read && term is not Term.Fit { Alias: not null } ? owners.GetValueOrDefault(read.Slot) : null
            );
            return sources.Where(source => source != tunable).Distinct().ToList() is [{ } only] ? only : null;
        }
        var originals = tunables.ToDictionary(tunable => tunable, Original);
        Tunable First(Tunable tunable)
        {
            var passed = new HashSet<Tunable>();
            while (passed.Add(tunable) && originals[tunable] is { } original)
                tunable = original;
            return tunable;
        }
        return tunables.GroupBy(First);
    }
}
