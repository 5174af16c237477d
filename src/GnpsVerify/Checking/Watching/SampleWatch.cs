using GnpsVerify.Reference;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Checking.Watching;

/// <summary>Looks for <see cref="LostSamples"/> in the reachable parts of a run.</summary>
internal sealed class SampleWatch(LostSamples lost) : IRowObserver
{
    private WordEvaluator? _beforeEdge;

    public bool Observe(RowInfo row)
    {
        if (lost.IsWatching && !row.IsReset && row.Origin != Origin.Forced)
            lost.Watch((_beforeEdge ??= new WordEvaluator(row.Before)).Holds, "cycle", row.Cycle);
        return true;
    }
}
