using System.Globalization;
using GnpsVerify.Diagnostics;

namespace GnpsVerify.Results;

/// <summary>What a <c>response</c> step measured. It began at <paramref name="Cycle"/>, from which its other times count.</summary>
internal sealed record StepResponse(string File, long Line, string Of, long Cycle, double From, double To)
{
    /// <summary>The value that went furthest in the step's direction.</summary>
    public double Peak { get; init; }

    public double Final { get; init; }

    /// <summary>How far the <see cref="Peak"/> lies beyond the target, or 0.</summary>
    public double Overshoot => Math.Max(0, To > From ? Peak - To : To - Peak);

    public double OvershootPercent => 100 * Overshoot / Math.Abs(To - From);

    /// <summary>From 10% of the step to 90%. Null if it never got that far.</summary>
    public long? RisesIn { get; init; }

    /// <summary>From then on it stayed within the <see cref="Band"/> of the target. Null if it ended outside.</summary>
    public long? SettlesIn { get; init; }

    public double Band { get; init; }

    /// <summary>The cycles for which it was watched.</summary>
    public long Cycles { get; init; }

    public static string Text(double value) => value.ToString("g6", CultureInfo.InvariantCulture);

    public string Describe()
    {
        var rise = RisesIn is { } rises ? $"rises in {Printable.Count(rises, "cycle")}, " : "";
        var settling = SettlesIn is { } settles
            ? $"settles within {Text(Band)} in {Printable.Count(settles, "cycle")}"
            : $"does not settle within {Text(Band)} in {Printable.Count(Cycles, "cycle")}";
        return $"{Of} from {Text(From)} to {Text(To)}: overshoot {Text(Overshoot)} ({OvershootPercent:0.#}%), {rise}{settling}, ends at {Text(Final)}";
    }
}
