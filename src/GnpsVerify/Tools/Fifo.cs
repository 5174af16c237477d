using System.Runtime.InteropServices;
using GnpsVerify.Files;

namespace GnpsVerify.Tools;

/// <summary>A named pipe that a simulator writes its dump into.</summary>
internal sealed partial class Fifo : ReadOnlyStream
{
    private const int SetPipeSize = 1031;
    private const int OwnerReadWrite = 0b110_000_000;

    private readonly string _path;
    private readonly FileStream _keeper;
    private readonly FileStream _reader;
    private readonly bool _isRoomy;
    private bool _ranDry;

    private Fifo(string path)
    {
        // With a write end of our own, opening never blocks, even if the simulator dies before it opens the pipe.
        _path = path;
        _keeper = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite, bufferSize: 0);
        _reader = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        _isRoomy = OperatingSystem.IsLinux() && fcntl((int)_keeper.SafeFileHandle.DangerousGetHandle(), SetPipeSize, 1 << 20) > 0;
    }

    /// <summary>Null where the system or the file system has no named pipes.</summary>
    public static Fifo? TryCreate(string path) =>
        Platform.Current.HasNamedPipes && mkfifo(path, OwnerReadWrite) == 0 ? new Fifo(path) : null;

    /// <summary>Call when the writer has exited; the reader then sees the end.</summary>
    public void ExpectNoMore() => _keeper.Dispose();

    public override int Read(Span<byte> buffer)
    {
        // Waking a blocked reader costs the simulator time on every write, so we let the pipe fill a little instead.
        if (_isRoomy && _ranDry)
            Thread.Sleep(1);
        var read = _reader.Read(buffer);
        _ranDry = read < buffer.Length;
        return read;
    }

    protected override void Dispose(bool disposing)
    {
        _keeper.Dispose();
        _reader.Dispose();
        File.Delete(_path);
        base.Dispose(disposing);
    }

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int mkfifo(string path, int mode);

    [LibraryImport("libc")]
    private static partial int fcntl(int descriptor, int command, int argument);
}
