using System.Text.Json.Serialization;
using GnpsVerify.Diagnostics;
using GnpsVerify.Tools;

namespace GnpsVerify.Results;

internal enum ErrorKind
{
    Input,
    Tool,
}

internal sealed record RunError(ErrorKind Kind, string Message, IReadOnlyList<Finding> Findings)
{
    /// <summary>The simulator could not compile the RTL, so nothing ran.</summary>
    [JsonIgnore]
    public bool IsOfBuild { get; init; }

    public static RunError From(Exception fault) =>
        fault is InputException input
            ? new RunError(
                ErrorKind.Input,
                input.Message,
                [.. input.Diagnostics.Where(d => d.Severity == Severity.Error).Select(Finding.Briefly)]
            )
            : OfTool(FullDisk.IsCauseOf(fault) ? $"{fault.Message}. {FullDisk.Advice}" : fault.Message) with
            {
                IsOfBuild = fault is BuildException,
            };

    private static RunError OfTool(string message) => new(ErrorKind.Tool, $"error: {message}", [new Finding(message)]);
}
