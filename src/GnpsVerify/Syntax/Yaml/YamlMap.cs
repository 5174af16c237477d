using GnpsVerify.Diagnostics;

namespace GnpsVerify.Syntax.Yaml;

internal readonly record struct YamlEntry(YamlScalar Key, YamlNode Value);

internal sealed class YamlMap(SourceSpan span, IReadOnlyList<YamlEntry> entries)
    : YamlNode(span, entries.SelectMany(entry => new[] { entry.Key, entry.Value }))
{
    public IReadOnlyList<YamlEntry> Entries => entries;

    /// <summary>The value of a key, or null if it is absent or empty.</summary>
    public YamlNode? this[string key] => Find(key)?.Value is { IsNull: false } value ? value : null;

    public bool Has(string key) => Find(key) is not null;

    public YamlEntry? Find(string key)
    {
        foreach (var entry in entries)
        {
            if (entry.Key.Text == key)
                return entry;
        }
        return null;
    }

    public YamlScalar? Value(string key) => this[key]?.Scalar($"a value for '{key}'");

    public YamlScalar Required(string key) =>
        Value(key) ?? throw new InputException(Code.MissingKey.At(Span), $"'{key}' is missing", $"Add '{key}: ...' here.");

    public YamlMap Section(string key) => this[key]?.Map($"a mapping for '{key}'") ?? new YamlMap(Span, []);

    public IReadOnlyList<YamlNode> List(string key) => this[key]?.Items ?? [];

    /// <summary>Reports each key that is not among <paramref name="known"/>.</summary>
    public YamlMap Expect(
        DiagnosticBag messages,
        string[] known,
        Severity severity = Severity.Warning,
        Func<string, string?>? remedyFor = null
    )
    {
        foreach (var (key, _) in entries.Where(entry => !known.Contains(entry.Key.Text)))
        {
            var remedy = remedyFor?.Invoke(key.Text) ?? Spelling.SuggestOrList(key.Text, known);
            messages.Add(new Diagnostic(severity, Code.UnknownKey.At(key.Span), $"unknown key '{Printable.Shortened(key.Text)}'", remedy));
            messages.IgnoredKeys.Add(key.Span);
        }
        return this;
    }
}
