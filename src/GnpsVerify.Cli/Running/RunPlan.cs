using GnpsVerify.Checking;

namespace GnpsVerify.Cli.Running;

/// <summary>The runs that a command is to make, on these models and with these options.</summary>
internal sealed record RunPlan(List<Job> Jobs, IReadOnlyCollection<string> Models, VerifyOptions Options)
{
    /// <summary>What else the runs read, such as scenarios.</summary>
    public IReadOnlyCollection<string> FurtherFiles { get; init; } = [];
}
