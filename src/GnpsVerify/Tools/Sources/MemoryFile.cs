using GnpsVerify.Diagnostics;
using GnpsVerify.Files;

namespace GnpsVerify.Tools.Sources;

/// <summary>Where the file of a $readmemh or $readmemb is.</summary>
internal static class MemoryFile
{
    /// <summary>In the working folder, as simulators have it, or else beside the <paramref name="source"/> that reads it, or beside another.</summary>
    public static string? Seek(string name, string source, HdlSources sources, Action<Diagnostic> warn)
    {
        if (name.Contains('\0'))
            return null;
        var (here, beside) = (Path.GetFullPath(name), Path.GetFullPath(name, Paths.FolderOf(source)));
        if (File.Exists(here) && File.Exists(beside) && !File.ReadAllBytes(here).AsSpan().SequenceEqual(File.ReadAllBytes(beside)))
            warn(
                Diagnostic.Warning(
                    Code.TwoMemoryFiles,
                    $"{Paths.Display(source)} reads '{name}' from the working folder, and another file of that name is beside it",
                    "Rename one, or run from elsewhere."
                )
            );
        return new[] { here, beside }
            .Concat(sources.AllFiles.Select(file => Path.GetFullPath(name, Paths.FolderOf(file))))
            .FirstOrDefault(sources.Workspace.Exists);
    }
}
