namespace GnpsVerify.Results;

internal enum Answer
{
    Proved,
    Fails,
    Undecided,
}

internal sealed record ProofResult(Answer Equivalence, string Method, string Detail, int? Depth, IReadOnlyList<Finding> Remarks)
{
    public ProvedNumbers? Numbers { get; init; }
}

/// <summary><paramref name="WholeBits"/> are enough for every value that a step computes, if a bound was found.</summary>
internal sealed record ProvedNumbers(IReadOnlyList<ProvedVariable> Variables, int? WholeBits)
{
    /// <summary>Set if a value of an unsigned type may go below 0.</summary>
    public bool? NeedsSign { get; init; }
}

/// <summary>
/// The range is in exact decimals. With <paramref name="WholeBits"/>, it never overflows, provided that nothing else does.
/// <paramref name="WorstError"/> bounds its distance from real arithmetic. Either is null where no bound was found.
/// </summary>
internal sealed record ProvedVariable(string Name, string Type, string Min, string Max, int? WholeBits, double? WorstError)
{
    public bool? NeedsSign { get; init; }
}
