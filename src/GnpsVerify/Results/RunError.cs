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
    /// <summary>The end of what a failing tool printed.</summary>
    [JsonIgnore]
    public IReadOnlyList<string> Log { get; init; } = [];

    public static RunError From(Exception fault) =>
        fault switch
        {
            InputException input => new(
                ErrorKind.Input,
                input.Message,
                [.. input.Diagnostics.Where(said => said.Severity == Severity.Error).Select(Finding.Briefly)]
            ),
            ToolException tool => Of(ErrorKind.Tool, [Finding.At(tool.Code, tool.Message)]) with { Log = tool.Log },
            _ when FullDisk.IsCauseOf(fault) => Of(ErrorKind.Tool, [Finding.At(Code.DiskFull, $"{fault.Message}. {FullDisk.Advice}")]),
            _ => Of(ErrorKind.Tool, [Finding.At(Code.ToolFailed, fault.Message)]),
        };

    public static RunError Of(ErrorKind kind, IReadOnlyList<Finding> findings) =>
        new(kind, string.Join('\n', findings.Select(finding => finding.As(Severity.Error))), findings);

    public bool Has(Code code) => Findings.Any(finding => finding.Code == code.Name());
}
