using System.Runtime.InteropServices;

namespace GnpsVerify.Tools;

/// <summary>
/// Keeps the signal of a closed terminal from the tools. Icarus ends on it even under nohup, and without nohup it is we who stop the tools.
/// </summary>
internal static partial class HangUp
{
    private const int Block = 0;
    private const int SetMask = 2;
    private const int WordsOfASet = 16;

    /// <summary>A process takes its blocked signals from the thread that starts it.</summary>
    public static T Withheld<T>(Func<T> start)
    {
        if (!OperatingSystem.IsLinux())
            return start();
        // SIGHUP is signal 1, and so the first bit.
        var hangUp = new ulong[WordsOfASet];
        hangUp[0] = 1;
        var before = new ulong[WordsOfASet];
        _ = pthread_sigmask(Block, hangUp, before);
        try
        {
            return start();
        }
        finally
        {
            _ = pthread_sigmask(SetMask, before, hangUp);
        }
    }

    [LibraryImport("libc")]
    private static partial int pthread_sigmask(int how, ReadOnlySpan<ulong> signals, Span<ulong> before);
}
