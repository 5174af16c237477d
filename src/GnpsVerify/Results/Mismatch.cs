using System.Text.Json.Serialization;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Results;

/// <summary>The first difference. <paramref name="Rules"/> are those that feed the signal, and <paramref name="Notes"/> help to read it.</summary>
internal sealed record Mismatch(
    long Cycle,
    string Signal,
    string Expected,
    string Actual,
    string ExpectedRaw,
    string ActualRaw,
    string Kind,
    bool BeforeEdge,
    Origin Origin,
    IReadOnlyList<string> Notes,
    IReadOnlyList<Finding> Rules,
    IReadOnlyList<IReadOnlyList<string>> LastCycles
)
{
    /// <summary>The indexes of the first <see cref="Rules"/>: those that fired in the step that gave the signal.</summary>
    [JsonIgnore]
    public IReadOnlyList<int> FiredRules { get; init; } = [];

    /// <summary>The statements of given RTL that assign the signal, each with its text.</summary>
    public IReadOnlyList<Finding>? AssignedAt { get; init; }

    /// <summary>The latency at which every output would have matched.</summary>
    public int? MatchingLatency { get; init; }

    /// <summary>Set if that takes a pipeline that stalls.</summary>
    public bool? MatchesWithStalls { get; init; }

    /// <summary>For a stream, a table of the handshake in the last clock cycles.</summary>
    public IReadOnlyList<IReadOnlyList<string>>? ClockCycles { get; init; }

    /// <summary>The last row of the stimulus that had been played, if that is not the one of its <see cref="Cycle"/>.</summary>
    [JsonIgnore]
    public long? LastRow { get; init; }

    public OtherSimulator? OtherSimulator { get; init; }

    [JsonIgnore]
    public string Summary =>
        $"cycle {Cycle}, {Kind.Replace('_', ' ')} '{Signal}': expected {Expected} ({ExpectedRaw}), actual {Actual} ({ActualRaw})";

    /// <summary>The RTL showed an x or a z.</summary>
    [JsonIgnore]
    public bool IsUnknown => ActualRaw.StartsWith("0b", StringComparison.Ordinal);
}

/// <summary>Another simulator that was given the inputs of a mismatch, and whether the RTL <paramref name="Fails"/> there too.</summary>
internal sealed record OtherSimulator(string Name, bool Fails);
