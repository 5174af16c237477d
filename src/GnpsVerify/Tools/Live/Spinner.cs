using System.Diagnostics;

namespace GnpsVerify.Tools.Live;

/// <summary>
/// Waits for an answer without sleeping, since waking takes many times as long as a cycle does. On a busy machine the other side may not be
/// running at all, and spinning only keeps it waiting. So the spinning gets shorter while it fails.
/// </summary>
internal sealed class Spinner(Func<bool> hasArrived)
{
    // The longest outlasts the waking of the other side.
    private const int Longest = 100_000;
    private const int Shortest = 500;
    private const int FailuresBeforeRetry = 256;

    private long _failures;

    public int Nanoseconds { get; private set; } = Longest;

    /// <summary>False if it is time to sleep.</summary>
    public bool Await()
    {
        var start = Stopwatch.GetTimestamp();
        while (!hasArrived())
        {
            if (Stopwatch.GetElapsedTime(start).TotalNanoseconds < Nanoseconds)
                continue;
            Nanoseconds = ++_failures % FailuresBeforeRetry == 0 ? Longest : Math.Max(Shortest, Nanoseconds / 2);
            return false;
        }
        Nanoseconds = Longest;
        return true;
    }
}
