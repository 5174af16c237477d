using GnpsVerify.Stimulus;

namespace GnpsVerify.Checking;

/// <summary>A live run has no planned length, and <see cref="LivePhases"/> has confirmed each of its phases already.</summary>
internal sealed class LiveProtocol : IDumpProtocol
{
    /// <summary>The cycles from now on only close the run.</summary>
    public bool IsClosing { get; set; }

    public bool CountsFirstResets => true;

    public bool Accept(Phase phase, bool started) => true;

    public bool HadNoTimeToChange(Phase phase, int signal) => false;

    public CycleStart BeginCycle(Phase phase, bool isWithinStep) => new(Origin.Reset, Depth: 0, IsClosing);

    public void Finish(CycleCount count) { }
}
