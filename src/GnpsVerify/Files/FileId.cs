using System.Runtime.InteropServices;

namespace GnpsVerify.Files;

/// <summary>Tells what a path leads to, through symbolic and hard links.</summary>
internal static partial class FileId
{
    private const int WorkingFolder = -100;
    private const uint WantBasics = 0x7FF;
    private const int KindBits = 0xF000;
    private const int RegularFile = 0x8000;
    private const int Folder = 0x4000;

    /// <summary>Equal for paths to the same file, which need not exist yet.</summary>
    public static string Of(string path) =>
        Status(path) is { } status ? $"{Convert.ToHexString(status[136..144])}:{Convert.ToHexString(status[32..40])}"
        : OperatingSystem.IsLinux() ? Paths.Identity(path)
        : Paths.Identity(path).ToUpperInvariant();

    /// <summary>True if a new file in its place would lose its other hard links, its owner or its group. That is known only on Linux.</summary>
    public static bool CannotBeReplaced(string path) =>
        Status(path) is { } status
        && (
            BitConverter.ToUInt32(status, 16) > 1
            || BitConverter.ToUInt32(status, 20) != geteuid()
            || BitConverter.ToUInt32(status, 24) != getegid()
        );

    /// <summary>True for a pipe or a device. Only Linux tells that of one outside /dev.</summary>
    public static bool IsStream(string path) =>
        Status(path) is { } status
            ? (BitConverter.ToUInt16(status, 28) & KindBits) is not (RegularFile or Folder) || DescriptorOf(path) is not null
            : !OperatingSystem.IsLinux() && path.StartsWith("/dev/", StringComparison.Ordinal);

    /// <summary>The number of this process's open file that a path such as /dev/stdout or /dev/fd/3 stands for.</summary>
    public static int? DescriptorOf(string path) =>
        path switch
        {
            "/dev/stdout" => 1,
            "/dev/stderr" => 2,
            _ => Path.GetDirectoryName(path) is "/dev/fd" or "/proc/self/fd" && int.TryParse(Path.GetFileName(path), out var number)
                ? number
                : null,
        };

    // Unlike that of stat, the layout of statx is the same on every processor.
    private static byte[]? Status(string path)
    {
        var status = new byte[256];
        return OperatingSystem.IsLinux() && statx(WorkingFolder, path, 0, WantBasics, status) == 0 ? status : null;
    }

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int statx(int folder, string path, int flags, uint mask, Span<byte> status);

    [LibraryImport("libc")]
    private static partial uint geteuid();

    [LibraryImport("libc")]
    private static partial uint getegid();
}
