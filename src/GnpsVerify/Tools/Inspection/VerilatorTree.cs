using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using GnpsVerify.Diagnostics;
using GnpsVerify.Tools.Sources;

namespace GnpsVerify.Tools.Inspection;

/// <summary>Reads Verilator's description of a design, in the shape of its XML.</summary>
internal sealed class VerilatorTree(XElement root, StagedSources staged)
{
    private readonly VerilatorTypes _types = new(root);
    private readonly Dictionary<XElement, RtlInstance> _read = [];
    private readonly Dictionary<string, SourceFile> _sources = [];

    private readonly Dictionary<string, string> _files = root.Elements("files")
        .Elements()
        .ToDictionary(file => file.Text("id"), file => file.Text("filename"));

    private readonly Dictionary<string, XElement> _modules = root.Elements("netlist")
        .Elements()
        .Where(unit => unit.Name.LocalName is "module" or "iface")
        .DistinctBy(unit => unit.Text("name"))
        .ToDictionary(unit => unit.Text("name"));

    /// <summary>The user's files that Verilator read.</summary>
    public IEnumerable<string> FilesRead => _files.Values.Select(staged.Originals.GetValueOrDefault).OfType<string>();

    /// <summary>The modules that no other holds.</summary>
    public List<RtlInstance> Tops()
    {
        var held = _modules.Values.SelectMany(module => module.Descendants("instance")).Select(ModuleOf).ToHashSet();
        return [.. _modules.Values.Where(module => module.Name == "module" && !held.Contains(module)).Select(Instance)];
    }

    private static IEnumerable<(string Name, XElement Element)> Members(XElement scope, string kind, string prefix = "") =>
        scope
            .Elements()
            .SelectMany(element =>
                element.Name == kind ? [(prefix + element.Text("name"), element)]
                : element.Name.LocalName is "begin" or "genblock"
                    ? Members(element, kind, element.Text("name") is { Length: > 0 } name ? $"{prefix}{name}." : prefix)
                : []
            );

    private RtlInstance Instance(XElement module)
    {
        if (_read.TryGetValue(module, out var known))
            return known;
        var variables = Members(module, "var").ToList();
        var name = module.Text("origName").Contains("__0") ? module.Text("name") : module.Text("origName");
        var parameters = variables.Where(variable => variable.Element.Text("param") == "true");
        return _read[module] = new RtlInstance(
            name,
            name,
            Place(module),
            [.. Ports(variables)],
            [.. parameters.Select(parameter => Parameter(parameter.Name, parameter.Element))],
            Signals(module, variables),
            [.. Members(module, "instance").SelectMany(child => Children(child.Name, child.Element))]
        )
        {
            MemoryLoads = [.. module.Descendants("readmem").Select(Load).OfType<MemoryLoad>()],
            HasDelays = module.Descendants("delay").Any(),
            Types = TypesOf(Place(module)),
            Checks = new(() => ModuleChecks.Of(module, _types, Place)),
        };
    }

    private Dictionary<string, string> TypesOf(SourceSpan module)
    {
        bool IsOwn(SourceSpan declared) =>
            declared.Path == module.Path
            && declared.Line >= module.Line
            && !_modules
                .Values.Select(Place)
                .Any(other => other.Path == module.Path && other.Line > module.Line && other.Line <= declared.Line);

        return _types
            .Parameters.Where(parameter => IsOwn(Place(parameter.Declaration)))
            .GroupBy(parameter => parameter.Declaration.Text("name"), parameter => parameter.Type)
            .ToDictionary(types => types.Key, types => string.Join(" or ", types.Distinct().Order(StringComparer.Ordinal)));
    }

    private IEnumerable<RtlInstance> Children(string name, XElement instance)
    {
        if (ModuleOf(instance) is not { } module)
            return [];
        if (VerilatorTypes.RangeOf(instance) is not var (left, right))
            return [Instance(module) with { Name = name }];
        return Enumerable
            .Range(Math.Min(left, right), Math.Abs(left - right) + 1)
            .Select(index => Instance(module) with { Name = $"{name}[{index}]" });
    }

    // An instance names its module with __0 and two hex digits for each character that C++ does not allow.
    private XElement? ModuleOf(XElement instance) =>
        _modules.GetValueOrDefault(instance.Text("defName"))
        ?? _modules.Values.FirstOrDefault(module => module.Text("origName") == instance.Text("defName"));

    // Of m[i], only m is assigned.
    private static IEnumerable<XElement> Assigned(XElement target) =>
        target.Name.LocalName switch
        {
            "varref" => [target],
            "concat" => target.Elements().SelectMany(Assigned),
            _ => target.Elements().Take(1).SelectMany(Assigned),
        };

    private Dictionary<string, RtlSignal> Signals(XElement module, List<(string Name, XElement Element)> variables)
    {
        static HashSet<string> Targets(IEnumerable<XElement> assignments) =>
            [.. assignments.SelectMany(assignment => Assigned(assignment.Elements().ElementAt(1))).Select(target => target.Text("name"))];
        var clocked = Targets(module.Descendants("assigndly"));
        var assignedAtEdges = Targets(module.Descendants("always").Where(BlockHazards.HasEdge).Descendants("assign"));
        var copies = module
            .Descendants()
            .Where(element =>
                element.Name.LocalName is "contassign" or "assign" && element.Elements().Take(2).All(side => side.Name == "varref")
            )
            .ToLookup(copy => copy.Elements().First().Text("name"), copy => copy.Elements().ElementAt(1).Text("name"));
        var assignments = module
            .Descendants()
            .Where(BlockAccesses.IsAssignment)
            .SelectMany(assignment => Assigned(assignment.Elements().ElementAt(1)), (assignment, target) => (assignment, target))
            .ToLookup(pair => pair.target.Text("name"), pair => pair.assignment);
        var pins = OutputPins(module).ToLookup(pin => pin.Signal, pin => pin.Path);
        IEnumerable<string> WiredTo(string name) =>
            assignments[name]
                .Where(assignment => assignment.Name == "contassign")
                .Select(wire => wire.Elements().First())
                .Where(source => source.Name == "varref")
                .Select(source => source.Text("name"))
                .Concat(pins[name]);
        RtlSignal Signal(string name, XElement variable) =>
            new(_types.Width(_types.Of(variable)), clocked.Contains(variable.Text("name")))
            {
                Copies = [.. copies[name]],
                AssignedAt = [.. assignments[variable.Text("name")].SelectMany(PlacesOf)],
                Sources = [.. WiredTo(variable.Text("name"))],
                Span = Place(variable),
                Dimensions = [.. _types.Dimensions(_types.Of(variable))],
                UnpackedDimensions = _types.Bounds(_types.Of(variable)).Count(),
                MayHoldState = clocked.Contains(variable.Text("name")) || assignedAtEdges.Contains(variable.Text("name")),
            };
        return variables
            .DistinctBy(variable => variable.Name)
            .ToDictionary(variable => variable.Name, variable => Signal(variable.Name, variable.Element));
    }

    // Verilator joins the branches of an 'if' that assign one signal, and only the arms of that choice still tell their lines.
    private IEnumerable<SourceSpan> PlacesOf(XElement assignment)
    {
        static IEnumerable<XElement> Arms(XElement value) => value.Name == "cond" ? value.Elements().Skip(1).SelectMany(Arms) : [value];
        var first = Place(assignment);
        var value = assignment.Elements().First();
        var later = value.Name == "cond" ? Arms(value).Select(Place).Where(arm => arm.Path == first.Path && arm.Line > first.Line) : [];
        return later.Prepend(first);
    }

    private IEnumerable<(string Signal, string Path)> OutputPins(XElement module) =>
        from instance in Members(module, "instance")
        let outputs = ModuleOf(instance.Element)
            ?.Elements("var")
            .Where(port => port.Text("dir") == "output")
            .Select(port => port.Text("name"))
            .ToHashSet()
        from pin in instance.Element.Elements()
        where outputs?.Contains(pin.Text("name")) == true
        from target in pin.Elements().Take(1).SelectMany(Assigned)
        select (target.Text("name"), $"{instance.Name}.{pin.Text("name")}");

    private IEnumerable<RtlPort> Ports(List<(string Name, XElement Element)> variables)
    {
        // Verilator gives an interface port no number, and each instance of an interface a variable of its own.
        static bool IsInterfacePort(XElement variable) =>
            variable.Text("vartype") == "ifaceref" && !variable.Text("origName").EndsWith("__Viftop", StringComparison.Ordinal);

        var position = 0;
        return variables
            .Where(variable => variable.Element.Attribute("dir") is not null || IsInterfacePort(variable.Element))
            .Select(port => (port.Name, port.Element, Position: position = (int?)port.Element.Attribute("pinIndex") ?? position))
            .OrderBy(port => port.Position)
            .Select(port => Port(port.Name, port.Element));
    }

    private RtlPort Port(string name, XElement variable)
    {
        var type = _types.Of(variable);
        return variable.Attribute("dir") is null
            ? new RtlPort(name, "interface", 0, false, Place(variable)) { Interface = InterfaceOf(type) }
            : new RtlPort(name, variable.Text("dir"), _types.Width(type), _types.IsSigned(type), Place(variable))
            {
                Unpacked = _types.Unpacked(type),
            };
    }

    // The XML names only the modport.
    private string InterfaceOf(XElement type)
    {
        var modport = type.Text("modportname");
        var candidates = _modules
            .Values.Where(unit =>
                unit.Name == "iface" && (modport == "" || unit.Elements("modport").Any(port => port.Text("name") == modport))
            )
            .Select(unit => unit.Text("origName"))
            .Distinct();
        var name = type.Text("ifacename") is { Length: > 0 } given ? given : string.Join(" or ", candidates);
        return modport == "" ? name : $"{name}.{modport}";
    }

    private RtlParameter Parameter(string name, XElement variable)
    {
        if (variable.Element("const") is not { } constant)
            return new RtlParameter(
                name,
                $"'{{{string.Join(", ", variable.Descendants("const").Select(item => VerilatorTypes.Constant(item).Value))}}}"
            );
        var parameter = VerilatorTypes.Constant(constant, name, _types.IsSigned(_types.Of(variable)));
        return parameter with { Symbol = _types.EnumItem(variable.Text("vartype"), parameter.Whole) ?? StringOf(parameter, variable) };
    }

    // Verilator keeps an untyped string as its bits, so only the source shows that its default is one.
    private string? StringOf(RtlParameter parameter, XElement variable)
    {
        if (
            parameter.Whole is not { } bits
            || variable.Text("loc").Split(',') is not [var file, var line, ..]
            || !staged.Texts.TryGetValue(_files.GetValueOrDefault(file, ""), out var text)
        )
            return null;
        if (!_sources.TryGetValue(file, out var source))
            _sources[file] = source = new SourceFile(file, text);
        var isString =
            int.Parse(line) <= source.LineCount
            && Regex.IsMatch(source.Line(int.Parse(line)), $@"\b{Regex.Escape(variable.Text("name"))}\s*=\s*""");
        return isString && TextOf(bits).All(c => c is >= ' ' and <= '~' and not ('"' or '\\' or '`')) ? $"\"{TextOf(bits)}\"" : null;
    }

    private MemoryLoad? Load(XElement readmem)
    {
        if (
            readmem.Elements().FirstOrDefault()?.DescendantsAndSelf().LastOrDefault() is not { Name.LocalName: "const" } constant
            || readmem.Elements().First().Descendants("varref").Any()
        )
            return null;
        var value = VerilatorTypes.Constant(constant, signed: false);
        var file = value.Whole is { } bits ? TextOf(bits) : value.Value.Trim('"');
        var isCertain = readmem.Ancestors().TakeWhile(outer => outer.Name != "initial").All(outer => outer.Name == "begin");
        return file.Length == 0 ? null : new MemoryLoad(file, Place(readmem), isCertain);
    }

    private static string TextOf(System.Numerics.BigInteger bits) =>
        Encoding.UTF8.GetString(bits.ToByteArray(isUnsigned: bits.Sign >= 0, isBigEndian: true)).TrimStart('\0');

    private SourceSpan Place(XElement element) =>
        element.Text("loc").Split(',') is [var file, var line, var column, ..]
            ? new SourceSpan(staged.Restore(_files.GetValueOrDefault(file, file)), long.Parse(line), int.Parse(column))
            : new SourceSpan("the RTL", 1);
}
