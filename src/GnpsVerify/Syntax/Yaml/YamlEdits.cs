using System.Text;
using System.Text.RegularExpressions;
using GnpsVerify.Diagnostics;

namespace GnpsVerify.Syntax.Yaml;

/// <summary>Changes to the values of a file, which leave the rest of its text as it is.</summary>
internal sealed partial class YamlEdits(SourceFile file)
{
    private const int EntriesInALine = 6;

    private readonly List<(int Offset, int Length, string Text)> _edits = [];

    public string Text
    {
        get
        {
            var text = new StringBuilder();
            var copied = 0;
            foreach (var (offset, length, replacement) in _edits.OrderBy(edit => edit.Offset).ThenBy(edit => edit.Length))
            {
                text.Append(file.Text, copied, offset - copied).Append(replacement);
                copied = offset + length;
            }
            return text.Append(file.Text, copied, file.Text.Length - copied).ToString();
        }
    }

    /// <summary>The value is written at its key, and is no reference to an anchor elsewhere.</summary>
    public static bool IsInPlace(YamlEntry entry) => entry.Value.Span.Offset >= entry.Key.Span.Offset;

    public static string Flow(IEnumerable<(string Key, string Value)> entries) => $"{{{Lines(entries, "    ")}}}";

    /// <summary>Replaces the values of the keys that the mapping has, each of which must be a scalar or a reference, and adds the others.</summary>
    public void Set(YamlMap map, params IEnumerable<(string Key, string Value)> entries)
    {
        var added = new List<(string Key, string Value)>();
        foreach (var (key, value) in entries)
        {
            if (map.Find(key) is { } entry)
                Replace(entry, value);
            else
                added.Add((key, value));
        }
        if (added.Count > 0)
            Add(map, added);
    }

    [GeneratedRegex(@"\G\s*:[ \t]*(?<reference>\s*\*[^\s,\]}]+)?")]
    private static partial Regex AfterKey();

    private static string Lines(IEnumerable<(string Key, string Value)> entries, string indent) =>
        string.Join($",\n{indent}", entries.Chunk(EntriesInALine).Select(line => string.Join(", ", line.Select(Entry))));

    private static string Entry((string Key, string Value) entry) => $"{entry.Key}: {entry.Value}";

    private static int End(SourceSpan span) => span.Offset + span.Length;

    private void Replace(YamlEntry entry, string value)
    {
        if (IsInPlace(entry) && entry.Value is YamlScalar { Text.Length: > 0 })
        {
            _edits.Add((entry.Value.Span.Offset, entry.Value.Span.Length, value));
            return;
        }
        var rest = AfterKey().Match(file.Text, End(entry.Key.Span));
        var hasComment = file.Text.ElementAtOrDefault(rest.Index + rest.Length) == '#';
        _edits.Add((End(entry.Key.Span), rest.Length, $": {value}{(hasComment ? " " : "")}"));
    }

    // Only a scalar's end is known, so new entries follow the last one that fits a line. Without one, they come first.
    private void Add(YamlMap map, List<(string Key, string Value)> entries)
    {
        var own = map.Entries.Where(entry => entry.Key.Span.Offset >= map.Span.Offset).ToList();
        var last = own.LastOrDefault(entry =>
            IsInPlace(entry)
            && entry.Value is YamlScalar { Text.Length: > 0 }
            && file.LineAt(End(entry.Value.Span)) == entry.Key.Span.Line
            && !file.Text.AsSpan(entry.Value.Span.Offset, entry.Value.Span.Length).Contains('\n')
        );
        var first = own.Count > 0 ? own[0].Key.Span.Offset : file.Text.IndexOf('{', map.Span.Offset) + 1;
        var isFlow = own.Count == 0 || file.Text.AsSpan(map.Span.Offset, first - map.Span.Offset).Contains('{');
        if (isFlow)
        {
            var line = file.Line((int)map.Span.Line);
            var text = Lines(entries, new string(' ', line.Length - line.TrimStart().Length + 2));
            _edits.Add(last.Key is not null ? (End(last.Value.Span), 0, $", {text}") : (first, 0, own.Count > 0 ? $"{text}, " : text));
            return;
        }
        var indent = new string(' ', own[0].Key.Span.Column - 1);
        if (last.Key is null)
        {
            _edits.Add((first, 0, string.Concat(entries.Select(entry => $"{Entry(entry)}\n{indent}"))));
            return;
        }
        var lineEnd = file.StartOf((int)last.Key.Span.Line) + file.Line((int)last.Key.Span.Line).Length;
        _edits.Add((lineEnd, 0, string.Concat(entries.Select(entry => $"\n{indent}{Entry(entry)}"))));
    }
}
