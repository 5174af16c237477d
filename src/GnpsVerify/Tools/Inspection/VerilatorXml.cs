using System.Globalization;
using System.Numerics;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;

namespace GnpsVerify.Tools.Inspection;

/// <summary>Reads the output of <c>verilator --xml-only</c>.</summary>
internal sealed class VerilatorXml
{
    private readonly Dictionary<string, string> _files;
    private readonly Dictionary<string, XElement> _types;
    private readonly Dictionary<string, XElement> _modules;
    private readonly Dictionary<XElement, RtlInstance> _read = [];

    private VerilatorXml(XElement root, Func<string, string> realPath)
    {
        _files = root.Elements("files").Elements().ToDictionary(file => Text(file, "id"), file => realPath(Text(file, "filename")));
        _types = root.Descendants("typetable")
            .Descendants()
            .Where(type => type.Attribute("id") is not null)
            .DistinctBy(type => Text(type, "id"))
            .ToDictionary(type => Text(type, "id"));
        _modules = root.Elements("netlist")
            .Elements("module")
            .DistinctBy(module => Text(module, "name"))
            .ToDictionary(module => Text(module, "name"));
    }

    public static RtlInstance Read(string path, Func<string, string> realPath)
    {
        try
        {
            using var reader = XmlReader.Create(
                new StringReader(File.ReadAllText(path)),
                new XmlReaderSettings { CheckCharacters = false }
            );
            var xml = new VerilatorXml(XElement.Load(reader), realPath);
            var used = xml
                ._modules.Values.SelectMany(module => module.Descendants("instance"))
                .Select(instance => Text(instance, "defName"))
                .ToHashSet();
            var tops = xml._modules.Where(module => !used.Contains(module.Key)).Select(module => xml.Instance(module.Value)).ToList();
            return tops.Count == 1
                ? tops[0]
                : throw new InputException(
                    null,
                    tops.Count == 0
                        ? "the RTL holds no module"
                        : $"the RTL has several top modules: {Printable.List(tops.Select(top => top.Module))}",
                    "Name one with --top."
                );
        }
        catch (XmlException fault)
        {
            throw new ToolException($"verilator's description of the RTL cannot be read: {fault.Message}");
        }
    }

    private static string Text(XElement element, string attribute) => (string?)element.Attribute(attribute) ?? "";

    private static IEnumerable<(string Name, XElement Element)> Members(XElement scope, string kind, string prefix = "") =>
        scope
            .Elements()
            .SelectMany(element =>
                element.Name == kind ? [(prefix + Text(element, "name"), element)]
                : element.Name.LocalName is "begin" or "genblock"
                    ? Members(element, kind, Text(element, "name") is { Length: > 0 } name ? $"{prefix}{name}." : prefix)
                : []
            );

    // Verilator writes 32'sh1c200, a real, or a string in quotes.
    private static string Value(XElement? constant)
    {
        var text = constant is null ? "" : Text(constant, "name");
        if (
            text.Split('\'') is not [var size, var digits]
            || !int.TryParse(size, out var width)
            || !BigInteger.TryParse("0" + digits.TrimStart('s').TrimStart('h'), NumberStyles.AllowHexSpecifier, null, out var value)
        )
            return text;
        if (
            digits[0] != 's'
            && width % 8 == 0
            && width > 64
            && value.ToByteArray(isUnsigned: true, isBigEndian: true) is var bytes
            && bytes.All(c => c is >= 32 and < 127)
        )
            return $"\"{Encoding.ASCII.GetString(bytes)}\"";
        return (digits[0] == 's' && value >> (width - 1) == 1 ? value - (BigInteger.One << width) : value).ToString();
    }

    private RtlInstance Instance(XElement module)
    {
        if (_read.TryGetValue(module, out var known))
            return known;
        var variables = Members(module, "var").ToList();
        var clocked = module
            .Descendants("assigndly")
            .SelectMany(assignment => assignment.Elements().Last().DescendantsAndSelf("varref"))
            .Select(target => Text(target, "name"))
            .ToHashSet();
        var ports = variables
            .Where(variable => variable.Element.Attribute("dir") is not null)
            .OrderBy(variable => (int?)variable.Element.Attribute("pinIndex"))
            .Select(port => new RtlPort(
                port.Name,
                Text(port.Element, "dir"),
                Width(Type(port.Element)),
                Text(Type(port.Element), "signed") == "true",
                Place(port.Element)
            ));
        var name = Text(module, "origName").Contains("__0") ? Text(module, "name") : Text(module, "origName");
        return _read[module] = new RtlInstance(
            name,
            name,
            Place(module),
            [.. ports],
            [
                .. variables
                    .Where(variable => Text(variable.Element, "param") == "true")
                    .Select(parameter => (parameter.Name, Value(parameter.Element.Element("const")))),
            ],
            variables
                .DistinctBy(variable => variable.Name)
                .ToDictionary(
                    variable => variable.Name,
                    variable => new RtlSignal(Width(Type(variable.Element)), clocked.Contains(Text(variable.Element, "name")))
                ),
            [
                .. Members(module, "instance")
                    .Where(child => _modules.ContainsKey(Text(child.Element, "defName")))
                    .Select(child => Instance(_modules[Text(child.Element, "defName")]) with { Name = child.Name }),
            ]
        );
    }

    private XElement Type(XElement typed, string attribute = "dtype_id") =>
        _types.GetValueOrDefault(Text(typed, attribute)) ?? new XElement("unknown");

    private int Width(XElement type) =>
        type.Name.LocalName switch
        {
            "basicdtype" when Text(type, "name") is not ("real" or "string") => Math.Abs(
                ((int?)type.Attribute("left") ?? 0) - ((int?)type.Attribute("right") ?? 0)
            ) + 1,
            "refdtype" or "enumdtype" or "memberdtype" => Width(Type(type, "sub_dtype_id")),
            "structdtype" => type.Elements("memberdtype").Sum(Width),
            "packarraydtype" when type.Descendants("const").Select(Value).ToList() is [var left, var right] => (
                Math.Abs(int.Parse(left) - int.Parse(right)) + 1
            ) * Width(Type(type, "sub_dtype_id")),
            _ => 0,
        };

    private SourceSpan Place(XElement element) =>
        Text(element, "loc").Split(',') is [var file, var line, var column, ..]
            ? new SourceSpan(Paths.Display(_files.GetValueOrDefault(file, file)), long.Parse(line), int.Parse(column))
            : new SourceSpan("the RTL", 1);
}
