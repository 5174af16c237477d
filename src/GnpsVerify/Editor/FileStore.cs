using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Projects;

namespace GnpsVerify.Editor;

/// <summary>The files as an editor has them: its open buffers, and else the disk. All paths are full.</summary>
internal sealed class FileStore(string? rootFolder = null)
{
    private const int MostFiles = 5000;

    private readonly Dictionary<string, (DateTime Time, SourceFile Source)> _saved = [];
    private readonly Dictionary<string, ParsedFile> _parsed = [];
    private readonly Dictionary<string, List<string>> _listings = [];

    public string? RootFolder => rootFolder;

    public ImmutableDictionary<string, string> Buffers { get; set; } = ImmutableDictionary<string, string>.Empty;

    /// <summary>Call this when files may have been made or removed.</summary>
    public void ForgetListings() => _listings.Clear();

    /// <summary>Null if there is no such file, or it is no text.</summary>
    public SourceFile? Source(string path)
    {
        try
        {
            if (Buffers.TryGetValue(path, out var text))
                return TextFiles.FromBuffer(path, text);
            var time = File.GetLastWriteTimeUtc(path);
            if (!_saved.TryGetValue(path, out var saved) || saved.Time != time)
                _saved[path] = saved = (time, TextFiles.Read(path));
            return saved.Source;
        }
        catch (Exception fault) when (fault is InputException or IOException or ArgumentException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    public ParsedFile? Parsed(string path)
    {
        if (Source(path) is not { } source)
            return null;
        if (!_parsed.TryGetValue(path, out var parsed) || parsed.Source.Text != source.Text)
            _parsed[path] = parsed = new ParsedFile(path, source);
        return parsed;
    }

    /// <summary>With no project file, the root is where `test` would be run to find this file.</summary>
    public Project ProjectOf(string path)
    {
        try
        {
            var project = Project.Find(Paths.FolderOf(path), _ => { });
            return project.File is null ? project with { Root = AboveScenarios(path) ?? rootFolder ?? project.Root } : project;
        }
        catch (Exception fault) when (fault is InputException or IOException or UnauthorizedAccessException)
        {
            return new Project(Paths.FolderOf(path), null, [], [], []);
        }
    }

    /// <summary>The YAML files that may have to do with this one: those of its project, or else of the editor's folder.</summary>
    public IEnumerable<string> Around(string path)
    {
        var project = ProjectOf(path);
        string[] folders =
            project.File is not null ? [.. project.ModelFolders, .. project.ScenarioFolders, .. project.ImportPaths]
            : rootFolder is null ? []
            : [rootFolder];
        return folders
            .SelectMany(folder => Listing(folder, deep: true))
            .Concat(Listing(Paths.FolderOf(path), deep: false))
            .Concat(Buffers.Keys)
            .Append(path)
            .Distinct();
    }

    private static string? AboveScenarios(string path) =>
        Path.GetDirectoryName(path) is not { } folder ? null
        : Path.GetFileName(path) == Project.DefaultScenarioFolder ? folder
        : AboveScenarios(folder);

    private List<string> Listing(string folder, bool deep)
    {
        var (key, how) = (
            $"{deep} {folder}",
            new EnumerationOptions { RecurseSubdirectories = deep, AttributesToSkip = FileAttributes.Hidden | FileAttributes.ReparsePoint }
        );
        if (!_listings.TryGetValue(key, out var files))
            _listings[key] = files = Directory.Exists(folder)
                ? [.. Directory.EnumerateFiles(folder, "*.y*ml", how).Take(MostFiles).Select(Path.GetFullPath)]
                : [];
        return files;
    }
}
