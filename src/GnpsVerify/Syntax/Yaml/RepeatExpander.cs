using System.Text;
using System.Text.RegularExpressions;
using GnpsVerify.Diagnostics;

namespace GnpsVerify.Syntax.Yaml;

/// <summary>The value of a whole-number expression, in which the variables of the enclosing repeats have these values.</summary>
internal delegate long WholeNumber(YamlScalar expression, IReadOnlyDictionary<string, long> variables);

/// <summary>A value that is yet to be written out, with the variables of the repeats round it.</summary>
internal sealed class YamlDeferred(YamlNode node, Dictionary<string, long> variables) : YamlNode(node.Span, [node])
{
    public YamlNode Expand(WholeNumber compute, DiagnosticBag messages) =>
        new RepeatExpander(compute, messages, new(variables)).Expand(node);
}

/// <summary>Writes out each <c>repeat</c> item of a list, and each <c>${…}</c>.</summary>
internal sealed partial class RepeatExpander(WholeNumber compute, DiagnosticBag messages, Dictionary<string, long>? variables = null)
{
    private const int MostFaults = 10_000;

    private readonly Dictionary<string, long> _values = variables ?? [];
    private readonly RepeatLint _lint = new(messages, [.. variables?.Keys.AsEnumerable() ?? []]);
    private readonly StringBuilder _text = new();
    private YamlNode? _root;
    private string _section = "";
    private int _faults;
    private YamlSize _made;

    /// <summary>The key whose values become <see cref="YamlDeferred"/>.</summary>
    public string? DeferredKey { get; init; }

    public static bool HasWorkIn(SourceFile file) => file.Text.Contains("repeat") || file.Text.Contains("${");

    public YamlNode Expand(YamlNode node)
    {
        var expanded = WriteOut(_root = node);
        _lint.Finish();
        return expanded;
    }

    [GeneratedRegex(@"\$\{[^{}$]{1,200}\}")]
    private static partial Regex Placeholder();

    private static bool HasRepeat(YamlMap map) => map["repeat"] is YamlMap body && (body.Has("var") || body.Has("range"));

    private static bool IsRepeat(YamlMap map) => map.Entries.Count == 1 && HasRepeat(map);

    private YamlNode WriteOut(YamlNode node)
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
            YamlMap map => new YamlMap(map.Span, ExpandEntries(map)),
            _ => new YamlList(node.Span, ExpandItems(node.Items)),
        };
    }

    private List<YamlEntry> ExpandEntries(YamlMap map)
    {
        if (HasRepeat(map))
            _lint.CheckSiblings(map);
        var expanded = new List<YamlEntry>();
        foreach (var (key, value) in map.Entries)
        {
            _section = map == _root ? key.Text : _section;
            expanded.Add(new YamlEntry(Substitute(key), key.Text == DeferredKey ? new YamlDeferred(value, new(_values)) : WriteOut(value)));
        }
        return expanded;
    }

    private List<YamlNode> ExpandItems(IReadOnlyList<YamlNode> items)
    {
        var expanded = new List<YamlNode>();
        foreach (var item in items)
        {
            if (item is YamlMap map && IsRepeat(map))
                Repeat(map.Section("repeat"), expanded);
            else
                expanded.Add(WriteOut(item));
        }
        return expanded;
    }

    private void Repeat(YamlMap repeat, List<YamlNode> expanded)
    {
        var name = repeat.Expect(messages, RepeatLint.Keys).Required("var");
        var range = repeat.List("range").Select(end => compute(Substitute(end.Scalar("a whole number")), _values)).ToList();
        var place = repeat["range"]?.Span ?? repeat.Span;
        if (range is not ([_, _] or [_, _, not 0]))
            throw new InputException(
                Code.BadValue.At(place),
                "this is not a range",
                "Write range: [first, last] or [first, last, step], with a step other than 0."
            );
        if (_values.ContainsKey(name.Text))
            throw new InputException(
                Code.DuplicateName.At(name.Span),
                $"an enclosing repeat already uses '{name.Text}'",
                "Choose another name."
            );
        var step = range.Count == 3 ? range[2] : 1;
        var count = Math.Sign(range[1] - range[0]) == -Math.Sign(step) ? 0 : (range[1] - range[0]) / step + 1;
        _lint.Note(repeat, _section, count, stopsJustShort: range[1] == range[0] - step);
        var body = repeat.List("body");
        _made = (_made with { Nodes = _made.Nodes + count }).Checked(place);
        for (var index = 0; index < count; index++)
        {
            _values[name.Text] = range[0] + index * step;
            expanded.AddRange(ExpandItems(body));
        }
        _values.Remove(name.Text);
    }

    private YamlScalar Substitute(YamlScalar scalar)
    {
        if (!scalar.Text.Contains("${"))
            return scalar;
        Diagnostic? unexpanded = null;
        var replacements = new List<Replacement>(capacity: scalar.Text.AsSpan().Count('$'));
        var copied = 0;
        _text.Clear();
        foreach (var match in Placeholder().EnumerateMatches(scalar.Text))
        {
            try
            {
                var value = ValueOf(scalar, scalar.Text.Substring(match.Index + "${".Length, match.Length - "${}".Length));
                var start = _text.Append(scalar.Text.AsSpan(copied..match.Index)).Length;
                _text.Append(value);
                replacements.Add(new Replacement(start, _text.Length - start, match.Length));
                copied = match.Index + match.Length;
            }
            catch (InputException fault) when (fault is not LimitException)
            {
                unexpanded ??= fault.Diagnostics[0];
                // Each fault takes time, and text that is no expression seldom holds many.
                if (++_faults > MostFaults)
                    throw new InputException([unexpanded]);
            }
        }
        return scalar.Rewritten(_text.Append(scalar.Text.AsSpan(copied)).ToString(), [.. replacements], unexpanded);
    }

    private long ValueOf(YamlScalar scalar, string expression)
    {
        if (_values.TryGetValue(expression, out var value))
            return value;
        // Most are of the form i-1, which is not worth parsing.
        if (
            expression.AsSpan().IndexOfAny('+', '-') is > 0 and var sign
            && _values.TryGetValue(expression[..sign], out value)
            && int.TryParse(expression.AsSpan(sign), out var offset)
        )
            return value + offset;
        return compute(scalar.WithText(expression), _values);
    }
}
