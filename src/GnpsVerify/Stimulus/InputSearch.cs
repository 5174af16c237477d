using GnpsVerify.Diagnostics;
using GnpsVerify.Semantics;
using GnpsVerify.Solving;
using GnpsVerify.Tools;

namespace GnpsVerify.Stimulus;

/// <summary>
/// Finds inputs that lead from reset to what random ones missed: first by aiming the inputs of one step, then with the
/// solver, and last by waiting for timers. All its work is bounded by counts, so a seed always gives the same run.
/// </summary>
internal sealed class InputSearch(Explorer explorer)
{
    private const int MostAims = 3000;
    private const int MostQuestions = 12;
    private const int MostGoalsOfAQuestion = 48;
    private const int MostStarts = 32;

    // A state that is further from reset is loaded by a jump, where the run may jump.
    public const int LongestReplay = 300;
    public const int LongestPlayedWait = 2500;
    private const int MostCycles = 12_000;
    private const int MostWaits = 100;
    private const long LongestWait = 1L << 52;

    private readonly Design _design = explorer.Design;
    private readonly Expedition _expedition = new(explorer);
    private readonly bool _mayJump = explorer.Means.Targets != JumpTargets.None;
    private readonly List<Waypoint> _found = [];
    private int _aimedFrom;
    private int _aims;

    /// <summary>The runs from reset that lead to all that was found.</summary>
    public IEnumerable<List<StimulusRow>> Found()
    {
        var cycles = 0L;
        foreach (var run in _found.Except(_found.Select(waypoint => waypoint.Earlier).OfType<Waypoint>()).Select(RowsTo))
        {
            cycles += run.Sum(row => row.Cycles);
            if (cycles > MostCycles)
            {
                explorer.Note = "some of what it found was too long to play";
                break;
            }
            yield return run;
        }
    }

    public async Task SolveAsync()
    {
        if (_expedition.Open.Count > 0)
            explorer.Note = await AskSolverAsync();
    }

    private List<StimulusRow> RowsTo(Waypoint end)
    {
        var (rows, start) = (new List<StimulusRow>(), end);
        for (; start.Earlier is not null; start = start.Earlier)
            rows.InsertRange(0, start.Rows);
        return _mayJump && start.Depth > LongestReplay
            ? [rows[0] with { Jump = Jump.To(_design, start.State, Origin.Reached, start.Depth) }, .. rows[1..]]
            : [.. start.Rows, .. rows];
    }

    // Each waypoint is tried once for each open goal. What is found is a further waypoint.
    public void Aim()
    {
        while (explorer.Uses(Strategy.Aim) && _aimedFrom < _expedition.Waypoints.Count && _aims < MostAims && !_expedition.IsSpent)
        {
            var from = _expedition.Waypoints[_aimedFrom++];
            foreach (var goal in _expedition.Open)
            {
                explorer.Cancel.ThrowIfCancellationRequested();
                if (InputsFor(goal, from) is { } inputs && _expedition.Try(from, [inputs, inputs]) is { } reached)
                    Follow(reached);
            }
        }
    }

    // What a wait finds may start a further one.
    public void WaitForTimers()
    {
        if (_expedition.Timers.IsEmpty)
            return;
        var starts = new Stack<Waypoint>(_expedition.Timers.Starts.Reverse().Concat(_found.TakeLast(MostStarts)));
        for (var waits = 0; waits < MostWaits && _expedition.Open.Count > 0 && !_expedition.IsSpent && starts.TryPop(out var from); waits++)
        {
            explorer.Cancel.ThrowIfCancellationRequested();
            long[][] holds =
            [
                StimulusRow.From(_design, from.State, 1, null).Inputs,
                explorer.Generator.Draw(explorer.ForRuns),
                explorer.Generator.Draw(explorer.ForRuns),
            ];
            var ends = holds.Select(inputs => _expedition.Wait(from, inputs, _mayJump ? LongestWait : LongestPlayedWait));
            if (ends.FirstOrDefault(end => end is not null) is not { } reached)
                continue;
            var known = _found.Count;
            Follow(reached);
            Aim();
            _found[known..].ForEach(starts.Push);
        }
    }

    // The newest waypoint is the likeliest to lead further, so it goes first.
    private void Follow(Waypoint reached)
    {
        _found.Add(reached);
        _expedition.Waypoints.Remove(reached);
        _expedition.Waypoints.Insert(_aimedFrom, reached);
    }

    private long[]? InputsFor(Goal goal, Waypoint from)
    {
        long[] state = [.. from.State];
        foreach (var (input, value) in _design.Inputs.Zip(explorer.Generator.Draw(explorer.ForRuns)))
            state[input.Index] = value;
        var aimer = new StateAimer(_design, state, explorer.ForRuns) { MovesOnlyInputs = true };
        _aims++;
        return aimer.TryToReach(goal.Condition) ? [.. _design.Inputs.Select(input => state[input.Index])] : null;
    }

    private async Task<string?> AskSolverAsync()
    {
        if (explorer.Means.Tools.Find(Tool.Z3) is null)
            return "z3 is not installed, so only single steps were tried";
        var goals = _expedition.Open.Take(MostGoalsOfAQuestion).ToList();
        var finder = new InputFinder(_design, goals);
        if (!finder.IsFeasible)
            return "the model is too large for the solver, so only single steps were tried";
        using var timer = Deadline.After(explorer.Means.SolverTime, explorer.Cancel);
        try
        {
            await using var session = new SolverSession(explorer.Means.Tools, timer.Token);
            for (var question = 0; question < MostQuestions && goals.Intersect(_expedition.Open).ToList() is [_, ..] open; question++)
            {
                List<Waypoint> starts = [.. _found.TakeLast(MostStarts / 2).Reverse().Union(_expedition.Waypoints).Take(MostStarts)];
                if (
                    await finder.FindAsync(session, starts.ConvertAll(start => start.State), open) is not var (start, inputs)
                    || _expedition.Try(starts[start], inputs) is not { } reached
                )
                    break;
                Follow(reached);
                Aim();
            }

            return null;
        }
        catch (OperationCanceledException) when (!explorer.Cancel.IsCancellationRequested)
        {
            return "the solver ran out of time, so the search ended early";
        }
        catch (ToolException fault)
        {
            return $"the solver failed, so the search may have ended early: {fault.Message}";
        }
    }
}
