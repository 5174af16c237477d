using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace GnpsVerify.Benches;

/// <summary>
/// Lets a test and the tasks that it has forked share one clock. Only one of them runs at a time. The test's own wait moves the clock, and
/// after each cycle come the watchers, then the forks in the order of their start, and last the test.
/// </summary>
/// <param name="advance">Plays so many clock cycles.</param>
/// <param name="patience">How long a fork may take to come back to the clock.</param>
/// <param name="cancel">Ends that wait too.</param>
internal sealed class Turns(Action<long> advance, TimeSpan patience, CancellationToken cancel)
{
    // A wait stays on the caller's thread, since changing threads takes longer than a cycle. After so many cycles it frees that thread.
    private const long CyclesOnCallersThread = 10_000;

    private readonly AsyncLocal<Fork?> _current = new();
    private readonly List<Waiter> _waiters = [];
    private readonly List<Action> _watchers = [];
    private readonly object _gate = new();
    private int _started;
    private int _unfinished;
    private bool _isMoving;
    private bool _isOver;

    public long Cycle { get; private set; }

    /// <summary>What the first fork or watcher to fail has thrown.</summary>
    public ExceptionDispatchInfo? Fault { get; private set; }

    public bool IsInFork => _current.Value is not null;

    public bool IsBusy => _isMoving || IsInFork;

    public int Unfinished => _unfinished;

    public void Watch(Action watcher) => _watchers.Add(watcher);

    /// <summary>The work runs at once, up to its first wait.</summary>
    public Fork Start(Func<Task> work)
    {
        var fork = new Fork(++_started);
        Interlocked.Increment(ref _unfinished);
        GiveTurn(fork, () => _ = RunAsync(fork, work));
        return fork;
    }

    /// <summary>Waits for so many cycles, or until it <paramref name="isDone"/> if that comes first.</summary>
    public Task WaitAsync(long cycles, Func<bool>? isDone = null)
    {
        var wait = new Wait(Cycle + Math.Min(cycles, long.MaxValue - Cycle), isDone);
        if (_current.Value is { } fork)
            return IsDue(wait) ? Task.CompletedTask : Enqueue(fork, wait);
        if (_isMoving)
            throw new InvalidOperationException(
                "The bench is already waiting. Await each call, and use Fork for work that goes on side by side."
            );
        if (Move(wait, Cycle + CyclesOnCallersThread))
            return Task.CompletedTask;
        _isMoving = true;
        return Task.Factory.StartNew(
            () => Move(wait, long.MaxValue),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
    }

    /// <summary>Cancels the waits of the forks, so that their finally blocks run.</summary>
    public void End()
    {
        List<Waiter> waiters;
        lock (_gate)
        {
            _isOver = true;
            waiters = [.. _waiters];
            _waiters.Clear();
        }
        Apart(() => waiters.ForEach(waiter => waiter.Turn.TrySetCanceled()));
    }

    // Without a test framework's context or scheduler, an await goes on in the very call that completes its task.
    private static void Apart(Action action)
    {
        var context = SynchronizationContext.Current;
        SynchronizationContext.SetSynchronizationContext(null);
        try
        {
            new Task(action).RunSynchronously(TaskScheduler.Default);
        }
        finally
        {
            SynchronizationContext.SetSynchronizationContext(context);
        }
    }

    private bool IsDue(Wait wait) => wait.IsDone?.Invoke() == true || Cycle >= wait.Until;

    // False if it got to the pause first.
    private bool Move(Wait wait, long pause)
    {
        _isMoving = true;
        try
        {
            Fault?.Throw();
            while (!IsDue(wait))
            {
                if (Cycle >= pause)
                    return false;
                var next = Math.Min(pause, NextStop(wait));
                advance(next - Cycle);
                Cycle = next;
                if (_watchers.Count + _waiters.Count > 0)
                    GiveTurns();
            }
            return true;
        }
        finally
        {
            _isMoving = false;
        }
    }

    // The cycles in which nobody can do anything are played in one go.
    private long NextStop(Wait own)
    {
        long StopOf(Wait wait) => wait.IsDone is null ? wait.Until : Cycle + 1;
        var next = _watchers.Count > 0 ? Cycle + 1 : StopOf(own);
        foreach (var waiter in _waiters)
            next = Math.Min(next, StopOf(waiter.Wait));
        return next;
    }

    private void GiveTurns()
    {
        try
        {
            for (var number = 0; number < _watchers.Count; number++)
                _watchers[number]();
            while (Fault is null && TakeFirstDue() is { } waiter)
                GiveTurn(waiter.Fork, waiter.Turn.SetResult);
        }
        catch (Exception fault) when (!cancel.IsCancellationRequested)
        {
            Fault ??= ExceptionDispatchInfo.Capture(fault);
        }
        Fault?.Throw();
    }

    private Waiter? TakeFirstDue()
    {
        lock (_gate)
        {
            if (_waiters.Find(waiter => IsDue(waiter.Wait)) is not { } due)
                return null;
            _waiters.Remove(due);
            due.Fork.Waits--;
            return due;
        }
    }

    // A fork that awaits something else, such as a file, goes on in another thread. The clock stands still until it is back.
    private void GiveTurn(Fork fork, Action resume)
    {
        Apart(resume);
        var start = Stopwatch.GetTimestamp();
        lock (_gate)
        {
            while (fork is { IsDone: false, Waits: 0 })
            {
                cancel.ThrowIfCancellationRequested();
                if (Stopwatch.GetElapsedTime(start) > patience)
                    throw new TimeoutException(
                        $"Forked task {fork.Number} has not come back to the bench for {patience.TotalSeconds:0.###} s. "
                            + "It cannot await what another task does, since that gets no turn meanwhile; use WaitUntilAsync."
                    );
                Monitor.Wait(_gate, TimeSpan.FromMilliseconds(50));
            }
        }
    }

    private Task Enqueue(Fork fork, Wait wait)
    {
        var waiter = new Waiter(fork, wait);
        lock (_gate)
        {
            if (_isOver)
                return Task.FromCanceled(new CancellationToken(canceled: true));
            _waiters.Insert(_waiters.FindLastIndex(other => other.Fork.Number <= fork.Number) + 1, waiter);
            fork.Waits++;
            Monitor.PulseAll(_gate);
        }
        return waiter.Turn.Task;
    }

    private async Task RunAsync(Fork fork, Func<Task> work)
    {
        _current.Value = fork;
        try
        {
            await work();
        }
        catch (Exception fault)
        {
            if (!_isOver)
                Fault ??= ExceptionDispatchInfo.Capture(fault);
        }
        lock (_gate)
        {
            fork.IsDone = true;
            Interlocked.Decrement(ref _unfinished);
            Monitor.PulseAll(_gate);
        }
    }

    internal sealed class Fork(int number)
    {
        public int Number => number;

        public int Waits { get; set; }

        public bool IsDone { get; set; }
    }

    private readonly record struct Wait(long Until, Func<bool>? IsDone);

    private sealed class Waiter(Fork fork, Wait wait)
    {
        public Fork Fork => fork;

        public Wait Wait => wait;

        public TaskCompletionSource Turn { get; } = new();
    }
}
