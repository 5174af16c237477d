using System.CommandLine;

namespace GnpsVerify.Cli.Options;

/// <summary>The options of a command that may make many runs.</summary>
internal sealed class BatchFlags(Command command)
{
    public Option<bool> List { get; } = command.Switch("--list", "Print the runs that would be made, and make none.");

    public Option<bool> FailFast { get; } = command.Switch("--fail-fast", "Stop after the first run that fails or ends in an error.");

    public Option<string> FailedFrom { get; } =
        command.Flag<string>(
            "--failed-from",
            "REPORT.json",
            "Make only the runs that did not pass there, with their seeds and simulators."
        );
}
