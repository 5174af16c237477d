using GnpsVerify.Diagnostics;
using GnpsVerify.Results;

namespace GnpsVerify.Tuning;

/// <summary>Tells what a setting of the <see cref="Knobs"/> gives. Several threads may ask at once.</summary>
internal delegate Trial Judge(ImmutableArray<int> fractions);

/// <summary>Types that were tried, with the error or the signal-to-noise ratio that they gave for each demand.</summary>
internal sealed record Trial(ImmutableArray<int> Fractions, TypeChoice Choice, int Bits)
{
    public ImmutableArray<double> Figures { get; init; } = [];

    /// <summary>Each <see cref="Demand.Strain"/>, which meets its demand up to 1.</summary>
    public ImmutableArray<double> Strains { get; init; } = [];

    /// <summary>Why there are no figures, such as an overflow.</summary>
    public Finding? Fault { get; init; }

    /// <summary>For each tunable name, what its whole bits were chosen for.</summary>
    public ImmutableArray<Extent> Extents { get; init; } = [];

    public bool Meets => Fault is null && Strains.All(strain => strain <= 1);

    /// <summary>What a search makes least.</summary>
    public int Cost => Bits + (Choice.ConstantFraction ?? 0);

    public static Trial Of(Retyper retyper, Knobs knobs, ImmutableArray<int> fractions, ImmutableArray<Extent> extents, int spare = 0)
    {
        var types = retyper.Tunables.Zip(extents, (tunable, extent) =>
            extent.TypeFor(tunable, knobs.FractionOf(tunable, fractions), spare)
        );
        var choice = new TypeChoice([.. types], knobs.OfConstants is { } knob ? fractions[knob] : null);
        return new Trial(fractions, choice, retyper.BitsOf(choice)) { Extents = extents };
    }

    /// <summary>The model does not load or run with these types.</summary>
    public Trial RefusedBy(InputException fault) =>
        this with
        {
            Fault = Finding.Briefly(fault.Diagnostics.First(message => message.Severity == Severity.Error)),
        };

    /// <summary>With an <paramref name="aim"/> below 1, only that part of each demand's error is allowed.</summary>
    public Trial Giving(IReadOnlyList<Demand> demands, IEnumerable<double> figures, double aim = 1)
    {
        ImmutableArray<double> given = [.. figures];
        return this with { Figures = given, Strains = [.. demands.Zip(given, (demand, figure) => demand.Strain(figure) / aim)] };
    }
}
