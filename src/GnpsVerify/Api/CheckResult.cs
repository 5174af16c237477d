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

    internal CheckResult(RunResult run) => (_run, Report) = (run, TextReport.Whole(run));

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

    /// <summary>The full report, as the command line prints it.</summary>
    public string Report { get; }

    /// <summary>Throws for every outcome but a pass.</summary>
    /// <exception cref="VerificationException">With the full report as its message.</exception>
    public void ThrowIfNotPassed()
    {
        if (Outcome != Outcome.Pass)
            throw new VerificationException(Report);
    }

    /// <summary>The result as <c>--json</c> writes it.</summary>
    public string ToJson() => Boundary.Cross(new Report([_run]).ToJson);

    /// <summary>The full report.</summary>
    public override string ToString() => Report;
}
