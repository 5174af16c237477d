using GnpsVerify.Results;

namespace GnpsVerify.Reports.Html;

/// <summary>Draws each signal of a plant over the whole run, with the band that a response had to settle in.</summary>
internal static class PlantCharts
{
    // The size of the template's view box.
    private const double Width = 1000;
    private const double Height = 100;

    // Those of a point of the upper outline, and of one of the lower.
    private const int CharactersPerStretch = 24;
    private const int FewestStretches = 32;

    /// <summary>Where the <paramref name="characters"/> are few, it joins stretches.</summary>
    public static string Of(PlantCurves curves, IReadOnlyList<StepResponse> responses, int characters)
    {
        var affordable = Math.Max(FewestStretches, characters / CharactersPerStretch / Math.Max(1, curves.Signals.Count));
        var joined = (int)(curves.LastCycle / curves.Stretch / affordable) + 1;
        PlantCurve Coarser(PlantCurve curve) =>
            curve with
            {
                Ranges = [.. curve.Ranges.Chunk(joined).Select(ranges => PlantCurve.Union(ranges))],
            };
        return Draw(curves with { Stretch = curves.Stretch * joined, Signals = [.. curves.Signals.Select(Coarser)] }, responses);
    }

    private static string Draw(PlantCurves curves, IReadOnlyList<StepResponse> responses) =>
        Templates.Fill(
            "plant",
            new
            {
                LastCycle = $"{curves.LastCycle:N0}",
                Stretch = curves.Stretch > 1 ? $"{curves.Stretch:N0}" : null,
                curves.LeftOut,
                Ticks = Enumerable.Range(0, 5).Select(quarter => $"{curves.LastCycle * quarter / 4.0:#,0.##}").ToList(),
                Charts = curves.Signals.Select(curve => Chart(curves, curve, [.. responses.Where(each => each.Of == curve.Name)])).ToList(),
            }
        );

    private static object Chart(PlantCurves curves, PlantCurve curve, List<StepResponse> responses)
    {
        var stretches = curve.Ranges.Index().Where(each => double.IsFinite(each.Item.Least) && double.IsFinite(each.Item.Most)).ToList();
        var values = stretches.SelectMany(each => new[] { each.Item.Least, each.Item.Most }).DefaultIfEmpty().ToList();
        var drawn = values.Concat(responses.SelectMany(each => new[] { each.To - each.Band, each.To + each.Band })).ToList();
        var (bottom, top) = (drawn.Min(), drawn.Max());

        // Halved, since the difference of two doubles may be none.
        double Y(double value) => top == bottom ? Height / 2 : Height * ((top / 2 - value / 2) / (top / 2 - bottom / 2));
        double X(long cycle) => Width * cycle / Math.Max(1, curves.LastCycle);
        string Point(int stretch, double value) => FormattableString.Invariant($"{X(stretch * curves.Stretch):0.#},{Y(value):0.#}");

        var upper = stretches.Select(each => Point(each.Index, each.Item.Most));
        var lower = stretches.Select(each => Point(each.Index, each.Item.Least));
        return new
        {
            curve.Name,
            curve.Kind,
            Range = stretches.Count == 0 ? "no value" : $"{StepResponse.Text(values.Min())} to {StepResponse.Text(values.Max())}",
            Outline = string.Join(' ', upper.Concat(lower.Reverse())),
            Bands = responses.ConvertAll(each => new
            {
                X = X(each.Cycle),
                Y = Y(each.To + each.Band),
                Width = X(each.Cycles),
                Peak = Y(each.Peak),
                Height = Y(each.To - each.Band) - Y(each.To + each.Band),
            }),
        };
    }
}
