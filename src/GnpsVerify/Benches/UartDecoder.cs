namespace GnpsVerify.Benches;

/// <summary>Takes 8N1 frames from a line, one level a cycle, sampling each bit in its middle.</summary>
internal sealed class UartDecoder(int cyclesPerBit)
{
    /// <summary>Stands for a frame whose stop bit was low.</summary>
    public const int FramingError = -1;

    private long _age = -1;
    private int _frame;
    private bool _wasHigh;

    public Queue<int> Received { get; } = [];

    public bool HasFramingError { get; private set; }

    /// <summary>The start bit, eight data bits from the lowest, and the stop bit.</summary>
    public static IEnumerable<int> Frame(byte value) => Enumerable.Range(0, 10).Select(bit => (0x200 | value << 1) >> bit & 1);

    public static string Show(IEnumerable<int> bytes) =>
        $"[{string.Join(", ", bytes.Take(32).Select(value => value == FramingError ? "framing error" : $"0x{value:x2}"))}]";

    public void Reset() => (_age, _wasHigh) = (-1, false);

    public void Sample(bool high)
    {
        (_age, _wasHigh) = (_age >= 0 || (_wasHigh && !high) ? _age + 1 : -1, high);
        if (_age < 0 || _age % cyclesPerBit != cyclesPerBit / 2)
            return;
        var bit = _age / cyclesPerBit;
        if (bit is >= 1 and <= 8)
            _frame = _frame >> 1 | (high ? 0x80 : 0);
        if (bit == 9)
            Received.Enqueue(high ? _frame : FramingError);
        HasFramingError |= bit == 9 && !high;
        if (bit == 9 || (bit == 0 && high))
            _age = -1;
    }
}
