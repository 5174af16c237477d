using GnpsVerify.Diagnostics;
using GnpsVerify.Harness;
using GnpsVerify.Results;

namespace GnpsVerify.Reports;

/// <summary>A run's verdict for a person to read.</summary>
internal sealed class TextReport
{
    private readonly TextFields _fields = new();

    public static string Label(Verdict verdict) => verdict.ToString().ToUpperInvariant();

    public static string Name(RunResult run) => run.Test is null ? Report.Title(run) : $"{run.Test}";

    /// <summary>The first line of a report, after its label.</summary>
    public static string Headline(RunResult run) =>
        Printable.Line(
            $"{Name(run)} on {$"{run.Simulator} {run.SimulatorVersion}".Trim()}{(run.Test is null && run.Proof is null && run.Simulator is not ("dump" or Monitored.Tool) ? $", seed {run.Seed}" : "")}, {run.Seconds:0.0#} s"
        );

    /// <summary>One line on why the run did not pass.</summary>
    public static string Cause(RunResult run) => Causes(run).FirstOrDefault()?.Message.Split('\n')[0] ?? "";

    /// <summary>The same or, for a pass, its first warning.</summary>
    public static string CauseOrWarning(RunResult run) =>
        run.Verdict == Verdict.Pass && EvidenceWarnings.Of(run).Concat(run.Warnings).FirstOrDefault() is { } first
            ? $"warning: {first}"
            : Cause(run);

    /// <summary>The reasons that give the run its verdict.</summary>
    public static IEnumerable<Finding> Causes(RunResult run) =>
        Reasons.Of(run).Where(reason => reason.Verdict == run.Verdict).Select(reason => reason.Finding);

    /// <summary>What follows the headline. A <paramref name="brief"/> pass has only its warnings. A terminal has shown the model's already.</summary>
    public static string Body(RunResult run, bool brief = false, bool withModelWarnings = false)
    {
        var report = new TextReport();
        if (run.Mismatch is { } mismatch)
            report.Explain(mismatch);
        report._fields.Add("failed", run.Failures.Select(failure => $"{failure}"));
        report._fields.Add("undecided", run.Inconclusive is null ? [] : [run.Inconclusive]);
        if (!brief || run.Verdict != Verdict.Pass)
            report.Measures(run);
        else if (run.Test is null)
            report._fields.Add(
                "property",
                run.Properties.Where(property => property.Untested == true).Select(property => property.Describe(run.Monitored))
            );
        report._fields.Add(
            "warning",
            (withModelWarnings ? run.Warnings : []).Concat(EvidenceWarnings.Of(run)).SelectMany(warning => $"{warning}".Split('\n'))
        );
        NumbersText.Write(report._fields, run.Numbers);
        NumbersText.Write(report._fields, run.Proof?.Numbers);
        report._fields.Add("waveform", run.Vcd is null ? [] : [$"{run.Vcd} (open it with gtkwave)"]);
        report._fields.Add("shortest", run.Replay is { } replay ? [$"{Printable.Count(replay.Cycles, "cycle")}: {replay.Command}"] : []);
        report._fields.Add("repeat", run.Verdict != Verdict.Pass && run.Repeat is not null ? [run.Repeat] : []);
        return report._fields.ToString();
    }

    public static string Whole(RunResult run) =>
        $"{Label(run.Verdict)} {Headline(run)}\n{(run.Error is null ? Body(run, withModelWarnings: true) : run.Error.Message + "\n")}";

    public static string Summary(Report report)
    {
        int Count(Verdict verdict) => report.Runs.Count(run => run.Verdict == verdict);
        return $"{CoverageText.Together(report)}{Printable.Count(report.Runs.Count, "run")}{(report.Shard is { } shard ? $" in shard {shard.Index}/{shard.Count}" : "")}: {Count(Verdict.Pass)} passed, {Count(Verdict.Fail)} failed"
            + (Count(Verdict.Undecided) > 0 ? $", {Count(Verdict.Undecided)} undecided" : "")
            + (Count(Verdict.Error) > 0 ? $", {Printable.Count(Count(Verdict.Error), "error")}" : "")
            + "\n";
    }

    /// <summary>A line for each warning that belongs to no run.</summary>
    public static string Warnings(Report report) => string.Concat((report.Warnings ?? []).Select(warning => $"warning: {warning}\n"));

    private static string Describe(Monitored monitored)
    {
        var subject = monitored.Source switch
        {
            MonitoredSource.Steps => "the model",
            MonitoredSource.Input => $"the model on {monitored.File}",
            MonitoredSource.Trace => $"the log {monitored.File}",
        };
        return $"{subject}, in {(monitored.Fixed ? "hardware" : "real")} arithmetic; no RTL";
    }

    private static IEnumerable<string> Skipped(IReadOnlyList<string> registers, CheckedRtl? rtl)
    {
        if (registers.Count == 0)
            yield break;
        yield return $"{Printable.Count(registers.Count, "register")}: {Printable.List(registers, 4)}";
        if (rtl is { Kind: not RtlKind.Emitted, Latency: null, Netlist: null })
            yield return "To compare one that has another name, add --map state_VARIABLE=RTL_NAME; an 'output reg' is named by its port. With all of them, a run can jump.";
    }

    private void Explain(Mismatch mismatch)
    {
        _fields.Add("mismatch", [mismatch.Summary, .. mismatch.Notes]);
        _fields.Add("trace", TextFields.Aligned(mismatch.LastCycles));
        _fields.Add("rules", mismatch.Rules.Select(rule => $"{rule.File}:{rule.Line}: {Printable.Shortened(rule.Message, 160)}"));
    }

    private void Measures(RunResult run)
    {
        if (run.Proof is { } proof)
        {
            _fields.Add(
                "RTL",
                [
                    $"{proof.Equivalence switch { Answer.Proved => "proved equal to the model", Answer.Fails => "fails", _ => $"undecided{(proof.Depth > 0 ? $" at depth {proof.Depth}" : "")}" }} ({proof.Method}): {proof.Detail}",
                ]
            );
            _fields.Add("note", TextFields.Capped([.. proof.Remarks.Where(remark => remark.Code is null).Select(remark => $"{remark}")]));
        }
        else if (run.Monitored is { } monitored)
        {
            _fields.Add("rows", [$"{monitored.Rows:N0}"]);
            _fields.Add("checked", [Describe(monitored)]);
        }
        else if (run.Error is null)
        {
            var jumps = run.Jumps is not var (reached, forced, note)
                ? ""
                : (
                    reached + forced == 0
                        ? (note is null ? "" : $", no jumps: {note}")
                        : $", with {Printable.Count(reached, "jump")} to reachable states and {forced:N0} to made-up ones{(note is null ? "" : $" ({note})")}"
                );
            _fields.Add("cycles", [$"{run.Cycles:N0}{(run.Rtl?.CyclesPerStep is null ? "" : " steps")}{jumps}"]);
        }
        _fields.Add("checked", run.Rtl is null ? [] : [$"{run.Rtl}"]);
        if (run.Signals is { } signals && run.Proof is null)
        {
            var groups = new[]
            {
                (signals.Outputs, "output"),
                (signals.Registers, "register"),
                (signals.ExternalInputs, "external input"),
            }.Where(group => group.Item1.Count > 0);
            _fields.Add(
                "compared",
                [
                    string.Join(
                        ", ",
                        groups.Select(group => $"{Printable.Count(group.Item1.Count, group.Item2)} ({Printable.List(group.Item1, 6)})")
                    ),
                ]
            );
            _fields.Add("skipped", Skipped(signals.NotCompared, run.Rtl));
        }
        if (run.Coverage is { } coverage && run.Mismatch is null)
            CoverageText.Write(_fields, run, coverage);
        _fields.Add(
            "property",
            run.Properties.Where(property => run.Mismatch is null || run.Proof is not null || property.Verdict == PropertyVerdict.Fail)
                .Select(property =>
                    $"{(property.Verdict == PropertyVerdict.Fail ? $"{property.File}:{property.Line}: " : "")}{property.Describe(run.Monitored)}"
                )
        );
    }
}
