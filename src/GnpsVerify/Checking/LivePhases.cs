using GnpsVerify.Harness;
using GnpsVerify.Tools.Live;

namespace GnpsVerify.Checking;

/// <summary>
/// The phases of a live simulator, with the peeks after the probes. They run out after each request, and go on with the next.
/// Each must show the very clock, reset and inputs that were sent.
/// </summary>
internal sealed class LivePhases(LiveLink link, RtlHarness harness) : DumpPhases(harness.ShownLive)
{
    private readonly int[] _places = [.. harness.Stimulated.Select(input => harness.Probes.IndexOf(input))];
    private readonly ulong[] _masks = [.. harness.Stimulated.Select(input => input.Type.Mask)];
    private readonly ulong[] _sent = new ulong[harness.Stimulated.Count];
    private readonly bool _resetIsHigh = harness.Design.Root.Clocking.ActiveHigh;
    private int _phasesLeft;

    /// <summary>The signals as the last rising edge found them.</summary>
    public Phase AtEdge { get; } = new(harness.ShownLive);

    /// <summary>Of the last request. There are some if the checker has stopped.</summary>
    public int CyclesNotBegun => _phasesLeft / 2;

    public void Request(ReadOnlySpan<long> inputs, int cycles, bool isReset)
    {
        for (var input = 0; input < _sent.Length; input++)
            _sent[input] = (ulong)inputs[input] & _masks[input];
        InReset = SawReset = isReset;
        _phasesLeft = 2 * cycles;
        link.Send(_sent, cycles, isReset);
    }

    /// <inheritdoc cref="LiveLink.Finish"/>
    public void Finish()
    {
        while (NextPhase()) { }
        link.Finish(_sent);
    }

    protected override bool Advance()
    {
        if (_phasesLeft == 0)
            return false;
        Level = _phasesLeft-- % 2 == 0 ? ClockLevel.Low : ClockLevel.High;
        Time = Count;
        AnyUnknown = link.Receive(Values, Unknown);
        if (!ShowsWhatWasSent())
            throw new BadDumpException($"the inputs of clock cycle {Count / 2} are not those that were sent");
        if (Level == ClockLevel.Low)
            KeepAsAtEdge();
        return true;
    }

    private bool ShowsWhatWasSent()
    {
        var shows = Shows(0, (ulong)Level) && Shows(1, InReset == _resetIsHigh ? 1UL : 0);
        for (var input = 0; input < _sent.Length; input++)
            shows &= Shows(_places[input], _sent[input]);
        return shows;
    }

    private bool Shows(int place, ulong value) => Values[place] == value && Unknown[place] is null;

    private void KeepAsAtEdge()
    {
        Values.AsSpan().CopyTo(AtEdge.Values);
        if (AnyUnknown || AtEdge.AnyUnknown)
            Unknown.CopyTo(AtEdge.Unknown, 0);
        AtEdge.AnyUnknown = AnyUnknown;
    }
}
