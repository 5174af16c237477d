using GnpsVerify.Reference;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Checking;

/// <summary>Keeps what the model covers from reset apart from what it covers in made-up states.</summary>
internal sealed class CoverageLedger(FixedMachine model)
{
    private StepRecord _otherKind = StepRecord.Empty(model.Design);
    private bool _isMadeUp;

    /// <summary>Call this before each step. The model's own record is then that of the steps of this kind.</summary>
    public void Enter(Origin origin)
    {
        if (_isMadeUp != (origin == Origin.Forced))
            Swap();
    }

    private void Swap()
    {
        var leaving = new StepRecord([.. model.EverFired], [.. model.Seen]);
        _otherKind.Fired.CopyTo(model.EverFired, 0);
        _otherKind.Seen.CopyTo(model.Seen, 0);
        (_otherKind, _isMadeUp) = (leaving, !_isMadeUp);
    }

    public Coverage Now() =>
        Coverage.Of(model.Design, _otherKind.With(StepRecord.Of(model)), _isMadeUp ? _otherKind : StepRecord.Of(model));
}
