using GnpsVerify.Analysis;
using GnpsVerify.Diagnostics;
using GnpsVerify.Results;

namespace GnpsVerify.Tuning;

/// <summary>Makes the result of a search, with the reason for each type.</summary>
internal sealed class TuningReport(Retyper retyper, Knobs knobs, List<Demand> demands, FractionSearch search, bool isProved)
{
    /// <summary>The inputs for which the search judged the types.</summary>
    public required string Basis { get; init; }

    private TuningResult Start => new(retyper.Original.Path) { IsProved = isProved, Basis = Basis };

    public TuningResult Unmet(Trial widest, Finding obstacle) => Start with { Obstacle = obstacle, Demands = Figures(widest) };

    public TuningResult Met(Trial best, Trial oneType)
    {
        var original = retyper.Original;
        var tuned = retyper.Finished(best.Choice);
        var known = original.Warnings.Select(warning => warning.Message).ToHashSet();
        var undemanded = original.Driven.Select(output => output.Name).Except(demands.Select(demand => demand.Name)).ToList();
        string?[] notes =
        [
            undemanded.Count == 0 ? null : $"These outputs have no demand, and may have become coarser: {Printable.List(undemanded)}.",
            original.Modules.Length == 1 ? null : "The imports keep their types. Tune each by itself.",
            original.Root.Arithmetic.IsExact ? null : "With 'arithmetic: exact', the aliases and the constants would be tuned too.",
            retyper.Included.Count == 0 ? null : $"What an included file sets stays as it is: {Printable.List(retyper.Included)}.",
            original.OverriddenConstants is null ? null : "The types are for the constants of --set, which are not written into the model.",
            search.WasCutShort ? "The time ran out before each bit had been tried. A longer --timeout may save more." : null,
        ];
        return Start with
        {
            Types = [.. retyper.Tunables.Select((tunable, place) => Row(tunable, place, best))],
            Constants = knobs.OfConstants is { } knob
                ? new TunedConstants(original.Root.Arithmetic.Fraction, best.Fractions[knob], ConstantsReason(best, knob))
                : null,
            BitsBefore = retyper.Tunables.Sum(tunable => tunable.Words * tunable.Type.Width),
            BitsAfter = best.Bits,
            BitsWithOneType = oneType.Bits,
            Demands = Figures(best),
            OverflowIsRuledOut = isProved || Invariants.Of(tuned).RulesOutOverflow(),
            Notes = [.. notes.OfType<string>()],
            Warnings = [.. tuned.Warnings.Where(warning => !known.Contains(warning.Message)).Select(warning => warning.Message)],
            Text = retyper.Text(best.Choice),
        };
    }

    private static string Outward(double end)
    {
        var lastDigit = end == 0 ? 1 : Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(end))) - 3);
        return $"{Math.Sign(end) * Math.Ceiling(Math.Round(Math.Abs(end) / lastDigit, 6)) * lastDigit:0.############}";
    }

    private List<TunedDemand> Figures(Trial trial) =>
        [
            .. demands.Zip(trial.Fault is null ? trial.Figures : [], (demand, figure) =>
                new TunedDemand(demand.Name, demand.IsSnr ? TunedDemand.Snr : TunedDemand.Error, demand.Limit, figure)
            ),
        ];

    private TunedType Row(Tunable tunable, int place, Trial best)
    {
        var extent = best.Extents[place];
        var range =
            tunable.KeepsRange ? "its range is meant"
            : extent.IsProved ? $"proved from {Outward(extent.Least)} to {Outward(extent.Most)}"
            : extent.Seen is var (least, most) ? $"seen from {Outward(least)} to {Outward(most)}"
            : "its range stays";
        var fraction = knobs.Of(tunable) is { } knob ? Reason(best, knob) : knobs.WhyKept(tunable);
        return new TunedType(tunable.Name, tunable.Words, $"{tunable.Type}", $"{best.Choice.Types[place]}", $"{range}; {fraction}");
    }

    private string ConstantsReason(Trial best, int knob) =>
        knobs.LeastOfConstants > 0 && best.Fractions[knob] == knobs.LeastOfConstants
            ? "the runs do not try every case"
            : Reason(best, knob);

    private string Reason(Trial best, int knob)
    {
        if (best.Fractions[knob] == 0)
            return "it needs no fraction";
        return search.OneLess(best, knob) switch
        {
            { Fault: not null } => "with a bit less, a value does not fit or a constant is too coarse",
            { Meets: false } fewer => $"with a bit less, '{demands[fewer.Strains.IndexOf(fewer.Strains.Max())].Name}' misses its demand",
            { Meets: true } => "a bit less would need a whole bit more",
            _ => "its share of the error",
        };
    }
}
