using GnpsVerify.Numbers;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;
using GnpsVerify.Tools;

namespace GnpsVerify.Stimulus;

/// <summary>What a search may use. The strategy that it goes <paramref name="Without"/> is for measuring that strategy.</summary>
internal sealed record SearchMeans(JumpTargets Targets, Toolbox Tools, TimeSpan SolverTime, string? Without = null);

/// <summary>
/// Runs the model ahead of a default run, and lets each <see cref="Strategy"/> add what the random inputs would miss. It holds what
/// they share, and what they have found.
/// </summary>
internal sealed class Explorer(
    FixedMachine scout,
    RandomStimulus generator,
    InputSequence random,
    long seed,
    SearchMeans means,
    CancellationToken cancel
)
{
    private const int PreviewCycles = 10_000;
    private const int MostLoadedValues = 300_000;
    private const int LongestWait = 1000;

    public Design Design => scout.Design;
    public RandomStimulus Generator => generator;
    public SearchMeans Means => means;
    public CancellationToken Cancel => cancel;

    /// <summary>The model, with a record of all that the random run and the strategies have covered from reset.</summary>
    public FixedMachine Scout => scout;

    /// <summary>A sample of the states that the random run goes through.</summary>
    public List<long[]> KnownStates { get; } = [scout.Design.InitialState()];

    // Apart, so that a run which may not jump has the same runs from reset.
    public SplitMix ForJumps { get; } = new(~seed);
    public SplitMix ForRuns { get; } = new(seed ^ 0x5EA4C4);

    /// <summary>Runs from reset that each have an aim.</summary>
    public List<List<StimulusRow>> Runs { get; } = [];

    /// <summary>The rows that follow those runs: jumps, and what must come between them.</summary>
    public List<StimulusRow> Jumps { get; } = [];

    /// <summary>Points of coverage that are reached from reset, though the jump that shows them counts as made up.</summary>
    public HashSet<int> ReachedWithoutExternals { get; } = [];

    /// <summary>Why the search could not do all that it might.</summary>
    public string? Note { get; set; }

    public int MostJumps => MostJumpsUpTo(3000);

    /// <summary>As much of the random run as the model goes through beforehand. Without the externals' answers, any of it would be a guess.</summary>
    public IEnumerable<StimulusRow> Previewed => random.Until(Design.HasExternals ? 0 : Math.Min(PreviewCycles, Effort.Steps(Design)));

    /// <summary>Null without inputs, where there is nothing to choose, and with externals, without which the model cannot step.</summary>
    public InputSearch? Search => Design.Inputs.IsEmpty || Design.HasExternals ? null : field ??= new InputSearch(this);

    public ThresholdJumps Thresholds => field ??= new ThresholdJumps(this);

    public bool Uses(string strategy) => strategy != means.Without;

    /// <summary>A jump loads every register, so a large design makes fewer.</summary>
    public int MostJumpsUpTo(int limit) => Math.Clamp(MostLoadedValues / Design.Slots.Length, 50, limit);

    public void Preview()
    {
        foreach (var (number, row) in Previewed.Index())
        {
            cancel.ThrowIfCancellationRequested();
            row.PlayOn(Scout);
            if (number % 97 == 0)
                KnownStates.Add([.. Scout.State]);
        }
    }

    /// <summary>Returns the rows of the <see cref="Runs"/>, each run after a reset.</summary>
    public async Task<List<StimulusRow>> ExploreAsync()
    {
        Preview();
        foreach (var strategy in Strategy.All.Where(Applies))
        {
            await strategy.ExploreAsync(this);
            cancel.ThrowIfCancellationRequested();
        }
        Runs.AddRange(Search?.Found() ?? []);

        // What the last step of a run triggers gets its time to be answered.
        var responses = Design.Properties.Where(property => property.Kind == PropertyKind.Response);
        var wait = responses.Select(property => Math.Min(property.Latest!.Value, LongestWait)).DefaultIfEmpty().Max();
        return [.. Runs.SelectMany(rows => rows.Prepend(StimulusRow.ResetOf(Design)).Append(new StimulusRow(rows[^1].Inputs, 1 + wait)))];
    }

    private bool Applies(Strategy strategy) =>
        Uses(strategy.Name) && strategy.Needs <= means.Targets && (Design.HasExternals || !strategy.NeedsExternals);
}
