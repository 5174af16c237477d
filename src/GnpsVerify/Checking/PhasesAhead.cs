using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace GnpsVerify.Checking;

/// <summary>Reads phases on a thread of its own, so that a long run parses and checks at the same time. A fault arrives in its turn.</summary>
internal sealed class PhasesAhead : DumpPhases, IDisposable
{
    private const int ValuesPerBatch = 1 << 15,
        Batches = 6;

    private readonly BlockingCollection<Batch> _empty = [],
        _full = [];
    private Batch _batch;
    private int _position;

    /// <summary>The source is made on that thread, so that what the two threads write does not share cache lines.</summary>
    public PhasesAhead(int signals, Func<DumpPhases> source)
        : base(signals)
    {
        var phases = Math.Max(1, ValuesPerBatch / Values.Length);
        _batch = new Batch(phases, Values.Length);
        for (var count = 1; count < Batches; count++)
            _empty.Add(new Batch(phases, Values.Length));
        new Thread(() => ReadAll(source(), phases)) { IsBackground = true }.Start();
    }

    protected override bool Advance()
    {
        if (_position == _batch.Count && !NextBatch())
            return false;
        _batch.Values.AsSpan(_position * Values.Length, Values.Length).CopyTo(Values);
        ref var mark = ref _batch.Marks[_position];
        if (AnyUnknown)
            Array.Clear(Unknown);
        if (mark.AnyUnknown)
            _batch.Unknown[_position].CopyTo(Unknown, 0);
        (Time, Level, AnyUnknown, SawReset, InReset, IsInstant, IsLast) = mark;
        _position++;
        return true;
    }

    /// <summary>The thread ends after the batch that it is reading, or with the dump.</summary>
    public void Dispose() => _empty.CompleteAdding();

    private bool NextBatch()
    {
        do
        {
            _batch.Fault?.Throw();
            if (_batch.EndsDump)
                return false;
            _empty.Add(_batch);
            (_batch, _position) = (_full.Take(), 0);
        } while (_batch.Count == 0);
        return true;
    }

    private void ReadAll(DumpPhases source, int phases)
    {
        // Small writes to memory that the other core has read wait for that core, and one large copy does not.
        var draft = new Batch(phases, source.Values.Length);
        foreach (var batch in _empty.GetConsumingEnumerable().TakeWhile(_ => !_empty.IsAddingCompleted))
        {
            draft.Fill(source);
            batch.CopyFrom(draft);
            var isLast = batch.EndsDump;
            _full.Add(batch);
            if (isLast)
                return;
        }
    }

    private readonly record struct Mark(
        long Time,
        ClockLevel Level,
        bool AnyUnknown,
        bool SawReset,
        bool InReset,
        bool IsInstant,
        bool IsLast
    );

    private sealed class Batch(int phases, int signals)
    {
        public ulong[] Values { get; } = new ulong[phases * signals];

        public Mark[] Marks { get; } = new Mark[phases];

        public string?[][] Unknown { get; } = new string?[phases][];

        public int Count { get; private set; }

        public bool EndsDump { get; private set; }

        public ExceptionDispatchInfo? Fault { get; private set; }

        public void CopyFrom(Batch other)
        {
            other.Values.CopyTo(Values, 0);
            other.Marks.CopyTo(Marks, 0);
            other.Unknown.CopyTo(Unknown, 0);
            Count = other.Count;
            EndsDump = other.EndsDump;
            Fault = other.Fault;
        }

        public void Fill(DumpPhases source)
        {
            var count = 0;
            try
            {
                for (; count < phases && source.NextPhase(); count++)
                {
                    source.Values.AsSpan().CopyTo(Values.AsSpan(count * signals));
                    Marks[count] = new Mark(
                        source.Time,
                        source.Level,
                        source.AnyUnknown,
                        source.SawReset,
                        source.InReset,
                        source.IsInstant,
                        source.IsLast
                    );
                    if (source.AnyUnknown)
                        Unknown[count] = [.. source.Unknown];
                }
            }
            catch (Exception fault)
            {
                Fault = ExceptionDispatchInfo.Capture(fault);
            }
            (Count, EndsDump) = (count, count < phases);
        }
    }
}
