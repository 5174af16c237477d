using GnpsVerify.Checking.Watching;
using GnpsVerify.Harness;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Checking;

/// <summary>A dump of the user's own testbench. It is checked from its first reset on.</summary>
internal sealed class ForeignProtocol(ImmutableArray<Probe> probes, DumpPhases dump) : IDumpProtocol
{
    private readonly ulong[] _beforeEdge = new ulong[probes.Length];
    private bool _hasStepped;
    private bool _edgeWouldStep;

    public bool CountsFirstResets => false;

    public bool IsClosing => false;

    public bool HadNoTimeToChange(int signal) => dump.IsLast && dump.IsInstant && dump.Values[signal] == _beforeEdge[signal];

    public bool Accept(bool started, bool isWithinStep)
    {
        if (dump.Level == ClockLevel.Low)
            dump.Values.CopyTo(_beforeEdge, 0);
        _hasStepped |= _edgeWouldStep && dump.Level == ClockLevel.High;
        _edgeWouldStep = (started || dump.SawReset) && dump.Level == ClockLevel.Low && !dump.InReset;
        if (!started || !dump.AnyUnknown)
            return true;
        // Inputs matter only to an edge that steps.
        var unknown = probes
            .Index()
            .FirstOrDefault(probe =>
                dump.Unknown[probe.Index] is not null
                && (
                    probe.Item.Role < ProbeRole.Input
                    || (probe.Item.Role == ProbeRole.Input && _edgeWouldStep && !isWithinStep && !dump.IsLast)
                )
            );
        return unknown.Item is null
            ? true
            : throw new BadDumpException(
                $"'{unknown.Item.Name}' is x or z at time {dump.Time}, so the model cannot follow; drive it, and keep the dump switched on"
            );
    }

    public (Origin Origin, long Depth) BeginCycle(bool started, bool isWithinStep) => (Origin.Reset, 0);

    public void Finish(RowInfo row, bool started)
    {
        if (!started || !_hasStepped || row.Cycle == 0)
            throw new BadDumpException(
                $"there is no cycle to check: {(started ? "the clock never rises after reset is released" : "reset is never applied")}"
            );
    }
}
