using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using GnpsVerify.Files;

namespace GnpsVerify.Editor;

/// <summary>Tells from the JSON Schemas which keys, and which fixed or usual values, may stand at a place.</summary>
internal static class SchemaGuide
{
    private static readonly ConcurrentDictionary<FileKind, JsonNode> Schemas = [];

    public static IEnumerable<(string Key, string? Description)> KeysAt(FileKind kind, ImmutableArray<string> keys) =>
        At(kind, keys)
            .SelectMany(schema => schema["properties"]?.AsObject() ?? [])
            .Select(key => (key.Key, (string?)key.Value!["description"]))
            .DistinctBy(key => key.Key);

    public static IEnumerable<string> ValuesAt(FileKind kind, ImmutableArray<string> keys) =>
        At(kind, keys)
            .SelectMany(schema =>
                $"{schema["type"]}" == "boolean"
                    ? ["true", "false"]
                    : (schema["enum"] ?? schema["examples"])?.AsArray().Select(value => $"{value}") ?? []
            )
            .Distinct();

    private static List<JsonNode> At(FileKind kind, ImmutableArray<string> keys)
    {
        var root = Schemas.GetOrAdd(kind, _ => JsonNode.Parse(TextFiles.Resource($"{$"{kind}".ToLowerInvariant()}.schema.json"))!);
        var schemas = Forms(root, keys is [Place.Repeat] ? root["definitions"]?["repeat"] : root);
        foreach (var key in keys)
            schemas = [.. schemas.SelectMany(schema => Forms(root, schema["properties"]?[key] ?? schema["additionalProperties"]))];
        return schemas;
    }

    // A schema with all that it refers to, offers as a choice, or has as the items of a list.
    private static List<JsonNode> Forms(JsonNode root, JsonNode? schema)
    {
        var found = new List<JsonNode>();
        for (var pending = new Queue<JsonNode?>([schema]); pending.TryDequeue(out var next); )
        {
            if (next is not JsonObject || found.Contains(next))
                continue;
            found.Add(next);
            var named = (string?)next["$ref"] is { } reference ? root["definitions"]![reference.Split('/')[^1]] : null;
            foreach (var inner in (next["anyOf"]?.AsArray() ?? []).Append(next["items"]).Append(named))
                pending.Enqueue(inner);
        }
        return found;
    }
}
