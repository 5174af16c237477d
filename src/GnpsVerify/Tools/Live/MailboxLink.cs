namespace GnpsVerify.Tools.Live;

/// <summary>Talks to gnps_live.cpp through a <see cref="Mailbox"/>. A side that has spun in vain sleeps on its pipe, through which the other rings.</summary>
internal sealed class MailboxLink(LiveProcess process, Mailbox mailbox, Mailbox.Layout layout) : LiveLink(process, mailbox)
{
    private ulong _phases;
    private int _nextPhase;

    public override int MostCycles => layout.MostCycles;

    private Spinner Spinner => field ??= new(HasArrived);

    public override void Send(ReadOnlySpan<ulong> inputs, int cycles, bool isReset)
    {
        using var _ = Enter();
        _nextPhase = layout.FirstPhase;
        Shared[Mailbox.Cycles] = (ulong)cycles;
        Shared[Mailbox.Reset] = isReset ? 1UL : 0;
        Shared[Mailbox.Spinning] = (ulong)Spinner.Nanoseconds;
        inputs.CopyTo(Shared.Span(Mailbox.FirstInput, inputs.Length));
        NumberRequest();
        if (Volatile.Read(ref Shared[Mailbox.SimulatorSleeps]) == 0)
            return;
        Shared[Mailbox.SimulatorSleeps] = 0;
        Process.Write([1]);
    }

    public override bool Receive(Span<ulong> values, Span<string?> unknown)
    {
        using var _ = Enter();
        _phases++;
        if (!HasArrived() && !Spinner.Await())
            Sleep();
        Shared.Span(_nextPhase, layout.Shown).CopyTo(values);
        _nextPhase += layout.PhaseWords;
        return false;
    }

    protected override void ReadToEnd()
    {
        while (Process.TryRead(new byte[64]) > 0) { }
    }

    private bool HasArrived() => Volatile.Read(ref Shared[_nextPhase + layout.Shown]) == _phases;

    private void Sleep()
    {
        Span<byte> rings = stackalloc byte[64];
        while (!HasArrived())
        {
            Interlocked.Exchange(ref Shared[Mailbox.CheckerSleeps], 1);
            // A simulator that has ended may have answered first.
            if (!HasArrived() && Process.TryRead(rings) == 0 && !HasArrived())
                throw Process.Ended();
        }
    }
}
