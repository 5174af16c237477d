using System.Security.Cryptography;

namespace GnpsVerify.Files;

/// <summary>
/// Writes generated files into a folder that may hold the user's own. A list of hashes there tells what gnps-verify wrote
/// and nobody has changed since; any other file that is in the way is kept under a backup name.
/// </summary>
internal sealed class WrittenFiles
{
    public const string ListName = ".gnps-written";

    private readonly string _folder;
    private readonly Dictionary<string, string> _hashes = [];

    public WrittenFiles(string folder)
    {
        _folder = folder;
        var list = Path.Combine(folder, ListName);
        foreach (var line in File.Exists(list) ? File.ReadLines(list) : [])
        {
            if (line.Split("  ", 2) is [var hash, var name])
                _hashes[name] = hash;
        }
    }

    /// <summary>Returns the name under which the old file was kept, if it was.</summary>
    public string? Write(string name, Action<Stream> write)
    {
        var path = Path.Combine(_folder, name);
        using var file = new OutputFile(path);
        using var hasher = SHA256.Create();
        using (var hashing = new CryptoStream(file.Stream, hasher, CryptoStreamMode.Write, leaveOpen: true))
            write(hashing);
        var hash = Convert.ToHexStringLower(hasher.Hash!);
        var isReplaceable = !File.Exists(path) || HashOf(path) is var old && (old == hash || old == _hashes.GetValueOrDefault(name));
        var backup = isReplaceable ? null : BackUp(path);
        file.Commit();
        _hashes[name] = hash;
        return backup;
    }

    public void Save() =>
        OutputFile.Write(
            Path.Combine(_folder, ListName),
            string.Concat(_hashes.Keys.Order(StringComparer.Ordinal).Select(name => $"{_hashes[name]}  {name}\n"))
        );

    private static string HashOf(string path)
    {
        using var stream = File.OpenRead(path);
        return Convert.ToHexStringLower(SHA256.HashData(stream));
    }

    private static string BackUp(string path)
    {
        var backup = Enumerable
            .Range(1, int.MaxValue - 1)
            .Select(number => $"{path}.bak{(number == 1 ? "" : number)}")
            .First(name => !Path.Exists(name) && new FileInfo(name).LinkTarget is null);
        File.Copy(path, backup);
        return backup;
    }
}
