using GnpsVerify.Results;

namespace GnpsVerify.Runs;

/// <summary>A failure that a shorter run can show too: <paramref name="What"/> failed, and the last row of the stimulus that it needs.</summary>
internal sealed record ShownFault(string What, long LastRow)
{
    public static IEnumerable<ShownFault> AllOf(RunResult result, Gates gates)
    {
        if (result.Mismatch is { } mismatch)
            yield return new($"signal {mismatch.Signal}", mismatch.LastRow ?? mismatch.Cycle);
        if (result.Assertion is { } assertion)
            yield return new($"assertion {assertion.File}:{assertion.Line}", assertion.LastRow ?? assertion.Cycle);
        foreach (var property in result.Properties.Where(property => property is { Verdict: PropertyVerdict.Fail, OpenAtEnd: null }))
            yield return new($"property {property.Id}", property.Row!.Value);
        if (gates.FailOnOverflow && result.Numbers?.Overflow is { } overflow)
            yield return new("overflow", overflow.Cycle);
    }
}
