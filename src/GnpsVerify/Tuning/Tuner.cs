using GnpsVerify.Analysis;
using GnpsVerify.Numbers;
using GnpsVerify.Results;
using GnpsVerify.Semantics;
using GnpsVerify.Solving;

namespace GnpsVerify.Tuning;

/// <summary>The <c>tune</c> command: types with few bits that meet the demands, proved where the model can be bounded and else measured.</summary>
internal sealed class Tuner
{
    // For the ranges that the search starts from.
    private const int FineFraction = 24;
    private const int StepsToProbe = 1000;

    private readonly Budget _budget;

    private Tuner(Design design, TuningOptions options, CancellationToken cancel)
    {
        Options = options;
        Cancel = cancel;
        _budget = new Budget(options.Time);
        Demands = [.. options.Demands.SelectMany(demand => demand.In(design))];
        Retyper = new Retyper(design);
        var fine = new TypeChoice([.. Tunables.Select(Fine)], Retyper.OwnsConstants ? Math.Max(32, design.Root.Arithmetic.Fraction) : null);
        Retyper.RequireOwnTypes(fine);
        Bounds = IdealExtents(fine);
    }

    public TuningOptions Options { get; }

    public CancellationToken Cancel { get; }

    public List<Demand> Demands { get; }

    public Retyper Retyper { get; }

    /// <summary>For each tunable name, a bound on it in all runs, if there is one.</summary>
    public ImmutableArray<Extent?> Bounds { get; }

    public Design Design => Retyper.Original;

    public ImmutableArray<Tunable> Tunables => Retyper.Tunables;

    /// <exception cref="Diagnostics.InputException">A demand names nothing, or the model cannot be run alone or be rewritten.</exception>
    public static TuningResult Tune(Design design, TuningOptions options, CancellationToken cancel)
    {
        design.RefuseExternals();
        options.Progress("bounding the values");
        var tuner = new Tuner(design, options, cancel);
        return tuner.Proved() ?? new MeasuredTuning(tuner).Run();
    }

    /// <summary>The bounds that the values would have with these fraction bits, if no type overflowed.</summary>
    public ImmutableArray<Extent?> IdealExtents(TypeChoice choice)
    {
        var design = Retyper.Candidate(choice);
        var ideal = Invariants.Ideal(design);
        return [.. Tunables.Select(tunable => Extent.Proved(tunable, design, ideal))];
    }

    public FractionSearch Search(Knobs knobs, Judge judge, Judge prober)
    {
        Judge Cancellable(Judge inner) =>
            fractions =>
            {
                Cancel.ThrowIfCancellationRequested();
                return inner(fractions);
            };
        Options.Progress("finding one type that suits all values");
        return new FractionSearch(knobs, Cancellable(judge), Cancellable(prober), _budget, Options.Progress);
    }

    public MeasuredJudge Prober(IEnumerable<WantedStep> seen)
    {
        var first = seen.Take(StepsToProbe).ToList();
        return new MeasuredJudge(Retyper, Demands, _ => first, StepsToProbe);
    }

    /// <summary>All values that have a fraction get the range of the widest.</summary>
    public Trial OneType(Trial uniform)
    {
        bool Shares(int place) => !Tunables[place].Type.IsLogic && !Tunables[place].KeepsRange;
        var shared = uniform.Choice.Types.Where((_, place) => Shares(place)).ToList();
        if (shared.Count == 0)
            return uniform;
        var one = shared.Aggregate((type, other) => type.WidenedFor(other));
        var choice = uniform.Choice with { Types = [.. uniform.Choice.Types.Select((type, place) => Shares(place) ? one : type)] };
        return uniform with { Choice = choice, Bits = Retyper.BitsOf(choice) };
    }

    public Trial AsWanted(Trial trial) => Options.WantsOneType ? OneType(trial) : trial;

    private NumberType Fine(Tunable tunable) =>
        tunable.Type.IsLogic || tunable.KeepsRange
            ? tunable.Type
            : NumberType.Fixed(true, NumberType.MaxWidth, Design.Root.Arithmetic.IsExact ? FineFraction : Design.Root.Encoding.Fraction);

    // Null if the model has no bounds.
    private TuningResult? Proved()
    {
        if (Options.Measures || Demands.Exists(demand => demand.IsSnr) || Bounds.Contains(null))
            return null;
        var knobs = new Knobs(Retyper, Demands, Untried.Nothing);
        ImmutableArray<Extent> extents = [.. Bounds.OfType<Extent>()];
        var proved = new ProvedJudge(Retyper, knobs, Demands, extents);
        if (proved.Try(knobs.AllAt(FineFraction)).Fault is not null)
            return null;

        var seeded = new TuningInputs(Design, [], [], Options.Seed).Seen;
        var rough = knobs.Count <= FractionSearch.FewKnobs ? null : Prober(new RealRuns(Design, [], Demands).Of(seeded, Cancel));
        var search = Search(
            knobs,
            proved.Try,
            rough is null ? proved.Try : fractions => rough.Try(Trial.Of(Retyper, knobs, fractions, extents, spare: 1))
        );
        var report = new TuningReport(Retyper, knobs, Demands, search, isProved: true) { Basis = "every input in the environment" };
        var uniform = search.Uniform();
        if (!uniform.Meets)
            return report.Unmet(uniform, Obstacle.In(Retyper, Demands, uniform with { Fault = null }, seeded, Cancel));
        var best = Options.WantsOneType ? OneType(uniform) : search.Improve(uniform);
        return proved.Confirm(best, AsWanted) is { } confirmed ? report.Met(confirmed, OneType(uniform)) : null;
    }
}
