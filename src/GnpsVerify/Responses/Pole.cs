using System.Numerics;

namespace GnpsVerify.Responses;

/// <summary>Where a pole is, as to the unit circle.</summary>
internal enum PolePlace
{
    Inside,
    OnCircle,
    Outside,
    Unknown,
}

/// <summary>Its angle is given as a <paramref name="Frequency"/>, from -0.5 to 0.5 cycles a step.</summary>
internal sealed record Pole(double Radius, double Frequency, PolePlace Place)
{
    // A constant such as cos(w) is a double, so a pole that is meant to be on the circle may miss it by a little.
    private const double Margin = 1e-13;
    private const double MostErrorOnCircle = 1e-10;

    public Complex Value => Complex.FromPolarCoordinates(Radius, 2 * Math.PI * Frequency);

    /// <summary>The poles that give this root when they are raised to the <paramref name="power"/>.</summary>
    public static IEnumerable<Pole> AllOf(Root root, int power)
    {
        var place = PlaceOf(root);
        var radius = place == PolePlace.OnCircle ? 1 : Math.Pow(root.Estimate.Magnitude, 1.0 / power);
        var isReal = Math.Abs(root.Estimate.Imaginary) <= Math.Min(root.Error, MostErrorOnCircle) + Margin;
        var turns = Math.Atan2(isReal ? 0 : root.Estimate.Imaginary, root.Estimate.Real) / (2 * Math.PI);
        return Enumerable
            .Range(0, power)
            .Select(index => (turns + index) / power)
            .Select(frequency => new Pole(radius, frequency > 0.5 ? frequency - 1 : frequency, place));
    }

    private static PolePlace PlaceOf(Root root) =>
        (root.Estimate.Magnitude - 1) switch
        {
            var beyond when beyond + root.Error < -Margin => PolePlace.Inside,
            var beyond when beyond - root.Error > Margin => PolePlace.Outside,
            _ => root.Error < MostErrorOnCircle ? PolePlace.OnCircle : PolePlace.Unknown,
        };
}
