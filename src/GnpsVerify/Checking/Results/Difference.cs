using GnpsVerify.Harness;

namespace GnpsVerify.Checking.Results;

/// <summary>The first signal that differs. <paramref name="Bits"/> holds what the RTL had for each probe that differs.</summary>
internal sealed record Difference(Probe Probe, bool BeforeEdge, IReadOnlyDictionary<Probe, string> Bits);
