using GnpsVerify.Reports;
using GnpsVerify.Results;

namespace GnpsVerify;

/// <summary>How a check ended.</summary>
public enum Outcome
{
    /// <summary>A tool or an input was at fault, so nothing is known.</summary>
    Error,

    /// <summary>Everything that was compared agreed.</summary>
    Pass,

    /// <summary>A signal differed, a property or a scenario failed, or coverage fell short.</summary>
    Fail,

    /// <summary>A proof could not be finished, or a run could show nothing.</summary>
    Undecided,
}

/// <summary>The verdict of one check.</summary>
public sealed class CheckResult
{
    private readonly RunResult _run;

    internal CheckResult(RunResult run)
    {
        _run = run;
        Report = MemberNames.In(TextReport.Whole(run));
        Coverage = run.Coverage is null ? null : new CheckedCoverage(run.Coverage);
        Properties = [.. run.Properties.Select(property => new CheckedProperty(property, run.Monitored))];
        Warnings = [.. run.Warnings.Concat(EvidenceWarnings.Of(run)).Select(warning => MemberNames.In($"{warning}"))];
    }

    /// <summary>How the check ended.</summary>
    public Outcome Outcome => Enum.Parse<Outcome>(_run.Verdict.ToString());

    /// <summary>The number of cycles that were compared.</summary>
    public long Cycles => _run.Cycles;

    /// <summary>The number of rules, over all instances.</summary>
    public int RulesTotal => _run.Rules?.Total ?? 0;

    /// <summary>The number of rules that fired on a compared cycle.</summary>
    public int RulesFired => _run.Rules?.Fired ?? 0;

    /// <summary>The number of rules that fired in a state that is reachable from reset.</summary>
    public int RulesReached => _run.Rules?.FromReset ?? 0;

    /// <summary>The first cycle on which the RTL and the model differed, if they did.</summary>
    public long? MismatchCycle => _run.Mismatch?.Cycle;

    /// <summary>The signal that differed then.</summary>
    public string? MismatchSignal => _run.Mismatch?.Signal;

    /// <summary>What the run covered. A proof has none, and neither has an error.</summary>
    public CheckedCoverage? Coverage { get; }

    /// <summary>The model's properties, in their order.</summary>
    public IReadOnlyList<CheckedProperty> Properties { get; }

    /// <summary>What the model and the run gave cause to warn of, each with its place and its code.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The path of its waveform. Like the other files, that is written only into an <see cref="CheckOptions.OutputFolder"/>.</summary>
    public string? WaveformPath => _run.Vcd;

    /// <summary>The path of a table that replays it, as an <see cref="CheckOptions.InputTable"/>.</summary>
    public string? ReplayPath => _run.Replay?.File;

    /// <summary>The path of what the RTL printed on the way to a failure, or in a run with a <see cref="CheckOptions.VcdDepth"/>.</summary>
    public string? LogPath => _run.Log?.File;

    /// <summary>The full report, as the command line prints it, but with the library's names for its options.</summary>
    public string Report { get; }

    internal string? InputError => _run.Error is { Kind: ErrorKind.Input } error ? error.Message : null;

    /// <summary>Throws for every outcome but a pass.</summary>
    /// <exception cref="VerificationException">With the full report as its message.</exception>
    public void ThrowIfNotPassed()
    {
        if (Outcome != Outcome.Pass)
            throw new VerificationException(this);
    }

    /// <summary>The result as <c>--json</c> writes it.</summary>
    public string ToJson() => Boundary.Cross(new Report([_run]).ToJson);

    /// <summary>The full report.</summary>
    public override string ToString() => Report;
}
