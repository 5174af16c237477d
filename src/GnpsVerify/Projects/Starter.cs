using GnpsVerify.Files;

namespace GnpsVerify.Projects;

/// <summary>The files that <c>init</c> gives a new project.</summary>
internal static class Starter
{
    private static readonly (string Path, string Resource)[] Files =
    [
        (Project.FileName, "starter-project.yaml"),
        ("hdl/counter.yaml", "starter-model.yaml"),
        ("testbenches/counter.tb.yaml", "starter-scenario.yaml"),
        (".gitignore", "starter-gitignore.txt"),
        (".github/workflows/gnps-verify.yml", "starter-workflow.yaml"),
        .. new[] { "model", "header", "scenario", "project" }.Select(kind => ($"schemas/{kind}.schema.json", $"{kind}.schema.json")),
    ];

    /// <summary>Writes each file that is not there yet.</summary>
    public static List<(string Path, bool Written)> Create(string folder) =>
        [
            .. Files.Select(file =>
            {
                var target = new FileInfo(Path.Combine(folder, file.Path));
                var isNew = !Path.Exists(target.FullName) && target.LinkTarget is null;
                if (isNew)
                    OutputFile.Write(target.FullName, TextFiles.Resource(file.Resource));
                return (file.Path, isNew);
            }),
        ];
}
