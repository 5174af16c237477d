namespace GnpsVerify.Harness;

internal sealed record ComparedSignals(
    IReadOnlyList<string> Outputs,
    IReadOnlyList<string> Registers,
    IReadOnlyList<string> ExternalInputs,
    IReadOnlyList<string> NotCompared
)
{
    /// <summary>The outputs that had one value throughout.</summary>
    public IReadOnlyList<string>? NeverMoved { get; init; }

    /// <summary>A message for each delay line that is compared only at its end, and through which too little passed.</summary>
    public IReadOnlyList<string>? Unfilled { get; init; }
}
