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
}
