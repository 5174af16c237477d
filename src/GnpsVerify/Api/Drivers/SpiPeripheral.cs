using GnpsVerify.Diagnostics;

namespace GnpsVerify;

/// <summary>
/// Follows the design's clock on an SPI bus; see <see cref="BenchDrivers.SpiDevice"/>. It fails the bench if the clock is not idle as a frame
/// begins, if the data changes at the edge that takes it, or if a frame ends within a byte.
/// </summary>
public sealed class SpiPeripheral
{
    private readonly LiveBench _bench;
    private readonly SpiLines _lines;
    private readonly Queue<byte> _replies = [];
    private readonly Queue<byte> _received = [];
    private ulong _lastLevel;
    private bool _wasSelected;
    private ulong _incoming;
    private int _bits;

    // The byte under way, from its first bit on.
    private byte _outgoing;

    internal SpiPeripheral(LiveBench bench, SpiLines lines)
    {
        _bench = bench;
        _lines = lines;
        _lastLevel = bench.ReadRaw(lines.Clock);
        bench.EachCycle(Follow);
    }

    /// <summary>The number of bytes that have come and have not been taken.</summary>
    public int Available => _received.Count;

    /// <summary>Adds bytes to those that it answers with. When there are none, it answers with zeros.</summary>
    /// <param name="bytes">The bytes.</param>
    public void Reply(params byte[] bytes) => Array.ForEach(bytes, _replies.Enqueue);

    /// <summary>Waits for bytes, and takes them.</summary>
    /// <param name="count">How many.</param>
    /// <param name="within">The most cycles to wait.</param>
    /// <exception cref="VerificationException">They have not come in time.</exception>
    public async Task<byte[]> ReceiveAsync(int count, long within)
    {
        await _bench.WaitUntilAsync(() => Available >= count, within, $"{Printable.Count(count, "byte")} on the clock '{_lines.Clock}'");
        return [.. Enumerable.Range(0, count).Select(_ => _received.Dequeue())];
    }

    private void Follow()
    {
        var level = _bench.ReadRaw(_lines.Clock);
        var isSelected = !_bench.InReset && (_lines.Select is null || _bench.ReadRaw(_lines.Select) == 0);
        if (isSelected && !_wasSelected && _lines.Select is not null && level != _lines.IdleLevel && level == _lastLevel)
            throw Fault($"'{_lines.Clock}' is {level} as the frame begins, and is {_lines.IdleLevel} when idle in this mode");
        if (!isSelected && _bits != 0 && !_bench.InReset)
            throw Fault($"the frame ends after {Printable.Count(_bits, "bit")} of a byte");
        if (!isSelected)
            _bits = 0;
        else if (level == _lines.SamplingLevel && level != _lastLevel)
            TakeBit();
        _lastLevel = level;
        _wasSelected = isSelected;
        if (_lines.Miso is not null && (level != _lines.SamplingLevel || !isSelected))
            _bench.SetRaw(_lines.Miso, NextBit());
    }

    private VerificationException Fault(string cause) => new($"At cycle {_bench.Cycle}, {cause}.");

    private ulong NextBit()
    {
        var reply = _bits == 0 ? _replies.FirstOrDefault() : _outgoing;
        return (ulong)reply >> (7 - _bits) & 1;
    }

    private void TakeBit()
    {
        if (_lines.Mosi is { } data && _bench.ReadRaw(data) != _bench.ReadRawAtEdge(data))
            throw Fault($"'{data}' changes at the very edge of '{_lines.Clock}' that takes it");
        if (_bits == 0)
            _replies.TryDequeue(out _outgoing);
        _incoming = _incoming << 1 | (_lines.Mosi is null ? 0 : _bench.ReadRaw(_lines.Mosi));
        _bits = (_bits + 1) % 8;
        if (_bits == 0)
            _received.Enqueue((byte)_incoming);
    }
}
