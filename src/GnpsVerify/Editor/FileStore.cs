using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Numbers;
using GnpsVerify.Projects;

namespace GnpsVerify.Editor;

/// <summary>The files as an editor has them: its open buffers, and else the disk. All paths are full.</summary>
internal sealed class FileStore(Workspace workspace, params ImmutableArray<string> rootFolders)
{
    private const int MostFiles = 5000;

    private Dictionary<string, (DateTime Time, SourceFile Source)> Saved { get; init; } = [];
    private Dictionary<string, ParsedFile> ParsedFiles { get; init; } = [];
    private Dictionary<(string Folder, bool IsDeep), List<string>> Listings { get; init; } = [];

    private FileStore? Earlier { get; init; }

    public Workspace Workspace => workspace;

    /// <summary>The folders that the editor has open.</summary>
    public ImmutableArray<string> RootFolders { get; set; } = rootFolders;

    public ImmutableDictionary<string, string> Buffers { get; set; } = ImmutableDictionary<string, string>.Empty;

    /// <summary>A store with these texts too, which need not read or parse the others again.</summary>
    public FileStore With(IEnumerable<KeyValuePair<string, string>> texts) =>
        new(workspace, RootFolders)
        {
            Buffers = Buffers.SetItems(texts),
            Saved = Saved,
            Listings = Listings,
            Earlier = this,
        };

    /// <summary>The innermost of the <see cref="RootFolders"/> that is or holds the path, or else the first.</summary>
    public string? RootOf(string path)
    {
        static string AsPrefix(string folder) => Path.EndsInDirectorySeparator(folder) ? folder : folder + Path.DirectorySeparatorChar;
        var holding = RootFolders.Where(root => AsPrefix(path).StartsWith(AsPrefix(root), StringComparison.Ordinal));
        return holding.MaxBy(root => root.Length) ?? RootFolders.FirstOrDefault();
    }

    /// <summary>Call this when files may have been made or removed.</summary>
    public void ForgetListings() => Listings.Clear();

    /// <summary>Null if there is no such file, or it is no text.</summary>
    public SourceFile? Source(string path)
    {
        try
        {
            if (Buffers.TryGetValue(path, out var text))
                return TextFiles.FromBuffer(path, text);
            var time = File.GetLastWriteTimeUtc(path);
            if (!Saved.TryGetValue(path, out var saved) || saved.Time != time)
                Saved[path] = saved = (time, workspace.Read(path));
            return saved.Source;
        }
        catch (Exception fault) when (fault is InputException or IOException or ArgumentException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    public ParsedFile? Parsed(string path)
    {
        if (Earlier is not null && Earlier.Buffers.GetValueOrDefault(path) == Buffers.GetValueOrDefault(path))
            return Earlier.Parsed(path);
        if (Source(path) is not { } source)
            return null;
        if (!ParsedFiles.TryGetValue(path, out var parsed) || parsed.Source.Text != source.Text)
            ParsedFiles[path] = parsed = new ParsedFile(path, source);
        return parsed;
    }

    /// <summary>The YAML files of a folder and, if it <paramref name="isDeep"/>, of those below.</summary>
    public List<string> Listing(string folder, bool isDeep)
    {
        var walk = Workspace.Walk(folder, isDeep ? int.MaxValue : 0, skipsUnreadable: true).Where(FileKinds.IsYaml);
        return Listings.GetOrAdd((folder, isDeep), () => [.. walk.Take(MostFiles)]);
    }
}
