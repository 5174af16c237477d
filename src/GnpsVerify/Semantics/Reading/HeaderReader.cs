using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Numbers;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Semantics.Reading;

/// <summary>Reads the description of an external module.</summary>
internal static class HeaderReader
{
    public static Header Read(YamlNode node, string path, NumberType encoding, NameScope scope, DiagnosticBag messages)
    {
        var map = node.Map("a header");
        map = (map.Has("schema") ? map.Expect(messages, ["schema", "description"]).Section("schema") : map).Expect(messages, Keys.Header);
        var name = map.Value("module") ?? map.Required("name");
        var given = map.List("sources").Select(source => source.Scalar("a path").Text).ToList();
        var sources = given.Count > 0 ? given : [$"{name.Identifier()}.sv", $"{name.Text}.v"];
        string FullPath(string relative) => Path.GetFullPath(relative.Replace('\0', ' '), Paths.FolderOf(path));

        return new Header(
            name.Identifier(),
            name.Span,
            [.. sources.Select(FullPath)],
            given.Count == 0,
            [.. ParameterReader.Pinned(map.Section("parameters"), scope)],
            [.. TypeReader.Ports(map["ports"], encoding, messages)]
        )
        {
            IncludeFolders = [.. map.List("include_dirs").Select(folder => FullPath(folder.Scalar("a folder").Text))],
            Defines = map.Section("defines")
                .Entries.DistinctBy(entry => entry.Key.Text)
                .ToDictionary(entry => entry.Key.Identifier(), MacroValue),
            Defaults = map.Section("defaults")
                .Entries.DistinctBy(entry => entry.Key.Text)
                .ToDictionary(entry => entry.Key.Text, entry => entry.Value.Scalar("a value").Text),
            TiedToZero = [.. map.List("tied_to_zero").Select(port => port.Scalar("a port's name").Identifier())],
        };
    }

    private static string? MacroValue(YamlEntry define)
    {
        var text = define.Value.IsNull ? null : define.Value.Scalar("a macro's value").Text;
        return text is not null && (text.Any(char.IsControl) || text.EndsWith('\\'))
            ? throw new InputException(
                Code.BadValue.At(define.Value.Span),
                $"the value of '{define.Key.Text}' does not end on its line",
                "Write it on one line."
            )
            : text;
    }
}
