using System.Text.RegularExpressions;
using GnpsVerify.Diagnostics;

namespace GnpsVerify.Syntax.Yaml;

/// <summary>Writes out each <c>repeat</c> item of a list.</summary>
internal sealed partial class RepeatExpander(DiagnosticBag messages)
{
    private readonly Dictionary<string, long> _values = [];
    private YamlSize _made;

    public YamlNode Expand(YamlNode node)
    {
        _made = _made with
        {
            Nodes = _made.Nodes + 1,
            Characters = _made.Characters + (node as YamlScalar)?.Text.Length ?? _made.Characters,
        };
        _made.Checked(node.Span);
        return node switch
        {
            YamlScalar scalar => Substitute(scalar),
            YamlMap map when IsRepeat(map) => new YamlList(map.Span, ExpandItems([map])),
            YamlMap map => new YamlMap(
                map.Span,
                [.. map.Entries.Select(entry => new YamlEntry(Substitute(entry.Key), Expand(entry.Value)))]
            ),
            _ => new YamlList(node.Span, ExpandItems(node.Items)),
        };
    }

    [GeneratedRegex(@"\$\{\s*([A-Za-z_][A-Za-z0-9_]*)\s*(?:([+-])\s*([0-9]{1,9})\s*)?\}")]
    private static partial Regex Placeholder();

    private static bool IsRepeat(YamlMap map) =>
        map.Entries.Count == 1 && map["repeat"] is YamlMap body && (body.Has("var") || body.Has("range"));

    private List<YamlNode> ExpandItems(IReadOnlyList<YamlNode> items)
    {
        var expanded = new List<YamlNode>();
        foreach (var item in items)
        {
            if (item is YamlMap map && IsRepeat(map))
                Repeat(map.Section("repeat").Expect(messages, ["var", "range", "body"]), expanded);
            else
                expanded.Add(Expand(item));
        }
        return expanded;
    }

    private void Repeat(YamlMap repeat, List<YamlNode> expanded)
    {
        var name = repeat.Required("var");
        var range = repeat
            .List("range")
            .Select(end => Substitute(end.Scalar("a whole number")).Integer(int.MinValue, int.MaxValue))
            .ToList();
        var place = repeat["range"]?.Span ?? repeat.Span;
        if (range is not ([_, _] or [_, _, not 0]))
            throw new InputException(
                place,
                "this is not a range",
                "Write range: [first, last] or [first, last, step], with a step other than 0."
            );
        if (_values.ContainsKey(name.Text))
            throw new InputException(name.Span, $"an enclosing repeat already uses '{name.Text}'", "Choose another name.");
        var step = range.Count == 3 ? range[2] : 1;
        var count = Math.Sign(range[1] - range[0]) == -Math.Sign(step) ? 0 : (range[1] - range[0]) / step + 1;
        if (count == 0 && _values.Count == 0)
            messages.Warning(place, "this range is empty", "To count down, give a negative step.");
        var body = repeat.List("body");
        _made = (_made with { Nodes = _made.Nodes + count }).Checked(place);
        for (var index = 0; index < count; index++)
        {
            _values[name.Text] = range[0] + index * step;
            expanded.AddRange(ExpandItems(body));
        }
        _values.Remove(name.Text);
    }

    private YamlScalar Substitute(YamlScalar scalar) =>
        _values.Count == 0 || !scalar.Text.Contains("${")
            ? scalar
            : scalar.WithText(
                Placeholder()
                    .Replace(scalar.Text, match =>
                        _values.TryGetValue(match.Groups[1].Value, out var value)
                            ? $"{value + (match.Groups[2].Success ? long.Parse(match.Groups[2].Value + match.Groups[3].Value) : 0)}"
                            : match.Value
                    )
            );
}
