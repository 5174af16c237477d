using GnpsVerify.Diagnostics;

namespace GnpsVerify;

/// <summary>Follows the design's clock on an SPI bus; see <see cref="BenchDrivers.SpiDevice"/>.</summary>
public sealed class SpiPeripheral
{
    private readonly LiveBench _bench;
    private readonly SpiLines _lines;
    private readonly Queue<byte> _replies = [];
    private readonly Queue<byte> _received = [];
    private ulong _lastLevel;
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

    /// <summary>Waits for bytes, and takes them. The bits of one that was broken off are dropped.</summary>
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
        if (!isSelected)
            _bits = 0;
        else if (level == _lines.SamplingLevel && level != _lastLevel)
            TakeBit();
        _lastLevel = level;
        if (_lines.Miso is not null && (level != _lines.SamplingLevel || !isSelected))
            _bench.SetRaw(_lines.Miso, NextBit());
    }

    private ulong NextBit()
    {
        var reply = _bits == 0 ? _replies.FirstOrDefault() : _outgoing;
        return (ulong)reply >> (7 - _bits) & 1;
    }

    private void TakeBit()
    {
        if (_bits == 0)
            _replies.TryDequeue(out _outgoing);
        _incoming = _incoming << 1 | (_lines.Mosi is null ? 0 : _bench.ReadRaw(_lines.Mosi));
        _bits = (_bits + 1) % 8;
        if (_bits == 0)
            _received.Enqueue((byte)_incoming);
    }
}
