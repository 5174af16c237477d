using GnpsVerify.Tools;

namespace GnpsVerify.Solving;

/// <summary>Time for solving. Running out of it leaves a question undecided.</summary>
internal sealed class Budget(TimeSpan length)
{
    private readonly long _start = System.Diagnostics.Stopwatch.GetTimestamp();

    public TimeSpan Left => length - System.Diagnostics.Stopwatch.GetElapsedTime(_start);

    public bool IsSpent => Left <= TimeSpan.Zero;

    public Budget Share(double fraction, double mostSeconds = 1e6) =>
        new(TimeSpan.FromSeconds(Math.Min(Left.TotalSeconds * fraction, mostSeconds)));

    /// <summary>Null if the time ran out first.</summary>
    public async Task<ToolResult?> RunAsync(Func<CancellationToken, Task<ToolResult>> run, CancellationToken cancel)
    {
        using var timer = Deadline.After(Left, cancel);
        try
        {
            return await run(timer.Token);
        }
        catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
        {
            return null;
        }
    }
}
