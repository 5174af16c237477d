using System.Text.RegularExpressions;
using GnpsVerify.Diagnostics;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace GnpsVerify.Syntax.Yaml;

/// <summary>Builds nodes from YamlDotNet's events, with anchors and merge keys resolved and every place kept.</summary>
internal sealed partial class YamlReader
{
    // A leading '!' is our negation and never a YAML tag, so the parser sees this private-use character in its place.
    private const char Bang = '\uE021';

    private readonly SourceFile _file;
    private readonly Parser _parser;
    private readonly DiagnosticBag _messages;
    private readonly Dictionary<string, YamlNode> _anchors = [];
    private int _nodes;

    private YamlReader(SourceFile file, DiagnosticBag messages)
    {
        (_file, _messages) = (file, messages);
        var text = file.Text.Contains("!!") ? StandardTag().Replace(file.Text, tag => new string(' ', tag.Length)) : file.Text;
        _parser = new Parser(new StringReader(text.Replace('!', Bang).Replace('\u00A0', ' ')));
    }

    public static YamlNode Read(SourceFile file, DiagnosticBag messages) => new YamlReader(file, messages).Document();

    [GeneratedRegex(@"!!(str|int|float|bool)(?= )")]
    private static partial Regex StandardTag();

    private YamlNode Document()
    {
        try
        {
            _parser.Consume<StreamStart>();
            YamlNode document = new YamlScalar(_file.Span(0), "");
            while (_parser.TryConsume<DocumentStart>(out _))
            {
                var next = Node(1);
                if (!document.IsNull && !next.IsNull)
                    throw new InputException(next.Span, "a second YAML document starts here", "Keep one document in a file.");
                document = next.IsNull ? document : next;
                _parser.Consume<DocumentEnd>();
            }
            return document;
        }
        catch (YamlException fault)
        {
            throw Invalid(_file.Span((int)fault.Start.Index), fault.Message);
        }
        catch (Exception fault) when (fault is InvalidOperationException or ArgumentException or IndexOutOfRangeException)
        {
            // YamlDotNet's scanner lets these escape for some unclosed brackets and bad escapes.
            throw Invalid(_file.Span((int)(_parser.Current?.End.Index ?? 0)), "it cannot be read from here on");
        }
    }

    private InputException Invalid(SourceSpan span, string cause) =>
        new(
            span,
            $"invalid YAML: {cause.Replace(Bang, '!').TrimEnd('.')}",
            _file.Text.StartsWith('\t') || _file.Text.Contains("\n\t") || _file.Text.Contains(" \t")
                ? "Indent with spaces: YAML does not allow tabs."
                : "Check the indentation and brackets, and put quotes round text that holds ': ' or ' #'."
        );

    private YamlNode Node(int depth)
    {
        var start = _parser.Consume<ParsingEvent>();
        var span = _file.Span((int)start.Start.Index, (int)(start.End.Index - start.Start.Index));
        new YamlSize(++_nodes, 0, depth).Checked(span);
        var node = start switch
        {
            Scalar scalar => new YamlScalar(span, scalar.Value.Replace(Bang, '!'), scalar.Style == ScalarStyle.Plain),
            SequenceStart => List(span, depth),
            MappingStart => Map(span, depth),
            AnchorAlias alias => _anchors.GetValueOrDefault(alias.Value.Value)
                ?? throw new InputException(
                    span,
                    $"the anchor '{alias.Value}' is not defined above",
                    "Define it with '&' before its first use."
                ),
            _ => throw Invalid(span, "expected a value"),
        };
        if (start is NodeEvent { Anchor.IsEmpty: false } anchored)
            _anchors[anchored.Anchor.Value] = node;
        return node;
    }

    private YamlList List(SourceSpan span, int depth)
    {
        var items = new List<YamlNode>();
        while (!_parser.TryConsume<SequenceEnd>(out _))
            items.Add(Node(depth + 1));
        return new YamlList(span, items);
    }

    private YamlMap Map(SourceSpan span, int depth)
    {
        var entries = new List<YamlEntry>();
        var merged = new List<YamlEntry>();
        var keys = new Dictionary<string, YamlScalar>();
        while (!_parser.TryConsume<MappingEnd>(out _))
        {
            var keyNode = Node(depth + 1);
            var key = keyNode as YamlScalar ?? throw new InputException(keyNode.Span, "a key must be plain text", "Put quotes round it.");
            var value = Node(depth + 1);
            if (!keys.TryAdd(key.Text, key))
                _messages.Error(
                    key.Span,
                    $"the key '{key.Text}' is repeated; it is first at {keys[key.Text].Span}",
                    "Join the two, or remove one."
                );
            else if (key.Text == "<<")
                merged.AddRange(value.Items.SelectMany(item => item.Map("a mapping to merge").Entries));
            else
                entries.Add(new YamlEntry(key, value));
        }
        _nodes += merged.Count;
        return new YamlMap(span, [.. merged.Where(entry => keys.TryAdd(entry.Key.Text, entry.Key)), .. entries]);
    }
}
