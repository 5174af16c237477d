using System.Text;
using GnpsVerify.Diagnostics;

namespace GnpsVerify.Files;

/// <summary>An output that replaces its target only when it is complete.</summary>
internal sealed class OutputFile : IDisposable
{
    private readonly string _target;
    private readonly string? _temporary;

    public OutputFile(string path)
    {
        OverwriteGuard.Check(path);
        try
        {
            _target = Paths.Identity(path);
            if (Directory.Exists(_target))
                throw new IOException("it is a folder");
            // Renaming over /dev/null or /dev/stdout would replace the device.
            if (OverwriteGuard.IsDevice(path))
            {
                Stream = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
                return;
            }
            Directory.CreateDirectory(Paths.FolderOf(_target));
            _temporary = Path.Combine(Paths.FolderOf(_target), $".gnps-{Guid.NewGuid():N}.tmp");
            Stream = new FileStream(_temporary, FileMode.CreateNew, FileAccess.Write, FileShare.None, 1 << 16);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(null, $"cannot write '{path}': {fault.Message}", "Choose another place.");
        }
    }

    public Stream Stream { get; }

    public static void Write(string path, string text) => Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    public static void Write(string path, Action<Stream> write)
    {
        using var file = new OutputFile(path);
        write(file.Stream);
        file.Commit();
    }

    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream =>
        {
            using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
            write(writer);
        });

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
}
