using System.Collections.Concurrent;
using System.Text;
using GnpsVerify.Diagnostics;

namespace GnpsVerify.Files;

/// <summary>
/// The users' files as one command sees them. All reading, seeking and writing of those goes through here, so that no output
/// replaces an input, and so that --watch knows what to watch.
/// </summary>
internal sealed class Workspace
{
    /// <summary>The folder from which relative paths start.</summary>
    public static string Folder => Environment.CurrentDirectory;

    public OverwriteGuard Guard { get; } = new();

    /// <summary>Set if the command is to be run again when a file changes.</summary>
    public ReadLog? Log { get; init; }

    /// <summary>To whom each name of an output has been given. Names that differ only in case are one on Windows and macOS.</summary>
    public ConcurrentDictionary<string, object> Names { get; init; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>
    /// The files in a folder and up to <paramref name="depth"/> folders below. Hidden entries are left out, and links to folders are
    /// not followed, since they may lead in a circle. A folder that does not exist has none.
    /// </summary>
    public static IEnumerable<string> Walk(string folder, int depth = int.MaxValue, bool skipsUnreadable = false) =>
        Entries(folder, skipsUnreadable)
            .SelectMany(entry =>
                entry is not DirectoryInfo ? [entry.FullName]
                : depth > 0 && entry.LinkTarget is null ? Walk(entry.FullName, depth - 1, skipsUnreadable)
                : []
            );

    public static IEnumerable<FileSystemInfo> Entries(string folder, bool skipsUnreadable = false) =>
        Directory.Exists(folder)
            ? new DirectoryInfo(folder)
                .EnumerateFileSystemInfos("*", new EnumerationOptions { IgnoreInaccessible = skipsUnreadable, AttributesToSkip = 0 })
                .Where(entry => entry.Name[0] != '.')
            : [];

    /// <summary>The <paramref name="wanted"/> files of a <see cref="Walk"/>, in the order of their paths.</summary>
    public List<string> FilesIn(string folder, Func<string, bool> wanted, int depth = int.MaxValue)
    {
        List<string> List() => [.. Walk(folder, depth).Where(wanted).Order(StringComparer.Ordinal)];
        return Log?.Listing(List) ?? List();
    }

    public bool Exists(string path)
    {
        Log?.Note(path);
        return File.Exists(path);
    }

    /// <summary>Makes a file an input, though it is a tool that reads it.</summary>
    public void Protect(string path)
    {
        if (Exists(path))
            Guard.AddInput(path);
    }

    /// <summary>
    /// The full path of the file that a user's file names, in the first folder that has it. A backslash parts folders on any system.
    /// <paramref name="isOpen"/> tells the files that an editor has, but not yet the disk.
    /// </summary>
    public string? Seek(string name, IEnumerable<string> folders, Func<string, bool>? isOpen = null) =>
        new[] { name, name.Replace('\\', '/') }
            .Where(spelling => !spelling.Contains('\0'))
            .SelectMany(_ => folders, (spelling, folder) => Path.GetFullPath(Path.Combine(folder, spelling)))
            .FirstOrDefault(path => Exists(path) || isOpen?.Invoke(path) == true);

    public string? Seek(IEnumerable<string> names, IEnumerable<string> folders) =>
        folders.SelectMany(folder => names.Select(name => Path.Combine(folder, name))).FirstOrDefault(Exists);

    public SourceFile Read(string path, SourceSpan? namedAt = null)
    {
        using var stream = Open(path, namedAt);
        return TextFiles.Read(stream, path);
    }

    /// <summary>For text of any length.</summary>
    public string ReadAll(string path) => TextFiles.ReadAll(Open(path));

    public FileStream Open(string path, SourceSpan? namedAt = null)
    {
        if (Directory.Exists(path))
            throw new InputException(Code.WrongFile.At(namedAt), $"'{path}' is a folder", "Name a file.");
        Protect(path);
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception fault) when (fault is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException(Code.MissingFile.At(namedAt), $"cannot find '{path}'", "Check the path and the working folder.");
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new InputException(Code.CannotRead.At(namedAt), $"cannot read '{path}': {fault.Message}");
        }
    }

    public void Write(string path, string text) => Write(path, file => file.Stream.Write(Encoding.UTF8.GetBytes(text)));

    /// <summary>Returns the path.</summary>
    public string WriteText(string path, Action<TextWriter> write)
    {
        Write(path, file =>
        {
            using var writer = file.Writer();
            write(writer);
        });
        return path;
    }

    public void Write(string path, Action<OutputFile> write)
    {
        using var file = new OutputFile(path, this);
        write(file);
        file.Commit();
    }

    /// <summary>The <paramref name="stem"/> of a path, with a number if it has been given to another than this <paramref name="owner"/>.</summary>
    public string Reserve(string stem, object owner) =>
        Enumerable
            .Range(1, int.MaxValue - 1)
            .Select(number => number == 1 ? stem : $"{stem}-{number}")
            .First(free => Names.GetOrAdd(Path.GetFullPath(free), owner).Equals(owner));
}
