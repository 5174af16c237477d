namespace GnpsVerify.Lab.Rehearsals;

/// <summary>A system to run commands in. What they change goes into its own layer, and leaves the layers below as they are.</summary>
internal sealed record Root(string LowerLayers, string OwnLayer, ImmutableDictionary<string, string> Variables)
{
    public const string PlainPath = "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin";

    public int UserId { get; init; }

    /// <summary>The working folder, and the folder of the machine that is seen there.</summary>
    public (string Inside, string Outside) Folder { get; init; } = ("/mnt", OwnLayer);

    public static Root Over(string system, string layer) =>
        new(system, layer, Machine.NetworkVariables.Add("PATH", PlainPath).Add("HOME", "/root"));

    /// <summary>A system that starts as this one is now.</summary>
    public Root Branch(string layer) => new($"{OwnLayer}/files:{LowerLayers}", layer, Variables);

    public Root With(IEnumerable<KeyValuePair<string, string>> variables) => this with { Variables = Variables.SetItems(variables) };

    public Root With(string name, string value) => With([new(name, value)]);

    public Task RunAsync(params string[] command)
    {
        Console.WriteLine($"+ {string.Join(' ', command)}");
        return Machine.RunAsync(
            "unshare",
            [
                "--mount",
                "--pid",
                "--kill-child",
                Repository.PathOf("tests/GnpsVerify.Lab/Rehearsals/enter-root"),
                LowerLayers,
                OwnLayer,
                $"{UserId}",
                Folder.Outside,
                Folder.Inside,
                .. Variables.Select(variable => $"{variable.Key}={variable.Value}"),
                .. command,
            ]
        );
    }

    /// <summary>Copies a file or a folder of the machine into a folder of this system.</summary>
    public async Task CopyAsync(string source, string folder)
    {
        var beside = this with { Folder = ("/mnt", Path.GetDirectoryName(source)!) };
        await beside.RunAsync("mkdir", "--parents", folder);
        await beside.RunAsync("cp", "--recursive", "--dereference", Path.GetFileName(source), folder);
    }
}
