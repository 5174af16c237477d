using System.Runtime.InteropServices;

namespace GnpsVerify.Files;

/// <summary>Tells whether two paths lead to one file, through symbolic and hard links.</summary>
internal static partial class FileId
{
    private const int WorkingFolder = -100;
    private const uint WantInode = 0x100,
        WantLinks = 0x4;

    /// <summary>Equal for paths to the same file, which need not exist yet.</summary>
    public static string Of(string path)
    {
        // Unlike that of stat, the layout of statx is the same on every processor.
        Span<byte> status = stackalloc byte[256];
        if (OperatingSystem.IsLinux() && statx(WorkingFolder, path, 0, WantInode, status) == 0)
            return $"{Convert.ToHexString(status[136..144])}:{Convert.ToHexString(status[32..40])}";
        return OperatingSystem.IsLinux() ? Paths.Identity(path) : Paths.Identity(path).ToUpperInvariant();
    }

    /// <summary>True if the file has several hard links. That is known only on Linux.</summary>
    public static bool HasOtherNames(string path)
    {
        Span<byte> status = stackalloc byte[256];
        return OperatingSystem.IsLinux()
            && statx(WorkingFolder, path, 0, WantLinks, status) == 0
            && BitConverter.ToUInt32(status[16..20]) > 1;
    }

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int statx(int folder, string path, int flags, uint mask, Span<byte> status);
}
