using GnpsVerify.Reference;

namespace GnpsVerify.Checking.Watching;

/// <summary>Picks from a design's rows those of an import with a stream, numbers them, and remembers where the ones that matter were.</summary>
internal sealed class OwnRows(ICondition isNew, Func<long, Moment> ofDesign)
{
    // The starts of stretches in which each row of the design is one of the import's.
    private readonly List<(long Own, Moment Start)> _stretches = [];

    public ICondition IsNew => isNew;

    /// <summary>The number of the latest. It is null if the rows since reset have not all been seen.</summary>
    public long? Latest { get; private set; }

    /// <summary>The import's rows among these, which are all alike. <paramref name="open"/> has those that may still be asked for.</summary>
    public (long First, long Last)? Among(long first, long last, Obligations open)
    {
        if (first == 0)
            Latest = -1;
        if (Latest is not { } latest || first > last || !isNew.Holds())
            return null;
        Forget(open);
        _stretches.Add((latest + 1, ofDesign(first)));
        Latest = latest + 1 + last - first;
        return (latest + 1, Latest.Value);
    }

    public void Interrupt()
    {
        Latest = null;
        _stretches.Clear();
    }

    public Moment MomentOf(long row)
    {
        var (own, start) = _stretches.FindLast(stretch => stretch.Own <= row);
        return row == own ? start : ofDesign(start.Depth + row - own);
    }

    private void Forget(Obligations open)
    {
        if (open.Oldest is not { } oldest)
            _stretches.Clear();
        else if (_stretches[^1].Own > open.Newest)
            _stretches.RemoveAt(_stretches.Count - 1);
        else
            _stretches.RemoveRange(0, _stretches.FindLastIndex(stretch => stretch.Own <= oldest));
    }
}
