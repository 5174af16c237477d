namespace GnpsVerify.Lab.Rehearsals;

/// <summary>One run of a workflow: the repository that it checks out, and the folder where its jobs leave artifacts.</summary>
internal sealed record WorkflowRun(string Repository, string Artifacts, ImmutableDictionary<string, string> Values);

/// <summary>Runs the steps of one job, and does for each action what that action does on GitHub.</summary>
internal sealed class JobRun
{
    private const string RunnerWorkspace = $"{Systems.RunnerHome}/work/project";

    private readonly Systems _systems;
    private readonly WorkflowRun _run;
    private readonly Expressions _expressions;
    private readonly string _workspace;
    private readonly List<string> _cachedFolders = [];
    private Root _runner;

    public JobRun(Systems systems, Root runner, WorkflowRun run)
    {
        _systems = systems;
        _run = run;
        _workspace = systems.NewFolder();
        _expressions = new Expressions(run.Values, _workspace);
        _runner = runner
            .With("CI", "true")
            .With("GITHUB_ACTIONS", "true")
            .With("GITHUB_WORKSPACE", RunnerWorkspace)
            .With("GITHUB_RUN_NUMBER", run.Values["github.run_number"])
            .With("GITHUB_REF_NAME", run.Values["github.ref_name"]) with
        {
            Folder = (RunnerWorkspace, _workspace),
        };
    }

    public async Task RunAsync(Job job)
    {
        if (!_expressions.Holds(job.If))
            return;
        _runner = _runner.With(Expand(job.Env));
        foreach (var step in job.Steps.Where(step => _expressions.Holds(step.If)))
        {
            if (step.Run is { } command)
                await _runner.With(Expand(step.Env)).RunAsync("bash", "-e", "-c", _expressions.Expand(command));
            else
                await UseAsync(step.Uses!, Expand(step.With), Expand(step.Env));
        }
        // The cache is saved when the job ends, and a wrong path would save nothing.
        foreach (var folder in _cachedFolders)
            await _runner.RunAsync("test", "-d", folder.Replace("~", Systems.RunnerHome));
    }

    /// <summary>The action's name, if the rehearsal knows that version and each of those inputs.</summary>
    public static string KnownAction(string uses, IEnumerable<string> inputs)
    {
        string[] knownInputs = uses switch
        {
            "actions/checkout@v7" => [],
            "actions/setup-dotnet@v6" => ["dotnet-version", "global-json-file"],
            "actions/cache@v5" => ["path", "key", "restore-keys"],
            "actions/upload-artifact@v7" => ["name", "path"],
            "actions/download-artifact@v8" => ["path", "merge-multiple"],
            "mamba-org/setup-micromamba@v3" => ["environment-name", "create-args"],
            "devcontainers/ci@v0.3" => ["push", "env", "runCmd"],
            _ => throw RehearsalException.Unknown($"the action {uses}"),
        };
        if (inputs.Except(knownInputs).FirstOrDefault() is { } unknown)
            throw RehearsalException.Unknown($"the input '{unknown}' of {uses}");
        return uses.Split('@')[0];
    }

    private Dictionary<string, string> Expand(Dictionary<string, string> settings) =>
        settings.ToDictionary(setting => setting.Key, setting => _expressions.Expand(setting.Value));

    private async Task UseAsync(string uses, Dictionary<string, string> inputs, Dictionary<string, string> variables)
    {
        Console.WriteLine($"+ {uses}");
        switch (KnownAction(uses, inputs.Keys))
        {
            case "actions/checkout":
                await Machine.RunAsync("git", "clone", "--quiet", "--depth", "1", $"file://{_run.Repository}", _workspace);
                await GiveWorkspaceToRunnerAsync();
                break;
            case "actions/setup-dotnet":
                var sdk = Path.Combine(Systems.ToolCache, Path.GetFileName(Machine.Sdk));
                _runner = _runner.With("DOTNET_ROOT", sdk);
                AddToPath($"{sdk}:{Systems.RunnerHome}/.dotnet/tools");
                break;
            case "mamba-org/setup-micromamba":
                AddToPath(Systems.ToolCache);
                await _runner.RunAsync([
                    "micromamba",
                    "create",
                    "--yes",
                    "--name",
                    inputs["environment-name"],
                    .. inputs["create-args"].Split(' '),
                ]);
                break;
            case "actions/cache":
                _cachedFolders.Add(inputs["path"]);
                break;
            case "actions/upload-artifact":
                // A container's files belong to root, and the runner's user must be able to read them.
                await _runner.RunAsync("cp", "--recursive", inputs["path"], $"/tmp/{inputs["name"]}");
                await Machine.RunAsync(
                    "cp",
                    "--recursive",
                    Path.Combine(_workspace, inputs["path"]),
                    Path.Combine(_run.Artifacts, inputs["name"])
                );
                break;
            case "actions/download-artifact":
                await DownloadAsync(inputs["path"], merge: inputs.GetValueOrDefault("merge-multiple") == "true");
                break;
            case "devcontainers/ci":
                await RunInContainerAsync(inputs["runCmd"], inputs.GetValueOrDefault("env", ""), _runner.With(variables).Variables);
                break;
        }
    }

    private void AddToPath(string folders) => _runner = _runner.With("PATH", $"{folders}:{_runner.Variables["PATH"]}");

    private Task GiveWorkspaceToRunnerAsync() => Machine.RunAsync("chown", "--recursive", $"{Systems.RunnerId}", _workspace);

    private async Task DownloadAsync(string path, bool merge)
    {
        var target = Directory.CreateDirectory(Path.Combine(_workspace, path)).FullName;
        foreach (var artifact in Directory.GetDirectories(_run.Artifacts))
            await Machine.RunAsync("cp", "--recursive", merge ? $"{artifact}/." : artifact, target);
        await GiveWorkspaceToRunnerAsync();
    }

    /// <summary>Each line of the action's <c>env</c> is NAME=VALUE, or the name of one of the runner's variables.</summary>
    private async Task RunInContainerAsync(string command, string variableLines, ImmutableDictionary<string, string> runnerVariables)
    {
        var passedOn = variableLines
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => line.Split('=', 2))
            .ToDictionary(parts => parts[0], parts => parts is [_, var value] ? value : runnerVariables.GetValueOrDefault(parts[0], ""));
        var (container, _) = await _systems.StartContainerAsync(_workspace, runnerVariables, passedOn);
        await container.RunAsync("bash", "-c", command);
    }
}
