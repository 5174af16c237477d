using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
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
        RunRequest request,
        CancellationToken cancel
    )
    {
        Job On(ScenarioTest test, ISimulator simulator) =>
            new($"{test.FullName} on {simulator.Name}", own => new ScenarioRunner(test, simulator, own).RunAsync(cancel));

        var jobs = new List<Job>();
        var models = new HashSet<string>();
        foreach (var file in files)
        {
            try
            {
                var tests = read(file);
                models.UnionWith(tests.Select(test => test.ModelPath));
                jobs.AddRange(tests.SelectMany(_ => simulators, On));
            }
            catch (InputException fault)
            {
                // The file might hold a test that would be chosen.
                jobs.Add(
                    new Job(Paths.Display(file), _ => Run.GuardAsync(Paths.Display(file), simulators[0].Name, seed: 1, () => throw fault))
                );
            }
        }
        return new Batch(jobs, models, Sharing.OfConstants(models, request)) { FurtherFiles = files };
    }
}
