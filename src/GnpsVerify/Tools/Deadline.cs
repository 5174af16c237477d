using GnpsVerify.Diagnostics;

namespace GnpsVerify.Tools;

internal static class Deadline
{
    /// <summary>A limit that no timer keeps, and to which other times can still be added.</summary>
    public static TimeSpan Never { get; } = TimeSpan.FromDays(36_500);

    /// <summary>Runs the work, and turns running out of time into a <see cref="ToolException"/>.</summary>
    public static async Task<T> WithinAsync<T>(TimeSpan limit, Func<CancellationToken, Task<T>> work, CancellationToken cancel)
    {
        using var timer = After(limit, cancel);
        try
        {
            return await work(timer.Token);
        }
        catch (OperationCanceledException stopped) when (!cancel.IsCancellationRequested)
        {
            throw new ToolException(
                $"timed out after {limit.TotalSeconds:0.###} s; --timeout sets that limit.{(stopped is ToolStoppedException ? $" {stopped.Message}" : "")}",
                Code.Timeout
            );
        }
    }

    public static CancellationTokenSource After(TimeSpan limit, CancellationToken cancel)
    {
        var timer = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        timer.CancelAfter(ForTimer(limit));
        return timer;
    }

    /// <summary>A limit of more than 24 days is none.</summary>
    public static TimeSpan ForTimer(TimeSpan limit) =>
        limit.TotalMilliseconds > int.MaxValue ? Timeout.InfiniteTimeSpan : TimeSpan.FromMilliseconds(Math.Max(0, limit.TotalMilliseconds));
}
