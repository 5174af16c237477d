using System.Text;
using GnpsVerify.Checking.Results;
using GnpsVerify.Diagnostics;
using GnpsVerify.Harness;
using GnpsVerify.Monitoring;
using GnpsVerify.Numbers;
using GnpsVerify.Reference;

namespace GnpsVerify.Reports;

/// <summary>A run's verdict for a person to read.</summary>
internal sealed class TextReport
{
    private const int MostListed = 10;

    private readonly StringBuilder _text = new();

    public static string Label(Verdict verdict) => verdict.ToString().ToUpperInvariant();

    public static string Name(RunResult run) => run.Test is null ? run.Model + Report.Describe(run.Constants) : $"{run.Test}";

    /// <summary>The first line of a report, after its label.</summary>
    public static string Headline(RunResult run) =>
        Printable.Line(
            $"{Name(run)} on {$"{run.Simulator} {run.SimulatorVersion}".Trim()}{(run.Test is null && run.Proof is null && run.Simulator is not ("dump" or MonitorRun.Name) ? $", seed {run.Seed}" : "")}, {run.Seconds:0.0#} s"
        );

    /// <summary>One line on why the run did not pass.</summary>
    public static string Cause(RunResult run) => Causes(run).FirstOrDefault()?.Message.Split('\n')[0] ?? "";

    public static IEnumerable<Finding> Causes(RunResult run) =>
        [
            .. run.Error?.Findings ?? [],
            .. run.Mismatch is { } mismatch
                ? [mismatch.Rules.Append(new Finding("", run.Model, 1, 1)).First() with { Message = Summary(mismatch) }]
                : Array.Empty<Finding>(),
            .. run.Failures,
            .. run.Inconclusive is { } reason ? [new Finding(reason, run.Model, 1, 1)] : Array.Empty<Finding>(),
            .. run.Proof is { Equivalence: Answer.Undecided } proof
                ? [new Finding($"equivalence is undecided: {proof.Detail}", run.Model, 1, 1)]
                : Array.Empty<Finding>(),
            .. run
                .Properties.Where(property => property.Verdict is PropertyVerdict.Fail or PropertyVerdict.Undecided)
                .Select(property => new Finding(Describe(property, run.Monitored), property.File, property.Line, 1)),
        ];

    /// <summary>What follows the headline. A <paramref name="brief"/> pass has only its warnings.</summary>
    public static string Body(RunResult run, bool brief = false)
    {
        var report = new TextReport();
        if (run.Mismatch is { } mismatch)
            report.Explain(mismatch);
        report.Field("failed", run.Failures.Select(failure => $"{failure}"));
        report.Field("undecided", run.Inconclusive is null ? [] : [run.Inconclusive]);
        if (!brief || run.Verdict != Verdict.Pass)
            report.Measures(run);
        report.Field("warning", Warnings(run));
        report.Numbers(run.Numbers);
        report.Numbers(run.Proof?.Numbers);
        report.Field("waveform", run.Vcd is null ? [] : [$"{run.Vcd} (open it with gtkwave)"]);
        report.Field("shortest", run.Replay is { } replay ? [$"{Printable.Count(replay.Cycles, "cycle")}: {replay.Command}"] : []);
        report.Field("repeat", run.Verdict != Verdict.Pass && run.Repeat is not null ? [run.Repeat] : []);
        return report._text.ToString();
    }

    public static string Whole(RunResult run) =>
        $"{Label(run.Verdict)} {Headline(run)}\n{(run.Error is null ? Body(run) : run.Error.Message + "\n")}";

    public static string Summary(Report report)
    {
        var text = new TextReport();
        foreach (
            var (model, runs, coverage) in report.Coverage.Where(merged =>
                (merged.Coverage.MissedFromReset ?? merged.Coverage.Missed).Count > 0
            )
        )
            text._text.Append(
                    Printable.Line(
                        $"{model}, {runs} runs together: {Describe(coverage)}{(coverage.PercentFromReset is { } reached ? $"; {reached}% from reset" : "")}"
                    )
                )
                .Append('\n');
        int Count(Verdict verdict) => report.Runs.Count(run => run.Verdict == verdict);
        return $"{text._text}{Printable.Count(report.Runs.Count, "run")}{(report.Shard is { } shard ? $" in shard {shard.Index}/{shard.Count}" : "")}: {Count(Verdict.Pass)} passed, {Count(Verdict.Fail)} failed"
            + (Count(Verdict.Undecided) > 0 ? $", {Count(Verdict.Undecided)} undecided" : "")
            + (Count(Verdict.Error) > 0 ? $", {Printable.Count(Count(Verdict.Error), "error")}" : "")
            + "\n";
    }

    public static string Describe(CoveragePoint point) =>
        point.Kind switch
        {
            PointKind.Rule or PointKind.Transition => "never fired",
            PointKind.Corner => "corner",
            PointKind.State => "never in state",
            PointKind.Boundary => "never at its boundary",
            _ => $"never {point.Kind.ToString().ToLowerInvariant()}",
        } + $": {Printable.Shortened(point.Text)}";

    private static string Summary(Mismatch mismatch) =>
        $"cycle {mismatch.Cycle}, {mismatch.Kind.Replace('_', ' ')} '{mismatch.Signal}': expected {mismatch.Expected} ({mismatch.ExpectedRaw}), actual {mismatch.Actual} ({mismatch.ActualRaw})";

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

    private static string Describe(Coverage coverage) => $"{coverage.Percent}%: {Tallies(coverage, tally => tally.Covered)}";

    private static string Tallies(Coverage coverage, Func<Tally, int?> count) =>
        $"{count(coverage.Rules)}/{coverage.Rules.Total} rules fired"
        + string.Concat(
            new[] { (coverage.Comparisons, "comparison outcomes"), (coverage.States, "states"), (coverage.Transitions, "transitions") }
                .Where(part => part.Item1.Total > 0)
                .Select(part => $", {count(part.Item1)}/{part.Item1.Total} {part.Item2}")
        );

    // What no state covered is listed as missed, and needs no second line unless it is waived.
    private static IEnumerable<string> Unreached(Coverage coverage)
    {
        var missed = coverage.Missed.Select(point => point.Id).ToHashSet();
        foreach (
            var point in (coverage.MissedFromReset ?? [])
                .Where(point => point.Waived is not null || !missed.Contains(point.Id))
                .OrderBy(point => point.Unreachable == true)
        )
            yield return $"{point.File}:{point.Line}: {Describe(point)}{(point.Waived is null ? "" : point.Unreachable == true ? $" (proved unreachable, and waived: {point.Waived})" : " (waived, but not proved unreachable)")}";
    }

    private static string Describe(PropertyResult property, Monitored? monitored) =>
        $"{property.Id}: "
        + property.Verdict switch
        {
            PropertyVerdict.Fail => "fails",
            PropertyVerdict.Pass => "holds",
            PropertyVerdict.NotCovered => "not covered",
            var other => other.ToString().ToLowerInvariant(),
        }
        + Place(" at", property.Row, property.Depth, property.Label, monitored)
        + Place(", triggered at", property.TriggerRow, property.TriggerDepth, property.TriggerLabel, monitored)
        + (property.Vacuous == true ? ", but vacuously: its trigger can never hold" : "")
        + (property.Detail is null ? "" : $" ({property.Detail})")
        + (property.CutShort is { } count ? $"; a reset or a jump cut {Printable.Count(count, "obligation")} short" : "");

    private static string Place(string lead, long? cycle, long? depth, string? label, Monitored? monitored) =>
        cycle is null ? ""
        : monitored is not null ? $"{lead} row {cycle}{(label is null ? "" : $" ({monitored.LabelColumn} {label})")}"
        : $"{lead} cycle {cycle}{(depth is { } steps && steps != cycle ? $" ({Printable.Count(steps, "step")} from reset)" : "")}";

    private static IEnumerable<string> Warnings(RunResult run)
    {
        foreach (var note in run.Rtl?.Notes ?? [])
            yield return note;
        if (run is { Verdict: Verdict.Pass, Test: null, Signals.NeverMoved: { } still, Rtl: not { Kind: RtlKind.Emitted, Netlist: null } })
            yield return $"{Printable.List(still.Select(name => $"'{name}'"), 6)} never moved, so a constant would have passed as well";
        if (run.Numbers?.Overflow is { } overflow && !run.Failures.Contains(overflow.Finding))
            yield return $"{overflow.Finding}";
        if (run.Numbers?.Overflow?.RangeEndsOnly == true)
            yield return "In a run of this length, only large inputs overflow. If they cannot occur, rule them out in verification.environment.";
        if (run.Numbers?.GuardDifference is { } guard)
            yield return $"{guard}";
        if (run.Numbers?.RealFault is { } fault)
            yield return $"{fault}";
    }

    private static IEnumerable<string> Aligned(IReadOnlyList<IReadOnlyList<string>> rows) =>
        rows.Select(row =>
            string.Join("  ", row.Select((cell, column) => cell.PadLeft(rows.Max(other => other.ElementAtOrDefault(column)?.Length ?? 0))))
        );

    private static IEnumerable<string> Capped(IReadOnlyCollection<string> lines) =>
        lines.Count <= MostListed ? lines : lines.Take(MostListed).Append($"and {lines.Count - MostListed:N0} more; --json lists them all");

    private void Explain(Mismatch mismatch)
    {
        Field("mismatch", [Summary(mismatch), .. mismatch.Notes]);
        Field("trace", Aligned(mismatch.LastCycles));
        Field("rules", mismatch.Rules.Select(rule => $"{rule.File}:{rule.Line}: {Printable.Shortened(rule.Message)}"));
    }

    private void Measures(RunResult run)
    {
        if (run.Proof is { } proof)
        {
            Field(
                "RTL",
                [
                    $"{proof.Equivalence switch { Answer.Proved => "proved equal to the model", Answer.Fails => "fails", _ => $"undecided{(proof.Depth > 0 ? $" at depth {proof.Depth}" : "")}" }} ({proof.Method}): {proof.Detail}",
                ]
            );
            Field("note", Capped([.. proof.Remarks.Select(remark => $"{remark}")]));
        }
        else if (run.Monitored is { } monitored)
        {
            Field("rows", [$"{monitored.Rows:N0}"]);
            Field("checked", [Describe(monitored)]);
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
            Field("cycles", [$"{run.Cycles:N0}{jumps}"]);
        }
        Field("checked", run.Rtl is null ? [] : [$"{run.Rtl}"]);
        if (run.Signals is { } signals && run.Proof is null)
        {
            var groups = new[]
            {
                (signals.Outputs, "output"),
                (signals.Registers, "register"),
                (signals.ExternalInputs, "external input"),
            }.Where(group => group.Item1.Count > 0);
            Field(
                "compared",
                [
                    string.Join(
                        ", ",
                        groups.Select(group => $"{Printable.Count(group.Item1.Count, group.Item2)} ({Printable.List(group.Item1, 6)})")
                    ),
                ]
            );
            Field(
                "skipped",
                signals.NotCompared.Count == 0
                    ? []
                    : [$"{Printable.Count(signals.NotCompared.Count, "register")}: {Printable.List(signals.NotCompared, 4)}"]
            );
        }
        if (run.Coverage is { } coverage && run.Mismatch is null)
        {
            if (coverage.PercentFromReset is { } percent)
                Field("reached", [$"{percent}% from reset: {Tallies(coverage, tally => tally.FromReset)}"]);
            var unreached = run.Test is null ? Capped([.. Unreached(coverage)]).ToList() : [];
            Field(
                "unreached",
                unreached.Count > 0 && coverage.Missed.Count > 0 ? [.. unreached, "and all else that is under 'missed'"] : unreached
            );
            Field("search", run.SearchNote is null ? [] : [run.SearchNote]);
            Field("coverage", [Describe(coverage)]);
            Field(
                "missed",
                run.Test is not null ? [] : Capped([.. coverage.Missed.Select(point => $"{point.File}:{point.Line}: {Describe(point)}")])
            );
            if (coverage.Corners is { } corners && run.Test is null)
                Field(
                    "corners",
                    [
                        $"{corners.Covered}/{corners.Total} reached",
                        .. Capped([.. (coverage.MissedCorners ?? []).Select(point => $"{point.File}:{point.Line}: {point.Text}")]),
                    ]
                );
        }
        Field(
            "property",
            run.Properties.Where(property => run.Mismatch is null || run.Proof is not null || property.Verdict == PropertyVerdict.Fail)
                .Select(property =>
                    $"{(property.Verdict == PropertyVerdict.Fail ? $"{property.File}:{property.Line}: " : "")}{Describe(property, run.Monitored)}"
                )
        );
    }

    private void Numbers(NumbersResult? numbers)
    {
        if (numbers is not { Variables: { } variables, Tolerance: { } tolerance })
            return;
        Field(
            "numbers",
            Aligned([
                ["variable", "type", "least", "most", "worst error"],
                .. variables.Select(variable =>
                    (IReadOnlyList<string>)
                        [
                            variable.Name,
                            variable.Type,
                            RealText.SixDecimals(variable.Min),
                            RealText.SixDecimals(variable.Max),
                            $"{variable.WorstError:G3}",
                        ]
                ),
            ])
        );
        Field(
            "encoding",
            new[]
            {
                numbers.SmallestEncoding is null
                    ? null
                    : $"the smallest that holds this run within {tolerance} is {numbers.SmallestEncoding}",
                numbers.Note,
            }.OfType<string>()
        );
    }

    private void Numbers(ProvedNumbers? numbers)
    {
        if (numbers is null)
            return;
        const string None = "no bound";
        // Rounded up, so that it is still a bound.
        static string Error(double bound)
        {
            var lastDigit = Math.Pow(10, Math.Floor(Math.Log10(bound)) - 2);
            return bound == 0 ? "0" : $"{(Math.Floor(bound / lastDigit) + 1) * lastDigit:G3}";
        }
        Field(
            "numbers",
            Aligned([
                ["variable", "type", "least", "most", "whole bits", "worst error"],
                .. numbers.Variables.Select(variable =>
                    (IReadOnlyList<string>)
                        [
                            variable.Name,
                            variable.Type,
                            variable.Min,
                            variable.Max,
                            variable.WholeBits is { } whole ? $"{whole}{(variable.NeedsSign == true ? ", signed" : "")}" : None,
                            variable.WorstError is { } error ? Error(error) : None,
                        ]
                ),
            ])
        );
        Field(
            "encoding",
            [
                numbers.WholeBits is { } bits
                    ? $"{Printable.Count(bits, "whole bit")}, with any sign among them, are enough for every value that is stored or wrapped{(numbers.NeedsSign == true ? "; but an unsigned value may go below 0, so its type needs a sign" : "")}"
                    : "no number of whole bits is proved to be enough: a value may grow without bound, or no bound on it was found",
            ]
        );
    }

    private void Field(string name, IEnumerable<string> lines)
    {
        foreach (var (number, line) in lines.Index())
            _text.Append($"  {(number == 0 ? name : ""), -9} {Printable.Line(line)}\n");
    }
}
