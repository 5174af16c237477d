using System.Text.Json.Serialization;
using GnpsVerify.Tools.Simulators;

namespace GnpsVerify.Results;

/// <summary>What tells a run from the others of its command, whether or not it has been made.</summary>
internal sealed record RunId(string Model, string? Test, string Simulator, long Seed)
{
    /// <summary>The root constants that were overridden. They are known only once the run has been made.</summary>
    public IReadOnlyDictionary<string, string>? Constants { get; init; }

    [JsonIgnore]
    public bool IsSimulated => FindSimulator() is not null;

    public static RunId Of(RunResult run) => new(run.Model, run.Test, run.Simulator, run.Seed) { Constants = run.Constants };

    /// <summary>Words to follow a model's name.</summary>
    public static string Describe(IReadOnlyDictionary<string, string>? constants) =>
        constants is null
            ? ""
            : $" with {string.Join(", ", constants.OrderBy(pair => pair.Key, StringComparer.Ordinal).Select(pair => $"{pair.Key}={pair.Value}"))}";

    /// <summary>Null for a proof, a dump and a monitor.</summary>
    public ISimulator? FindSimulator() => SimulatorCatalog.All.FirstOrDefault(simulator => simulator.Name == Simulator);

    public override string ToString()
    {
        var seed = Test is null && IsSimulated ? $", seed {Seed}" : "";
        return $"{Test ?? Model + Describe(Constants)} on {Simulator}{seed}";
    }
}

/// <summary>A scenario's test that has <c>skip</c>. It is no run, and so has no verdict.</summary>
internal sealed record SkippedTest(string Model, string Test, string Reason);
