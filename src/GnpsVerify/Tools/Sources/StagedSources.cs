using System.Text.RegularExpressions;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;

namespace GnpsVerify.Tools.Sources;

/// <summary>Copies of the user's RTL that every tool reads alike. All names are plain, and relative to the folder in which the tool runs.</summary>
internal sealed partial class StagedSources
{
    public const string Folder = "given";
    public const string LibraryFolder = $"{Folder}/lib";

    public List<string> Files { get; } = [];
    public List<string> LibraryFiles { get; } = [];
    public List<string> IncludeFolders { get; } = [];
    public List<string> DefineFlags { get; } = [];

    /// <summary>Verilator's configuration files.</summary>
    public List<string> Waivers { get; } = [];

    /// <summary>C++ that the RTL may call through DPI, where it stands.</summary>
    public List<string> ForeignCode { get; } = [];

    public List<string> CompilerFlags { get; } = [];

    public Dictionary<string, string> Texts { get; } = [];

    /// <summary>The memory files, by the name under which the RTL opens them.</summary>
    public Dictionary<string, string> MemoryFiles { get; } = [];

    /// <summary>The user's file behind each copy.</summary>
    public Dictionary<string, string> Originals { get; } = [];

    /// <summary>The folders in which an include was found that is not beside the file that asks for it.</summary>
    public HashSet<string> NeededIncludeFolders { get; } = [];

    /// <summary>The includes that were not found, each with the folders in which it was sought.</summary>
    public Dictionary<string, string[]> MissingIncludes { get; } = [];

    public HashSet<string> UsedMacros { get; } = [];

    public List<Diagnostic> Warnings { get; } = [];

    /// <summary>The RTL has assertions, or can end a simulation by itself.</summary>
    public bool HasChecks { get; set; }

    /// <summary>It has a delay within an assignment, which Verilator may drop from its description.</summary>
    public bool HasAssignmentDelays { get; set; }

    /// <summary>The RTL finds its memory files only if the tool runs in the folder of the copies.</summary>
    public bool MustRunInPlace { get; set; }

    public bool HasLibraryFolder => Texts.Keys.Any(name => name.StartsWith(LibraryFolder, StringComparison.Ordinal));

    public StagedSources WriteTo(ScratchFolder scratch)
    {
        foreach (var (name, text) in Texts)
            scratch.Write(name, text);
        foreach (var (name, original) in MemoryFiles)
        {
            if (!scratch.CanHold(name))
                throw new InputException(
                    Code.BadRtl,
                    $"the memory file '{name}' is too many folders up",
                    "Name it by a shorter path, or by its full one."
                );
            Directory.CreateDirectory(Paths.FolderOf(scratch[name]));
            File.Copy(original, scratch[name], overwrite: true);
        }
        return this;
    }

    /// <summary>The text with the user's own paths in place of those of the copies.</summary>
    public string Restore(string text) =>
        CopyName()
            .Replace(text, match => Originals.TryGetValue(match.Groups[1].Value, out var original) ? Paths.Display(original) : match.Value);

    /// <summary>The user's file that a simulator's message names, or null. Verilator leaves out the folder, so of namesakes only the name is known.</summary>
    public string? FileNamed(string named)
    {
        var paths = Originals.Where(copy => Paths.Display(copy.Value) == named || Path.GetFileName(copy.Key) == named);
        return paths.Select(copy => Paths.Display(copy.Value)).Distinct().ToList() switch
        {
            [] => null,
            [var only] => only,
            _ => named,
        };
    }

    [GeneratedRegex($@"(?:\./)*({Folder}/[\w./$-]*\w)")]
    private static partial Regex CopyName();
}
