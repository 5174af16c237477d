using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Projects;

/// <summary>Tells the models in a folder from the other YAML there. In doubt a file is a model, so that its fault is seen.</summary>
internal static class ModelFinder
{
    public static bool IsScenario(string path) => Path.GetFileNameWithoutExtension(path).EndsWith(".tb", StringComparison.Ordinal);

    /// <summary>The file is only looked at, and does not become an input of the command.</summary>
    public static bool IsHeader(string path) =>
        File.Exists(path)
        && !FileId.IsStream(path)
        && OverwriteGuard.Unnoticed(() => TryRead(path)) is { } map
        && (map.Has("schema") || map.Has("ports"))
        && !map.Has("cells");

    public static bool HasTests(string path) => TryRead(path) is { } map && map.Has("model") && map.Has("tests");

    /// <summary>Those in a folder and below. A folder that does not exist has none.</summary>
    public static List<string> YamlFiles(string folder) =>
        ReadLog.Listing(() => Directory.Exists(folder) ? [.. YamlFilesIn(new DirectoryInfo(folder)).Order(StringComparer.Ordinal)] : []);

    public static List<string> In(string folder)
    {
        var documents = YamlFiles(folder).Where(path => !IsScenario(path)).Select(path => (Path: path, Map: TryRead(path))).ToList();
        var fragments = documents
            .SelectMany(document =>
                ((document.Map?["module"] as YamlMap)?.List("include") ?? [])
                    .OfType<YamlScalar>()
                    .Select(name => Path.GetFullPath(name.Text.Replace('\0', ' '), Paths.FolderOf(document.Path)))
                    .Where(path => path != document.Path)
            )
            .ToHashSet();
        string[] modelKeys = ["cells", "rules", "fsm", "imports", "externals", "verilog"];
        return
        [
            .. documents
                .Where(document =>
                    document.Map is not { } map
                    || ((modelKeys.Any(map.Has) || map["module"] is YamlMap) && !fragments.Contains(document.Path))
                )
                .Select(document => Paths.Display(document.Path)),
        ];
    }

    private static IEnumerable<string> YamlFilesIn(DirectoryInfo folder)
    {
        // Hidden folders are left out, and links to folders are not followed, since they may lead in a circle.
        var inner = folder.GetDirectories().Where(child => child.Name[0] != '.' && child.LinkTarget is null).SelectMany(YamlFilesIn);
        var files = folder.GetFiles().Where(file => file.Name[0] != '.' && file.Extension.ToLowerInvariant() is ".yaml" or ".yml");
        return files.Select(file => file.FullName).Concat(inner);
    }

    private static YamlMap? TryRead(string path)
    {
        try
        {
            var node = YamlReader.Read(TextFiles.Read(path), new DiagnosticBag());
            return node.IsNull ? null : node as YamlMap ?? new YamlMap(node.Span, []);
        }
        catch (InputException)
        {
            return null;
        }
    }
}
