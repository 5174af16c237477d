using GnpsVerify.Semantics;

namespace GnpsVerify.Checking;

/// <summary>
/// The model's outputs as a row of registers would pass them on, which reset fills with their initial values. Given several
/// latencies, it keeps those that the RTL has matched so far.
/// </summary>
internal sealed class OutputDelay
{
    public const int MostSuggested = 64;

    private readonly ulong[] _masks;
    private readonly long[][] _stages;
    private int _newest;

    public OutputDelay(Design design, IEnumerable<int> latencies)
    {
        Latencies = [.. latencies];
        _masks = [.. design.Root.Ports.Where(port => !port.IsInput).Select(port => port.Type.Mask)];
        _stages = [.. Enumerable.Range(0, Math.Max(1, Latencies.Max())).Select(_ => new long[_masks.Length])];
    }

    /// <summary>Never empty: where none matches, they all stay, and the checker finds the difference.</summary>
    public List<int> Latencies { get; }

    /// <summary>The output ports come first among the <paramref name="driven"/> nets.</summary>
    public void Fill(long[] driven)
    {
        foreach (var stage in _stages)
            driven.AsSpan(0, stage.Length).CopyTo(stage);
    }

    public void Shift(long[] driven)
    {
        _newest = (_newest + 1) % _stages.Length;
        driven.AsSpan(0, _masks.Length).CopyTo(_stages[_newest]);
    }

    /// <summary>Replaces the outputs among the <paramref name="driven"/> nets by those that the RTL should now show.</summary>
    public void Apply(long[] driven, ulong[] dumped, int firstOutput)
    {
        if (Latencies.Count > 1)
            Narrow(driven, dumped, firstOutput);
        Outputs(driven, Latencies[0]).AsSpan(0, _masks.Length).CopyTo(driven);
    }

    private long[] Outputs(long[] driven, int latency) =>
        latency == 0 ? driven : _stages[(_newest - latency + 1 + _stages.Length) % _stages.Length];

    private void Narrow(long[] driven, ulong[] dumped, int firstOutput)
    {
        bool Matches(int latency) =>
            _masks
                .Index()
                .All(output => ((ulong)Outputs(driven, latency)[output.Index] & output.Item) == dumped[firstOutput + output.Index]);

        if (Latencies.Exists(Matches))
            Latencies.RemoveAll(latency => !Matches(latency));
    }
}
