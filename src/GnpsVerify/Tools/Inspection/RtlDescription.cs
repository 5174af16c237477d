using System.Text.Json.Nodes;
using GnpsVerify.Diagnostics;

namespace GnpsVerify.Tools.Inspection;

/// <summary>What the <c>hierarchy</c> command prints.</summary>
internal static class RtlDescription
{
    public static void WriteTree(RtlInstance instance, TextWriter output, string indent = "")
    {
        output.WriteLine(
            Printable.Line($"{indent}{(indent == "" ? "" : $"{instance.Name}: ")}{instance.Module}  ({instance.Span.FileAndLine})")
        );
        foreach (var (name, value) in instance.Parameters)
            output.WriteLine(Printable.Line($"{indent}    parameter {name} = {value}"));
        foreach (var port in instance.Ports)
            output.WriteLine(Printable.Line($"{indent}    {port.Direction, -6} {Declaration(port)}"));
        foreach (var child in instance.Children)
            WriteTree(child, output, indent + "  ");
    }

    public static JsonObject Json(RtlInstance instance) =>
        new()
        {
            ["name"] = instance.Name,
            ["module"] = instance.Module,
            ["file"] = instance.Span.Path,
            ["line"] = instance.Span.Line,
            ["parameters"] = new JsonObject(
                instance.Parameters.DistinctBy(p => p.Name).Select(p => KeyValuePair.Create(p.Name, (JsonNode?)p.Value))
            ),
            ["ports"] = new JsonArray([.. instance.Ports.Select(Json)]),
            ["instances"] = new JsonArray([.. instance.Children.Select(Json)]),
        };

    private static JsonObject Json(RtlPort port)
    {
        var json = new JsonObject
        {
            ["name"] = port.Name,
            ["direction"] = port.Direction,
            ["width"] = port.Width,
            ["signed"] = port.Signed,
        };
        if (port.Unpacked is var (dimensions, elementWidth))
            (json["unpacked"], json["element_width"]) = (dimensions, elementWidth);
        if (port.Interface is not null)
            json["interface"] = port.Interface;
        return json;
    }

    private static string Declaration(RtlPort port)
    {
        var width = port.Unpacked?.ElementWidth ?? port.Width;
        string?[] parts =
        [
            port.Interface,
            port.Signed ? "signed" : null,
            width > 1 ? $"[{width - 1}:0]" : null,
            port.Name,
            port.Unpacked?.Dimensions,
        ];
        return string.Join(' ', parts.OfType<string>());
    }
}
