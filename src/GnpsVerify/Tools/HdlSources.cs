using GnpsVerify.Diagnostics;
using GnpsVerify.Files;

namespace GnpsVerify.Tools;

/// <summary>Source files and the options that go with them, in no tool's spelling. All paths are absolute.</summary>
internal sealed record HdlSources
{
    public static HdlSources None { get; } = new();

    public ImmutableArray<string> Files { get; init; } = [];

    /// <summary>Files whose modules count only where they are needed: -v.</summary>
    public ImmutableArray<string> LibraryFiles { get; init; } = [];

    /// <summary>Folders that hold a file for each module: -y.</summary>
    public ImmutableArray<string> LibraryFolders { get; init; } = [];

    public ImmutableArray<string> LibraryExtensions { get; init; } = [];

    public ImmutableArray<string> IncludeFolders { get; init; } = [];

    /// <summary>A null value is a macro defined without one.</summary>
    public ImmutableSortedDictionary<string, string?> Defines { get; init; } =
        ImmutableSortedDictionary.Create<string, string?>(StringComparer.Ordinal);

    public IEnumerable<string> Extensions => LibraryExtensions.Concat([".sv", ".v"]).Distinct();

    /// <summary>After the named folders come those of the sources, and the user's working folder, since the tools run elsewhere.</summary>
    public IEnumerable<string> IncludeSearch =>
        IsEmpty
            ? []
            : IncludeFolders.Concat(Files.Concat(LibraryFiles).Select(Paths.FolderOf)).Append(Environment.CurrentDirectory).Distinct();

    public IEnumerable<string> DefineFlags =>
        Defines.Select(define => define.Value is null ? $"-D{define.Key}" : $"-D{define.Key}={define.Value}");

    /// <summary>As a command line would give them.</summary>
    public IEnumerable<string> Words =>
        [
            .. Files.Select(Paths.Display).Select(Paths.AsArgument),
            .. LibraryFiles.SelectMany(file => new[] { "-v", Paths.Display(file) }),
            .. LibraryFolders.SelectMany(folder => new[] { "-y", Paths.Display(folder) }),
            .. LibraryExtensions.Select(extension => $"+libext+{extension}"),
            .. IncludeFolders.SelectMany(folder => new[] { "-I", Paths.Display(folder) }),
            .. DefineFlags,
        ];

    public bool IsEmpty => Files.IsEmpty && LibraryFiles.IsEmpty && LibraryFolders.IsEmpty;

    public HdlSources With(IEnumerable<string> files) => this with { Files = [.. Files.Concat(files).DistinctBy(Paths.Identity)] };

    public void RequireFiles()
    {
        foreach (var file in Files.Concat(LibraryFiles))
            OverwriteGuard.Reads(file);
        if (Files.Concat(LibraryFiles).FirstOrDefault(file => !File.Exists(file)) is { } missing)
            throw new InputException(
                null,
                $"cannot find the RTL file '{Paths.Display(missing)}'",
                "Check the path and the working folder."
            );
    }
}
