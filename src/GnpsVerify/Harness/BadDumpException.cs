namespace GnpsVerify.Harness;

/// <summary>A dump that cannot support a verdict: short, malformed, or not of the stimulus that was sent.</summary>
internal sealed class BadDumpException(string message) : Exception(message)
{
    /// <summary>All that it has is in order, and it only lacks cycles.</summary>
    public bool EndsEarly { get; init; }

    public static BadDumpException Unknown(Probe probe, long time) =>
        new($"'{probe.Name}' is x or z at time {time}, so the model cannot follow; drive it, and keep the dump switched on");
}
