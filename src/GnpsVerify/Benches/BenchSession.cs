using GnpsVerify.Checking;
using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Results;

namespace GnpsVerify.Benches;

/// <summary>The checker has stopped, and the result tells why.</summary>
internal sealed class BenchStoppedException : Exception;

/// <summary>A simulator in the hands of a test. Its <see cref="BenchRun"/> waits for <see cref="Ended"/> meanwhile.</summary>
internal sealed class BenchSession
{
    private readonly TaskCompletionSource<IReadOnlyList<Finding>> _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Dictionary<(string Caller, string Text), RtlCondition> _conditions = [];
    private readonly LiveCheck _live;
    private readonly Action<Diagnostic> _warn;

    // The checker writes its messages in the run's culture, and not in the test's.
    private readonly ExecutionContext _ofRun = ExecutionContext.Capture()!;
    private long _cyclesToPlay;
    private long _cyclesOfReset;

    public BenchSession(LiveCheck live, Action<Diagnostic> warn, TimeSpan patience, CancellationToken cancel)
    {
        _live = live;
        _warn = warn;
        Inputs = new BenchInputs(live, warn);
        View = new RtlView(live);
        Turns = new Turns(Advance, patience, cancel);
    }

    public BenchInputs Inputs { get; }

    public RtlView View { get; }

    public Turns Turns { get; }

    public long Cycle => _live.Cycle;

    public bool IsGoing => _live.IsGoing;

    public Task<IReadOnlyList<Finding>> Ended => _ended.Task;

    /// <summary>The next cycles are a reset.</summary>
    public void BeginReset(long cycles)
    {
        View.Design.RequireReset(null);
        _cyclesOfReset = Math.Max(_cyclesOfReset, cycles);
    }

    public RtlCondition Condition(string caller, string text) =>
        _conditions.GetOrAdd((caller, text), () => RtlCondition.Of(View, caller, text));

    public RtlCondition Number(string caller, string text) =>
        _conditions.GetOrAdd((caller, text), () => RtlCondition.OfNumber(View, caller, text));

    /// <summary>Lets the run go on to its result. A <paramref name="fault"/> of a tool or of the model becomes its error.</summary>
    public void End(Exception? fault = null)
    {
        if (Ended.IsCompleted)
            return;
        if (fault is null && IsGoing && Turns is { Fault: null, Unfinished: > 0 })
            _warn(
                Diagnostic.Warning(
                    Code.TaskUnfinished,
                    $"the bench ended with {Printable.Count(Turns.Unfinished, "forked task")} still waiting"
                )
            );
        foreach (var overflow in _conditions.Values.Select(condition => condition.Overflow).OfType<Diagnostic>())
            _warn(overflow);
        Turns.End();
        if (fault is not null)
            _ended.SetException(fault);
        else
            _ended.SetResult(
                Turns.Fault?.SourceException is { } thrown
                    ? [new Finding($"at cycle {Turns.Cycle}, a task of the bench threw: {thrown.Message}")]
                    : []
            );
    }

    private void Advance(long cycles)
    {
        _cyclesToPlay = cycles;
        ExecutionContext.Run(_ofRun, static session => ((BenchSession)session!).Play(), this);
        if (!IsGoing)
            throw new BenchStoppedException();
    }

    private void Play()
    {
        var inReset = Math.Min(_cyclesToPlay, _cyclesOfReset);
        _cyclesOfReset -= inReset;
        _live.Play(Inputs.Values, inReset, isReset: true);
        _live.Play(Inputs.Values, _cyclesToPlay - inReset, isReset: false);
    }
}
