using System.Xml.Linq;
using GnpsVerify.Diagnostics;
using GnpsVerify.Results;

namespace GnpsVerify.Reports;

/// <summary>The forms that CI systems read.</summary>
internal static class CiReports
{
    /// <summary>A case for each run, skipped test and reason of the whole. An undecided proof is an error, since a skipped case would show as green.</summary>
    public static string JUnit(Report report)
    {
        List<RunResult> runs = [.. report.Runs];
        if (report.Error is not null)
            runs.Add(
                new RunResult
                {
                    Model = "gnps-verify",
                    Simulator = "report",
                    Error = report.Error,
                }
            );
        var reasons = report.Reasons ?? [];
        var skipped = report.Skipped ?? [];
        List<Verdict> verdicts = [.. runs.Select(run => run.Verdict), .. reasons.Select(reason => reason.Verdict)];
        XAttribute[] counts =
        [
            new("name", "gnps-verify"),
            new("tests", verdicts.Count + skipped.Count),
            new("failures", verdicts.Count(verdict => verdict == Verdict.Fail)),
            new("errors", verdicts.Count(verdict => verdict is Verdict.Error or Verdict.Undecided)),
            new("skipped", skipped.Count),
            new("time", Math.Round(runs.Sum(run => run.Seconds), 3)),
        ];
        // Some CI systems keep only the first of the cases that have one name.
        var taken = new HashSet<(string, string)>();
        XElement Case(string model, string name, double seconds, XElement outcome)
        {
            var unique = Enumerable
                .Range(1, taken.Count + 1)
                .Select(number => Text(number == 1 ? name : $"{name} ({number})"))
                .First(free => taken.Add((Text(model), free)));
            return new(
                "testcase",
                new XAttribute("classname", Text(model)),
                new XAttribute("name", unique),
                new XAttribute("time", seconds),
                outcome
            );
        }

        List<XElement> cases =
        [
            .. runs.Select(run =>
                Case(run.Model, $"{TextReport.Name(run)} on {run.Simulator}, seed {run.Seed}", run.Seconds, Outcome(run))
            ),
            .. skipped.Select(test =>
                Case(test.Model, test.Test, 0, new XElement("skipped", new XAttribute("message", Text(test.Reason))))
            ),
            .. reasons.Select(reason => Case("gnps-verify", "the runs together", 0, Outcome(reason))),
        ];
        var warnings = report.Warnings is null ? null : new XElement("system-err", Text(TextReport.Warnings(report)));
        var suite = new XElement("testsuite", counts, cases, warnings);
        return $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{new XElement("testsuites", counts, suite)}\n";
    }

    /// <summary>Workflow commands, which GitHub Actions shows at the line in question.</summary>
    public static IEnumerable<string> Annotations(Report report) =>
        report
            .Runs.SelectMany(TextReport.Causes)
            .Concat((report.Reasons ?? []).Select(reason => reason.Finding))
            .Concat(report.Error?.Findings ?? [])
            .Select(Annotation)
            .Distinct();

    public static string Annotation(Finding finding)
    {
        static string Data(string text) => text.Replace("%", "%25").Replace("\r", "%0D").Replace("\n", "%0A");
        var place = finding.File is null
            ? ""
            : $" file={Data(FromWorkspace(finding.File)).Replace(":", "%3A").Replace(",", "%2C")},line={finding.Line},col={finding.Column}";
        return $"::error{place}::{Data(finding.Message)}";
    }

    private static XElement Outcome(RunResult run) =>
        run.Verdict == Verdict.Pass
            ? new XElement("system-out", Text(TextReport.Whole(run)))
            : Fault(run.Verdict, TextReport.Cause(run), TextReport.Whole(run));

    private static XElement Outcome(Reason reason) => Fault(reason.Verdict, reason.Finding.Message.Split('\n')[0], reason.Finding.Message);

    private static XElement Fault(Verdict verdict, string cause, string details) =>
        new(verdict == Verdict.Fail ? "failure" : "error", new XAttribute("message", Text(cause)), Text(details));

    // GitHub finds a file only by its path from the root of the checkout.
    private static string FromWorkspace(string file) =>
        Environment.GetEnvironmentVariable("GITHUB_WORKSPACE") is { Length: > 0 } root && file.Length > 0
            ? Files.Platform.Current.ForTools(Path.GetRelativePath(Files.Paths.Identity(root), Path.GetFullPath(file)))
            : file;

    // XML cannot hold control characters or half of a surrogate pair, even escaped.
    private static string Text(string text) => string.Concat(Printable.Text(text).EnumerateRunes());
}
