using System.Text.Json;
using System.Text.Json.Serialization;
using GnpsVerify.Diagnostics;

namespace GnpsVerify.Results;

/// <summary>Whose values a signal has.</summary>
internal enum WaveSource
{
    /// <summary>The model's, with which the RTL was compared.</summary>
    Compared,
    Model,
    Rtl,
    Log,
}

internal sealed record WaveRow(long Number)
{
    /// <summary>The clock's phase, if a cycle has a row for each.</summary>
    public string? Half { get; init; }

    /// <summary>A reset or a jump.</summary>
    public string? Event { get; init; }

    /// <summary>What the verdict says of this row.</summary>
    public string? Mark { get; init; }

    /// <summary>The first of the rules that fired, as keys of <see cref="WaveView.Rules"/>. Null if no step was taken.</summary>
    public IReadOnlyList<int>? Fired { get; init; }

    public int? MoreFired { get; init; }

    /// <summary>With a latency, the earlier cycle whose step gave this row's outputs. It is that step's rules that are listed.</summary>
    public long? StepCycle { get; init; }

    public static string? MarkOf(IEnumerable<string> findings) => findings.Any() ? Printable.List(findings, 4) : null;
}

/// <summary>One signal, with a value for each row.</summary>
internal sealed record WaveSignal(string Name, string Kind, WaveSource Source, IReadOnlyList<string> Values)
{
    public bool IsBit { get; init; }

    /// <summary>The RTL's values, if they are not the model's throughout.</summary>
    public IReadOnlyList<string>? Rtl { get; init; }

    /// <summary>The values in real arithmetic.</summary>
    public IReadOnlyList<string?>? Real { get; init; }

    /// <summary>For the variable of an FSM, the name of each value.</summary>
    public IReadOnlyList<string>? States { get; init; }
}

/// <summary>
/// Some signals over some rows, as the HTML report draws them. It needs no model, so a JSON report can carry it to a merged page.
/// The <paramref name="Unit"/> is what the numbers of the rows count.
/// </summary>
internal sealed record WaveView(string Title, string Unit, IReadOnlyList<WaveRow> Rows, IReadOnlyList<WaveSignal> Signals)
{
    private const int FewestRows = 32;

    /// <summary>The last row is that on which the run failed.</summary>
    public bool Fails { get; init; }

    /// <summary>The text of each rule that a row lists. Null if the run did not keep which rules fired.</summary>
    public IReadOnlyDictionary<int, string>? Rules { get; init; }

    /// <summary>The number of further signals.</summary>
    public int LeftOut { get; init; }

    [JsonIgnore]
    public int ValueCount => Rows.Count * Signals.Count;

    /// <summary>With at most so many values, and at least one signal. Rows go before signals do, and those furthest from a failure first.</summary>
    public WaveView Within(int values)
    {
        var length = Math.Min(Rows.Count, Math.Max(FewestRows, values / Math.Max(1, Signals.Count)));
        var start = Fails ? Rows.Count - length : 0;
        List<T>? Cut<T>(IReadOnlyList<T>? all) => all?.Skip(start).Take(length).ToList();

        var rows = Cut(Rows)!;
        var kept = Signals.Take(Math.Max(1, values / length)).ToList();
        var listed = rows.SelectMany(row => row.Fired ?? []).ToHashSet();
        return this with
        {
            Rows = rows,
            Signals = kept.ConvertAll(signal =>
                signal with
                {
                    Values = Cut(signal.Values)!,
                    Rtl = Cut(signal.Rtl),
                    Real = Cut(signal.Real),
                }
            ),
            Rules = Rules?.Where(rule => listed.Contains(rule.Key)).ToDictionary(),
            LeftOut = LeftOut + Signals.Count - kept.Count,
        };
    }

    /// <summary>One line, with no character that means something in HTML.</summary>
    public string ToJson() => JsonSerializer.Serialize(this, WaveViewJson.Default.WaveView);

    /// <summary>A stored report may have null for anything.</summary>
    public bool IsWellFormed() =>
        this is { Title: not null, Unit: not null, Rows.Count: > 0, Signals: not null }
        && Rows.All(row => row is not null)
        && Signals.All(signal => signal is { Name: not null, Kind: not null } && signal.Values?.Count == Rows.Count);
}

/// <summary>Keeps each waveform of an indented report on one line.</summary>
internal sealed class WaveViewOnOneLine : JsonConverter<WaveView>
{
    public override WaveView? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        JsonSerializer.Deserialize(ref reader, WaveViewJson.Default.WaveView);

    public override void Write(Utf8JsonWriter writer, WaveView value, JsonSerializerOptions options) =>
        writer.WriteRawValue(value.ToJson());
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    Converters = [typeof(SnakeCase<WaveSource>)]
)]
[JsonSerializable(typeof(WaveView))]
internal sealed partial class WaveViewJson : JsonSerializerContext;
