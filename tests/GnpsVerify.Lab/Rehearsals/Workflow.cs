using YamlDotNet.Core;
using YamlDotNet.Serialization;
using YamlDotNet.Serialization.NamingConventions;

namespace GnpsVerify.Lab.Rehearsals;

/// <summary>A GitHub workflow. A key that has no property here is an error, so that the rehearsal cannot pass over it.</summary>
internal sealed class Workflow
{
    public string Name { get; init; } = "";

    public object? On { get; init; }

    public OrderedDictionary<string, Job> Jobs { get; init; } = [];

    public static Workflow Parse(string text)
    {
        try
        {
            return new DeserializerBuilder().WithNamingConvention(HyphenatedNamingConvention.Instance).Build().Deserialize<Workflow>(text);
        }
        catch (YamlException fault)
        {
            throw RehearsalException.Unknown($"line {fault.Start.Line} of a workflow ({fault.Message})");
        }
    }
}

internal sealed class Job
{
    public string RunsOn { get; init; } = "";

    /// <summary>Another workflow, whose jobs are rehearsed from its own file.</summary>
    public string? Uses { get; init; }

    public string? Needs { get; init; }

    public string? If { get; init; }

    public Dictionary<string, string> Permissions { get; init; } = [];

    public Strategy Strategy { get; init; } = new();

    public Dictionary<string, string> Env { get; init; } = [];

    public List<Step> Steps { get; init; } = [];
}

internal sealed class Strategy
{
    public bool FailFast { get; init; }

    public Dictionary<string, List<string>> Matrix { get; init; } = [];

    /// <summary>Each combination of the matrix, by the names that expressions use. Without a matrix there is one, which is empty.</summary>
    public List<ImmutableDictionary<string, string>> Combinations()
    {
        List<ImmutableDictionary<string, string>> combinations = [ImmutableDictionary<string, string>.Empty];
        foreach (var (name, values) in Matrix)
            combinations = [.. combinations.SelectMany(_ => values, (combination, value) => combination.Add($"matrix.{name}", value))];
        return combinations;
    }
}

internal sealed class Step
{
    public string? Run { get; init; }

    public string? Uses { get; init; }

    public string? If { get; init; }

    public Dictionary<string, string> With { get; init; } = [];

    public Dictionary<string, string> Env { get; init; } = [];
}
