using System.Reflection;
using GnpsVerify.Files;
using MAB.DotIgnore;

namespace GnpsVerify.Projects;

/// <summary>The files that <c>init</c> gives a project in the <paramref name="folder"/>.</summary>
internal sealed class Starter(string folder, Workspace workspace)
{
    public const string IgnoreFile = ".gitignore";
    public const string TestProject = "tests/Hardware.Tests";
    public const string Feed = "feed";

    private static readonly Template[] Samples =
    [
        new("hdl/counter.yaml", "starter-model.yaml"),
        new("testbenches/counter.tb.yaml", "starter-scenario.yaml"),
    ];

    private static readonly Template[] Settings =
    [
        new(Project.FileName, "starter-project.yaml"),
        new(IgnoreFile, "starter-gitignore.txt"),
        new(".github/workflows/gnps-verify.yml", "starter-workflow.yaml"),
        .. new[] { "model", "header", "scenario", "project" }.Select(kind => new Template(
            $"schemas/{kind}.schema.json",
            $"{kind}.schema.json"
        )),
    ];

    private static readonly Template[] Tests =
    [
        new($"{TestProject}/Hardware.Tests.csproj", "starter-tests.csproj.txt"),
        new($"{TestProject}/HardwareTests.cs", "starter-tests.cs.txt"),
        new($"{TestProject}/{IgnoreFile}", "starter-tests-gitignore.txt"),
    ];

    private static string Version =>
        typeof(Starter).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    /// <summary>Writes each file that is not there yet.</summary>
    public List<(string Path, bool Written)> Create()
    {
        // A project that exists may keep its models elsewhere, and the sample's scenario fits no other model of that name.
        if (IsTaken(Project.FileName))
            return Write(Settings);
        if (!Samples.Any(sample => IsTaken(sample.Path)))
            return Write([.. Samples, .. Settings]);
        foreach (var sample in Samples)
            Directory.CreateDirectory(Paths.FolderOf(Path.Combine(folder, sample.Path)));
        return Write(Settings);
    }

    public List<(string Path, bool Written)> CreateTestProject() => Write(Tests);

    /// <summary>What the folder's .gitignore lacks to keep the output of runs out of Git, and to let the packages in.</summary>
    public IEnumerable<string> LinesToIgnore()
    {
        var path = Path.Combine(folder, IgnoreFile);
        var rules = new IgnoreList((File.Exists(path) ? workspace.ReadAll(path) : "").Split('\n').Select(line => line.TrimEnd()));
        if (!rules.IsIgnored("gnps-out/report.html", pathIsDirectory: false))
            yield return "gnps-out/";
        if (rules.IsIgnored($"{Feed}/GnpsVerify.{Version}.nupkg", pathIsDirectory: false))
            yield return $"!{Feed}/*.nupkg";
    }

    private bool IsTaken(string path) =>
        Path.Exists(Path.Combine(folder, path)) || new FileInfo(Path.Combine(folder, path)).LinkTarget is not null;

    private List<(string Path, bool Written)> Write(Template[] templates)
    {
        var files = new List<(string, bool)>();
        foreach (var (path, resource) in templates)
        {
            var isNew = !IsTaken(path);
            if (isNew)
                workspace.Write(Path.Combine(folder, path), TextFiles.Resource(resource).Replace("@VERSION@", Version));
            files.Add((path, isNew));
        }
        return files;
    }

    private sealed record Template(string Path, string Resource);
}
