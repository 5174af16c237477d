namespace GnpsVerify.Tuning;

internal sealed record TuningOptions(IReadOnlyList<Demand> Demands)
{
    public static readonly TimeSpan DefaultTime = TimeSpan.FromSeconds(20);

    /// <summary>Without any, the inputs are seeded.</summary>
    public IReadOnlyList<GivenInputs> Given { get; init; } = [];

    /// <summary>The model's own, which go with seeded inputs.</summary>
    public Func<IReadOnlyList<GivenInputs>> Scenarios { get; init; } = () => [];

    public long Seed { get; init; } = 1;

    /// <summary>It measures also where it could prove.</summary>
    public bool Measures { get; init; }

    /// <summary>It gives all values one type.</summary>
    public bool WantsOneType { get; init; }

    /// <summary>For making the bits fewer, once the demands are met.</summary>
    public TimeSpan Time { get; init; } = DefaultTime;

    public Action<string> Progress { get; init; } = _ => { };
}
