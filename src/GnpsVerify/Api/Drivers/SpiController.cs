namespace GnpsVerify;

/// <summary>Drives the clock of an SPI bus; see <see cref="BenchDrivers.Spi"/>.</summary>
public sealed class SpiController
{
    private readonly LiveBench _bench;
    private readonly SpiLines _lines;
    private readonly int _half;
    private readonly OneAtATime _sending;

    internal SpiController(LiveBench bench, SpiLines lines, int cyclesPerHalfBit)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(cyclesPerHalfBit);
        _bench = bench;
        _lines = lines;
        _half = cyclesPerHalfBit;
        _sending = new OneAtATime(lines.Clock);
        Set(lines.Clock, lines.IdleLevel);
        Set(lines.Select, 1);
    }

    /// <summary>Selects the design, exchanges bytes with it, and lets it go. Returns those that came back.</summary>
    /// <param name="bytes">Those to send.</param>
    public async Task<byte[]> TransferAsync(params byte[] bytes) =>
        [.. (await ExchangeAsync([.. bytes.Select(value => (ulong)value)], 8)).Select(word => (byte)word)];

    /// <summary>The same with one word of any length.</summary>
    /// <param name="word">The bits to send.</param>
    /// <param name="bits">How many, from 1 to 64.</param>
    public async Task<ulong> TransferWordAsync(ulong word, int bits)
    {
        if (bits is < 1 or > 64 || (bits < 64 && word >> bits != 0))
            throw new ArgumentOutOfRangeException(nameof(bits), bits, "A word has from 1 to 64 bits, and must fit in them.");
        return (await ExchangeAsync([word], bits))[0];
    }

    private async Task<ulong[]> ExchangeAsync(ulong[] words, int bits)
    {
        var received = new ulong[words.Length];
        await _sending.RunAsync(() => PlayFrameAsync(words, bits, received));
        return received;
    }

    private async Task PlayFrameAsync(ulong[] words, int bits, ulong[] received)
    {
        await _bench.TickAsync(_half);
        await HoldAsync(_lines.Select, 0);
        for (var word = 0; word < words.Length; word++)
        {
            for (var bit = bits - 1; bit >= 0; bit--)
                received[word] |= await ExchangeBitAsync(words[word] >> bit & 1) << bit;
        }
        await HoldAsync(_lines.Clock, _lines.IdleLevel);
        await HoldAsync(_lines.Select, 1);
    }

    private async Task<ulong> ExchangeBitAsync(ulong sent)
    {
        Set(_lines.Mosi, sent);
        await HoldAsync(_lines.Clock, 1 - _lines.SamplingLevel);
        var received = _lines.Miso is null ? 0 : _bench.ReadRaw(_lines.Miso);
        await HoldAsync(_lines.Clock, _lines.SamplingLevel);
        return received;
    }

    private Task HoldAsync(string? line, ulong level)
    {
        Set(line, level);
        return _bench.TickAsync(_half);
    }

    private void Set(string? line, ulong level)
    {
        if (line is not null)
            _bench.SetRaw(line, level);
    }
}
