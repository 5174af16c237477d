using GnpsVerify.Files;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Projects;

/// <summary>Finds the models and the scenarios in a folder and below.</summary>
internal static class ModelFinder
{
    public static List<string> ScenariosIn(this Workspace workspace, string folder) =>
        workspace.FilesIn(folder, FileKinds.IsYaml).FindAll(FileKinds.IsScenario);

    /// <summary>The plants of scenarios are not among them. <paramref name="leftOut"/> is told of each.</summary>
    public static List<string> ModelsIn(this Workspace workspace, string folder, Action<string>? leftOut = null)
    {
        var roots = workspace
            .FilesIn(folder, FileKinds.IsYaml)
            .Where(path => !FileKinds.IsScenario(path))
            .ToDictionary(path => path, path => FileKinds.TryRead(path, workspace));
        var fragments = roots.SelectMany(file => IncludedBy(file.Key, file.Value)).ToHashSet();
        bool IsModel(string path) => roots[path] is null || (FileKinds.MayBeModel(roots[path]) && !fragments.Contains(path));
        var models = roots.Keys.Where(IsModel).ToList();
        var plants = models.Count == 0 ? [] : new PlantFiles().Within(folder);
        foreach (var plant in models.Where(plants.Contains))
            leftOut?.Invoke(Paths.Display(plant));
        return [.. models.Except(plants).Select(Paths.Display)];
    }

    private static IEnumerable<string> IncludedBy(string path, YamlNode? root) =>
        (((root as YamlMap)?["module"] as YamlMap)?.List("include") ?? [])
            .OfType<YamlScalar>()
            .Select(name => Path.GetFullPath(name.Text.Replace('\0', ' '), Paths.FolderOf(path)))
            .Where(included => included != path);
}
