using System.Text;
using GnpsVerify.Benches;
using GnpsVerify.Diagnostics;

namespace GnpsVerify;

/// <summary>Sends and receives 8N1 frames; see <see cref="BenchDrivers.Uart"/>. A frame without its stop bit fails the bench.</summary>
public sealed class UartDriver
{
    private readonly LiveBench _bench;
    private readonly string? _rx;
    private readonly string? _tx;
    private readonly int _cyclesPerBit;
    private readonly UartDecoder _decoder;
    private readonly OneAtATime _sending;

    // A receiver must have seen the line idle before it can see a start bit.
    private readonly long _firstStart;

    internal UartDriver(LiveBench bench, string? rx, string? tx, int cyclesPerBit)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(cyclesPerBit);
        _bench = bench;
        _rx = rx;
        _tx = tx;
        _cyclesPerBit = cyclesPerBit;
        _decoder = new UartDecoder(cyclesPerBit);
        _sending = new OneAtATime(rx);
        _firstStart = bench.Cycle + cyclesPerBit;
        if (rx is not null)
            bench.Set(rx, 1);
        if (tx is null)
            return;
        Sample();
        bench.EachCycle(Sample);
    }

    /// <summary>The number of bytes that have come and have not been taken.</summary>
    public int Available => _decoder.Received.Count;

    /// <summary>Sends a text in UTF-8, and waits for the end of its last stop bit.</summary>
    /// <param name="text">The text.</param>
    public Task SendAsync(string text) => SendAsync(Encoding.UTF8.GetBytes(text));

    /// <summary>Sends bytes, and waits for the end of the last stop bit.</summary>
    /// <param name="bytes">The bytes.</param>
    public Task SendAsync(params byte[] bytes) => _sending.RunAsync(() => SendFramesAsync(bytes));

    /// <summary>Waits for bytes, and takes them.</summary>
    /// <param name="count">How many.</param>
    /// <param name="within">The most cycles to wait.</param>
    /// <exception cref="VerificationException">They have not come in time.</exception>
    public async Task<byte[]> ReceiveAsync(int count, long within)
    {
        var line = _tx ?? throw new InvalidOperationException("This UART has no line to receive on: name it as tx.");
        try
        {
            await _bench.WaitUntilAsync(() => Available >= count, within, $"{Printable.Count(count, "byte")} on '{line}'");
        }
        catch (VerificationException late) when (late.Result is null && Available < count && !_decoder.HasFramingError)
        {
            throw new VerificationException($"{late.Message}, and has received {UartDecoder.Show(_decoder.Received)}");
        }
        return [.. Enumerable.Range(0, count).Select(_ => (byte)_decoder.Received.Dequeue())];
    }

    /// <summary>The same, as a text in UTF-8.</summary>
    /// <param name="count">How many bytes.</param>
    /// <param name="within">The most cycles to wait.</param>
    /// <exception cref="VerificationException">They have not come in time.</exception>
    public async Task<string> ReceiveTextAsync(int count, long within) => Encoding.UTF8.GetString(await ReceiveAsync(count, within));

    private async Task SendFramesAsync(byte[] bytes)
    {
        var line = _rx ?? throw new InvalidOperationException("This UART has no line to send on: name it as rx.");
        await _bench.TickAsync(Math.Max(0, _firstStart - _bench.Cycle));
        foreach (var level in bytes.SelectMany(UartDecoder.Frame))
            await _bench.Set(line, level).TickAsync(_cyclesPerBit);
    }

    private void Sample()
    {
        if (_bench.InReset)
            _decoder.Reset();
        _decoder.Sample(_bench.ReadRaw(_tx!) != 0);
        if (_decoder.HasFramingError)
            throw new VerificationException($"By cycle {_bench.Cycle}, '{_tx}' has sent {UartDecoder.Show(_decoder.Received)}");
    }
}
