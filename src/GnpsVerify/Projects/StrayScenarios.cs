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
        var workspace = project.Workspace;
        var known = project
            .ModelFolders.Concat(project.ScenarioFolders)
            .SelectMany(folder => workspace.FilesIn(folder, FileKinds.IsYaml))
            .Distinct()
            .ToLookup(FileKinds.IsScenario);
        // No deeper, since a root may hold all of a tool's installation.
        var nearRoot = Workspace
            .Walk(project.Root, depth: 1, skipsUnreadable: true)
            .Where(path => path.EndsWith(ScenarioReader.Extension, StringComparison.Ordinal));
        var misplaced = known[true].Union(nearRoot.Order(StringComparer.Ordinal)).Except(run);
        var misnamed = known[false]
            .Union(project.ScenarioFolders.SelectMany(folder => workspace.FilesIn(folder, HasWrongExtension)))
            .Where(path => FileKinds.HasTests(FileKinds.TryRead(path, workspace)));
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
    private static bool HasWrongExtension(string path) =>
        Path.GetFileName(path).Contains(".tb") && Path.GetExtension(path) is ".tb" or ".txt";
}
