using GnpsVerify.Analysis;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;
using GnpsVerify.Solving;

namespace GnpsVerify.Stimulus;

/// <summary>
/// A state that the model has reached, <paramref name="Depth"/> steps from reset: by these <paramref name="Rows"/> from an earlier one.
/// It holds the values of its <see cref="Row"/>, so that <c>prev</c> can go on from there.
/// </summary>
internal sealed record Waypoint(long[] State, long Depth, Waypoint? Earlier, IEnumerable<StimulusRow> Rows);

/// <summary>The model's way through reachable states, with what is still to be found: points of coverage, and covers.</summary>
internal sealed class Expedition
{
    private const int MostGoals = 200;
    private const int MostWaypoints = 24;
    private const int MostStepsOfAWait = 300,
        MostIdleSteps = 4;

    private readonly Design _design;
    private readonly FixedMachine _scout;
    private readonly Row _row;
    private readonly WordEvaluator _onRow;
    private readonly Dictionary<Goal, Property> _covers;
    private readonly Dictionary<Goal, Point> _points;
    private long _steps;

    /// <summary>It takes up what the explorer has not covered, and starts from states that the explorer's rows go through.</summary>
    public Expedition(Explorer explorer)
    {
        _design = explorer.Design;
        _scout = explorer.Scout;
        _row = new Row(_design);
        _onRow = new WordEvaluator(_row.Values);
        _covers = _design
            .Properties.Where(property => property.Kind == PropertyKind.Cover && property.CanCompute)
            .ToDictionary(property => new Goal(property.Condition.Term, IsOnRow: true));
        _points = MissedPoints();
        Timers = new Timers(_scout, Open);
        Waypoints.Add(new Waypoint(_design.InitialState(), 0, null, []));
        if (Open.Count > 0)
            Follow(explorer.Previewed.Concat(explorer.Runs.SelectMany(rows => rows.Prepend(StimulusRow.ResetOf(_design)))));
        // A jump near reset is left out: no rows lead there again, and the random run has states like it.
        Waypoints.AddRange(explorer.Jumps.Take(MostWaypoints).Where(row => row.Jump?.Depth > InputSearch.LongestReplay).Select(WaypointOf));
    }

    public List<Waypoint> Waypoints { get; } = [];

    public Timers Timers { get; }

    public List<Goal> Open => [.. _covers.Keys, .. _points.Keys];

    public bool IsSpent => _steps > Effort.Steps(_design);

    /// <summary>Takes these steps. If any finds something, the state after the last such is a new waypoint.</summary>
    public Waypoint? Try(Waypoint from, IReadOnlyList<long[]> inputs)
    {
        StartAt(from);
        Waypoint? furthest = null;
        foreach (var (taken, values) in inputs.Index())
        {
            var depth = from.Depth + taken + 1;
            Waypoint Here() => new([.. _row.Values], depth, from, [.. inputs.Take(taken + 1).Select(step => new StimulusRow(step))]);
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
        StartAt(from);
        new StimulusRow(inputs).ApplyTo(_scout);
        var run = new HeldRun(_scout, from.Depth);
        var end = from.Depth + most;
        for (var idle = 0; run.StepsTaken < MostStepsOfAWait && run.Depth < end && idle < MostIdleSteps; )
        {
            run.Step();
            if (ReachesGoal(run.Before, run.Depth))
                return Waited(from, inputs, run.Depth - from.Depth, run.Before);
            if (run.IsInCircle)
                break;
            idle = Timers.AnyFired ? 0 : idle + 1;
            if (idle == 0)
                _row.CatchUp(run.Before, run.Skip(end - run.Depth));
        }
        return null;
    }

    private void StartAt(Waypoint waypoint)
    {
        waypoint.State.CopyTo(_scout.State, 0);
        _row.Resume(waypoint.State);
    }

    /// <summary>Goes through rows that are played anyway, and keeps some of their states to start from.</summary>
    private void Follow(IEnumerable<StimulusRow> rows)
    {
        var (since, depth, kept) = (new List<StimulusRow>(), 0L, new Dictionary<string, Waypoint>());
        _scout.Reset();
        _row.Restart(_scout.State);
        foreach (var row in rows)
        {
            row.ApplyTo(_scout);
            if (row.Reset)
            {
                (since, depth) = ([], 0);
                _row.Restart(_scout.State);
                continue;
            }

            since.Add(row);
            var isNew = false;
            for (var cycle = 0; cycle < row.Cycles; cycle++)
                isNew |= Step(++depth);
            Waypoint Here() => new([.. _row.Values], depth, null, since.Take(since.Count));
            Timers.Observe(depth, Here);
            if ((isNew || long.IsPow2(since.Count) || since.Count % 97 == 0) && kept.Count < 4 * MostWaypoints)
                Keep(kept, Here());
        }

        // The latest tend to be the furthest, and the nearest are the cheapest to play again.
        var all = kept.Values.OrderBy(waypoint => waypoint.Depth).ToList();
        Waypoints.AddRange(all.Where((_, index) => index % (1 + all.Count / MostWaypoints) == 0));
        _steps = 0;
    }

    // What ranges rule out is no goal.
    private Dictionary<Goal, Point> MissedPoints()
    {
        var goals = new Goals(_design);
        return Point
            .AllOf(_design)
            .Where(point => !point.IsIn(StepRecord.Of(_scout)))
            .Take(4 * MostGoals)
            .Select(point => (Goal: new Goal(goals.Of(point), IsOnRow: false), Point: point))
            .Where(open => !Invariants.Of(_design).RulesOut(open.Goal.Condition))
            .Take(MostGoals)
            .DistinctBy(open => open.Goal)
            .ToDictionary();
    }

    private Waypoint WaypointOf(StimulusRow jump)
    {
        var machine = new FixedInterpreter(_design);
        jump.ApplyTo(machine);
        return new Waypoint(machine.State, jump.Jump!.Depth, null, []);
    }

    // A long wait jumps from its first step to its last. The checker can follow that, since the inputs stay as they are.
    private Waypoint Waited(Waypoint from, long[] inputs, long steps, long[] beforeLast)
    {
        var depth = from.Depth + steps;
        StimulusRow[] rows =
            steps <= InputSearch.LongestPlayedWait
                ? [new(inputs, steps)]
                : [new(inputs), new(inputs, Jump: Jump.To(_design, beforeLast, Origin.Reached, depth - 1))];
        Waypoints.Add(new Waypoint([.. _row.Values], depth, from, rows));
        return Waypoints[^1];
    }

    private void Keep(Dictionary<string, Waypoint> kept, Waypoint waypoint)
    {
        var key = string.Join(' ', _design.Registers.Select(register => waypoint.State[register.Index]));
        if (!kept.TryGetValue(key, out var same) || same.Depth > waypoint.Depth)
            kept[key] = waypoint;
    }

    private bool Step(long depth)
    {
        long[] before = [.. _scout.State];
        _scout.Run(1);
        return ReachesGoal(before, depth);
    }

    // Called after each step. A goal that is reached is open no more.
    private bool ReachesGoal(long[] before, long depth)
    {
        _steps++;
        _row.Follow(before, _scout.State);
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
