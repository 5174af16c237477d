using GnpsVerify.Diagnostics;

namespace GnpsVerify.Responses;

/// <summary>Frequencies as the user has them: in Hz if there is a <paramref name="Rate"/> of steps, and else in cycles a step.</summary>
internal sealed record Frequencies(double? Rate)
{
    private const int CurvePoints = 1000;
    private const double Lowest = 0.001;

    private static readonly double[] Decade = [1, 1.25, 1.6, 2, 2.5, 3.15, 4, 5, 6.3, 8];

    public string Unit => Rate is null ? "cycles a step" : "Hz";

    private double Scale => Rate ?? 1;

    /// <summary>Closely spaced, from below the slowest pole, and through the peak of each of the largest.</summary>
    public static IEnumerable<double> Dense(Stability stability)
    {
        var poles = stability.Written.Take(CurvePoints / 4).Concat(stability.Rounded.Take(CurvePoints / 4)).ToList();
        var corners = poles.Select(pole => (pole.Value - 1).Magnitude / (2 * Math.PI)).Where(corner => corner > 0);
        var lowest = Math.Clamp(corners.DefaultIfEmpty(1).Min() / 10, 1e-9, Lowest);
        return Enumerable
            .Range(0, CurvePoints + 1)
            .Select(index => 0.5 * Math.Pow(2 * lowest, (double)index / CurvePoints))
            .Concat(poles.Select(pole => pole.Frequency).Where(frequency => frequency > lowest))
            .Distinct()
            .Order();
    }

    /// <summary>In the user's unit, without the last digits that the way there and back has changed.</summary>
    public double Shown(double cycles) => double.Parse($"{cycles * Scale:G14}");

    /// <summary>0, and round numbers at ten to a decade up to half the rate.</summary>
    public List<double> Usual()
    {
        var first = (int)Math.Floor(Math.Log10(Lowest * Scale));
        var round = Enumerable.Range(first, 4).SelectMany(_ => Decade, (power, digits) => digits * Math.Pow(10, power) / Scale);
        return [0, .. round.Where(cycles => cycles is > 0.999 * Lowest and < 0.49), 0.5];
    }

    public double InCycles(double given) =>
        given >= 0 && given <= Scale / 2
            ? given / Scale
            : throw new InputException(
                Code.Usage,
                $"the frequency {given} is not from 0 to {Scale / 2} {Unit}, which is half the rate of steps",
                Rate is null ? "For frequencies in Hz, add --rate HZ." : "Give a lower frequency, or a higher --rate."
            );
}
