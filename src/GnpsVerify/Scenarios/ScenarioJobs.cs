using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Results;
using GnpsVerify.Runs;
using GnpsVerify.Tools.Simulators;

namespace GnpsVerify.Scenarios;

internal static class ScenarioJobs
{
    /// <summary>A job for each simulator and each of the tests that <paramref name="read"/> chooses from the files.</summary>
    public static Batch Of(
        List<string> files,
        Func<string, List<ScenarioTest>> read,
        ImmutableArray<ISimulator> simulators,
        RunRequest request
    )
    {
        var jobs = new List<Job>();
        var chosen = new List<ScenarioTest>();
        foreach (var file in files)
        {
            try
            {
                var tests = read(file);
                chosen.AddRange(tests);
                jobs.AddRange(tests.Where(test => test.Skip is null).SelectMany(_ => simulators, JobOf));
            }
            catch (InputException fault)
            {
                // The file might hold a test that would be chosen.
                jobs.Add(Unread(Paths.Display(file), simulators[0], fault));
            }
        }
        var models = chosen.Where(test => test.Skip is null).Select(test => test.ModelPath).ToHashSet();
        return new Batch(jobs, models, Sharing.OfConstants(models, request))
        {
            FurtherFiles = [.. files, .. chosen.Select(test => test.Plant?.Path).OfType<string>().Distinct()],
            Skipped = [.. chosen.Where(test => test.Skip is not null).Select(Skipped)],
        };
    }

    private static Job JobOf(ScenarioTest test, ISimulator simulator) =>
        new(new RunId(Paths.Display(test.ModelPath), test.FullName, simulator.Name, Seed: 1), (id, request, cancel) =>
            new ScenarioRunner(test, id.FindSimulator()!, request).RunAsync(cancel)
        )
        {
            Scenario = test.File,
        };

    private static Job Unread(string file, ISimulator simulator, InputException fault) =>
        new(new RunId(file, Test: null, simulator.Name, Seed: 1), (id, _, _) =>
            Run.GuardAsync(file, id.Simulator, id.Seed, () => throw fault)
        )
        {
            Scenario = file,
            Fault = fault,
        };

    private static SkippedTest Skipped(ScenarioTest test) => new(Paths.Display(test.ModelPath), test.FullName, test.Skip!);
}
