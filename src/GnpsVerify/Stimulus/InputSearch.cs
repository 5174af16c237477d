using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;
using GnpsVerify.Solving;
using GnpsVerify.Tools;

namespace GnpsVerify.Stimulus;

/// <summary>Where the search finds z3, and how long that may run.</summary>
internal sealed record SearchSolver(Toolbox Tools, TimeSpan Time);

/// <summary>The rows that a search adds to a run. <paramref name="Note"/> says why it could not do all that it might.</summary>
internal sealed record SearchResult(List<List<StimulusRow>> Runs, string? Note);

/// <summary>
/// Finds inputs that lead from reset to what random ones missed: first by aiming the inputs of one step, then with the
/// solver, and last by waiting for timers. All its work is bounded by counts, so a seed always gives the same run.
/// </summary>
internal sealed class InputSearch(Expedition expedition, Design design, RandomStimulus generator, SplitMix random, bool mayJump)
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

    private readonly List<Waypoint> _found = [];
    private int _aimedFrom,
        _aims;

    public async Task<SearchResult> RunAsync(SearchSolver solver, CancellationToken cancel)
    {
        if (expedition.Open.Count == 0)
            return new SearchResult([], null);
        Aim(cancel);
        var note = expedition.Open.Count == 0 ? null : await SolveAsync(solver, cancel);
        WaitForTimers(cancel);
        var (runs, cycles) = (new List<List<StimulusRow>>(), 0L);
        foreach (var run in _found.Except(_found.Select(waypoint => waypoint.Earlier).OfType<Waypoint>()).Select(RowsTo))
        {
            if ((cycles += run.Sum(row => row.Cycles)) > MostCycles)
                return new SearchResult(runs, "some of what it found was too long to play");
            runs.Add(run);
        }

        return new SearchResult(runs, note);
    }

    private List<StimulusRow> RowsTo(Waypoint end)
    {
        var (rows, start) = (new List<StimulusRow>(), end);
        for (; start.Earlier is not null; start = start.Earlier)
            rows.InsertRange(0, start.Rows);
        return mayJump && start.Depth > LongestReplay
            ? [rows[0] with { Jump = Jump.To(design, start.State, Origin.Reached, start.Depth) }, .. rows[1..]]
            : [.. start.Rows, .. rows];
    }

    // Each waypoint is tried once for each open goal. What is found is a further waypoint.
    private void Aim(CancellationToken cancel)
    {
        while (_aimedFrom < expedition.Waypoints.Count && _aims < MostAims && !expedition.IsSpent)
        {
            var from = expedition.Waypoints[_aimedFrom++];
            foreach (var goal in expedition.Open)
            {
                cancel.ThrowIfCancellationRequested();
                if (InputsFor(goal, from) is { } inputs && expedition.Try(from, [inputs, inputs]) is { } reached)
                    Follow(reached);
            }
        }
    }

    // What a wait finds may start a further one.
    private void WaitForTimers(CancellationToken cancel)
    {
        if (expedition.Timers.IsEmpty)
            return;
        var starts = new Stack<Waypoint>(expedition.Timers.Starts.Reverse().Concat(_found.TakeLast(MostStarts)));
        for (var waits = 0; waits < MostWaits && expedition.Open.Count > 0 && !expedition.IsSpent && starts.TryPop(out var from); waits++)
        {
            cancel.ThrowIfCancellationRequested();
            long[][] holds = [StimulusRow.From(design, from.State, 1, null).Inputs, generator.Draw(random), generator.Draw(random)];
            var ends = holds.Select(inputs => expedition.Wait(from, inputs, mayJump ? LongestWait : LongestPlayedWait));
            if (ends.FirstOrDefault(end => end is not null) is not { } reached)
                continue;
            var known = _found.Count;
            Follow(reached);
            Aim(cancel);
            _found[known..].ForEach(starts.Push);
        }
    }

    // The newest waypoint is the likeliest to lead further, so it goes first.
    private void Follow(Waypoint reached)
    {
        _found.Add(reached);
        expedition.Waypoints.Remove(reached);
        expedition.Waypoints.Insert(_aimedFrom, reached);
    }

    private long[]? InputsFor(Goal goal, Waypoint from)
    {
        long[] state = [.. from.State];
        foreach (var (input, value) in design.Inputs.Zip(generator.Draw(random)))
            state[input.Index] = value;
        var aimer = new StateAimer(design, state, random) { MovesOnlyInputs = true };
        _aims++;
        return aimer.TryToReach(goal.Condition) ? [.. design.Inputs.Select(input => state[input.Index])] : null;
    }

    private async Task<string?> SolveAsync(SearchSolver solver, CancellationToken cancel)
    {
        if (solver.Tools.Find(Tool.Z3) is null)
            return "z3 is not installed, so only single steps were tried";
        var goals = expedition.Open.Take(MostGoalsOfAQuestion).ToList();
        var finder = new InputFinder(design, goals);
        if (!finder.IsFeasible)
            return "the model is too large for the solver, so only single steps were tried";
        using var timer = Deadline.After(solver.Time, cancel);
        try
        {
            await using var session = new SolverSession(solver.Tools, timer.Token);
            for (var question = 0; question < MostQuestions && goals.Intersect(expedition.Open).ToList() is [_, ..] open; question++)
            {
                List<Waypoint> starts = [.. _found.TakeLast(MostStarts / 2).Reverse().Union(expedition.Waypoints).Take(MostStarts)];
                if (
                    await finder.FindAsync(session, starts.ConvertAll(start => start.State), open) is not var (start, inputs)
                    || expedition.Try(starts[start], inputs) is not { } reached
                )
                    break;
                Follow(reached);
                Aim(cancel);
            }

            return null;
        }
        catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
        {
            return "the solver ran out of time, so the search ended early";
        }
        catch (ToolException fault)
        {
            return $"the solver failed, so the search may have ended early: {fault.Message}";
        }
    }
}
