using System.Collections.Concurrent;
using System.Diagnostics;
using GnpsVerify.Diagnostics;
using GnpsVerify.Results;
using GnpsVerify.Semantics;

namespace GnpsVerify.Runs;

/// <summary>What every run on a model goes through, whichever command or call of the library has asked for it.</summary>
internal static class Run
{
    /// <summary>Has the <paramref name="work"/> gather evidence, and adds what belongs to the model and to the request.</summary>
    public static async Task<RunResult> MakeAsync(
        Design design,
        string tool,
        RunRequest request,
        Func<RunRequest, Task<RunResult>> work,
        CancellationToken cancel
    )
    {
        // Whoever reads a report in CI has not seen the terminal, so a result keeps all that its run warned of.
        var said = new ConcurrentQueue<Diagnostic>();
        var (policy, passOn) = (request.Load.Policy, request.Services.Warn);
        void Warn(Diagnostic warning)
        {
            if (policy.Apply(warning) is not { } message)
                return;
            said.Enqueue(message);
            if (message.Severity == Severity.Warning)
                passOn(message);
        }

        request = request with
        {
            Services = request.Services with { Warn = Warn },
            Outputs = request.Outputs with { Files = request.Outputs.Files.Of(design) },
        };
        var result = await GuardAsync(design.Path, tool, request.Stimulus.Seed, async () =>
        {
            foreach (var warning in design.Warnings.Concat(UncheckedPart.Warning(design, isMonitor: tool == Monitored.Tool)))
                Warn(warning);
            var run = await work(request with { Rtl = request.Rtl.For(design) });
            foreach (var warning in run.LostSamples)
                Warn(warning);
            run = run with
            {
                Design = design,
                Seed = request.Stimulus.Seed,
                Constants = design.OverriddenConstants,
                Doubts = [.. design.Unread, .. run.Doubts],
            };
            run = await request.Gates.ApplyAsync(run, request.Services, cancel);
            return run.Verdict == Verdict.Fail ? FailureFiles.WithWaveform(run, request) : run;
        });
        return Under(policy, result with { Warnings = [.. said.Select(Finding.Briefly).Distinct()] });
    }

    /// <summary>Times the work. Bad input and failing tools become a result with an error.</summary>
    public static async Task<RunResult> GuardAsync(string model, string tool, long seed, Func<Task<RunResult>> work)
    {
        var start = Stopwatch.GetTimestamp();
        RunResult result;
        try
        {
            result = await work();
        }
        catch (Exception fault) when (fault is InputException or ToolException or IOException or UnauthorizedAccessException)
        {
            result = new RunResult
            {
                Model = model,
                Simulator = tool,
                Seed = seed,
                Error = RunError.From(fault),
            };
        }
        return result with { Seconds = Math.Round(Stopwatch.GetElapsedTime(start).TotalSeconds, 3) };
    }

    /// <summary>The result of work that only explains a failure, or null. The failure is known, whatever becomes of that work.</summary>
    public static async Task<T?> IfPossibleAsync<T>(Func<Task<T>> work)
        where T : class
    {
        try
        {
            return await work();
        }
        catch (Exception fault) when (fault is ToolException or InputException or IOException or OperationCanceledException)
        {
            return null;
        }
    }

    // A warning that is denied makes the run an error, unless that would hide a failure or another error.
    private static RunResult Under(WarningPolicy policy, RunResult run)
    {
        var denied = run.Warnings.Concat(EvidenceWarnings.Of(run)).Where(warning => policy.Denied.Contains(warning.Code ?? "")).ToList();
        run = run with { Allowed = policy.Allowed.IsEmpty ? null : policy.Allowed, Warnings = [.. run.Warnings.Except(denied)] };
        return denied.Count == 0 ? run
            : run.Verdict >= Verdict.Fail ? run with { Failures = [.. run.Failures, .. denied] }
            : run with { Error = RunError.Of(ErrorKind.Input, denied) };
    }
}
