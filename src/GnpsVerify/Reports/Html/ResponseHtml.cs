using System.Text.Json.Nodes;
using GnpsVerify.Responses;

namespace GnpsVerify.Reports.Html;

/// <summary>A page with the plots of a frequency response.</summary>
internal static class ResponseHtml
{
    private const int MostPoles = 2000;

    // Half the side of the picture of the poles, less its margin.
    private const double Reach = 150;

    public static string Write(ResponseResult result, Frequencies frequencies)
    {
        var text = new ResponseText(result, frequencies);
        var assets = PageAssets.With("theme.js", "response.js");
        // The axis of frequencies is logarithmic.
        var curve = result.Curve.Value.Where(point => point.Frequency > 0).Select(point => ResponseJson.PointOf(point, frequencies));
        return Templates.Fill(
            "response",
            new
            {
                text.Label,
                Badge = text.Label == ResponseText.Stable ? "pass" : text.Label.ToLowerInvariant(),
                text.Title,
                text.Summary,
                Body = text.Body(),
                frequencies.Unit,
                RealName = result.Stability is null ? "real arithmetic" : "as written",
                FixedName = result.Stability is null ? "fixed point" : "as rounded",
                Curve = new JsonArray([.. curve]).ToJsonString(),
                Poles = result.Stability is { } stability ? PolesOf(stability) : null,
                assets.Style,
                assets.Script,
                assets.ScriptHash,
            }
        );
    }

    private static object? PolesOf(Stability stability)
    {
        var all = stability.Written.Concat(stability.Rounded).ToList();
        if (all.Count == 0)
            return null;
        var circle = Reach / Math.Max(1, all.Max(pole => pole.Radius));
        object Marks(List<Pole> poles) =>
            poles
                .Take(MostPoles)
                .Select(pole => new
                {
                    X = circle * pole.Value.Real,
                    Y = -circle * pole.Value.Imaginary,
                    IsInside = pole.Place == PolePlace.Inside,
                })
                .ToList();

        return new
        {
            Circle = circle,
            Written = Marks(stability.Written),
            Rounded = Marks(stability.Rounded),
            LeftOut = Math.Max(stability.Written.Count, stability.Rounded.Count) > MostPoles
                ? $"The first {MostPoles:N0} are drawn. --json has them all."
                : null,
        };
    }
}
