using GnpsVerify.Checking;
using GnpsVerify.Diagnostics;

namespace GnpsVerify.Cli.Running;

/// <summary>The runs that a command is to make, on these models and with these options.</summary>
internal sealed record RunPlan(List<Job> Jobs, IReadOnlyCollection<string> Models, VerifyOptions Options)
{
    /// <summary>Of what is left out.</summary>
    public List<Diagnostic> Warnings { get; init; } = [];
}
