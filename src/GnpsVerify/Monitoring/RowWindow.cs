using GnpsVerify.Numbers;
using GnpsVerify.Results;

namespace GnpsVerify.Monitoring;

/// <summary>A signal that the properties read. <paramref name="Read"/> gives its bits on the present row, and <paramref name="Format"/> their value.</summary>
internal sealed record RowSignal(string Name, NumberType Type, WaveSource Source, Func<long> Read, Func<long, string> Format)
{
    public static RowSignal Stored(string name, NumberType type, WaveSource source, long[] row, int place) =>
        new(name, type, source, () => row[place], type.Format);

    public static RowSignal Real(string name, NumberType type, WaveSource source, double[] row, int place) =>
        new(
            name,
            type,
            source,
            () => BitConverter.DoubleToInt64Bits(row[place]),
            bits => RealText.Shortest(BitConverter.Int64BitsToDouble(bits))
        );
}

/// <summary>Keeps the latest rows of a monitor's run, up to its first failure.</summary>
internal sealed class RowWindow(IReadOnlyList<RowSignal> signals)
{
    private const int Length = 128;
    private const int MostSignals = 64;

    private readonly RowSignal[] _kept = [.. signals.Take(MostSignals)];
    private readonly long[,] _bits = new long[Length, Math.Min(signals.Count, MostSignals)];
    private long _rows;
    private bool _isStopped;

    public void Add()
    {
        if (_isStopped)
            return;
        var place = _rows++ % Length;
        for (var index = 0; index < _kept.Length; index++)
            _bits[place, index] = _kept[index].Read();
    }

    public void Stop() => _isStopped = true;

    public WaveView View(IEnumerable<PropertyResult> failed)
    {
        var marks = failed.ToLookup(property => property.Row, property => property.Mark);
        var first = Math.Max(0, _rows - Length);
        var numbers = Enumerable.Range(0, (int)(_rows - first)).Select(offset => first + offset).ToList();
        WaveSignal Column(RowSignal signal, int index)
        {
            var values = numbers.ConvertAll(row => signal.Format(_bits[row % Length, index]));
            var isBit = signal.Type.Width == 1 && values.TrueForAll(value => value is "0" or "1");
            return new WaveSignal(signal.Name, $"{signal.Type}", signal.Source, values) { IsBit = isBit };
        }

        var rows = numbers.ConvertAll(row => new WaveRow(row) { Mark = WaveRow.MarkOf(marks[row]) });
        return new WaveView("What the properties read", "row", rows, [.. _kept.Select(Column)])
        {
            Fails = true,
            LeftOut = signals.Count - _kept.Length,
        };
    }
}
