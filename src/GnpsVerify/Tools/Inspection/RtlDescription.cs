using System.Text;
using System.Text.Json.Nodes;
using GnpsVerify.Diagnostics;

namespace GnpsVerify.Tools.Inspection;

/// <summary>What the <c>header</c> and <c>hierarchy</c> commands print.</summary>
internal static class RtlDescription
{
    /// <summary>A header for a file in <paramref name="folder"/>.</summary>
    public static string Header(RtlInstance module, HdlSources sources, string folder)
    {
        if (module.Ports.FirstOrDefault(port => port.Direction == "inout" || port.Width is 0 or > 64) is { } odd)
            throw new InputException(
                odd.Span,
                $"a model cannot use the port '{odd.Name}'",
                "Wrap the module in one whose ports are inputs and outputs of 1 to 64 bits."
            );
        static string Quoted(string text) =>
            text.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '.' or '/') && text != "null"
                ? text
                : $"'{Printable.Line(text).Replace("'", "''")}'";
        var files = sources.Files.Select(file => Quoted(Path.GetRelativePath(folder, file).Replace('\\', '/')));
        var text = new StringBuilder($"schema:\n  name: {Quoted(module.Module)}\n  sources: [{string.Join(", ", files)}]\n");
        var numbers = module
            .Parameters.Where(parameter => double.TryParse(parameter.Value, out var value) && Math.Abs(value) < 1e15)
            .ToList();
        if (numbers.Count > 0)
            text.Append("  parameters:\n");
        foreach (var (name, value) in numbers)
            text.Append($"    {Quoted(name)}: {value}\n");
        text.Append("  ports:\n");
        foreach (var port in module.Ports)
            text.Append(
                $"    - {{name: {Quoted(port.Name)}, direction: {port.Direction}, kind: logic, width: {port.Width}{(port.Signed ? ", signed: true" : "")}}}\n"
            );
        return text.ToString();
    }

    public static void WriteTree(RtlInstance instance, TextWriter output, string indent = "")
    {
        output.WriteLine(
            Printable.Line($"{indent}{(indent == "" ? "" : $"{instance.Name}: ")}{instance.Module}  ({instance.Span.FileAndLine})")
        );
        foreach (var (name, value) in instance.Parameters)
            output.WriteLine(Printable.Line($"{indent}    parameter {name} = {value}"));
        foreach (var port in instance.Ports)
            output.WriteLine(
                $"{indent}    {port.Direction,-6} {(port.Signed ? "signed " : "")}{(port.Width > 1 ? $"[{port.Width - 1}:0] " : "")}{port.Name}"
            );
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
            ["ports"] = new JsonArray([
                .. instance.Ports.Select(port => new JsonObject
                {
                    ["name"] = port.Name,
                    ["direction"] = port.Direction,
                    ["width"] = port.Width,
                    ["signed"] = port.Signed,
                }),
            ]),
            ["instances"] = new JsonArray([.. instance.Children.Select(Json)]),
        };
}
