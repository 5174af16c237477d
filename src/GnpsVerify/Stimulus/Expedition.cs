using GnpsVerify.Analysis;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;
using GnpsVerify.Solving;

namespace GnpsVerify.Stimulus;

/// <summary>A state that the model has reached, <paramref name="Depth"/> steps from reset: by these <paramref name="Rows"/> from an earlier one.</summary>
internal sealed record Waypoint(long[] State, long Depth, Waypoint? Earlier, IEnumerable<StimulusRow> Rows);

/// <summary>The model's way through reachable states, with what is still to be found: points of coverage, and covers.</summary>
internal sealed class Expedition
{
    private const int MostGoals = 200;
    private const long MostRuleSteps = 2_000_000;
    private const int MostStepsOfAWait = 300,
        MostIdleSteps = 4;

    private readonly Design _design;
    private readonly FixedMachine _scout;
    private readonly long[] _row;
    private readonly WordEvaluator _onRow;
    private readonly Dictionary<Goal, Property> _covers;
    private Dictionary<Goal, Point> _points = [];
    private long _ruleSteps;

    /// <summary>The <paramref name="scout"/>'s record must hold only what the run covers from reset.</summary>
    public Expedition(FixedMachine scout)
    {
        (_design, _scout, _row) = (scout.Design, scout, scout.Design.InitialState());
        _onRow = new WordEvaluator(_row);
        _covers = _design
            .Root.Expectations.Properties.Where(property => property.Kind == PropertyKind.Cover && _design.CanCompute(property.Condition))
            .ToDictionary(property => new Goal(_design.LowerOnRow(property.Condition), IsOnRow: true));
        Waypoints.Add(new Waypoint(_design.InitialState(), 0, null, []));
        Timers = new Timers(scout, []);
    }

    public List<Waypoint> Waypoints { get; } = [];

    public Timers Timers { get; private set; }

    public List<Goal> Open => [.. _covers.Keys, .. _points.Keys];

    public bool IsSpent => _ruleSteps > MostRuleSteps;

    /// <summary>Takes up what the scout has not covered, but for what ranges rule out.</summary>
    public void SetGoals()
    {
        var missed = Point.AllOf(_design).Where(point => !point.IsIn(StepRecord.Of(_scout))).Take(4 * MostGoals).ToList();
        if (missed.Count == 0)
            return;
        var (goals, invariants) = (new Goals(_design), Invariants.Of(_design));
        _points = missed
            .Select(point => (Goal: new Goal(goals.Of(point), IsOnRow: false), Point: point))
            .Where(open => !invariants.RulesOut(open.Goal.Condition, true))
            .Take(MostGoals)
            .DistinctBy(open => open.Goal)
            .ToDictionary();
        Timers = new Timers(_scout, Open);
    }

    /// <summary>Goes through rows that are played anyway, and keeps some of their states to start from.</summary>
    public void Follow(IEnumerable<StimulusRow> rows, int mostWaypoints)
    {
        var (since, depth, kept) = (new List<StimulusRow>(), 0L, new Dictionary<string, Waypoint>());
        _scout.Reset();
        foreach (var row in rows)
        {
            row.ApplyTo(_scout);
            if (row.Reset)
            {
                (since, depth) = ([], 0);
                continue;
            }

            since.Add(row);
            var isNew = false;
            for (var cycle = 0; cycle < row.Cycles; cycle++)
                isNew |= Step(++depth);
            Waypoint Here() => new([.. _scout.State], depth, null, since.Take(since.Count));
            Timers.Observe(depth, Here);
            if ((isNew || long.IsPow2(since.Count) || since.Count % 97 == 0) && kept.Count < 4 * mostWaypoints)
                Keep(kept, Here());
        }

        // The latest tend to be the furthest, and the nearest are the cheapest to play again.
        var all = kept.Values.OrderBy(waypoint => waypoint.Depth).ToList();
        Waypoints.AddRange(all.Where((_, index) => index % (1 + all.Count / mostWaypoints) == 0));
        _ruleSteps = 0;
    }

    /// <summary>Takes these steps. If any finds something, the state after the last such is a new waypoint.</summary>
    public Waypoint? Try(Waypoint from, IReadOnlyList<long[]> inputs)
    {
        from.State.CopyTo(_scout.State, 0);
        Waypoint? furthest = null;
        foreach (var (taken, values) in inputs.Index())
        {
            var depth = from.Depth + taken + 1;
            Waypoint Here() => new([.. _scout.State], depth, from, [.. inputs.Take(taken + 1).Select(step => new StimulusRow(step))]);
            new StimulusRow(values).ApplyTo(_scout);
            if (Step(depth))
                furthest = Here();
            Timers.Observe(depth, Here);
        }

        Waypoints.AddRange(furthest is null ? [] : [furthest]);
        return furthest;
    }

    /// <summary>Holds the inputs while a timer runs, for up to <paramref name="most"/> steps. If that finds something, the state then is a new waypoint.</summary>
    public Waypoint? Wait(Waypoint from, long[] inputs, long most)
    {
        from.State.CopyTo(_scout.State, 0);
        new StimulusRow(inputs).ApplyTo(_scout);
        var (waited, idle, nextStride) = (0L, 0, 1);
        for (var step = 1; step <= MostStepsOfAWait && waited < most && idle < MostIdleSteps; step++)
        {
            long[] before = [.. _scout.State];
            if (Step(from.Depth + ++waited))
                return Waited(from, inputs, waited, before);
            if (_scout.State.AsSpan().SequenceEqual(before))
                break;
            idle = Timers.AnyFired ? 0 : idle + 1;
            if (step < nextStride || idle > 0)
                continue;
            var skipped = Stride.Skip(_scout, before, most - waited, margin: 1);
            (waited, nextStride) = (waited + skipped, skipped > 0 ? step + 1 : 2 * step);
        }

        return null;
    }

    // A long wait jumps from its first step to its last. The checker can follow that, since the inputs stay as they are.
    private Waypoint Waited(Waypoint from, long[] inputs, long steps, long[] beforeLast)
    {
        var depth = from.Depth + steps;
        StimulusRow[] rows =
            steps <= InputSearch.LongestPlayedWait
                ? [new(inputs, steps)]
                : [new(inputs), new(inputs, Jump: Jump.To(_design, beforeLast, Origin.Reached, depth - 1))];
        Waypoints.Add(new Waypoint([.. _scout.State], depth, from, rows));
        return Waypoints[^1];
    }

    private void Keep(Dictionary<string, Waypoint> kept, Waypoint waypoint)
    {
        var key = string.Join(' ', _design.Registers.Select(register => waypoint.State[register.Index]));
        if (!kept.TryGetValue(key, out var same) || same.Depth > waypoint.Depth)
            kept[key] = waypoint;
    }

    // True if it reaches a goal.
    private bool Step(long depth)
    {
        _ruleSteps += 1 + _design.Rules.Length;
        _scout.State.CopyTo(_row, 0);
        var passed = _design.Passed.IsEmpty
            ? []
            : _design.Passed.Select(value => (value.Slot, Value: _onRow.Stored(value.Value))).ToArray();
        _scout.Run(1);
        _scout.State.CopyTo(_row, 0);
        foreach (var (slot, value) in passed)
            _row[slot.Index] = value;
        var (open, record) = (_covers.Count + _points.Count, StepRecord.Of(_scout));
        foreach (var (goal, cover) in _covers)
        {
            if (depth >= cover.FromStep && _onRow.Holds(goal.Condition))
                _covers.Remove(goal);
        }

        foreach (var (goal, point) in _points)
        {
            if (point.IsIn(record))
                _points.Remove(goal);
        }

        return _covers.Count + _points.Count < open;
    }
}
