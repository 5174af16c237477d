using System.Text.RegularExpressions;

namespace GnpsVerify.Lab.Rehearsals;

/// <summary>A Dockerfile that starts from a release of Debian.</summary>
internal sealed partial record Dockerfile(string Debian, ImmutableArray<Dockerfile.Instruction> Instructions)
{
    public abstract record Instruction;

    public sealed record Run(string Command) : Instruction;

    public sealed record Env(string Name, string Value) : Instruction;

    public sealed record Copy(ImmutableArray<string> Files, string Folder) : Instruction;

    public sealed record CopyMicromamba(string Folder) : Instruction;

    public static Dockerfile Parse(string text, IReadOnlyDictionary<string, string> buildArguments)
    {
        var lines = text.Replace("\\\n", "").Split('\n').Where(line => line.Trim() is not ("" or ['#', ..])).ToList();
        var arguments = new Dictionary<string, string>(buildArguments);
        var argumentLines = lines.TakeWhile(line => line.StartsWith("ARG ", StringComparison.Ordinal)).ToList();
        foreach (var line in argumentLines)
        {
            var setting = ReadSetting(line["ARG ".Length..]);
            arguments.TryAdd(setting.Name, setting.Value);
        }
        var from = lines[argumentLines.Count];
        foreach (var (name, value) in arguments)
            from = from.Replace($"${{{name}}}", value);
        if (FromDebian().Match(from) is not { Success: true } image)
            throw RehearsalException.Unknown($"the image of '{from}'");
        return new Dockerfile(image.Groups[1].Value, [.. lines.Skip(argumentLines.Count + 1).Select(ReadInstruction)]);
    }

    private static Instruction ReadInstruction(string line) =>
        line.Split(' ', StringSplitOptions.RemoveEmptyEntries) switch
        {
            ["RUN", not ['-' or '[', ..], ..] => new Run(line["RUN ".Length..]),
            ["ENV", var setting] => ReadSetting(setting),
            ["COPY", ['-', '-', ..] from, "/bin/micromamba", [.., '/'] folder] when FromMicromamba().IsMatch(from) => new CopyMicromamba(
                folder
            ),
            ["COPY", not ['-' or '[', ..] and var first, .. var more, [.., '/'] folder] => new Copy([first, .. more], folder),
            _ => throw RehearsalException.Unknown($"the instruction '{line}'"),
        };

    private static Env ReadSetting(string setting) =>
        PlainSetting().Match(setting) is { Success: true } match
            ? new Env(match.Groups[1].Value, match.Groups[2].Value)
            : throw RehearsalException.Unknown($"the setting '{setting}'");

    [GeneratedRegex(@"^FROM debian:(\d+)$")]
    private static partial Regex FromDebian();

    [GeneratedRegex(@"^--from=mambaorg/micromamba:[\d.]+$")]
    private static partial Regex FromMicromamba();

    [GeneratedRegex(@"^(\w+)=([\w/.:-]+)$")]
    private static partial Regex PlainSetting();
}
