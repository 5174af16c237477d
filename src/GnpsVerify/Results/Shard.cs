namespace GnpsVerify.Results;

/// <summary>Part <paramref name="Index"/> of <paramref name="Count"/>. <paramref name="Plan"/> is a hash of the whole list of runs, which has <paramref name="Runs"/> of them.</summary>
internal sealed record Shard(int Index, int Count, string Plan, int Runs)
{
    /// <summary>A hash of the files that all of those runs read. A report of an earlier release has none.</summary>
    public string? Sources { get; init; }
}
