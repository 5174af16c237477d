namespace GnpsVerify.Checking.Watching;

/// <summary>The errors that the smallest encoding of a run may have. Once a name has its own, the others have one only if it is <paramref name="Stated"/>.</summary>
internal sealed record Tolerances(double? Stated = null)
{
    public const double Default = 0.01;

    public IReadOnlyDictionary<string, double> ByName { get; init; } = ImmutableDictionary<string, double>.Empty;

    public double OfOthers => Stated ?? (ByName.Count == 0 ? Default : double.PositiveInfinity);
}
