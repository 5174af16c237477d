namespace GnpsVerify.Tools;

/// <summary>Tells when a fault comes from a disk that is full.</summary>
internal static class FullDisk
{
    public static string Advice =>
        $"The disk is full. Make room, or set TMPDIR to another place than {Path.GetTempPath()} for the tools' files.";

    /// <summary>Some file systems tell no size at all.</summary>
    public static bool IsAt(string folder)
    {
        try
        {
            return new DriveInfo(folder) is { TotalSize: > 0, TotalFreeSpace: 0 };
        }
        catch (Exception fault) when (fault is IOException or ArgumentException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    public static bool IsToldBy(ToolLog log) =>
        (log.LastWith("No space left on device") ?? log.LastWith("Disk quota exceeded")) is not null;

    /// <summary>The codes are those of Unix, and of Windows.</summary>
    public static bool IsCauseOf(Exception fault) => fault is IOException { HResult: 28 or unchecked((int)0x80070070) };
}
