using GnpsVerify.Reference;
using GnpsVerify.Semantics;

namespace GnpsVerify.Checking.Watching;

/// <summary>Notes how much happened in a run, so that one which could show nothing is no pass.</summary>
internal sealed class Activity(FixedMachine model) : IRowObserver
{
    private const int FewestResetCycles = 20;
    private const int ResetCyclesPerStep = 10;
    private const int TellingStretch = 100;

    private readonly List<int> _still =
    [
        .. model.Design.Driven.Index().Where(net => net.Item.Signal.Kind == SignalKind.OutputPort).Select(net => net.Index),
    ];
    private long[]? _firstValues;

    public long LongestStretch { get; private set; }
    public long Steps { get; private set; }
    public long ResetCycles { get; private set; }

    public bool IsNearlyAllReset =>
        ResetCycles >= Math.Max(FewestResetCycles, ResetCyclesPerStep * Steps) && LongestStretch < TellingStretch;

    public List<string> StillOutputs => [.. _still.Select(net => model.Design.Driven[net].Name)];

    public bool Observe(RowInfo row)
    {
        if (row.IsReset)
            ResetCycles++;
        else
            Steps++;
        LongestStretch = Math.Max(LongestStretch, row.Depth);
        _firstValues ??= [.. model.Driven];
        for (var position = _still.Count - 1; position >= 0; position--)
        {
            if (model.Driven[_still[position]] != _firstValues[_still[position]])
                _still.RemoveAt(position);
        }
        return true;
    }
}
