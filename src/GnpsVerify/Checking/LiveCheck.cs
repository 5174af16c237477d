using GnpsVerify.Diagnostics;
using GnpsVerify.Harness;
using GnpsVerify.Stimulus;
using GnpsVerify.Tools.Live;
using GnpsVerify.Tools.Simulators;

namespace GnpsVerify.Checking;

/// <summary>A running simulator with the checker in lock-step. Whoever drives it chooses each cycle's inputs after seeing the one before.</summary>
internal sealed class LiveCheck
{
    private readonly SimulatorSession _session;
    private readonly DumpCheck _check;
    private readonly SimulatorLog _log;
    private readonly LiveProtocol _protocol = new();
    private readonly RowSpool _played;
    private readonly long[] _lastInputs;
    private readonly int _mostCycles;
    private readonly int _resetLead;
    private bool _hasEnded;

    private LiveCheck(SimulatorSession session, DumpCheck check, SimulatorLog log, LiveLink link, RowSpool played)
    {
        _session = session;
        _check = check;
        _log = log;
        _played = played;
        _lastInputs = [.. Harness.Stimulated.Select(input => (long)Harness.Design.Slots[input.Index].Initial.Raw)];
        _mostCycles = link.MostCycles;
        _resetLead = (Harness.Design.ResetCycles ?? 1) - 1;
        Phases = new LivePhases(link, Harness);
        check.Begin(Phases, _protocol);
    }

    public RtlHarness Harness => _session.Harness;

    /// <summary>It stands at the end of the last cycle.</summary>
    public LivePhases Phases { get; }

    /// <summary>One for each of <see cref="RtlHarness.Stimulated"/>.</summary>
    public IReadOnlyList<long> LastInputs => _lastInputs;

    /// <summary>The clock cycles since the first reset. The further cycles of a long reset do not count.</summary>
    public long Cycle => _played.Cycles;

    /// <summary>The steps that a reset has ended before their outputs came.</summary>
    public long StepsCutOff { get; private set; }

    /// <summary>False after a difference, an objection of the RTL, or an observer that wants no more.</summary>
    public bool IsGoing { get; private set; } = true;

    /// <inheritdoc cref="Checker.WrongGuesses"/>
    public IReadOnlyDictionary<string, long> WrongGuesses => _check.WrongGuesses;

    /// <summary>
    /// Starts the simulator, resets it, and has it driven. Then come the <paramref name="closing"/> cycles. Returns what was played before those.
    /// </summary>
    public static async Task<InputSequence> RunAsync(
        SimulatorSession session,
        DumpCheck check,
        Func<LiveCheck, Task> drive,
        IReadOnlyList<StimulusRow> closing,
        CancellationToken cancel
    )
    {
        var log = check.NewLog(session);
        using var played = new RowSpool(session.Scratch[$"played-{Guid.NewGuid():N}"], session.Harness.Stimulated.Count);
        await using (var link = await session.StartAsync(log, cancel))
        {
            var live = new LiveCheck(session, check, log, link, played);
            await OnOwnThreadAsync(() => live.Run(live._lastInputs, 1, isReset: true));
            await drive(live);
            await OnOwnThreadAsync(() => live.End(closing));
        }
        return played.Close();
    }

    /// <summary>For a call that waits for the simulator, and would keep a thread of the pool from other work.</summary>
    public static Task OnOwnThreadAsync(Action work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>A row is asked for only after the one before has been checked.</summary>
    public Task PlayAsync(IEnumerable<StimulusRow> rows) =>
        OnOwnThreadAsync(() =>
        {
            foreach (var row in rows)
            {
                if (!Play(row.Inputs, row.Cycles, row.Reset))
                    break;
            }
        });

    /// <summary>Holds the inputs for some clock cycles, and checks each. Returns <see cref="IsGoing"/>.</summary>
    /// <exception cref="ToolException">The simulator has ended, does not answer, or does not show the inputs.</exception>
    public bool Play(ReadOnlySpan<long> inputs, long cycles, bool isReset)
    {
        for (var left = cycles; left > 0 && IsGoing; left -= _mostCycles)
        {
            var some = Math.Min(left, _mostCycles);
            Run(inputs, some, isReset);
            _played.Add(inputs, Math.Max(1, some - Phases.CyclesNotBegun), isReset);
        }
        return IsGoing;
    }

    private void Run(ReadOnlySpan<long> inputs, long cycles, bool isReset)
    {
        inputs.CopyTo(_lastInputs);
        var startsReset = isReset && !Phases.InReset;
        StepsCutOff += startsReset && !_protocol.IsClosing ? _check.Timing.UnderWay : 0;
        for (var left = cycles + (startsReset ? _resetLead : 0); left > 0 && IsGoing; left -= _mostCycles)
            Exchange((int)Math.Min(left, _mostCycles), isReset);
    }

    private void Exchange(int cycles, bool isReset)
    {
        IsGoing = false;
        try
        {
            Phases.Request(_lastInputs, cycles, isReset);
            IsGoing = _check.TakeAvailable() == CheckState.Going;
        }
        catch (ToolException) when (_log.Objection is not null)
        {
            _hasEnded = true;
        }
        catch (BadDumpException fault)
        {
            throw _log.Fault($"{_session.Name}: {fault.Message}.");
        }
    }

    private void End(IReadOnlyList<StimulusRow> closing)
    {
        foreach (var row in _check.Timing.Draining([.. _lastInputs]).TakeWhile(_ => IsGoing))
            Run(row.Inputs, row.Cycles, row.Reset);
        _protocol.IsClosing = true;
        foreach (var row in closing)
            Run(row.Inputs, row.Cycles, row.Reset);
        if (IsGoing)
            _check.Finish();
        if (!_hasEnded)
            LetSimulatorEnd();
    }

    // Only then has it written all of its log and its dump.
    private void LetSimulatorEnd()
    {
        try
        {
            Phases.Finish();
        }
        catch (Exception fault) when (fault is ToolException or BadDumpException && (!IsGoing || _log.Objection is not null))
        {
            // The run has failed already, and for a reason that tells more.
        }
    }
}
