using System.Collections.Concurrent;

namespace GnpsVerify.Files;

/// <summary>How files stood when they were read, to tell later whether one has changed. One that was missing counts too.</summary>
internal sealed class FileStamps
{
    private readonly ConcurrentDictionary<string, (DateTime Time, long Length)?> _stamps = [];

    public IEnumerable<string> Files => _stamps.Keys;

    public void Note(string path)
    {
        if (path.Length > 0 && !path.Contains('\0'))
            _stamps.TryAdd(Path.GetFullPath(path), StampOf(path));
    }

    public string? FirstChanged() => _stamps.FirstOrDefault(known => StampOf(known.Key) != known.Value).Key;

    private static (DateTime, long)? StampOf(string path) =>
        File.Exists(path) && new FileInfo(Paths.Identity(path)) is { Exists: true } file ? (file.LastWriteTimeUtc, file.Length) : null;
}
