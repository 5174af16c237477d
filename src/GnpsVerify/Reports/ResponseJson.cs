using System.Text.Json;
using System.Text.Json.Nodes;
using GnpsVerify.Responses;

namespace GnpsVerify.Reports;

/// <summary>A frequency response as JSON. What is not known is null, so that no script takes it for false or for 0.</summary>
internal static class ResponseJson
{
    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true, NewLine = "\n" };

    public static string Write(ResponseResult result, Frequencies frequencies)
    {
        var text = new ResponseText(result, frequencies);
        JsonArray? Poles(List<Pole>? poles) => poles is null ? null : [.. poles.Select(pole => PoleOf(pole, frequencies))];

        var json = new JsonObject
        {
            ["version"] = 1,
            ["verdict"] = Word(text.Verdict),
            ["model"] = result.Path.Design.Path,
            ["from"] = result.Path.From.Name,
            ["to"] = result.Path.To.Name,
            ["rate"] = frequencies.Rate,
            ["held"] = new JsonObject(result.Path.Held.Select(input => KeyValuePair.Create(input.Key, (JsonNode?)input.Value))),
            ["linear"] = result.Stability is not null,
            ["stable"] = result.Stability?.IsStableAsRounded,
            ["stable_as_written"] = result.Stability?.IsStableAsWritten,
            ["amplitude"] = result.Measurement?.Tone.Amplitude,
            ["summary"] = text.Summary,
            ["notes"] = new JsonArray([.. text.Notes.Select(note => (JsonNode)note)]),
            ["points"] = new JsonArray([.. result.Points.Select(point => PointOf(point, frequencies))]),
            ["real_poles"] = Poles(result.Stability?.Written),
            ["fixed_poles"] = Poles(result.Stability?.Rounded),
        };
        return json.ToJsonString(Indented) + "\n";
    }

    public static JsonObject PointOf(ResponsePoint point, Frequencies frequencies)
    {
        var json = new JsonObject
        {
            ["frequency"] = frequencies.Shown(point.Frequency),
            ["real_db"] = point.RealDb,
            ["fixed_db"] = point.FixedDb,
            ["real_degrees"] = point.RealDegrees,
            ["fixed_degrees"] = point.FixedDegrees,
        };
        if (point.Settled is not null)
        {
            json["settled"] = point.Settled;
            json["overflowed"] = point.Overflowed;
        }
        return json;
    }

    private static JsonObject PoleOf(Pole pole, Frequencies frequencies) =>
        new JsonObject
        {
            ["radius"] = pole.Radius,
            ["frequency"] = frequencies.Shown(pole.Frequency),
            ["place"] = Word(pole.Place),
        };

    private static string Word(Enum value) => JsonNamingPolicy.SnakeCaseLower.ConvertName($"{value}");
}
