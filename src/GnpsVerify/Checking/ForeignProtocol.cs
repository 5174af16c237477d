using GnpsVerify.Harness;
using GnpsVerify.Stimulus;
using GnpsVerify.Waves;

namespace GnpsVerify.Checking;

/// <summary>A dump of the user's own testbench, in which the <paramref name="ties"/> follow the probes. It is checked from its first reset on.</summary>
internal sealed class ForeignProtocol(ImmutableArray<Probe> probes, IReadOnlyList<(VcdSignal Signal, ulong Value)> ties) : IDumpProtocol
{
    private readonly ulong[] _beforeEdge = new ulong[probes.Length + ties.Count];
    private bool _hasStepped;
    private bool _edgeWouldStep;

    public bool CountsFirstResets => false;

    public bool HadNoTimeToChange(Phase phase, int signal) =>
        phase.IsLast && phase.IsInstant && phase.Values[signal] == _beforeEdge[signal];

    public bool Accept(Phase phase, bool started)
    {
        if (phase.Level == ClockLevel.Low)
            phase.Values.CopyTo(_beforeEdge, 0);
        _hasStepped |= _edgeWouldStep && phase.Level == ClockLevel.High;
        _edgeWouldStep = (started || phase.SawReset) && phase.Level == ClockLevel.Low && !phase.InReset;
        for (var index = 0; index < ties.Count && _edgeWouldStep && !phase.IsLast; index++)
        {
            if (phase.Values[probes.Length + index] != ties[index].Value || phase.Unknown[probes.Length + index] is not null)
                throw new BadDumpException($"'{ties[index].Signal.Name}' does not have the value that it is tied to at time {phase.Time}");
        }
        for (var place = 0; place < probes.Length && started && phase.AnyUnknown; place++)
        {
            if (probes[place].Role <= ProbeRole.Reset && phase.Unknown[place] is not null)
                throw BadDumpException.Unknown(probes[place], phase.Time);
        }
        return true;
    }

    public CycleStart BeginCycle(Phase phase, bool isWithinStep) => new(Origin.Reset, Depth: 0, IsClosing: false);

    public void Finish(CycleCount count)
    {
        if (!_hasStepped || count.Completed == 0)
            throw new BadDumpException(
                $"there is no cycle to check: {(!probes[1].IsInRtl ? "the clock never rises" : count.HasStarted ? "the clock never rises after reset is released" : "reset is never applied")}"
            );
    }
}
