using GnpsVerify.Diagnostics;
using GnpsVerify.Harness;
using GnpsVerify.Results;
using GnpsVerify.Runs;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Reports;

/// <summary>A run's verdict for a person to read.</summary>
internal static class TextReport
{
    public const string SkippedLabel = "SKIPPED";

    public static string Label(Verdict verdict) => verdict.ToString().ToUpperInvariant();

    public static string Name(RunResult run) => run.Test is null ? Report.Title(run) : $"{run.Test}";

    /// <summary>The first line of a report, after its label.</summary>
    public static string Headline(RunResult run) =>
        Printable.Line(
            $"{Name(run)} on {$"{run.Simulator} {run.SimulatorVersion}".Trim()}{(run.Test is null && run.Proof is null && run.Simulator is not (DumpComparer.Simulator or Monitored.Tool) ? $", seed {run.Seed}" : "")}, {run.Seconds:0.0#} s"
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

    /// <summary>What follows the headline. A <paramref name="brief"/> pass has only its responses and warnings. A terminal has shown the model's already.</summary>
    public static TextFields Body(RunResult run, bool brief = false, bool withModelWarnings = false)
    {
        var fields = new TextFields();
        if (run.Mismatch is { } mismatch)
        {
            fields.Add("mismatch", [mismatch.Summary, .. mismatch.Notes]);
            fields.AddTable("trace", mismatch.LastCycles);
            fields.AddTable("stream", mismatch.ClockCycles ?? []);
            fields.Add("rules", mismatch.Rules.Select(rule => $"{rule.File}:{rule.Line}: {Printable.Shortened(rule.Message, 160)}"));
            fields.Add("assigned", mismatch.AssignedAt?.Select(line => $"{line.File}:{line.Line}: {line.Message}") ?? []);
        }
        if (run.Assertion is { } assertion)
            fields.Add("assertion", [$"{assertion.Finding}", .. assertion.Notes]);
        fields.Add("failed", run.Failures.Select(failure => $"{failure}"));
        fields.Add("undecided", run.Inconclusive);
        fields.Add("response", run.Responses?.Select(response => response.Describe()) ?? []);
        if (!brief || run.Verdict != Verdict.Pass)
            WriteMeasures(fields, run);
        else if (run.Test is null)
            fields.Add("property", run.Properties.Where(each => each.Untested == true).Select(each => each.Describe(run.Monitored)));
        var warnings = (withModelWarnings ? run.Warnings : []).Concat(EvidenceWarnings.Of(run));
        fields.Add("warning", warnings.SelectMany(warning => $"{warning}".Split('\n')));
        NumbersText.Write(fields, run.Numbers);
        NumbersText.Write(fields, run.Proof?.Numbers);
        fields.Add("log", [run.Log?.File, .. run.Log?.LastLines.Select(line => $"| {line}") ?? []]);
        fields.Add(
            "waveform",
            run.Vcd is null ? null : $"{run.Vcd} ({(run.VcdIsOfReplay == true ? "of the replay; " : "")}open it with gtkwave)"
        );
        if (run.Replay is { } replay)
            WriteReplay(fields, run, replay);
        fields.Add("repeat", run.Verdict == Verdict.Pass ? null : run.Repeat);
        return fields;
    }

    public static string Whole(RunResult run) =>
        $"{Label(run.Verdict)} {Headline(run)}\n{(run.Error is null ? $"{Body(run, withModelWarnings: true)}" : run.Error.Message + "\n")}";

    public static string Summary(Report report) => $"{CoverageText.Together(report)}{Counts(report)}\n";

    /// <summary>How many runs have each verdict.</summary>
    public static string Counts(Report report)
    {
        int Count(Verdict verdict) => report.Runs.Count(run => run.Verdict == verdict);
        return $"{Printable.Count(report.Runs.Count, "run")}{(report.Shard is { } shard ? $" in shard {shard.Index}/{shard.Count}" : "")}: {Count(Verdict.Pass)} passed, {Count(Verdict.Fail)} failed"
            + (Count(Verdict.Undecided) > 0 ? $", {Count(Verdict.Undecided)} undecided" : "")
            + (Count(Verdict.Error) > 0 ? $", {Printable.Count(Count(Verdict.Error), "error")}" : "")
            + (report.Skipped is { } skipped ? $", {skipped.Count} skipped" : "")
            + (report.NotRun is { } notRun ? $", {notRun.Count} not run" : "");
    }

    public static string Describe(SkippedTest test) => Printable.Line($"{test.Test}: {test.Reason}");

    /// <summary>A line for each warning that belongs to no run.</summary>
    public static string Warnings(Report report) =>
        string.Concat((report.Warnings ?? []).Select(warning => $"{warning.As(Severity.Warning)}\n"));

    private static void WriteReplay(TextFields fields, RunResult run, Replay replay)
    {
        var length = Printable.Count(replay.Cycles, "cycle");
        if (replay.Command == run.Repeat)
            fields.Add("inputs", $"{length}: {replay.File}");
        else if (replay.Shortest == Shortest.Proved)
            fields.Add("shortest", $"{length}: {replay.Command}");
        else
            fields.Add("replay", $"{(replay.Shortest == Shortest.Found ? "the shortest found, " : "")}{length}: {replay.Command}");
    }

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

    private static IEnumerable<string> Skipped(IReadOnlyList<string> registers, RunResult run)
    {
        if (registers.Count == 0)
            yield break;
        yield return $"{Printable.Count(registers.Count, "register")}: {Printable.List(registers, 4)}";
        if (run is { Stream: null, Rtl: { Kind: not RtlKind.Emitted, Latency: null, Netlist: null } })
            yield return "To compare one that has another name, add --map state_VARIABLE=RTL_NAME. With all of them, a run can jump.";
    }

    private static string Describe(JumpCount? jumps) =>
        jumps switch
        {
            null or (0, 0, null) => "",
            (0, 0, var note) => $", no jumps: {note}",
            var (reached, forced, note) =>
                $", with {Printable.Count(reached, "jump")} to reachable states and {forced:N0} to made-up ones{(note is null ? "" : $" ({note})")}",
        };

    private static IEnumerable<string> Compared(ComparedSignals signals) =>
        new[] { (signals.Outputs, "output"), (signals.Registers, "register"), (signals.ExternalInputs, "external input") }
            .Where(group => group.Item1.Count > 0)
            .Select(group => $"{Printable.Count(group.Item1.Count, group.Item2)} ({Printable.List(group.Item1, 6)})");

    private static void WriteMeasures(TextFields fields, RunResult run)
    {
        if (run.Proof is { } proof)
        {
            var answer = proof.Equivalence switch
            {
                Answer.Proved => "proved equal to the model",
                Answer.Fails => "fails",
                _ => proof.Depth > 0 ? $"undecided at depth {proof.Depth}" : "undecided",
            };
            fields.Add("RTL", $"{answer} ({proof.Method}): {proof.Detail}");
            fields.Add("note", TextFields.Capped([.. proof.Remarks.Where(remark => remark.Code is null).Select(remark => $"{remark}")]));
        }
        else if (run.Monitored is { } monitored)
        {
            fields.Add("rows", $"{monitored.Rows:N0}");
            fields.Add("checked", Describe(monitored));
        }
        else if (run.Error is null)
        {
            fields.Add(
                "cycles",
                $"{run.Cycles:N0}{(run.Rtl?.CyclesPerStep is null && run.Stream is null ? "" : " steps")}{Describe(run.Jumps)}"
            );
        }
        fields.Add("checked", run.Rtl?.ToString());
        fields.Add("stream", !run.WasCutShort ? run.Stream?.Describe() ?? [] : []);
        fields.Add("plant", run.Plant?.Describe() ?? []);
        if (run.Signals is { } signals && run.Proof is null)
        {
            fields.Add("compared", string.Join(", ", Compared(signals)));
            fields.Add(
                "at times",
                signals.TimesCompared?.Select(times => $"{times.Key}: compared in {Printable.Count(times.Value, "cycle")}") ?? []
            );
            fields.Add("skipped", Skipped(signals.NotCompared, run));
        }
        if (run.Coverage is { } coverage && !run.WasCutShort)
            CoverageText.Write(fields, run, coverage);
        fields.Add(
            "property",
            run.Properties.Where(property => !run.WasCutShort || run.Proof is not null || property.Verdict == PropertyVerdict.Fail)
                .Select(property =>
                    $"{(property.Verdict == PropertyVerdict.Fail ? $"{property.File}:{property.Line}: " : "")}{property.Describe(run.Monitored)}"
                )
        );
    }
}
