using GnpsVerify.Analysis;
using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Results;
using GnpsVerify.Semantics;
using GnpsVerify.Solving;

namespace GnpsVerify.Tuning;

internal sealed record TuningOptions(IReadOnlyList<Demand> Demands)
{
    public static readonly TimeSpan DefaultTime = TimeSpan.FromSeconds(20);

    /// <summary>Without any, the inputs are seeded.</summary>
    public IReadOnlyList<GivenInputs> Given { get; init; } = [];

    /// <summary>The model's own, which go with seeded inputs.</summary>
    public Func<IReadOnlyList<GivenInputs>> Scenarios { get; init; } = () => [];

    public long Seed { get; init; } = 1;

    /// <summary>It measures also where it could prove.</summary>
    public bool Measures { get; init; }

    /// <summary>It gives all values one type.</summary>
    public bool WantsOneType { get; init; }

    /// <summary>For making the bits fewer, once the demands are met.</summary>
    public TimeSpan Time { get; init; } = DefaultTime;

    public Action<string> Progress { get; init; } = _ => { };
}

/// <summary>The <c>tune</c> command: types with few bits that meet the demands, proved where the model can be bounded and else measured.</summary>
internal sealed class Tuner
{
    // For the ranges that the search starts from.
    private const int FineFraction = 24;
    private const int FinestFraction = 32;
    private const int StepsToProbe = 1000;
    private const int MostChecks = 6;

    // A measured error and a measured range depend on chance, so the search leaves a margin.
    private const double Aim = 0.85;
    private const double Headroom = 1.25;

    private readonly Design _design;
    private readonly TuningOptions _options;
    private readonly List<Demand> _demands;
    private readonly Retyper _retyper;
    private readonly Budget _budget;
    private readonly CancellationToken _cancel;

    // For each tunable name, a bound on it in all runs, if there is one.
    private readonly ImmutableArray<Extent?> _bounds;

    private Tuner(Design design, TuningOptions options, CancellationToken cancel)
    {
        _design = design;
        _options = options;
        _cancel = cancel;
        _budget = new Budget(options.Time);
        _demands = [.. options.Demands.SelectMany(demand => demand.In(design))];
        _retyper = new Retyper(design, Tunable.AllOf(design));
        var fine = new TypeChoice(
            [.. Tunables.Select(Fine)],
            design.Root.Arithmetic.IsExact ? Math.Max(32, design.Root.Arithmetic.Fraction) : null
        );
        _retyper.RequireOwnTypes(fine);
        _bounds = IdealExtents(fine);
    }

    private ImmutableArray<Tunable> Tunables => _retyper.Tunables;

    private RealRuns Real => field ??= new RealRuns(_design, Tunables, _demands);

    /// <exception cref="InputException">A demand names nothing, or the model cannot be run alone or be rewritten.</exception>
    public static TuningResult Tune(Design design, TuningOptions options, CancellationToken cancel)
    {
        design.RefuseExternals();
        options.Progress("bounding the values");
        var tuner = new Tuner(design, options, cancel);
        return tuner.Proved() ?? tuner.Measured();
    }

    private NumberType Fine(Tunable tunable) =>
        tunable.Type.IsLogic || tunable.KeepsRange
            ? tunable.Type
            : NumberType.Fixed(true, NumberType.MaxWidth, _design.Root.Arithmetic.IsExact ? FineFraction : _design.Root.Encoding.Fraction);

    private ImmutableArray<Extent?> IdealExtents(TypeChoice choice)
    {
        var design = _retyper.Candidate(choice);
        var ideal = Invariants.Ideal(design);
        return [.. Tunables.Select(tunable => Extent.Proved(tunable, design, ideal))];
    }

    // Null if the model has no bounds.
    private TuningResult? Proved()
    {
        if (_options.Measures || _demands.Exists(demand => demand.IsSnr) || _bounds.Contains(null))
            return null;
        var knobs = new Knobs(_design, Tunables, _demands, untried: []);
        ImmutableArray<Extent> extents = [.. _bounds.OfType<Extent>()];
        var proved = new ProvedJudge(_retyper, knobs, _demands, extents);
        if (proved.Try(knobs.AllAt(FineFraction)).Fault is not null)
            return null;

        var seeded = new TuningInputs(_design, [], [], _options.Seed);
        var rough = knobs.Count <= FractionSearch.FewKnobs ? null : Prober(Real.Of(seeded.Seen, _cancel));
        var search = Search(
            knobs,
            proved.Try,
            rough is null ? proved.Try : fractions => rough.Try(Trial.Of(_retyper, knobs, fractions, extents, spare: 1))
        );
        var report = new TuningReport(_retyper, knobs, _demands, search, isProved: true) { Basis = "every input in the environment" };
        var uniform = search.Uniform();
        if (!uniform.Meets)
            return report.Unmet(uniform, Obstacle.In(_retyper, _demands, uniform, seeded.Seen, _cancel));
        var best = _options.WantsOneType ? OneType(uniform) : search.Improve(uniform);
        return proved.Confirm(best) is { } confirmed ? report.Met(confirmed, OneType(uniform)) : null;
    }

    private TuningResult Measured()
    {
        var inputs = new TuningInputs(_design, _options.Given, _options.Given.Count == 0 ? _options.Scenarios() : [], _options.Seed);
        var unbounded = Tunables
            .Where((tunable, place) => _bounds[place] is null && !tunable.KeepsRange)
            .SelectMany(tunable => tunable.Slots);
        if (inputs.AreSeeded && Growth.Among(_design, [.. unbounded.Select(slot => _design.Slots[slot])]) is { } growing)
            return new TuningResult(_design.Path) { Obstacle = Obstacle.OfGrowth(growing) };

        _options.Progress($"running {inputs.SeenName} in real arithmetic");
        var seen = Real.Of(inputs.Seen, _cancel).ToList();
        var wanted = seen.Select(sample => sample.Wanted).OfType<double[]>().ToList();
        if (_demands.Where((_, place) => wanted.DistinctBy(values => values[place]).Count() < 2).FirstOrDefault() is { } still)
            return new TuningResult(_design.Path)
            {
                Doubt =
                    $"'{still.Name}' never changes on {inputs.SeenName}, so nothing can be measured. Give inputs that move it with --input.",
            };

        var knobs = new Knobs(_design, Tunables, _demands, Real.Unfired);
        var (judge, finest) = WithMargin(knobs, seen, seen.Count);
        var rough = Prober(seen);
        var search = Search(knobs, fractions => judge.Try(Sized(knobs, fractions)), fractions => rough.Try(Sized(knobs, fractions)));
        var report = new TuningReport(_retyper, knobs, _demands, search, isProved: false)
        {
            Basis = $"{wanted.Count:N0} steps of {inputs.SeenName}",
        };
        var uniform = search.Uniform();
        if (!uniform.Meets)
            return report.Unmet(finest, Obstacle.In(_retyper, _demands, finest, inputs.Seen, _cancel));

        var fractions = (_options.WantsOneType ? uniform : search.Improve(uniform)).Fractions;
        for (var round = 0; round < MostChecks; round++)
        {
            var (name, unseen) = inputs.Unseen(round);
            _options.Progress($"checking on {Printable.Count(unseen.Cycles, "step")} of {name}");
            var samples = Real.Of(unseen.Rows, _cancel);
            var result = new MeasuredJudge(_retyper, _demands, samples, unseen.Cycles).Try(Finished(knobs, fractions));
            if (result.Meets)
                return report.Met(result, OneType(uniform)) with { CheckedOn = $"{Printable.Count(unseen.Cycles, "step")} of {name}" };
            // The run has widened the ranges, which may be all that was wrong.
            var (again, best) = WithMargin(knobs, samples, unseen.Cycles);
            var candidates = search.Raised(fractions).Prepend(fractions).Append(best.Fractions);
            if (candidates.Select(more => again.Try(Sized(knobs, more))).FirstOrDefault(trial => trial.Meets) is not { } mended)
                return report.Unmet(best, Obstacle.In(_retyper, _demands, best, unseen.Rows, _cancel));
            fractions = mended.Fractions;
        }
        return new TuningResult(_design.Path)
        {
            Doubt =
                $"each of {MostChecks} checks on new inputs needed more bits, so no types can be trusted. Rare inputs decide the error; give typical ones with --input, or demand --snr.",
        };
    }

    // The margin is a part of the error that tuning can change. Types that stay may have taken most of a demand already.
    private (MeasuredJudge Judge, Trial Finest) WithMargin(Knobs knobs, IEnumerable<Sample> samples, long steps)
    {
        var finest = new MeasuredJudge(_retyper, _demands, samples, steps).Try(Sized(knobs, knobs.AllAt(FinestFraction)));
        var taken = finest.Fault is null ? Math.Min(1, finest.Strains.Max()) : 0;
        return (new MeasuredJudge(_retyper, _demands, samples, steps) { Aim = taken + (1 - taken) * Aim, StopsEarly = true }, finest);
    }

    private FractionSearch Search(Knobs knobs, Judge judge, Judge prober)
    {
        Judge Cancellable(Judge inner) =>
            fractions =>
            {
                _cancel.ThrowIfCancellationRequested();
                return inner(fractions);
            };
        _options.Progress("finding one type that suits all values");
        return new FractionSearch(knobs, Cancellable(judge), Cancellable(prober), _budget, _options.Progress);
    }

    private MeasuredJudge Prober(IEnumerable<Sample> seen) => new(_retyper, _demands, [.. seen.Take(StepsToProbe)], StepsToProbe);

    private Trial Sized(Knobs knobs, ImmutableArray<int> fractions) =>
        Trial.Of(_retyper, knobs, fractions, [.. Tunables.Select((tunable, place) => ExtentOf(tunable, place, knobs))]);

    // A bound is safe for every input, so it counts unless it is far above both what the runs show and what the model has now.
    private Extent ExtentOf(Tunable tunable, int place, Knobs knobs)
    {
        var (least, most) = Real.RangeOf(place);
        var mayBeNegative = tunable.Type.Signed && _bounds[place]?.Least is null or < 0;
        var measured = Extent.Measured(Math.Min(least * Headroom, mayBeNegative ? -most : 0), most * Headroom);
        var present = Extent.Of(tunable.Type);
        if (_bounds[place] is { } bound && bound.WholeBits <= Math.Max(present.WholeBits, measured.WholeBits + 1))
            return bound;
        return knobs.IsUntried(tunable) && present.WholeBits >= measured.WholeBits ? present : measured;
    }

    // The bounds for these very fractions, which are tighter for whole numbers.
    private Trial Finished(Knobs knobs, ImmutableArray<int> fractions)
    {
        var sized = Sized(knobs, fractions);
        var extents = sized.Extents.Zip(IdealExtents(sized.Choice), (chosen, own) => chosen.IsProved ? own ?? chosen : chosen);
        var finished = Trial.Of(_retyper, knobs, fractions, [.. extents]);
        return _options.WantsOneType ? OneType(finished) : finished;
    }

    // All values that have a fraction get the range of the widest.
    private Trial OneType(Trial uniform)
    {
        bool Shares(int place) => !Tunables[place].Type.IsLogic && !Tunables[place].KeepsRange;
        var shared = uniform.Choice.Types.Where((_, place) => Shares(place)).ToList();
        if (shared.Count == 0)
            return uniform;
        var one = shared.Aggregate((type, other) => type.WidenedFor(other));
        var choice = uniform.Choice with { Types = [.. uniform.Choice.Types.Select((type, place) => Shares(place) ? one : type)] };
        return uniform with { Choice = choice, Bits = _retyper.BitsOf(choice) };
    }
}
