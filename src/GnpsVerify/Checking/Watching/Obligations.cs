namespace GnpsVerify.Checking.Watching;

/// <summary>The rows whose trigger still awaits its answer, oldest first. Consecutive rows are kept as one run.</summary>
internal sealed class Obligations
{
    private readonly Queue<(long First, long Last)> _older = [];
    private (long First, long Last)? _newest;

    // Triggers up to this row are answered, though the oldest run may still hold them.
    private long _answered = -1;

    public long Count { get; private set; }

    public long? Oldest => Count == 0 ? null : Math.Max(OldestRun.First, _answered + 1);

    public long? Newest => _newest?.Last;

    private (long First, long Last) OldestRun => _older.TryPeek(out var run) ? run : _newest!.Value;

    public void Add(long first, long last)
    {
        Count += last - first + 1;
        if (_newest is { } newest && newest.Last + 1 == first)
            first = newest.First;
        else if (_newest is { } closed)
            _older.Enqueue(closed);
        _newest = (first, last);
    }

    public void AnswerUpTo(long row)
    {
        while (Oldest is { } oldest && oldest <= row)
        {
            var last = OldestRun.Last;
            _answered = Math.Min(last, row);
            Count -= _answered - oldest + 1;
            if (_answered == last && !_older.TryDequeue(out _))
                _newest = null;
        }
    }

    public void Clear()
    {
        _older.Clear();
        (_newest, _answered, Count) = (null, -1, 0);
    }
}
