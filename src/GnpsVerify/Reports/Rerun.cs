using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Numbers;
using GnpsVerify.Results;
using GnpsVerify.Runs;

namespace GnpsVerify.Reports;

/// <summary>Chooses, from a command's runs, those that did not pass in an <paramref name="earlier"/> report.</summary>
internal sealed class Rerun(Report earlier, string path)
{
    private readonly List<RunResult> _failed = [.. earlier.Runs.Where(run => run.Verdict != Verdict.Pass)];
    private readonly Dictionary<string, string> _files = [];

    /// <summary>Each job has the seed and the simulator of the run that it repeats. Null if the report is a pass.</summary>
    public Batch? Narrow(Batch batch)
    {
        if (earlier.Error is not null)
            throw Refusal($"its command ended in an error: {earlier.Error.Message.Split('\n')[0]}", "Mend that, and make all of the runs.");
        var subjects = batch.Jobs.DistinctBy(job => (job.Id.Model, job.Id.Test, job.Scenario)).ToList();
        List<Job> JobsFor(RunId run) => [.. subjects.Where(job => Repeats(job, run, batch.Request)).Select(job => Aimed(job, run))];

        // A scenario that cannot be read may hold a test that is due.
        var unread = subjects.FindAll(job => job.Fault is not null);
        if (earlier.Verdict == Verdict.Pass && unread.Count == 0)
            return earlier.Runs.Any(run => JobsFor(RunId.Of(run)).Count > 0) ? null : throw NotOfThisCommand(earlier.Runs.Select(RunId.Of));
        List<RunId> due = [.. _failed.Select(RunId.Of), .. earlier.NotRun ?? []];
        if (due.Count == 0 && earlier.Reasons is [var reason, ..])
            throw Refusal(
                $"it did not pass, though none of its runs failed: {reason.Finding.Message.Split('\n')[0]}",
                "No run made again can mend that."
            );

        var narrowed = batch with
        {
            Jobs = [.. unread.Concat(due.SelectMany(JobsFor)).DistinctBy(job => (job.Id, job.Scenario))],
            Skipped = [.. batch.Skipped.Where(test => due.Exists(run => Is(test, run)))],
            Unmatched = [.. due.Where(run => JobsFor(run).Count == 0 && !batch.Skipped.Any(test => Is(test, run)))],
        };
        return narrowed.Jobs.Count + narrowed.Skipped.Count > 0 ? narrowed : throw NotOfThisCommand(due);
    }

    /// <summary>Options come from the command line, so a run may pass only because they are others now.</summary>
    public IEnumerable<Diagnostic> Warnings(IEnumerable<RunResult> runs)
    {
        (string, string?, string, long) KeyOf(RunResult run) => (FileOf(run.Model), run.Test, run.Simulator, run.Seed);
        var commands = _failed.Where(run => run.Repeat is not null).ToLookup(KeyOf, run => run.Repeat);
        return runs.Where(run => run.Verdict == Verdict.Pass && commands.Contains(KeyOf(run)) && !commands[KeyOf(run)].Contains(run.Repeat))
            .Select(run =>
                Diagnostic.Warning(
                    Code.OtherOptions,
                    Printable.Line($"'{RunId.Of(run)}' passes with other options than it had in {path}"),
                    Printable.Line($"There it was: {commands[KeyOf(run)].First()}")
                )
            );
    }

    private static Job Aimed(Job job, RunId run) => job with { Id = job.Id with { Simulator = run.Simulator, Seed = run.Seed } };

    private bool Repeats(Job job, RunId run, RunRequest request)
    {
        var isSameKind = job.Id.Simulator == run.Simulator || (job.Id.IsSimulated && run.IsSimulated);
        if (!isSameKind)
            return false;
        if (run.Test is not null)
            return job.Id.Test == run.Test && IsSameFile(job.Id.Model, run.Model);
        // A scenario that could not be read was one run, under the name of its file.
        if (job.Scenario is not null)
            return IsSameFile(job.Scenario, run.Model);
        var lacksConstants = run.Constants?.Except(request.Load.Constants).Any() == true;
        return !lacksConstants && IsSameFile(job.Id.Model, run.Model);
    }

    private bool Is(SkippedTest test, RunId run) => test.Test == run.Test && IsSameFile(test.Model, run.Model);

    private bool IsSameFile(string one, string other) => FileOf(one) == FileOf(other);

    private string FileOf(string name) => _files.GetOrAdd(name, () => File.Exists(name) ? FileId.Of(name) : name);

    private InputException NotOfThisCommand(IEnumerable<RunId> runs) =>
        Refusal(
            $"this command makes none of the runs in question: {Printable.List(runs.Select(run => $"'{run}'"), 4)}",
            "Give the command, the models and the --set that made the report, in the same folder."
        );

    private InputException Refusal(string cause, string remedy) =>
        new(
            Code.NothingToCheck.At(new SourceSpan(path, 1)),
            Printable.Line($"nothing in this report can be run again, since {cause}"),
            remedy
        );
}
