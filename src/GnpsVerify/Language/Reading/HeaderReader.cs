using System.Text.RegularExpressions;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Language.Expressions;
using GnpsVerify.Language.Yaml;
using GnpsVerify.Numbers;

namespace GnpsVerify.Language.Reading;

/// <summary>Reads the description of an external module.</summary>
internal static partial class HeaderReader
{
    public static Header Read(YamlNode node, string path, NumberType encoding, NameScope scope, DiagnosticBag messages)
    {
        var map = node.Map("a header");
        map = (map.Has("schema") ? map.Expect(messages, ["schema", "description"]).Section("schema") : map).Expect(messages, Keys.Header);
        var name = map.Value("module") ?? map.Required("name");
        var given = map.List("sources").Select(source => source.Scalar("a path").Text).ToList();
        var sources = given.Count > 0 ? given : [$"{name.Identifier()}.sv", $"{name.Text}.v"];
        return new Header(
            name.Identifier(),
            name.Span,
            [.. sources.Select(source => Path.GetFullPath(source.Replace('\0', ' '), Paths.FolderOf(path)))],
            given.Count == 0,
            [.. Parameters(map.Section("parameters"), scope)],
            [.. TypeReader.Ports(map["ports"], encoding, messages)]
        );
    }

    /// <summary>Each value is a constant expression, a sized Verilog number, or a string in double quotes.</summary>
    public static IEnumerable<Parameter> Parameters(YamlMap map, NameScope scope) =>
        map.Entries.Select(entry =>
        {
            var (name, value) = (entry.Key.Identifier(), entry.Value.Scalar("a parameter's value"));
            if (SizedNumber().IsMatch(value.Text) || QuotedString().IsMatch(value.Text))
                return new Parameter(name, null, value.Text);
            return bool.TryParse(value.Text, out var truth)
                ? new Parameter(name, new Expr.Constant(new Excerpt(value), truth ? 1 : 0), null)
                : new Parameter(name, scope.Constant(new Phrase(value)), null);
        });

    [GeneratedRegex(@"^[0-9]*'[sS]?[bodhBODH][0-9a-fA-FxzXZ_]+\z")]
    private static partial Regex SizedNumber();

    [GeneratedRegex("""^"[ !#-\[\]-_a-~]*"\z""")]
    private static partial Regex QuotedString();
}
