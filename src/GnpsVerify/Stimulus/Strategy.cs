namespace GnpsVerify.Stimulus;

/// <summary>The states that a default run may jump to. It has its resets in any case.</summary>
internal enum JumpTargets
{
    None,
    Reachable,
    Any,
}

/// <summary>A way to find stimulus that random inputs miss. It runs only where the run may make the jumps that it <paramref name="Needs"/>.</summary>
internal sealed record Strategy(string Name, JumpTargets Needs, Func<Explorer, Task> ExploreAsync)
{
    public const string Persist = "persist";
    public const string Aim = "aim";

    /// <summary>In the order in which they run. <c>scripts/mutate</c> tells what each adds.</summary>
    public static readonly Strategy[] All =
    [
        new("run-ahead", JumpTargets.Reachable, RunAhead.FromReset),
        new("serial-frames", JumpTargets.None, explorer => explorer.Runs.AddRange(SerialFrames.Of(explorer.Design, explorer.ForRuns))),
        new("worst-cases", JumpTargets.None, explorer => explorer.Runs.AddRange(WorstCases.Of(explorer.Design))),
        new(Aim, JumpTargets.None, explorer => explorer.Search?.Aim()),
        new("solver", JumpTargets.None, explorer => explorer.Search?.SolveAsync() ?? Task.CompletedTask),
        new("timers", JumpTargets.None, explorer => explorer.Search?.WaitForTimers()),
        new("pulse", JumpTargets.Reachable, AroundExternals.Pulse) { NeedsExternals = true },
        new("ahead-without-externals", JumpTargets.Any, AroundExternals.RunAheadWithout) { NeedsExternals = true },
        new("thresholds", JumpTargets.Any, explorer => explorer.Thresholds.JumpToGuards()),
        new("await-answers", JumpTargets.Any, AroundExternals.AwaitAnswers) { NeedsExternals = true },
        new("scattered", JumpTargets.Any, explorer => explorer.Thresholds.JumpAnywhere()),
        new("sweeps", JumpTargets.Any, explorer => explorer.Thresholds.JumpToAims()),
    ];

    private Strategy(string name, JumpTargets needs, Action<Explorer> explore)
        : this(name, needs, explorer =>
        {
            explore(explorer);
            return Task.CompletedTask;
        }) { }

    public bool NeedsExternals { get; private init; }
}
