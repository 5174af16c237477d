using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Harness;
using GnpsVerify.Scenarios;
using GnpsVerify.Semantics;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Projects;

/// <summary>Where a project keeps its models and scenarios. Without a project file, <paramref name="File"/> is null and the root is the working folder.</summary>
internal sealed record Project(
    Workspace Workspace,
    string Root,
    string? File,
    ImmutableArray<string> ModelFolders,
    ImmutableArray<string> ScenarioFolders,
    ImmutableArray<string> ImportPaths
)
{
    public const string FileName = ".gnps-verify.yaml";
    public const string DefaultScenarioFolder = "testbenches";

    public static readonly string[] Keys = ["paths", "scenarios", "import_paths", "rtl", "allow", "deny"];

    public WarningPolicy Policy { get; private init; } = WarningPolicy.None;

    /// <inheritdoc cref="RtlChoice.Bindings"/>
    public IReadOnlyDictionary<string, RtlBinding> Rtl { get; private init; } = ImmutableDictionary<string, RtlBinding>.Empty;

    /// <summary>What the reading of its file warned of.</summary>
    public ImmutableArray<Diagnostic> Warnings { get; private init; } = [];

    public static Project Find(Workspace workspace, string? start = null)
    {
        start ??= Workspace.Folder;
        var folder = new DirectoryInfo(start);
        while (folder is not null && !workspace.Exists(Path.Combine(folder.FullName, FileName)))
            folder = folder.Parent;
        if (folder is null)
            return new Project(workspace, start, null, [], [Path.Combine(start, DefaultScenarioFolder)], []);
        var (path, messages) = (Path.Combine(folder.FullName, FileName), new DiagnosticBag());
        var map = YamlReader.Read(workspace.Read(path), messages).Map("project settings, such as 'paths: [hdl]'").Expect(messages, Keys);
        ImmutableArray<string> Folders(string key) =>
            [.. map.List(key).Select(item => FolderNamed(item.Scalar("a folder"), folder.FullName, workspace))];
        var models = Folders("paths");
        var scenarios = map.Has("scenarios") ? Folders("scenarios") : [Path.Combine(folder.FullName, DefaultScenarioFolder)];
        var project = new Project(workspace, folder.FullName, path, models, scenarios, Folders("import_paths"));
        IEnumerable<YamlScalar> Named(string key) => map.List(key).Select(item => item.Scalar("a code, such as unused-variable"));
        var allowing = Named("allow").Aggregate(WarningPolicy.None, (policy, code) => policy.Allowing(code.Text, code.Span));
        var rtl = new BindingReader(project, messages).Read(map.Section("rtl"));
        messages.ThrowOnErrors();
        return project with
        {
            Policy = Named("deny").Aggregate(allowing, (policy, code) => policy.Denying(code.Text, code.Span)),
            Rtl = rtl,
            Warnings = messages.InOrder(),
        };
    }

    /// <summary>
    /// The project that a file belongs to. With no project file, its root is where <c>test</c> would be run to find the file: above a
    /// folder of scenarios, or else the <paramref name="fallbackRoot"/>, or else the file's own folder.
    /// </summary>
    public static Project Of(Workspace workspace, string file, string? fallbackRoot = null)
    {
        var project = Find(workspace, file.Length == 0 ? null : Paths.FolderOf(file));
        return project.File is null ? project with { Root = AboveScenarios(project.Root) ?? fallbackRoot ?? project.Root } : project;
    }

    /// <summary>The same, but that a project file with errors counts as none.</summary>
    public static Project OfOrNone(Workspace workspace, string file, string? fallbackRoot = null)
    {
        try
        {
            return Of(workspace, file, fallbackRoot);
        }
        catch (Exception fault) when (fault is InputException or IOException or UnauthorizedAccessException)
        {
            return new Project(workspace, Paths.FolderOf(file), null, [], [], []);
        }
    }

    /// <summary>The options with which its models are read.</summary>
    public LoadOptions Load =>
        new()
        {
            Workspace = Workspace,
            ImportPaths = ImportPaths,
            Policy = Policy,
        };

    /// <summary>The path itself if it exists, else the first match in the model folders, else the path again.</summary>
    public string Locate(string path)
    {
        if (Path.Exists(path) || Path.IsPathRooted(path) || path.Length == 0)
            return path;
        var candidates = ModelFolders.Select(folder => Path.Combine(folder, path)).ToList();
        candidates.ForEach(candidate => Workspace.Log?.Note(candidate));
        return candidates.Where(Path.Exists).Select(Paths.Display).FirstOrDefault(path);
    }

    /// <summary>Where a scenario's model or plant is sought, if it is not beside the scenario.</summary>
    public ImmutableArray<string> FoldersOfTestedModels => ModelFolders.Add(Root);

    public List<ScenarioTest> ReadScenario(string file, SourceFile? buffer = null) =>
        ScenarioReader.ReadFile(file, FoldersOfTestedModels, Workspace, buffer);

    public List<string> ScenarioFiles() => [.. ScenarioFolders.SelectMany(Workspace.ScenariosIn).Distinct()];

    private static string FolderNamed(YamlScalar name, string root, Workspace workspace)
    {
        var folder = Path.Combine(root, name.Text);
        workspace.Log?.Note(folder);
        return Directory.Exists(folder)
            ? Path.GetFullPath(folder)
            : throw new InputException(
                Code.MissingFile.At(name.Span),
                $"there is no folder '{name.Text}'",
                "Create it, or remove it from this list."
            );
    }

    private static string? AboveScenarios(string path) =>
        Path.GetDirectoryName(path) is not { } parent ? null
        : Path.GetFileName(path) == DefaultScenarioFolder ? parent
        : AboveScenarios(parent);
}
