using System.Diagnostics;
using System.Reflection;

namespace GnpsVerify.Lab.Rehearsals;

/// <summary>Rehearses the last commit: the devcontainer at a desk, the workflow that <c>init</c> writes there, and our own workflows.</summary>
internal sealed class Rehearsal(Systems systems, string[] chosenJobs)
{
    private const string Desk = "desk";
    private const string NewProject = "artifacts/new-project";

    private const string DeskCommands = $"""
        gnps-verify fpga/blink.yaml --sim verilator
        dotnet pack -c Release -o {NewProject}/feed
        cd {NewProject}
        gnps-verify init --dotnet
        git init --quiet
        git add .
        git -c user.name=rehearsal -c user.email= commit --quiet -m Start
        """;

    private static readonly ImmutableDictionary<string, string> GitHubValues = new Dictionary<string, string>
    {
        ["github.run_number"] = "1",
        ["github.sha"] = "0",
        ["github.token"] = "none",
        ["github.ref_name"] =
            $"v{typeof(Rehearsal).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion}",
        // More seeds and models would rehearse nothing more, and take hours here.
        ["vars.REGRESSION_SEEDS"] = "1",
        ["vars.FUZZ_MODELS"] = "20",
        ["vars.FUZZ_MUTANTS"] = "0",
    }.ToImmutableDictionary();

    private readonly List<(string Name, TimeSpan Time, string? Fault)> _results = [];

    public static async Task<bool> RunAsync(string scratch, string[] chosenJobs)
    {
        try
        {
            return await new Rehearsal(new Systems(scratch), chosenJobs).RunAsync();
        }
        catch (RehearsalException fault)
        {
            Console.WriteLine($"check-devcontainer: {fault.Message}");
            return false;
        }
    }

    // ci.yml has the longest jobs. It comes last, so that a fault of the others shows early.
    private static List<Workflow> WorkflowsOf(string repository) =>
        [
            .. Directory
                .GetFiles(Path.Combine(repository, ".github/workflows"))
                .OrderDescending()
                .Select(file => Workflow.Parse(File.ReadAllText(file))),
        ];

    private bool IsChosen(string job) => chosenJobs is [] || chosenJobs.Contains(job);

    private async Task<bool> RunAsync()
    {
        // Commits that are made while the rehearsal runs must not reach its later jobs.
        var repository = await CloneAsync(Repository.Root);
        var workflows = WorkflowsOf(repository);
        List<string> jobs = [Desk, .. workflows.SelectMany(workflow => OwnJobs(workflow).Select(job => job.Key))];
        if (chosenJobs.Except(jobs).FirstOrDefault() is { } unknown)
            throw new RehearsalException($"there is no job '{unknown}'. The jobs are {string.Join(", ", jobs)}.");

        if (IsChosen(Desk))
            await TimeAsync(Desk, () => WorkAtDeskAsync(repository));
        foreach (var workflow in workflows)
        {
            var run = new WorkflowRun(repository, systems.NewFolder(), GitHubValues);
            var needed = OwnJobs(workflow).Where(job => IsChosen(job.Key)).Select(job => job.Value.Needs).ToList();
            foreach (var (name, job) in OwnJobs(workflow).Where(job => IsChosen(job.Key) || needed.Contains(job.Key)))
            {
                foreach (var combination in job.Strategy.Combinations())
                {
                    var runOfCombination = run with { Values = run.Values.AddRange(combination) };
                    await TimeAsync(string.Join(' ', [name, .. combination.Values]), () => RunJobAsync(job, runOfCombination));
                }
            }
        }
        return Summarize();
    }

    private static IEnumerable<KeyValuePair<string, Job>> OwnJobs(Workflow workflow) => workflow.Jobs.Where(job => job.Value.Uses is null);

    private async Task<string> CloneAsync(string repository)
    {
        var clone = systems.NewFolder();
        await Machine.RunAsync("git", "clone", "--quiet", $"file://{repository}", clone);
        return clone;
    }

    private async Task RunJobAsync(Job job, WorkflowRun run) =>
        await new JobRun(systems, await systems.StartRunnerAsync(), run).RunAsync(job);

    /// <summary>Opens the devcontainer as an editor does, starts a project there as the manual says, and runs that project's workflow.</summary>
    private async Task WorkAtDeskAsync(string repository)
    {
        var workspace = await CloneAsync(repository);
        var (container, settings) = await systems.StartContainerAsync(workspace, Machine.Variables("GNPS_DEBIAN"), Machine.Variables());
        foreach (var extension in settings.Customizations.Vscode.Extensions.Where(Path.IsPathRooted))
            await container.RunAsync("test", "-s", extension);
        // An editor's terminal may be a login shell.
        await container.RunAsync("bash", "--login", "-e", "-c", DeskCommands);

        var project = Path.Combine(workspace, NewProject);
        foreach (var job in WorkflowsOf(project).SelectMany(workflow => workflow.Jobs.Values))
            await RunJobAsync(job, new WorkflowRun(project, systems.NewFolder(), GitHubValues));
    }

    private async Task TimeAsync(string name, Func<Task> job)
    {
        Console.WriteLine($"=== {name}");
        var watch = Stopwatch.StartNew();
        try
        {
            await job();
            _results.Add((name, watch.Elapsed, null));
        }
        catch (RehearsalException fault)
        {
            _results.Add((name, watch.Elapsed, fault.Message));
        }
        Console.WriteLine(Describe(_results[^1]));
    }

    private static string Describe((string Name, TimeSpan Time, string? Fault) result) =>
        $"{(result.Fault is null ? "PASS" : "FAIL")} {result.Name, -14} {result.Time.TotalMinutes, 5:0.0} min  {result.Fault}".TrimEnd();

    private bool Summarize()
    {
        Console.WriteLine($"=== {_results.Sum(result => result.Time.TotalMinutes):0} minutes in all");
        _results.ForEach(result => Console.WriteLine(Describe(result)));
        return _results.TrueForAll(result => result.Fault is null);
    }
}
