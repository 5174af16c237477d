using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Scenarios;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Projects;

/// <summary>Where a project keeps its models and scenarios. Without a project file, <paramref name="File"/> is null and the root is the working folder.</summary>
internal sealed record Project(
    string Root,
    string? File,
    ImmutableArray<string> ModelFolders,
    ImmutableArray<string> ScenarioFolders,
    ImmutableArray<string> ImportPaths
)
{
    public const string FileName = ".gnps-verify.yaml";
    public const string DefaultScenarioFolder = "testbenches";

    public static readonly string[] Keys = ["paths", "scenarios", "import_paths"];

    public static Project Find(string start, Action<Diagnostic> warn)
    {
        var folder = new DirectoryInfo(start);
        while (folder is not null && !System.IO.File.Exists(Path.Combine(folder.FullName, FileName)))
            folder = folder.Parent;
        if (folder is null)
            return new Project(start, null, [], [Path.Combine(start, DefaultScenarioFolder)], []);
        var (path, messages) = (Path.Combine(folder.FullName, FileName), new DiagnosticBag());
        var map = YamlReader.Read(TextFiles.Read(path), messages).Map("project settings, such as 'paths: [hdl]'").Expect(messages, Keys);
        ImmutableArray<string> Folders(string key) =>
            [
                .. map.List(key)
                    .Select(item =>
                        Path.Combine(folder.FullName, item.Scalar("a folder").Text) is var named && Directory.Exists(named)
                            ? Path.GetFullPath(named)
                            : throw new InputException(
                                item.Span,
                                $"there is no folder '{item.Scalar("a folder").Text}'",
                                "Create it, or remove it from this list."
                            )
                    ),
            ];
        var project = new Project(
            folder.FullName,
            path,
            Folders("paths"),
            map.Has("scenarios") ? Folders("scenarios") : [Path.Combine(folder.FullName, DefaultScenarioFolder)],
            Folders("import_paths")
        );
        messages.ThrowOnErrors();
        messages.InOrder().ToList().ForEach(warn);
        return project;
    }

    /// <summary>The path itself if it exists, else the first match in the model folders, else the path again.</summary>
    public string Locate(string path) =>
        Path.Exists(path) || Path.IsPathRooted(path) || path.Length == 0
            ? path
            : ModelFolders.Select(folder => Path.Combine(folder, path)).Where(Path.Exists).Select(Paths.Display).FirstOrDefault(path);

    public List<ScenarioTest> ReadScenario(string file) => ScenarioReader.ReadFile(file, [.. ModelFolders, Root]);

    public List<string> ScenarioFiles() =>
        [.. ScenarioFolders.Where(Directory.Exists).SelectMany(ModelFinder.YamlFiles).Where(ModelFinder.IsScenario).Distinct()];
}
