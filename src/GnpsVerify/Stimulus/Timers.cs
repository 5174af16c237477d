using GnpsVerify.Reference;
using GnpsVerify.Semantics;
using GnpsVerify.Solving;

namespace GnpsVerify.Stimulus;

/// <summary>The guarded rules that count in a variable which an open goal reads, with some states in which each would count on.</summary>
internal sealed class Timers
{
    private const int MostRules = 16,
        MostStartsOfARule = 6;

    private readonly FixedMachine _scout;
    private readonly WordEvaluator _terms;
    private readonly List<Timer> _timers;

    public Timers(FixedMachine scout, IEnumerable<Goal> open)
    {
        (_scout, _terms) = (scout, new WordEvaluator(scout.State));
        var read = open.SelectMany(goal => goal.Condition.Slots()).ToHashSet();
        _timers =
        [
            .. scout
                .Design.RegisterUpdates.Where(update => read.Contains(update.Slot.Index))
                .SelectMany(update => update.Producers.Where(rule => Counts(rule, update.Slot)))
                .Take(MostRules)
                .Select(rule => new Timer(rule, [])),
        ];
    }

    public bool IsEmpty => _timers.Count == 0;

    public bool AnyFired => _timers.Exists(timer => _scout.Fired[timer.Rule.Index]);

    /// <summary>Those that are nearest to reset come first, as they are the cheapest to play again.</summary>
    public IEnumerable<Waypoint> Starts => _timers.SelectMany(timer => timer.Starts).OrderBy(start => start.Depth);

    /// <summary>Looks at the scout's state, which <paramref name="here"/> makes a waypoint of.</summary>
    public void Observe(long depth, Func<Waypoint> here)
    {
        foreach (var (rule, starts) in _timers)
        {
            var place = starts.FindLastIndex(start => start.Depth <= depth) + 1;
            if (place == MostStartsOfARule || !_terms.Holds(rule.Guard))
                continue;
            starts.Insert(place, here());
            if (starts.Count > MostStartsOfARule)
                starts.RemoveAt(MostStartsOfARule);
        }
    }

    // As 'n + 1 -> n' and '1 -> n' do. One that always fires is followed by the model's run ahead from reset.
    private static bool Counts(FlatRule rule, Slot target) =>
        !rule.AlwaysFires && rule.Source.Transition is null && rule.Production.Slots().All(slot => slot == target.Index);

    private sealed record Timer(FlatRule Rule, List<Waypoint> Starts);
}
