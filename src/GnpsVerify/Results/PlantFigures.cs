using System.Text.Json.Serialization;
using GnpsVerify.Diagnostics;

namespace GnpsVerify.Results;

/// <summary>The plant of a scenario, which took a step in <paramref name="Every"/> cycles.</summary>
internal sealed record PlantFigures(string File, long Every, long Steps)
{
    /// <summary>For each input of the design that could not hold the plant's value, the cycles in which that was so.</summary>
    public IReadOnlyDictionary<string, long>? Saturated { get; init; }

    /// <summary>Only a run for an HTML report keeps them.</summary>
    [JsonIgnore]
    public PlantCurves? Curves { get; init; }

    public IEnumerable<string> Describe() =>
        [
            $"{File}, {Printable.Count(Steps, "step")}{(Every > 1 ? $", one in {Every:N0} cycles" : "")}",
            .. Saturated?.Select(input => $"the input '{input.Key}' was saturated in {Printable.Count(input.Value, "cycle")}") ?? [],
        ];
}

/// <summary>A plant's signals from cycle 0 to the last, in stretches of so many cycles.</summary>
internal sealed record PlantCurves(long LastCycle, long Stretch, IReadOnlyList<PlantCurve> Signals, int LeftOut);

/// <summary>The least and the greatest value of a signal in each stretch.</summary>
internal sealed record PlantCurve(string Name, string Kind, List<(double Least, double Most)> Ranges)
{
    public static (double Least, double Most) Union(params ReadOnlySpan<(double Least, double Most)> ranges)
    {
        var union = ranges[0];
        foreach (var (least, most) in ranges)
            union = (double.MinNumber(union.Least, least), double.MaxNumber(union.Most, most));
        return union;
    }
}
