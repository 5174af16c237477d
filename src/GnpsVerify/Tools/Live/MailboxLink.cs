using System.Diagnostics;

namespace GnpsVerify.Tools.Live;

/// <summary>
/// Talks to gnps_live.cpp through a <see cref="Mailbox"/>. Waking a process takes many times as long as a cycle does, so each side
/// spins for a moment first. Only then does it sleep on its pipe, through which the other rings.
/// </summary>
internal sealed class MailboxLink(LiveProcess process, Mailbox mailbox, Mailbox.Layout layout) : LiveLink(process)
{
    // In nanoseconds. The longest outlasts the waking of the other side.
    private const int LongestSpin = 100_000;
    private const int ShortestSpin = 500;
    private const int SleepsBeforeRetry = 256;

    // The memory must not be unmapped under a thread that reads it.
    private readonly Lock _gate = new();
    private bool _isDisposed;
    private ulong _requests;
    private ulong _phases;
    private int _nextPhase;
    private int _spin = LongestSpin;
    private long _sleeps;

    public override int MostCycles => layout.MostCycles;

    public override void Send(ReadOnlySpan<ulong> inputs, int cycles, bool isReset)
    {
        using var _ = Enter();
        _nextPhase = layout.FirstPhase;
        mailbox[Mailbox.Cycles] = (ulong)cycles;
        mailbox[Mailbox.Reset] = isReset ? 1UL : 0;
        mailbox[Mailbox.Spinning] = (ulong)_spin;
        inputs.CopyTo(mailbox.Span(Mailbox.FirstInput, inputs.Length));
        Interlocked.Exchange(ref mailbox[Mailbox.Number], ++_requests);
        if (Volatile.Read(ref mailbox[Mailbox.SimulatorSleeps]) == 0)
            return;
        mailbox[Mailbox.SimulatorSleeps] = 0;
        Process.Write([1]);
    }

    public override bool Receive(Span<ulong> values, Span<string?> unknown)
    {
        using var _ = Enter();
        _phases++;
        if (!HasArrived())
            Await();
        mailbox.Span(_nextPhase, layout.Shown).CopyTo(values);
        _nextPhase += layout.PhaseWords;
        return false;
    }

    public override async ValueTask DisposeAsync()
    {
        await base.DisposeAsync();
        lock (_gate)
            _isDisposed = true;
        mailbox.Dispose();
    }

    protected override void ReadToEnd()
    {
        while (Process.TryRead(new byte[64]) > 0) { }
    }

    private Lock.Scope Enter()
    {
        var scope = _gate.EnterScope();
        if (!_isDisposed)
            return scope;
        scope.Dispose();
        throw new OperationCanceledException();
    }

    private bool HasArrived() => Volatile.Read(ref mailbox[_nextPhase + layout.Shown]) == _phases;

    // On a busy machine the other side may not be running at all, and spinning only keeps it waiting.
    private void Await()
    {
        if (ArrivesWhileSpinning())
        {
            _spin = LongestSpin;
            return;
        }
        _spin = ++_sleeps % SleepsBeforeRetry == 0 ? LongestSpin : Math.Max(ShortestSpin, _spin / 2);
        Sleep();
    }

    private bool ArrivesWhileSpinning()
    {
        var start = Stopwatch.GetTimestamp();
        do
        {
            for (var look = 0; look < 64; look++)
            {
                if (HasArrived())
                    return true;
            }
        } while (Stopwatch.GetElapsedTime(start).TotalNanoseconds < _spin);
        return false;
    }

    private void Sleep()
    {
        Span<byte> rings = stackalloc byte[64];
        while (!HasArrived())
        {
            Interlocked.Exchange(ref mailbox[Mailbox.CheckerSleeps], 1);
            // A simulator that has ended may have answered first.
            if (!HasArrived() && Process.TryRead(rings) == 0 && !HasArrived())
                throw Process.Ended();
        }
    }
}
