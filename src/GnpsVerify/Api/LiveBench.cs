using System.Runtime.CompilerServices;
using GnpsVerify.Benches;
using GnpsVerify.Checking;
using GnpsVerify.Diagnostics;
using GnpsVerify.Results;

namespace GnpsVerify;

/// <summary>
/// RTL that runs on a real simulator while a test drives it, with the model checking every cycle. It belongs to one test, and to the tasks
/// that this forks. A wait throws <see cref="VerificationException"/> if it meets a mismatch, a failed assertion of the RTL, or a simulator
/// that has died or hangs. A wrong name or value throws <see cref="ModelException"/>.
/// </summary>
/// <example>
/// <code>
/// await using var dut = await model.StartAsync(Simulator.Verilator);
/// dut.Set("level", 1.5);
/// await dut.TickAsync(10);
/// double drive = dut.Read("drive");
/// (await dut.FinishAsync()).ThrowIfNotPassed();
/// </code>
/// </example>
public sealed class LiveBench : IAsyncDisposable
{
    private const string WaitingAction = "An action of EachCycle cannot wait. Use Fork, with a loop.";

    private readonly BenchSession _session;
    private readonly Task<CheckResult> _result;
    private readonly CancellationTokenSource _stop;
    private bool _isDisposed;

    private LiveBench(BenchSession session, Task<CheckResult> result, CancellationTokenSource stop)
    {
        _session = session;
        _result = result;
        _stop = stop;
    }

    /// <summary>The number of clock cycles so far, those of later resets included.</summary>
    public long Cycle => _session.Cycle;

    /// <summary>The last cycle was one of reset.</summary>
    public bool InReset => _session.View.Now.InReset;

    /// <summary>Sets an input. The RTL gets it with the next tick, half a period before the rising edge, and it stays until it is set again.</summary>
    /// <param name="input">The input's name.</param>
    /// <param name="value">It is rounded to the port's type.</param>
    public LiveBench Set(string input, double value)
    {
        Boundary.Quickly((_session.Inputs, input, value), static call => call.Inputs.Set(call.input, call.value));
        return this;
    }

    /// <summary>Sets the bits of an input.</summary>
    /// <param name="input">The input's name.</param>
    /// <param name="bits">They must fit its width. A negative number may be cast as it is.</param>
    public LiveBench SetRaw(string input, ulong bits)
    {
        Boundary.Quickly((_session.Inputs, input, bits), static call => call.Inputs.SetRaw(call.input, call.bits));
        return this;
    }

    /// <summary>What the RTL shows after the last tick: on a port, in a register that is compared, or on a pin of an external.</summary>
    /// <param name="name">The model's name for it. An alias or a constant is computed from what the RTL shows.</param>
    /// <exception cref="VerificationException">It has an x or a z.</exception>
    public double Read(string name) => _session.View.FindPlace(name) is { } place ? Real(place, name, _session.View.Now) : Computed(name);

    /// <summary>The same as bits, with zeros above its width.</summary>
    /// <param name="name">The model's name for it.</param>
    /// <exception cref="VerificationException">It has an x or a z.</exception>
    public ulong ReadRaw(string name) => Bits(PlaceOf(name), name, _session.View.Now);

    /// <summary>What the last rising edge found there, before anything changed. That decides whether a handshake took place.</summary>
    /// <param name="name">The model's name for it.</param>
    /// <exception cref="VerificationException">It had an x or a z.</exception>
    public double ReadAtEdge(string name) => Real(PlaceOf(name), name, _session.View.AtEdge);

    /// <summary>The same as bits.</summary>
    /// <param name="name">The model's name for it.</param>
    /// <exception cref="VerificationException">It had an x or a z.</exception>
    public ulong ReadRawAtEdge(string name) => Bits(PlaceOf(name), name, _session.View.AtEdge);

    /// <summary>The bits of any net of the RTL after the last tick.</summary>
    /// <param name="net">As <see cref="CheckOptions.Peeks"/> lists it.</param>
    /// <exception cref="VerificationException">It has an x or a z.</exception>
    public ulong Peek(string net) =>
        Bits(Boundary.Quickly((_session.View, net), static call => call.View.PlaceOfPeek(call.net)), net, _session.View.Now);

    /// <summary>Waits for clock cycles.</summary>
    /// <param name="cycles">How many.</param>
    public Task TickAsync(long cycles = 1)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(cycles);
        return WaitAsync(cycles, null);
    }

    /// <summary>Holds reset, and waits for its end. The inputs keep their values.</summary>
    /// <param name="cycles">For how long. The further cycles that <c>reset.cycles</c> asks for are added, and do not count.</param>
    /// <exception cref="ModelException">The design has no reset.</exception>
    public Task ResetAsync(long cycles = 1)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(cycles);
        Boundary.Quickly(cycles, _session.BeginReset);
        return WaitAsync(cycles, null);
    }

    /// <summary>Ticks until a condition holds on what the RTL shows, and returns the number of ticks that took.</summary>
    /// <param name="condition">A condition as a guard would write it, such as <c>done == 1</c>.</param>
    /// <param name="maxCycles">The most ticks to take.</param>
    /// <exception cref="VerificationException">It has not held after that many ticks. The bench can go on.</exception>
    public Task<long> WaitUntilAsync(string condition, long maxCycles)
    {
        var parsed = Boundary.Cross(() => _session.Condition(nameof(WaitUntilAsync), condition));
        bool Holds() => Boundary.Quickly(parsed, static parsed => parsed.Holds());
        return UntilAsync(Holds, maxCycles, () =>
            $"'{condition}' has not held within {Printable.Count(maxCycles, "cycle")}: {parsed.Values()}"
        );
    }

    /// <summary>Ticks until a condition of the test's own holds, and returns the number of ticks that took.</summary>
    /// <param name="condition">It may be asked several times in a cycle.</param>
    /// <param name="maxCycles">The most ticks to take.</param>
    /// <param name="what">What a message calls it.</param>
    /// <exception cref="VerificationException">It has not held after that many ticks. The bench can go on.</exception>
    public Task<long> WaitUntilAsync(
        Func<bool> condition,
        long maxCycles,
        [CallerArgumentExpression(nameof(condition))] string what = ""
    ) => UntilAsync(condition, maxCycles, () => $"the bench has waited {Printable.Count(maxCycles, "cycle")} in vain for {what}");

    /// <summary>
    /// Starts a task that shares the clock. It runs at once up to its first wait. After each cycle, the forked tasks take their turns in the
    /// order of their start, and then the test. What one throws fails the bench, and comes out of the test's wait.
    /// </summary>
    /// <param name="work">If it is still waiting when the bench ends, it is cancelled, and the result has a warning.</param>
    public BenchTask Fork(Func<Task> work)
    {
        RequireOpen();
        return new BenchTask(this, _session.Turns.Start(work));
    }

    /// <summary>Has an action run after every cycle from now on, before any task's turn. It may read and set, but not wait.</summary>
    /// <param name="action">What it throws fails the bench.</param>
    public void EachCycle(Action action) => _session.Turns.Watch(action);

    /// <summary>Keeps an action that waits from compiling, since nothing would wait for it, or hear what it throws.</summary>
    /// <param name="action">It belongs in <see cref="Fork"/>.</param>
    [Obsolete(WaitingAction, error: true)]
    public void EachCycle(Func<Task> action) => throw new ArgumentException($"At cycle {Cycle}: {WaitingAction}", nameof(action));

    /// <summary>
    /// Ends the run, and gives its verdict. Only this judges the model's properties, and brings the steps in a pipeline or a stream
    /// to the outputs. It also gives the result of a bench that has thrown.
    /// </summary>
    public Task<CheckResult> FinishAsync()
    {
        ObjectDisposedException.ThrowIf(_isDisposed && !_result.IsCompletedSuccessfully, this);
        if (_session.Turns.IsBusy)
            throw new InvalidOperationException("Only the test itself can finish the bench, and only when its last wait is over.");
        _session.End();
        return _result;
    }

    /// <summary>Stops the simulator and removes its files. It gives no verdict.</summary>
    public async ValueTask DisposeAsync()
    {
        if (_isDisposed)
            return;
        _isDisposed = true;
        await _stop.CancelAsync().ConfigureAwait(false);
        await ((Task)_result).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _session.Turns.End();
        _stop.Dispose();
    }

    /// <summary><paramref name="run"/> makes the run, and calls its driver once the simulator is out of reset.</summary>
    internal static async Task<LiveBench> StartAsync(Func<BenchDriver, CancellationToken, Task<CheckResult>> run, CancellationToken cancel)
    {
        var stop = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        var token = stop.Token;
        var started = new TaskCompletionSource<BenchSession>(TaskCreationOptions.RunContinuationsAsynchronously);
        Task<IReadOnlyList<Finding>> DriveAsync(LiveCheck live, Action<Diagnostic> warn, TimeSpan patience)
        {
            var session = new BenchSession(live, warn, patience, token);
            if (session.IsGoing)
                started.SetResult(session);
            else
                session.End();
            return session.Ended.WaitAsync(token);
        }
        var result = run(DriveAsync, token);
        await Task.WhenAny(started.Task, result).ConfigureAwait(false);
        if (started.Task.IsCompleted)
            return new LiveBench(await started.Task.ConfigureAwait(false), result, stop);
        stop.Dispose();
        var failed = await result.ConfigureAwait(false);
        throw failed.InputError is { } message ? new ModelException(message) : new VerificationException(failed);
    }

    internal Task JoinAsync(Turns.Fork fork) =>
        fork.IsDone && _session.Turns.Fault is null ? Task.CompletedTask : WaitAsync(long.MaxValue, () => fork.IsDone);

    private double Computed(string name) => Boundary.Cross(() => _session.Number(nameof(Read), name).Number()) ?? throw Unknown(name);

    private int PlaceOf(string name) => Boundary.Quickly((_session.View, name), static call => call.View.PlaceOf(call.name));

    private double Real(int place, string name, Phase phase)
    {
        var type = _session.View.Probes[place].Type;
        return type.Real(type.Wrap((long)Bits(place, name, phase)));
    }

    private ulong Bits(int place, string name, Phase phase) =>
        Boundary.Quickly((_session.View, place, phase), static call => call.View.Bits(call.place, call.phase)) ?? throw Unknown(name);

    private VerificationException Unknown(string name) => new($"At cycle {Cycle}, '{name}' has an x or a z.");

    private void RequireOpen()
    {
        ObjectDisposedException.ThrowIf(_isDisposed, this);
        if (!_session.Ended.IsCompleted)
            return;
        throw _result is { IsCompletedSuccessfully: true, Result: { Outcome: Outcome.Fail or Outcome.Error } failed }
            ? new VerificationException(failed)
            : new InvalidOperationException("The bench has ended.");
    }

    private async Task<long> UntilAsync(Func<bool> holds, long maxCycles, Func<string> complaint)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(maxCycles);
        var start = Cycle;
        var hasHeld = false;
        await WaitAsync(maxCycles, () => hasHeld = holds());
        return hasHeld ? Cycle - start : throw new VerificationException(Boundary.Cross(() => $"At cycle {Cycle}, {complaint()}"));
    }

    private async Task WaitAsync(long cycles, Func<bool>? isDone)
    {
        RequireOpen();
        if (_session.Turns.IsInFork)
        {
            await _session.Turns.WaitAsync(cycles, isDone);
            return;
        }
        try
        {
            await _session.Turns.WaitAsync(cycles, isDone);
        }
        catch (Exception) when (_stop.IsCancellationRequested)
        {
            await ((Task)_result).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            _session.Turns.End();
            throw new OperationCanceledException("The bench was stopped.");
        }
        catch (Exception fault) when (fault == _session.Turns.Fault?.SourceException)
        {
            _session.End();
            await _result.ConfigureAwait(false);
            throw;
        }
        catch (Exception fault) when (fault is BenchStoppedException or ToolException or InputException or IOException)
        {
            _session.End(fault is BenchStoppedException ? null : fault);
            throw new VerificationException(await _result.ConfigureAwait(false));
        }
    }
}
