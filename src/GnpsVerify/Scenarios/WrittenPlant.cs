using GnpsVerify.Diagnostics;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Scenarios;

/// <summary>The <c>plant</c> of a scenario or a test, with its file found. The rest can be read only once the model is loaded.</summary>
internal sealed record WrittenPlant(string Path, SourceSpan Span)
{
    public static readonly string[] Keys = ["module", "connections", "constants", "every"];

    public ImmutableArray<YamlEntry> Connections { get; private init; } = [];

    public ImmutableArray<YamlEntry> Constants { get; private init; } = [];

    public YamlNode? Every { get; private init; }

    /// <summary>A test that names no module of its own changes the plant that it has <paramref name="inherited"/>.</summary>
    public static WrittenPlant? Read(YamlMap owner, WrittenPlant? inherited, Func<YamlScalar, string> find, DiagnosticBag messages)
    {
        if (owner.Find("plant") is not { } entry)
            return inherited;
        var map = entry
            .Value.Map("a plant, as in {module: FILE, connections: {ITS_PORT: OUR_PORT}}")
            .Expect(messages, Keys, Severity.Error);
        var plant =
            inherited is null || map.Has("module")
                ? new WrittenPlant(find(map.Required("module")), map.Required("module").Span)
                : inherited;
        ImmutableArray<YamlEntry> Over(string key, ImmutableArray<YamlEntry> earlier) =>
            [.. map.Section(key).Entries.Concat(earlier).DistinctBy(written => written.Key.Text)];
        return plant with
        {
            Connections = Over("connections", plant.Connections),
            Constants = Over("constants", plant.Constants),
            Every = map.Find("every")?.Value ?? plant.Every,
        };
    }
}
