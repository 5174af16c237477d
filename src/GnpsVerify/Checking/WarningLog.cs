using System.Collections.Concurrent;
using GnpsVerify.Checking.Results;
using GnpsVerify.Diagnostics;

namespace GnpsVerify.Checking;

/// <summary>Whoever reads a report in CI has not seen the terminal, so a result keeps all that its run warned of.</summary>
internal static class WarningLog
{
    public static async Task<RunResult> KeepAsync(VerifyOptions options, Func<VerifyOptions, Task<RunResult>> run)
    {
        var said = new ConcurrentQueue<Diagnostic>();
        var result = await run(options with { Warn = options.Warn + said.Enqueue, Run = new object() });
        var all = (result.Design?.Warnings ?? []).Concat(said).Select(Finding.Briefly);
        return result with { Warnings = [.. all.Union(result.Warnings)] };
    }
}
