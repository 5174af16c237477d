using System.Text.RegularExpressions;
using GnpsVerify.Diagnostics;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace GnpsVerify.Syntax.Yaml;

/// <summary>Builds nodes from YamlDotNet's events, with anchors and merge keys resolved and every place kept.</summary>
internal sealed partial class YamlReader
{
    private const int MostRestarts = 8;

    private readonly SourceFile _file;
    private readonly string _text;
    private readonly bool _hasNullAsName;

    private readonly Dictionary<string, YamlNode> _anchors = [];
    private readonly List<Diagnostic> _faults = [];
    private readonly List<Diagnostic> _repeatedKeys = [];
    private readonly List<SourceSpan> _scalars = [];
    private Parser _parser = null!;
    private int _origin;
    private int? _stoppedAt;
    private int _nodes;

    private YamlReader(SourceFile file)
    {
        _file = file;
        var text = file.Text.Contains("!!") ? StandardTag().Replace(file.Text, tag => new string(' ', tag.Length)) : file.Text;
        _text = ScannerText.Of(text);
        _hasNullAsName = text.Contains("NULL", StringComparison.OrdinalIgnoreCase) && NullAsName().IsMatch(text);
    }

    /// <summary>Throws only at a limit.</summary>
    public static YamlDocument Parse(SourceFile file) => new YamlReader(file).Document();

    public static YamlNode Read(SourceFile file, DiagnosticBag messages) => Parse(file).Checked(messages);

    [GeneratedRegex(@"!!(str|int|float|bool)(?= )")]
    private static partial Regex StandardTag();

    [GeneratedRegex(@"(?<=\n)\w+:")]
    private static partial Regex TopLevelKey();

    [GeneratedRegex(@"\G&\S+(?:\s|#.*)*")]
    private static partial Regex LeadingAnchor();

    [GeneratedRegex(@"(?<=^ *)\t", RegexOptions.Multiline)]
    private static partial Regex IndentingTab();

    // YAML spells null in these ways too, but a stored model may declare a state or a variable of that name.
    [GeneratedRegex(@"\b(NULL|Null) *[:=]|\b(name|id|as|initial): +(NULL|Null)\b")]
    private static partial Regex NullAsName();

    private YamlDocument Document()
    {
        var root = ReadFrom(0);
        for (var restart = 0; restart < MostRestarts && _stoppedAt is { } fault && root is YamlMap before; restart++)
        {
            if (TopLevelKey().Match(_text, Math.Clamp(fault, _origin + 1, _text.Length)) is not { Success: true } key)
                break;
            if (ReadFrom(key.Index) is YamlMap after)
                root = new YamlMap(before.Span, [.. before.Entries.UnionBy(after.Entries, entry => entry.Key.Text)]);
        }
        return new YamlDocument(_file, root, [.. _faults], _scalars) { RepeatedKeys = _repeatedKeys };
    }

    private YamlNode ReadFrom(int origin)
    {
        (_parser, _origin, _stoppedAt) = (new Parser(new PeekingScanner(_text[origin..])), origin, null);
        YamlNode root = new YamlScalar(_file.Span(0), "");
        while (Next() is { } start)
        {
            if (start is not (NodeEvent or AnchorAlias) || Node(start, 1) is not { IsNull: false } document)
                continue;
            if (root.IsNull)
                root = document;
            else
                _faults.Add(
                    Diagnostic.Error(
                        Code.InvalidYaml.At(document.Span),
                        "a second YAML document starts here",
                        "Keep one document in a file."
                    )
                );
        }
        return root;
    }

    /// <summary>Null at the end of the text, and from a fault on, so that every open list and mapping ends there.</summary>
    private ParsingEvent? Next()
    {
        try
        {
            return _stoppedAt is null && _parser.MoveNext() ? _parser.Current : null;
        }
        catch (YamlException fault)
        {
            Stop(fault.Start, fault.Message);
        }
        catch (Exception fault) when (fault is InvalidOperationException or ArgumentException or IndexOutOfRangeException)
        {
            // YamlDotNet's scanner lets these escape for some unclosed brackets and bad escapes.
            Stop(_parser.Current?.End ?? Mark.Empty, "it cannot be read from here on");
        }
        return null;
    }

    private void Stop(Mark at, string cause)
    {
        _stoppedAt = _origin + (int)at.Index;
        // The scanner names the start of the block in which it met the tab.
        var tab = cause.Contains("tab") ? IndentingTab().Match(_text, _stoppedAt.Value) : Match.Empty;
        var hasTabs = _file.Text.StartsWith('\t') || _file.Text.Contains("\n\t") || _file.Text.Contains(" \t");
        _faults.Add(
            Diagnostic.Error(
                Code.InvalidYaml.At(_file.Span(tab.Success ? tab.Index : _stoppedAt.Value)),
                $"invalid YAML: {ScannerText.Restored(cause).TrimEnd('.')}",
                hasTabs
                    ? "Indent with spaces: YAML does not allow tabs."
                    : "Check the indentation and brackets, and put quotes round text that holds ': ' or ' #', or that holds [ ] or { } and stands inside [...] or {...}."
            )
        );
    }

    private YamlNode Node(ParsingEvent start, int depth)
    {
        var span = _file.Span(_origin + (int)start.Start.Index, (int)(start.End.Index - start.Start.Index));
        new YamlSize(++_nodes, 0, depth).Checked(span);
        var node = start switch
        {
            Scalar scalar => Text(span, scalar),
            SequenceStart => List(span, depth),
            MappingStart => Map(span, depth),
            AnchorAlias alias => _anchors.GetValueOrDefault(alias.Value.Value)
                ?? Missing(span, $"the anchor '{alias.Value}' is not defined above", "Define it with '&' before its first use."),
            _ => Missing(span, "invalid YAML: expected a value", "Check the indentation and brackets."),
        };
        if (start is NodeEvent { Anchor.IsEmpty: false } anchored)
            _anchors[anchored.Anchor.Value] = node;
        return node;
    }

    private YamlScalar Missing(SourceSpan span, string message, string remedy)
    {
        _faults.Add(Diagnostic.Error(Code.InvalidYaml.At(span), message, remedy));
        return new YamlScalar(span, "");
    }

    private YamlScalar Text(SourceSpan span, Scalar scalar)
    {
        // A rename or a layout must not take the anchor's name for a part of the text.
        if (!scalar.Anchor.IsEmpty && LeadingAnchor().Match(_text, span.Offset).Length is var skipped && skipped < span.Length)
            span = _file.Span(span.Offset + skipped, span.Length - skipped);
        _scalars.Add(span);
        var isPlain = scalar.Style == ScalarStyle.Plain;
        var isNull = isPlain && scalar.Value is "NULL" or "Null" && !_hasNullAsName;
        return new YamlScalar(span, isNull ? "null" : ScannerText.Restored(scalar.Value), isPlain);
    }

    private YamlList List(SourceSpan span, int depth)
    {
        var items = new List<YamlNode>();
        while (Next() is { } start and not SequenceEnd)
            items.Add(Node(start, depth + 1));
        return new YamlList(span, items);
    }

    private YamlMap Map(SourceSpan span, int depth)
    {
        var entries = new List<YamlEntry>();
        var merged = new List<YamlEntry>();
        var keys = new Dictionary<string, YamlScalar>();
        while (Next() is { } start and not MappingEnd)
        {
            var keyNode = Node(start, depth + 1);
            var key = keyNode as YamlScalar ?? Missing(keyNode.Span, "a key must be plain text", "Put quotes round it.");
            var value = Next() is { } valueStart ? Node(valueStart, depth + 1) : new YamlScalar(key.Span, "");
            if (!keys.TryAdd(key.Text, key))
                _repeatedKeys.Add(
                    Diagnostic.Error(
                        Code.InvalidYaml.At(key.Span),
                        $"the key '{key.Text}' is repeated; it is first at {keys[key.Text].Span}",
                        "Join the two, or remove one."
                    )
                );
            else if (key.Text == "<<")
                merged.AddRange(value.Items.SelectMany(EntriesToMerge));
            else
                entries.Add(new YamlEntry(key, value));
        }
        _nodes += merged.Count;
        return new YamlMap(span, [.. merged.Where(entry => keys.TryAdd(entry.Key.Text, entry.Key)), .. entries]);
    }

    private IReadOnlyList<YamlEntry> EntriesToMerge(YamlNode item)
    {
        if (item is not YamlMap && !item.IsNull)
            Missing(item.Span, "expected a mapping to merge", "Write it as 'key: value' pairs.");
        return (item as YamlMap)?.Entries ?? [];
    }
}
