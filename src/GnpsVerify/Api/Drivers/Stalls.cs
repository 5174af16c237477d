namespace GnpsVerify;

/// <summary>Seeded cycles in which one side of a handshake holds back.</summary>
internal sealed class Stalls
{
    private readonly double _chance;
    private readonly Random _random;

    public Stalls(double stalls, int seed)
    {
        if (stalls is not (>= 0 and < 1))
            throw new ArgumentOutOfRangeException(nameof(stalls), stalls, "The chance of a stall is from 0 to below 1.");
        _chance = stalls;
        _random = new Random(seed);
    }

    public bool Next() => _random.NextDouble() < _chance;
}
