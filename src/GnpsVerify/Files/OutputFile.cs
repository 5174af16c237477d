using GnpsVerify.Diagnostics;

namespace GnpsVerify.Files;

/// <summary>An output that replaces its target only when it is complete.</summary>
internal sealed class OutputFile : IDisposable
{
    private readonly string _target;
    private readonly string? _temporary;

    public OutputFile(string path, Workspace workspace)
    {
        workspace.Guard.Check(path);
        try
        {
            _target = Paths.Identity(path);
            if (Directory.Exists(_target))
                throw new IOException("it is a folder");
            // A rename would replace the pipe or the device.
            if (FileId.IsStream(path))
            {
                Stream = OpenStream(path);
                return;
            }
            Directory.CreateDirectory(Paths.FolderOf(_target));
            _temporary = Path.Combine(Paths.FolderOf(_target), $".gnps-{Guid.NewGuid():N}.tmp");
            Stream = new FileStream(_temporary, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, 1 << 16);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(Code.CannotWrite, $"cannot write '{path}': {fault.Message}", "Choose another place.");
        }
    }

    public Stream Stream { get; }

    public StreamWriter Writer() => new(Stream, leaveOpen: true) { NewLine = "\n" };

    /// <summary>True if the target is a file that starts with another line than what has been written.</summary>
    public bool ChangesFirstLine()
    {
        if (_temporary is null || !File.Exists(_target) || new FileInfo(_target).Length == 0)
            return false;
        Stream.Position = 0;
        using var written = new StreamReader(Stream, leaveOpen: true);
        using var old = new StreamReader(_target);
        return written.ReadLine() != old.ReadLine();
    }

    public void Commit()
    {
        Stream.Dispose();
        if (_temporary is not null)
            File.Move(_temporary, _target, overwrite: true);
    }

    public void Dispose()
    {
        try
        {
            Stream.Dispose();
        }
        finally
        {
            if (_temporary is not null)
                File.Delete(_temporary);
        }
    }

    // Opened anew, a file that the shell has redirected to would be written over from its start.
    private static Stream OpenStream(string path) =>
        FileId.DescriptorOf(path) switch
        {
            1 => Console.OpenStandardOutput(),
            2 => Console.OpenStandardError(),
            _ => new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.ReadWrite),
        };
}
