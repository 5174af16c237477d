using System.Globalization;
using System.Numerics;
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
            foreach (var file in xml._files.Values)
                OverwriteGuard.Reads(file);
            var used = xml._modules.Values.SelectMany(module => module.Descendants("instance")).Select(xml.ModuleOf).ToHashSet();
            var tops = xml._modules.Values.Where(module => !used.Contains(module)).Select(xml.Instance).ToList();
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

    // Verilator writes 32'sh1c200, a real, or a string in quotes. A negative number may lack the s, so the type says the sign.
    private static RtlParameter Constant(string name, string text, bool? signed = null) =>
        text.Split('\'') is [var size, var digits]
        && int.TryParse(size, out var width)
        && digits.TrimStart('s') is ['h', .. var hex]
        && BigInteger.TryParse("0" + hex, NumberStyles.AllowHexSpecifier, null, out var bits)
            ? RtlParameter.OfBits(name, bits, width, signed ?? digits[0] == 's')
            : RtlParameter.OfText(name, text);

    private static string Value(XElement constant) => Constant("", Text(constant, "name")).Value;

    private RtlParameter Parameter(string name, XElement variable) =>
        variable.Element("const") is { } constant
            ? Constant(name, Text(constant, "name"), IsSigned(Type(variable)))
            : new RtlParameter(name, $"'{{{string.Join(", ", variable.Descendants("const").Select(Value))}}}");

    private bool IsSigned(XElement type) =>
        type.Name.LocalName is "refdtype" or "enumdtype" ? IsSigned(Type(type, "sub_dtype_id")) : Text(type, "signed") == "true";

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
        var copies = module
            .Descendants()
            .Where(element => element.Name.LocalName is "contassign" or "assign" && element.Elements().All(side => side.Name == "varref"))
            .ToLookup(copy => Text(copy.Elements().First(), "name"), copy => Text(copy.Elements().Last(), "name"));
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
                    .Select(parameter => Parameter(parameter.Name, parameter.Element)),
            ],
            variables
                .DistinctBy(variable => variable.Name)
                .ToDictionary(
                    variable => variable.Name,
                    variable => new RtlSignal(Width(Type(variable.Element)), clocked.Contains(Text(variable.Element, "name")))
                    {
                        Copies = [.. copies[variable.Name]],
                    }
                ),
            [
                .. Members(module, "instance")
                    .Where(child => ModuleOf(child.Element) is not null)
                    .Select(child => Instance(ModuleOf(child.Element)!) with { Name = child.Name }),
            ]
        );
    }

    // An instance names its module with __0 and two hex digits for each character that C++ does not allow.
    private XElement? ModuleOf(XElement instance) =>
        _modules.GetValueOrDefault(Text(instance, "defName"))
        ?? _modules.Values.FirstOrDefault(module => Text(module, "origName") == Text(instance, "defName"));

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
