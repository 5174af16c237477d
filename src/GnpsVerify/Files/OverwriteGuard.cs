using System.Collections.Concurrent;
using GnpsVerify.Diagnostics;

namespace GnpsVerify.Files;

/// <summary>The one check that no output of a command replaces what the user still needs.</summary>
internal sealed class OverwriteGuard
{
    private static readonly (string Kind, string[] Extensions)[] Precious =
    [
        (Model, [".yaml", ".yml"]),
        ("RTL", [".sv", ".v", ".svh", ".vh", ".vlt", ".vhd", ".vhdl", ".f", ".hex", ".mem", ".pcf"]),
        (Table, [".csv", ".tsv"]),
        (Sound, [".wav", ".wave"]),
        ("a file of PeP", [".pep"]),
    ];

    public const string Model = "a model";
    public const string Table = "a table";
    public const string Sound = "a sound file";

    private readonly ConcurrentDictionary<string, string> _inputs = [];
    private readonly ConcurrentDictionary<string, string> _claims = [];

    public void AddInput(string path) => _inputs.TryAdd(FileId.Of(path), path);

    /// <summary>
    /// Checks, before any work is done, an output that the user named with <paramref name="option"/>. It may be no other
    /// output, and no existing model, RTL or table, unless it is itself of that <paramref name="kind"/>.
    /// </summary>
    public void Claim(string option, string? path, string? kind = null)
    {
        if (path is null or "" or "-" || FileId.IsStream(path))
            return;
        Check(path);
        string[] extensions = [Path.GetExtension(path), Path.GetExtension(Paths.Identity(path))];
        var precious = Precious.FirstOrDefault(files =>
            files.Kind != kind && files.Extensions.Intersect(extensions, StringComparer.OrdinalIgnoreCase).Any()
        );
        if (precious.Kind is not null && File.Exists(path))
            throw Refusal($"{option} would overwrite '{path}', which looks like {precious.Kind}");
        if (_claims.GetOrAdd(FileId.Of(path), option) is var first && first != option)
            throw Refusal($"{first} and {option} would both write '{path}'");
    }

    public void Check(string path)
    {
        if (InputAt(path) is not { } input)
            return;
        var isSameName = Path.GetFullPath(input) == Path.GetFullPath(path);
        throw Refusal(
            $"the output would overwrite '{Paths.Display(path)}', which is being read{(isSameName ? "" : $" as '{Paths.Display(input)}'")}"
        );
    }

    /// <summary>After an error, not all that the command would have read is known. A report then replaces only what looks like one.</summary>
    public static void CheckIsReport(string option, string path)
    {
        if (!File.Exists(path) || FileId.IsStream(path) || Path.GetExtension(path).ToLowerInvariant() is ".json" or ".xml" or ".html")
            return;
        using var file = File.OpenText(path);
        if (file.Read() is not (-1 or '{' or '<'))
            throw Refusal($"{option} would overwrite '{path}', which does not look like a report");
    }

    private string? InputAt(string path) => File.Exists(path) && !FileId.IsStream(path) ? _inputs.GetValueOrDefault(FileId.Of(path)) : null;

    private static InputException Refusal(string cause) => new(Code.Overwrite, cause, "Give the output a name of its own.");
}
