using GnpsVerify.Projects;
using GnpsVerify.Semantics.Reading;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Editor;

internal enum FileKind
{
    /// <summary>YAML of some other tool, which is left alone.</summary>
    Other,
    Model,
    Header,
    Scenario,
    Project,
}

internal static class FileKinds
{
    private static readonly string[] OnlyInModels = ["cells", "fsm", "aliases", "externals", "verilog", "constants"];

    /// <summary>An empty file is taken for a model that is about to be written.</summary>
    public static FileKind Of(string path, YamlNode root)
    {
        if (Path.GetFileName(path) == Project.FileName)
            return FileKind.Project;
        if (ModelFinder.IsScenario(path))
            return FileKind.Scenario;
        if (root is not YamlMap map)
            return path.Contains(".header.") ? FileKind.Header : FileKind.Model;
        bool HasOnly(string[] keys) => map.Entries.All(entry => keys.Contains(entry.Key.Text));
        if (map.Has("cells") || (map["module"] is YamlMap && map.Entries.Count(entry => !Keys.Document.Contains(entry.Key.Text)) <= 1))
            return FileKind.Model;
        if (
            path.Contains(".header.")
            || (map["schema"] is YamlMap && HasOnly(["schema", "description"]))
            || (map.Has("ports") && HasOnly(Keys.Header))
        )
            return FileKind.Header;
        var hasRule = map.List("rules").Any(rule => rule is YamlScalar { Text: var text } && text.Contains("->"));
        var hasImport = map.List("imports").Any(import => import is YamlMap named && named.Has("module"));
        return hasRule || hasImport || (HasOnly(Keys.Document) && (OnlyInModels.Any(map.Has) || map.Has("verification")))
            ? FileKind.Model
            : FileKind.Other;
    }
}
