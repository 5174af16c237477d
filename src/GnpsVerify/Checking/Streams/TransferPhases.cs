using GnpsVerify.Harness;

namespace GnpsVerify.Checking.Streams;

/// <summary>The phases of RTL that may take any time, and whose outputs count only in its transfers.</summary>
internal sealed class TransferPhases : StreamPhases
{
    private readonly StreamProtocol _protocol;
    private bool _wasInReset;
    private bool _sawReset;

    public TransferPhases(DumpPhases dump, RtlHarness harness)
        : base(dump, harness) => _protocol = new StreamProtocol(harness, step => AddCycle(step.Input, before: null, step.Output));

    public override StreamMeter Meter => _protocol.Meter;

    public override int UnderWay => _protocol.UnderWay;

    protected override void Watch(Phase phase) => _sawReset |= phase.SawReset;

    protected override void TakeEdge(Beat beat)
    {
        // An asynchronous reset needs no edge.
        if (_sawReset && !beat.InReset && !_wasInReset && !Harness.Design.IsSynchronous(Harness.Design.Root))
            TakeReset(beat with { InReset = true });
        _sawReset = false;
        _wasInReset = beat.InReset;
        if (beat.InReset)
            TakeReset(beat);
        else if (HasBeenReset)
            TakeRunning(beat);
    }

    private void TakeReset(Beat beat)
    {
        CountRow(beat);
        _protocol.Reset();
        Meter.Note(beat, underWay: 0, hasWork: false);
        AddCycle(beat, before: null, after: null);
    }

    private void TakeRunning(Beat beat)
    {
        if (beat.IsTaken)
            CountRow(beat);
        Fault = _protocol.Take(beat);
    }
}
