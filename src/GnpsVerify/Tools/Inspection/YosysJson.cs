using System.Numerics;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using GnpsVerify.Diagnostics;

namespace GnpsVerify.Tools.Inspection;

/// <summary>Reads the hierarchy from the output of Yosys's <c>write_json</c>.</summary>
internal static partial class YosysJson
{
    /// <summary>The modules that no other holds.</summary>
    public static List<RtlInstance> Tops(string path, Func<string, string> realPath)
    {
        var modules = JsonNode.Parse(File.ReadAllText(path))!["modules"]!.AsObject();
        var held = modules.SelectMany(module => Members(module.Value!, "cells")).Select(cell => (string)cell.Node["type"]!).ToHashSet();
        return
        [
            .. modules.Where(module => !held.Contains(module.Key)).Select(module => Instance(modules, module.Key, module.Key, realPath)),
        ];
    }

    [GeneratedRegex(@"^(.*):(\d+)\.(\d+)")]
    private static partial Regex Source();

    private static IEnumerable<(string Name, JsonNode Node)> Members(JsonNode node, string key) =>
        node[key]?.AsObject().Select(member => (member.Key.TrimStart('\\'), member.Value!)) ?? [];

    private static SourceSpan Place(JsonNode? node, Func<string, string> realPath) =>
        Source().Match((string?)node?["attributes"]?["src"] ?? "") is { Success: true, Groups: var groups }
            ? new SourceSpan(realPath(groups[1].Value), long.Parse(groups[2].Value), int.Parse(groups[3].Value))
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

    private static RtlInstance Instance(JsonObject modules, string type, string name, Func<string, string> realPath)
    {
        var module = modules[type]!;
        var cells = Members(module, "cells").ToList();
        var stored = cells
            .Where(cell => ((string)cell.Node["type"]!).Contains("dff"))
            .SelectMany(cell => cell.Node["connections"]!["Q"]?.AsArray() ?? [])
            .Select(bit => $"{bit}")
            .ToHashSet();
        var buffered = cells
            .Where(cell => (string)cell.Node["type"]! == "$_BUF_")
            .DistinctBy(cell => $"{cell.Node["connections"]!["Y"]![0]}")
            .ToDictionary(cell => $"{cell.Node["connections"]!["Y"]![0]}", cell => $"{cell.Node["connections"]!["A"]![0]}");
        static string Joined(JsonNode signal, Func<string, string> source) =>
            string.Join(' ', signal["bits"]!.AsArray().Select(bit => source($"{bit}")));

        var portsBySource = Members(module, "ports")
            .ToLookup(port => Joined(port.Node, bit => buffered.GetValueOrDefault(bit, "")), port => port.Name);
        return new RtlInstance(
            name,
            ((string?)module["attributes"]!["hdlname"] ?? type).TrimStart('\\'),
            Place(module, realPath),
            [
                .. Members(module, "ports")
                    .Select(port => new RtlPort(
                        port.Name,
                        (string)port.Node["direction"]!,
                        port.Node["bits"]!.AsArray().Count,
                        port.Node["signed"] is not null,
                        Place(module["netnames"]![port.Name], realPath)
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
                        Copies = [.. portsBySource[Joined(net.Node, bit => bit)]],
                    }
                ),
            [
                .. cells
                    .Where(cell => modules.ContainsKey((string)cell.Node["type"]!))
                    .Select(cell => Instance(modules, (string)cell.Node["type"]!, cell.Name, realPath)),
            ]
        );
    }
}
