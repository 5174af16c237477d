using GnpsVerify.Checking;
using GnpsVerify.Checking.Results;

namespace GnpsVerify.Cli.Running;

/// <summary>One run to make. Its <paramref name="Name"/> is the same on every machine.</summary>
internal sealed record Job(string Name, Func<VerifyOptions, Task<RunResult>> RunAsync);
