using System.Collections.Concurrent;

namespace GnpsVerify.Files;

/// <summary>What a command has looked at on the disk, to tell later whether it would now find something else.</summary>
internal sealed class ReadLog
{
    private readonly ConcurrentDictionary<string, Stamp> _stamps = [];
    private readonly ConcurrentQueue<(Func<List<string>> List, List<string> Files)> _listings = [];

    public int FileCount => _stamps.Values.Count(stamp => stamp.Length is not null);

    /// <summary>A file or folder that is missing is noted too, since it may appear.</summary>
    public void Note(string path)
    {
        if (path.Length > 0 && !path.Contains('\0'))
            _stamps.TryAdd(Path.GetFullPath(path), StampOf(path));
    }

    /// <summary>Lists some files, and notes how to list them again.</summary>
    public List<string> Listing(Func<List<string>> list)
    {
        var files = list();
        _listings.Enqueue((list, files));
        return files;
    }

    public string? FirstChanged() =>
        _stamps.FirstOrDefault(known => StampOf(known.Key) != known.Value).Key
        ?? _listings.SelectMany(known => known.List().Except(known.Files)).FirstOrDefault();

    private static Stamp StampOf(string path) =>
        File.Exists(path) && new FileInfo(Paths.Identity(path)) is { Exists: true } file
            ? new Stamp(IsFolder: false, file.LastWriteTimeUtc, file.Length)
            : new Stamp(Directory.Exists(path));

    private sealed record Stamp(bool IsFolder, DateTime? Time = null, long? Length = null);
}
