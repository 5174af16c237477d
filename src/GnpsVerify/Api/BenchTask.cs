using GnpsVerify.Benches;

namespace GnpsVerify;

/// <summary>A task that <see cref="LiveBench.Fork"/> has started.</summary>
public sealed class BenchTask
{
    private readonly LiveBench _bench;
    private readonly Turns.Fork _fork;

    internal BenchTask(LiveBench bench, Turns.Fork fork)
    {
        _bench = bench;
        _fork = fork;
    }

    /// <summary>It has ended.</summary>
    public bool IsCompleted => _fork.IsDone;

    /// <summary>Lets the clock run until it has ended.</summary>
    public Task JoinAsync() => _bench.JoinAsync(_fork);
}
