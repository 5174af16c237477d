using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;

namespace GnpsVerify.Lab.Rehearsals;

/// <summary>A devcontainer.json. A key that has no property here is an error, so that the rehearsal cannot pass over it.</summary>
internal sealed partial record DevContainer(
    string Name,
    DevContainer.ImageBuild Build,
    bool Init,
    Dictionary<string, string> RemoteEnv,
    string OnCreateCommand,
    DevContainer.Editors Customizations
)
{
    public const string Folder = ".devcontainer";
    public const string TestFolder = "/workspaces/project";

    private static readonly JsonSerializerOptions Strict = new(JsonSerializerDefaults.Web)
    {
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        RespectRequiredConstructorParameters = true,
    };

    public sealed record ImageBuild(string Dockerfile, string Context, Dictionary<string, string> Args);

    public sealed record Editors(Editor Vscode);

    public sealed record Editor(List<string> Extensions);

    public static DevContainer Parse(string text, IReadOnlyDictionary<string, string> hostVariables)
    {
        string Value(string reference) =>
            reference.Split(':') switch
            {
                ["containerWorkspaceFolder"] => TestFolder,
                ["localEnv", var name] => hostVariables.GetValueOrDefault(name, ""),
                ["localEnv", var name, var otherwise] => hostVariables.GetValueOrDefault(name, otherwise),
                _ => throw RehearsalException.Unknown($"the variable '{reference}' of devcontainer.json"),
            };
        try
        {
            var expanded = Reference().Replace(text, match => JsonEncodedText.Encode(Value(match.Groups[1].Value)).Value);
            return JsonSerializer.Deserialize<DevContainer>(expanded, Strict)!;
        }
        catch (JsonException fault)
        {
            throw RehearsalException.Unknown($"this devcontainer.json ({fault.Message})");
        }
    }

    [GeneratedRegex(@"\$\{(.*?)\}")]
    private static partial Regex Reference();
}
