using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Scenarios;

namespace GnpsVerify.Projects;

/// <summary>Finds the files that look like scenarios, and that <see cref="Project.ScenarioFiles"/> leaves out.</summary>
internal static class StrayScenarios
{
    /// <summary>A warning for each. The <paramref name="run"/> ones are the project's scenario files.</summary>
    public static IEnumerable<Diagnostic> Of(Project project, List<string> run)
    {
        var known = project
            .ModelFolders.Concat(project.ScenarioFolders)
            .SelectMany(ModelFinder.YamlFiles)
            .Distinct()
            .ToLookup(ModelFinder.IsScenario);
        var misplaced = known[true].Union(NearRoot(project.Root)).Except(run);
        var misnamed = known[false].Where(ModelFinder.HasTests).Concat(project.ScenarioFolders.SelectMany(WithWrongExtension).Distinct());
        var remedy = $"Name it in the command, move it, or list its folder under 'scenarios' in {Project.FileName}.";
        return
        [
            .. misplaced.Select(path => NotRun(path, "it is in no folder of scenarios", remedy)),
            .. misnamed.Select(path => NotRun(path, $"its name does not end in {ScenarioReader.Extension}", "Rename it.")),
        ];
    }

    private static Diagnostic NotRun(string path, string cause, string remedy) =>
        Diagnostic.Warning(Code.ScenarioNotRun.At(new SourceSpan(Paths.Display(path), 1)), $"this scenario is not run: {cause}", remedy);

    // As in a.tb, or in the a.tb.yaml.txt that Notepad makes.
    private static IEnumerable<string> WithWrongExtension(string folder)
    {
        if (!Directory.Exists(folder))
            return [];
        var how = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            AttributesToSkip = FileAttributes.Hidden | FileAttributes.ReparsePoint,
        };
        return Directory
            .EnumerateFiles(folder, "*.tb*", how)
            .Where(path => Path.GetExtension(path) is ".tb" or ".txt" && ModelFinder.HasTests(path))
            .Order(StringComparer.Ordinal);
    }

    // No deeper, since a root may hold all of a tool's installation.
    private static IEnumerable<string> NearRoot(string root)
    {
        var how = new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 1 };
        return Directory.EnumerateFiles(root, $"*{ScenarioReader.Extension}", how).Order(StringComparer.Ordinal);
    }
}
