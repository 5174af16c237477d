using System.Xml.Linq;
using GnpsVerify.Diagnostics;
using GnpsVerify.Results;

namespace GnpsVerify.Reports;

/// <summary>The forms that CI systems read.</summary>
internal static class CiReports
{
    /// <summary>A case for each run. An undecided proof is an error, since a skipped case would show as green.</summary>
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
        XAttribute[] counts =
        [
            new("name", "gnps-verify"),
            new("tests", runs.Count),
            new("failures", runs.Count(run => run.Verdict == Verdict.Fail)),
            new("errors", runs.Count(run => run.Verdict is Verdict.Error or Verdict.Undecided)),
            new("time", Math.Round(runs.Sum(run => run.Seconds), 3)),
        ];
        // Some CI systems keep only the first of the cases that have one name.
        var taken = new HashSet<(string, string)>();
        string NameOf(RunResult run)
        {
            var name = Text($"{TextReport.Name(run)} on {run.Simulator}, seed {run.Seed}");
            return Enumerable
                .Range(1, runs.Count)
                .Select(number => number == 1 ? name : $"{name} ({number})")
                .First(free => taken.Add((Text(run.Model), free)));
        }

        var cases = runs.Select(run => new XElement(
            "testcase",
            new XAttribute("classname", Text(run.Model)),
            new XAttribute("name", NameOf(run)),
            new XAttribute("time", run.Seconds),
            run.Verdict == Verdict.Pass
                ? new XElement("system-out", Text(TextReport.Whole(run)))
                : new XElement(
                    run.Verdict == Verdict.Fail ? "failure" : "error",
                    new XAttribute("message", Text(TextReport.Cause(run))),
                    Text(TextReport.Whole(run))
                )
        ));
        var warnings = report.Warnings is null ? null : new XElement("system-err", Text(TextReport.Warnings(report)));
        var suite = new XElement("testsuite", counts, cases, warnings);
        return $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{new XElement("testsuites", counts, suite)}\n";
    }

    /// <summary>Workflow commands, which GitHub Actions shows at the line in question.</summary>
    public static IEnumerable<string> Annotations(Report report) =>
        report.Runs.SelectMany(TextReport.Causes).Concat(report.Error?.Findings ?? []).Select(Annotation).Distinct();

    public static string Annotation(Finding finding)
    {
        static string Data(string text) => text.Replace("%", "%25").Replace("\r", "%0D").Replace("\n", "%0A");
        var place = finding.File is null
            ? ""
            : $" file={Data(FromWorkspace(finding.File)).Replace(":", "%3A").Replace(",", "%2C")},line={finding.Line},col={finding.Column}";
        return $"::error{place}::{Data(finding.Message)}";
    }

    // GitHub finds a file only by its path from the root of the checkout.
    private static string FromWorkspace(string file) =>
        Environment.GetEnvironmentVariable("GITHUB_WORKSPACE") is { Length: > 0 } root && file.Length > 0
            ? Files.Platform.Current.ForTools(Path.GetRelativePath(Files.Paths.Identity(root), Path.GetFullPath(file)))
            : file;

    // XML cannot hold control characters or half of a surrogate pair, even escaped.
    private static string Text(string text) => string.Concat(Printable.Text(text).EnumerateRunes());
}
