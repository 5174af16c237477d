namespace GnpsVerify;

/// <summary>The receiving side of a valid/ready handshake; see <see cref="BenchDrivers.Sink"/>.</summary>
public sealed class StreamSink
{
    private readonly LiveBench _bench;
    private readonly string _valid;
    private readonly string? _ready;
    private readonly IReadOnlyList<string> _data;
    private readonly Stalls _stalls;
    private readonly Queue<(double[] Values, ulong[] Bits)> _received = [];

    internal StreamSink(LiveBench bench, string valid, string? ready, IReadOnlyList<string> data, Stalls stalls)
    {
        _bench = bench;
        _valid = valid;
        _ready = ready;
        _data = data;
        _stalls = stalls;
        ChooseReady();
        bench.EachCycle(Sample);
    }

    /// <summary>The number of transfers that have come and have not been taken.</summary>
    public int Available => _received.Count;

    /// <summary>Waits for a transfer, and gives a value for each of its data outputs.</summary>
    /// <param name="within">The most cycles to wait.</param>
    /// <exception cref="VerificationException">None has come in time.</exception>
    public async Task<double[]> ReceiveAsync(long within) => (await NextAsync(within)).Values;

    /// <summary>The same with bits.</summary>
    /// <param name="within">The most cycles to wait.</param>
    /// <exception cref="VerificationException">None has come in time.</exception>
    public async Task<ulong[]> ReceiveRawAsync(long within) => (await NextAsync(within)).Bits;

    private async Task<(double[] Values, ulong[] Bits)> NextAsync(long within)
    {
        await _bench.WaitUntilAsync(() => Available > 0, within, $"a transfer on '{_valid}'");
        return _received.Dequeue();
    }

    private void Sample()
    {
        if (!_bench.InReset && _bench.ReadRawAtEdge(_valid) == 1 && (_ready is null || _bench.ReadRawAtEdge(_ready) == 1))
            _received.Enqueue(([.. _data.Select(_bench.ReadAtEdge)], [.. _data.Select(_bench.ReadRawAtEdge)]));
        ChooseReady();
    }

    private void ChooseReady()
    {
        if (_ready is not null)
            _bench.Set(_ready, _stalls.Next() ? 0 : 1);
    }
}
