using GnpsVerify.Files;
using GnpsVerify.Numbers;
using GnpsVerify.Scenarios;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Projects;

/// <summary>
/// Tells which files serve only as the plants of scenarios, or as parts of those, and so need no hardware form. A file that a scenario
/// also tests, that another model imports, or that the project binds to RTL is a model like any other.
/// </summary>
/// <remarks>An editor gives its own way to <paramref name="read"/> a file.</remarks>
internal sealed class PlantFiles(Func<string, YamlNode?>? read = null)
{
    // The files are only looked at, and do not become inputs of the command.
    private readonly Workspace _workspace = new();
    private readonly Dictionary<string, YamlMap?> _roots = [];
    private readonly Dictionary<string, HashSet<string>> _byFolder = [];

    /// <summary>The full paths of those that the scenarios in a folder, below it or in its project name.</summary>
    public HashSet<string> Within(string folder) => InProjectOf(folder, Workspace.Walk(folder, skipsUnreadable: true));

    /// <summary>Asks the scenarios of its project, and those in its folder and the one above.</summary>
    public bool Contains(string path)
    {
        if (!File.Exists(path) || FileId.IsStream(path))
            return false;
        var folder = Paths.FolderOf(path);
        string[] near = [folder, Path.GetDirectoryName(folder) ?? folder];
        return _byFolder
            .GetOrAdd(folder, () => InProjectOf(folder, near.SelectMany(each => Workspace.Walk(each, depth: 0, skipsUnreadable: true))))
            .Contains(Path.GetFullPath(path));
    }

    /// <summary>The full paths of those that the scenarios among these YAML files name.</summary>
    public HashSet<string> Among(IEnumerable<string> files, Project project)
    {
        var isScenario = files.Distinct().ToLookup(FileKinds.IsScenario);
        IEnumerable<string> Named(Func<YamlMap, IEnumerable<YamlNode?>> names) =>
            isScenario[true].SelectMany(scenario => Found(scenario, names, project.FoldersOfTestedModels));
        HashSet<string> WithParts(IEnumerable<string> models) =>
            Graphs.Reached(models, model => Found(model, PartsIn, project.ImportPaths));

        var plants = WithParts(Named(PlantsIn));
        if (plants.Count == 0)
            return plants;
        var bound = plants.Where(plant => project.Rtl.ContainsKey(Paths.Identity(plant)));
        plants.ExceptWith(WithParts([.. isScenario[false].Except(plants), .. Named(scenario => [scenario["model"]]), .. bound]));
        return plants;
    }

    private static IEnumerable<YamlNode?> PlantsIn(YamlMap scenario) =>
        scenario.AllEntries().Where(entry => entry.Key.Text == Plant.Name).Select(entry => (entry.Value as YamlMap)?["module"]);

    private static IEnumerable<YamlNode?> PartsIn(YamlMap model) =>
        [
            .. model["imports"]?.AllEntries().Where(entry => entry.Key.Text == "module").Select(entry => entry.Value) ?? [],
            .. (model["module"] as YamlMap)?.List("include") ?? [],
        ];

    private HashSet<string> InProjectOf(string folder, IEnumerable<string> near)
    {
        var project = Project.OfOrNone(_workspace, Path.Combine(folder, Project.FileName));
        var folders = project
            .ModelFolders.Concat(project.ScenarioFolders)
            .Append(Path.Combine(project.Root, Project.DefaultScenarioFolder));
        var files = near.Concat(folders.Distinct().SelectMany(each => Workspace.Walk(each, skipsUnreadable: true)));
        return Among(files.Where(FileKinds.IsYaml), project);
    }

    private YamlMap? RootOf(string path) =>
        _roots.GetOrAdd(path, () =>
            FileId.IsStream(path) ? null : (read is null ? FileKinds.TryRead(path, _workspace) : read(path)) as YamlMap
        );

    private IEnumerable<string> Found(string file, Func<YamlMap, IEnumerable<YamlNode?>> names, ImmutableArray<string> folders) =>
        (RootOf(file) is { } root ? names(root) : [])
            .OfType<YamlScalar>()
            .Select(name => _workspace.Seek(name.Text, [Paths.FolderOf(file), .. folders]))
            .OfType<string>();
}
