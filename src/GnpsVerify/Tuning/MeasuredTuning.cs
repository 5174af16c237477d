using GnpsVerify.Diagnostics;
using GnpsVerify.Results;
using GnpsVerify.Semantics;

namespace GnpsVerify.Tuning;

/// <summary>Searches for types on some inputs, and then checks them on others, adding bits until a check passes.</summary>
internal sealed class MeasuredTuning
{
    private const int FinestFraction = 32;
    private const int MostChecks = 6;

    // A measured error depends on chance, so the search leaves a margin.
    private const double Aim = 0.85;

    private readonly Tuner _tuner;
    private readonly RealRuns _real;
    private readonly TuningInputs _inputs;
    private readonly List<WantedStep> _seen;
    private readonly Knobs _knobs;

    public MeasuredTuning(Tuner tuner)
    {
        _tuner = tuner;
        var options = tuner.Options;
        _real = new RealRuns(Design, tuner.Tunables, tuner.Demands);
        _inputs = new TuningInputs(Design, options.Given, options.Given.Count == 0 ? options.Scenarios() : [], options.Seed);
        options.Progress($"running {_inputs.SeenName} in real arithmetic");
        _seen = [.. _real.Of(_inputs.Seen, tuner.Cancel)];
        if (!_inputs.AreSeeded && StillDemand is not null)
        {
            _inputs = _inputs with { HoldsBack = false };
            _seen = [.. _real.Of(_inputs.Seen, tuner.Cancel)];
        }
        _knobs = new Knobs(tuner.Retyper, tuner.Demands, _real.Untried);
    }

    private Design Design => _tuner.Design;

    private IEnumerable<double[]> Wanted => _seen.Select(sample => sample.Wanted).OfType<double[]>();

    private Demand? StillDemand =>
        _tuner.Demands.Where((_, place) => !Wanted.DistinctBy(values => values[place]).Skip(1).Any()).FirstOrDefault();

    public TuningResult Run()
    {
        var unbounded = _tuner
            .Tunables.Where((tunable, place) => _tuner.Bounds[place] is null && !tunable.KeepsRange)
            .SelectMany(tunable => tunable.Slots);
        if (_inputs.AreSeeded && Growth.Among(Design, [.. unbounded.Select(slot => Design.Slots[slot])]) is { } growing)
            return new TuningResult(Design.Path) { Obstacle = Obstacle.OfGrowth(growing) };
        if (StillDemand is { } still)
            return Undecided(
                $"'{still.Name}' never changes on {_inputs.SeenName}, so nothing can be measured. Give inputs that move it with --input."
            );

        var (judge, finest) = WithMargin(_ => _seen, _seen.Count);
        var rough = _tuner.Prober(_seen);
        var search = _tuner.Search(_knobs, fractions => judge.Try(Sized(fractions)), fractions => rough.Try(Sized(fractions)));
        var report = new TuningReport(_tuner.Retyper, _knobs, _tuner.Demands, search, isProved: false)
        {
            Basis = $"{Wanted.Count():N0} steps of {_inputs.SeenName}",
        };
        var uniform = search.Uniform();
        if (!uniform.Meets)
            return report.Unmet(finest, Obstacle.In(_tuner.Retyper, _tuner.Demands, finest, _inputs.Seen, _tuner.Cancel));

        var fractions = (_tuner.Options.WantsOneType ? uniform : search.Improve(uniform)).Fractions;
        for (var round = 0; round < MostChecks; round++)
        {
            var check = _inputs.Check(round);
            _tuner.Options.Progress($"checking on {check.Name}");
            IEnumerable<WantedStep> Samples(Design tuned) => _real.Of(check.RowsFor(tuned), _tuner.Cancel);
            var result = new MeasuredJudge(_tuner.Retyper, _tuner.Demands, Samples, check.Steps).Try(Finished(fractions));
            if (result.Meets)
                return report.Met(WithAllSeen(result), _tuner.OneType(uniform)) with
                {
                    CheckedOn = $"{check.Name}, {Printable.Count(check.Steps, "step")} in all",
                };

            // The run has widened the ranges, which may be all that was wrong.
            var (again, best) = WithMargin(Samples, check.Steps);
            var candidates = search.Raised(fractions).Prepend(fractions).Append(best.Fractions);
            if (candidates.Select(more => again.Try(Sized(more))).FirstOrDefault(trial => trial.Meets) is not { } mended)
                return report.Unmet(best, Obstacle.In(_tuner.Retyper, _tuner.Demands, best, check.RowsFor(Design), _tuner.Cancel));
            fractions = mended.Fractions;
            uniform = AllRaised(uniform.Fractions).Select(more => again.Try(Sized(more))).FirstOrDefault(trial => trial.Meets) ?? best;
        }
        return Undecided(
            $"each of {MostChecks} checks on new inputs needed more bits, so no types can be trusted. Rare inputs decide the error; give typical ones with --input."
        );
    }

    // These fractions, and then with one bit more for all, and so on.
    private IEnumerable<ImmutableArray<int>> AllRaised(ImmutableArray<int> fractions) =>
        Enumerable
            .Range(0, FinestFraction)
            .Select(more => fractions.Select((bits, knob) => Math.Min(_knobs.Most(knob), bits + more)).ToImmutableArray());

    // A check may go beyond the range that a type was chosen for, and still fit.
    private Trial WithAllSeen(Trial trial) =>
        trial with
        {
            Extents =
            [
                .. trial.Extents.Select((extent, place) => extent.Seen is null ? extent : extent with { Seen = _real.RangeOf(place) }),
            ],
        };

    private TuningResult Undecided(string doubt) => new(Design.Path) { Doubt = doubt };

    // The margin is a part of the error that tuning can change. Types that stay may have taken most of a demand already.
    private (MeasuredJudge Judge, Trial Finest) WithMargin(Func<Design, IEnumerable<WantedStep>> samples, long steps)
    {
        var judge = new MeasuredJudge(_tuner.Retyper, _tuner.Demands, samples, steps);
        var finest = judge.Try(Sized(_knobs.AllAt(FinestFraction)));
        var taken = finest.Fault is null ? Math.Min(1, finest.Strains.Max()) : 0;
        return (judge with { Aim = taken + (1 - taken) * Aim, StopsEarly = true }, finest);
    }

    private Trial Sized(ImmutableArray<int> fractions) =>
        Trial.Of(_tuner.Retyper, _knobs, fractions, [.. _tuner.Tunables.Select(ExtentOf)]);

    // A bound is safe for every input, so it counts unless it is far above both what the runs show and what the model has now.
    private Extent ExtentOf(Tunable tunable, int place)
    {
        var (least, most) = _real.RangeOf(place);
        var bound = _tuner.Bounds[place] is { } proved && proved.Covers(least, most) ? proved : null;
        var measured = Extent.Measured(least, most, hasSign: tunable.Type.Signed && bound?.Least is null or < 0);
        var present = Extent.Of(tunable.Type);
        if (bound?.WholeBits <= Math.Max(present.WholeBits, measured.WholeBits + 1))
            return bound;
        return _knobs.IsUntried(tunable) && present.WholeBits >= measured.WholeBits ? present : measured;
    }

    // The bounds for these very fractions, which are tighter for whole numbers.
    private Trial Finished(ImmutableArray<int> fractions)
    {
        var sized = Sized(fractions);
        var extents = sized.Extents.Zip(_tuner.IdealExtents(sized.Choice), (chosen, own) => chosen.IsProved ? own ?? chosen : chosen);
        return _tuner.AsWanted(Trial.Of(_tuner.Retyper, _knobs, fractions, [.. extents]));
    }
}
