using GnpsVerify.Checking.Watching;
using GnpsVerify.Harness;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Checking;

/// <summary>What a dump must be like for its comparison to mean anything. Each method throws <see cref="BadDumpException"/> if it is not.</summary>
internal interface IDumpProtocol
{
    /// <summary>False if several cycles of reset at the start are all cycle 0.</summary>
    bool CountsFirstResets { get; }

    /// <summary>The cycle that has begun comes after the planned ones.</summary>
    bool IsClosing { get; }

    /// <summary>Looks at a phase before it is compared; false if the run is over.</summary>
    bool Accept(bool started, bool isWithinStep);

    /// <summary>True if the dump ends at the very time of this edge, and the signal is as it was before it.</summary>
    bool HadNoTimeToChange(int signal);

    /// <summary>Says whether the registers were just loaded. The clock cycles of one step count as one, also if a reset ends it.</summary>
    (Origin Origin, long Depth) BeginCycle(bool started, bool isWithinStep);

    void Finish(RowInfo row, bool started);
}
