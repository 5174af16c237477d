namespace GnpsVerify.Lab.Rehearsals;

/// <summary>Makes the systems that jobs run on. Each image is built once, and each use of it starts afresh.</summary>
internal sealed class Systems(string scratch)
{
    public const int RunnerId = 1001;
    public const string RunnerHome = "/home/runner";

    /// <summary>Where a runner has the SDK and micromamba, which are on its PATH only after their actions.</summary>
    public const string ToolCache = "/opt/tools";

    private const string RunnerDebian = "13";

    private readonly Dictionary<string, string> _bareSystems = [];
    private readonly Dictionary<string, Root> _images = [];
    private Root? _runner;
    private int _folders;

    public string NewFolder() => Directory.CreateDirectory(Path.Combine(scratch, $"{++_folders}")).FullName;

    /// <summary>Stands in for each of GitHub's runners: no simulator, and a user who is not root.</summary>
    public async Task<Root> StartRunnerAsync()
    {
        _runner ??= await BuildRunnerAsync();
        return _runner.Branch(NewFolder()).With("HOME", RunnerHome) with { UserId = RunnerId };
    }

    /// <summary>Starts the workspace's devcontainer, and runs its lifecycle command.</summary>
    public async Task<(Root Container, DevContainer Settings)> StartContainerAsync(
        string workspace,
        IReadOnlyDictionary<string, string> hostVariables,
        IReadOnlyDictionary<string, string> remoteVariables
    )
    {
        var folder = Path.Combine(workspace, DevContainer.Folder);
        var settings = DevContainer.Parse(File.ReadAllText(Path.Combine(folder, "devcontainer.json")), hostVariables);
        var dockerfile = Dockerfile.Parse(File.ReadAllText(Path.Combine(folder, settings.Build.Dockerfile)), settings.Build.Args);
        if (!_images.TryGetValue(dockerfile.Debian, out var image))
            _images[dockerfile.Debian] = image = await BuildImageAsync(dockerfile, Path.Combine(folder, settings.Build.Context));

        var container = image.Branch(NewFolder()).With(remoteVariables).With(settings.RemoteEnv) with
        {
            Folder = (DevContainer.TestFolder, workspace),
        };
        await container.RunAsync("sh", "-c", settings.OnCreateCommand);
        return (container, settings);
    }

    private async Task<Root> StartBareAsync(string debian)
    {
        if (!_bareSystems.TryGetValue(debian, out var system))
        {
            system = NewFolder();
            await Machine.BootstrapAsync(debian, system);
            _bareSystems[debian] = system;
        }
        return Root.Over(system, NewFolder());
    }

    private async Task<Root> BuildImageAsync(Dockerfile dockerfile, string context)
    {
        var image = await StartBareAsync(dockerfile.Debian);
        foreach (var instruction in dockerfile.Instructions)
        {
            switch (instruction)
            {
                case Dockerfile.Run run:
                    await image.RunAsync("sh", "-c", run.Command);
                    break;
                case Dockerfile.Env variable:
                    image = image.With(variable.Name, variable.Value);
                    break;
                case Dockerfile.CopyMicromamba copy:
                    await image.CopyAsync(Machine.Micromamba, copy.Folder);
                    break;
                case Dockerfile.Copy copy:
                    foreach (var file in copy.Files)
                        await image.CopyAsync(Path.Combine(context, file), copy.Folder);
                    break;
            }
        }
        return image;
    }

    private async Task<Root> BuildRunnerAsync()
    {
        var runner = (await StartBareAsync(RunnerDebian)).With("DEBIAN_FRONTEND", "noninteractive");
        await runner.RunAsync("apt-get", "update", "-qq");
        await runner.RunAsync(
            "apt-get",
            "install",
            "-yqq",
            "--no-install-recommends",
            "ca-certificates",
            "git",
            "libicu-dev",
            "npm",
            "sudo"
        );
        await runner.RunAsync("useradd", "--create-home", "--uid", $"{RunnerId}", "runner");
        await runner.RunAsync("sh", "-c", "echo 'runner ALL=(ALL) NOPASSWD: ALL' >/etc/sudoers.d/runner");
        // No release is made.
        await runner.RunAsync("ln", "--symbolic", "/bin/echo", "/usr/local/bin/gh");
        await runner.CopyAsync(Machine.Sdk, ToolCache);
        await runner.CopyAsync(Machine.Micromamba, ToolCache);
        return runner;
    }
}
