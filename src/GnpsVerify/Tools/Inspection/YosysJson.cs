using System.Numerics;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;

namespace GnpsVerify.Tools.Inspection;

/// <summary>Reads the hierarchy from the output of Yosys's <c>write_json</c>.</summary>
internal static partial class YosysJson
{
    public static RtlInstance Read(string path)
    {
        var modules = JsonNode.Parse(File.ReadAllText(path))!["modules"]!.AsObject();
        var top = modules.FirstOrDefault(module => module.Value!["attributes"]!["top"] is not null).Key
            ?? throw new InputException(null, "the RTL holds no module");
        return Instance(modules, top, top);
    }

    [GeneratedRegex(@"^(.*):(\d+)\.(\d+)")]
    private static partial Regex Source();

    private static IEnumerable<(string Name, JsonNode Node)> Members(JsonNode node, string key) =>
        node[key]?.AsObject().Select(member => (member.Key.TrimStart('\\'), member.Value!)) ?? [];

    private static SourceSpan Place(JsonNode? node) =>
        Source().Match((string?)node?["attributes"]?["src"] ?? "") is { Success: true, Groups: var groups }
            ? new SourceSpan(Paths.Display(groups[1].Value), long.Parse(groups[2].Value), int.Parse(groups[3].Value))
            : new SourceSpan("the RTL", 1);

    // Yosys does not say whether a parameter is signed; one of 32 bits most likely is.
    private static RtlParameter Parameter(string name, string text) =>
        text.Length > 0 && text.All(c => c is '0' or '1')
            ? RtlParameter.OfBits(
                name,
                BigInteger.Parse("0" + text, System.Globalization.NumberStyles.AllowBinarySpecifier),
                text.Length,
                signed: text.Length == 32
            )
            : new RtlParameter(name, $"\"{text}\"");

    private static RtlInstance Instance(JsonObject modules, string type, string name)
    {
        var module = modules[type]!;
        var cells = Members(module, "cells").ToList();
        var stored = cells
            .Where(cell => ((string)cell.Node["type"]!).Contains("dff"))
            .SelectMany(cell => cell.Node["connections"]!["Q"]?.AsArray() ?? [])
            .Select(bit => $"{bit}")
            .ToHashSet();
        var outputsByBits = Members(module, "ports").ToLookup(port => port.Node["bits"]!.ToJsonString(), port => port.Name);
        return new RtlInstance(
            name,
            ((string?)module["attributes"]!["hdlname"] ?? type).TrimStart('\\'),
            Place(module),
            [
                .. Members(module, "ports")
                    .Select(port => new RtlPort(
                        port.Name,
                        (string)port.Node["direction"]!,
                        port.Node["bits"]!.AsArray().Count,
                        port.Node["signed"] is not null,
                        Place(module["netnames"]![port.Name])
                    )),
            ],
            [.. Members(module, "parameter_default_values").Select(parameter => Parameter(parameter.Name, $"{parameter.Node}"))],
            Members(module, "netnames")
                .DistinctBy(net => net.Name)
                .ToDictionary(
                    net => net.Name,
                    net => new RtlSignal(
                        net.Node["bits"]!.AsArray().Count,
                        net.Node["bits"]!.AsArray().All(bit => stored.Contains($"{bit}"))
                    )
                    {
                        Copies = [.. outputsByBits[net.Node["bits"]!.ToJsonString()]],
                    }
                ),
            [
                .. cells
                    .Where(cell => modules.ContainsKey((string)cell.Node["type"]!))
                    .Select(cell => Instance(modules, (string)cell.Node["type"]!, cell.Name)),
            ]
        );
    }
}
