using System.Reflection;
using GnpsVerify.Files;

namespace GnpsVerify.Projects;

/// <summary>The files that <c>init</c> gives a new project, and the folders that Git should then ignore.</summary>
internal sealed record Starter(ImmutableArray<(string Path, string Resource)> Templates, ImmutableArray<string> Ignored)
{
    public const string IgnoreFile = ".gitignore";
    public const string TestProject = "tests/Hardware.Tests";

    public static Starter Plain { get; } =
        new(
            [
                (Project.FileName, "starter-project.yaml"),
                ("hdl/counter.yaml", "starter-model.yaml"),
                ("testbenches/counter.tb.yaml", "starter-scenario.yaml"),
                (".github/workflows/gnps-verify.yml", "starter-workflow.yaml"),
                .. new[] { "model", "header", "scenario", "project" }.Select(kind =>
                    ($"schemas/{kind}.schema.json", $"{kind}.schema.json")
                ),
            ],
            ["gnps-out/"]
        );

    public static Starter WithTestProject { get; } =
        new(
            [
                .. Plain.Templates,
                ($"{TestProject}/Hardware.Tests.csproj", "starter-tests.csproj.txt"),
                ($"{TestProject}/HardwareTests.cs", "starter-tests.cs.txt"),
            ],
            [.. Plain.Ignored, $"{TestProject}/bin/", $"{TestProject}/obj/"]
        );

    private static string Version =>
        typeof(Starter).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    /// <summary>Writes each file that is not there yet.</summary>
    public List<(string Path, bool Written)> Create(string folder)
    {
        var files = Templates
            .Select(template => (template.Path, Text: TextFiles.Resource(template.Resource).Replace("@VERSION@", Version)))
            .Append((Path: IgnoreFile, Text: string.Concat(Ignored.Select(line => $"{line}\n"))));
        return [.. files.Select(file => (file.Path, WriteIfNew(Path.Combine(folder, file.Path), file.Text)))];
    }

    /// <summary>The lines that the folder's .gitignore lacks. A line that names the folder alone, such as <c>bin</c>, serves too.</summary>
    public List<string> NotIgnoredIn(string folder)
    {
        var path = Path.Combine(folder, IgnoreFile);
        var text = File.Exists(path) ? TextFiles.ReadAll(TextFiles.Open(path)) : "";
        var lines = text.Split('\n').Select(line => line.TrimEnd().TrimEnd('/')).ToHashSet();
        bool IsNamed(string ignored) => lines.Overlaps([ignored, $"/{ignored}", Path.GetFileName(ignored)]);
        return [.. Ignored.Where(line => !IsNamed(line.TrimEnd('/')))];
    }

    private static bool WriteIfNew(string path, string text)
    {
        var isNew = !Path.Exists(path) && new FileInfo(path).LinkTarget is null;
        if (isNew)
            OutputFile.Write(path, text);
        return isNew;
    }
}
