namespace GnpsVerify;

/// <summary>The sending side of a valid/ready handshake; see <see cref="BenchDrivers.Source"/>.</summary>
public sealed class StreamSource
{
    private readonly LiveBench _bench;
    private readonly string _valid;
    private readonly string? _ready;
    private readonly IReadOnlyList<string> _data;
    private readonly Stalls _stalls;
    private readonly OneAtATime _sending;

    internal StreamSource(LiveBench bench, string valid, string? ready, IReadOnlyList<string> data, Stalls stalls)
    {
        _bench = bench.Set(valid, 0);
        _valid = valid;
        _ready = ready;
        _data = data;
        _stalls = stalls;
        _sending = new OneAtATime(valid);
    }

    /// <summary>The most cycles for which an offer may go untaken.</summary>
    public long Within { get; set; } = 10_000;

    /// <summary>Makes one offer, and holds it until it is taken.</summary>
    /// <param name="values">One for each of its data inputs.</param>
    /// <exception cref="VerificationException">It was not taken in time.</exception>
    public Task SendAsync(params double[] values) => _sending.RunAsync(() => OfferAsync(values, _bench.Set));

    /// <summary>The same with bits.</summary>
    /// <param name="values">One for each of its data inputs.</param>
    /// <exception cref="VerificationException">It was not taken in time.</exception>
    public Task SendRawAsync(params ulong[] values) => _sending.RunAsync(() => OfferAsync(values, _bench.SetRaw));

    private async Task OfferAsync<TValue>(TValue[] values, Func<string, TValue, LiveBench> set)
    {
        if (values.Length != _data.Count)
            throw new ArgumentException($"An offer has one value for each of: {string.Join(", ", _data)}.", nameof(values));
        while (_stalls.Next())
            await _bench.TickAsync();
        foreach (var (input, value) in _data.Zip(values))
            set(input, value);
        var start = _bench.Cycle;
        bool IsTaken() => _bench.Cycle > start && !_bench.InReset && (_ready is null || _bench.ReadRawAtEdge(_ready) == 1);
        await _bench.Set(_valid, 1).WaitUntilAsync(IsTaken, Within, $"the offer on '{_valid}' to be taken");
        _bench.Set(_valid, 0);
    }
}
