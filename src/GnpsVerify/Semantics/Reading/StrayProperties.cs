using GnpsVerify.Diagnostics;
using GnpsVerify.Syntax.Expressions;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Semantics.Reading;

/// <summary>Finds checks under a misspelt or misplaced key. Such a key is only a warning, but a run that skips a check must not pass.</summary>
internal sealed class StrayProperties
{
    private static readonly string[] ConditionKeys = ["always", "never", "eventually", "when", "then_always", "cover"];
    private static readonly string[] SectionKeys = ["verification", "properties", "assertions", "assert"];

    private readonly HashSet<SourceSpan> _keysOfProperties;
    private readonly IReadOnlySet<SourceSpan> _ignored;

    private StrayProperties(YamlMap document, IReadOnlySet<SourceSpan> ignored)
    {
        var properties = document.Section("verification").List("properties").OfType<YamlMap>();
        (_keysOfProperties, _ignored) = ([.. properties.SelectMany(map => map.Entries, (_, entry) => entry.Key.Span)], ignored);
    }

    /// <summary>Why the model's properties are not all known, or null. The reading passed over the keys at the places in <paramref name="ignored"/>.</summary>
    public static string? Find(YamlMap document, IReadOnlySet<SourceSpan> ignored)
    {
        var stray = new StrayProperties(document, ignored);
        if (ignored.Count > 0 && EntriesIn(document).FirstOrDefault(stray.HidesCheck).Key is { } key)
            return $"the unknown key '{Printable.Shortened(key.Text)}' at {key.Span} may hold a property, which was not checked. Mend the key as its warning says, or comment it out.";

        // These two sections take any key without a warning.
        var forOtherTools = new[] { document["webots"], document.Section("verification")["backends"] }.OfType<YamlNode>();
        return forOtherTools.SelectMany(EntriesIn).FirstOrDefault(stray.IsUnreadCondition).Key is { } misplaced
            ? $"the property at {misplaced.Span} stands in a section for other tools, and was not checked. Move it to verification.properties, or comment it out."
            : null;
    }

    private static IEnumerable<YamlEntry> EntriesIn(YamlNode node) =>
        node switch
        {
            YamlMap map => map.Entries.SelectMany(entry => EntriesIn(entry.Value).Prepend(entry)),
            YamlList list => list.Items.SelectMany(EntriesIn),
            _ => [],
        };

    private static bool Resembles(YamlScalar key, params string[] known) => Spelling.Suggest(key.Text, known, "").Length > 0;

    private static bool Compares(YamlNode node) =>
        node.Items.OfType<YamlScalar>().SelectMany(Lexer.Tokens).Any(token => token.Text is "<" or "<=" or ">" or ">=" or "==" or "!=");

    // A misspelt condition, one that a comma has cut off, or a window.
    private static bool IsPartOfProperty(YamlEntry entry) =>
        (Resembles(entry.Key, ConditionKeys) && Compares(entry.Value))
        || Compares(entry.Key)
        || entry.Value.Items is [YamlScalar { Text: [>= '0' and <= '9', ..] }, YamlScalar];

    private bool IsUnreadCondition(YamlEntry entry) =>
        ConditionKeys.Contains(entry.Key.Text) && Compares(entry.Value) && !_keysOfProperties.Contains(entry.Key.Span);

    private bool HidesCheck(YamlEntry entry)
    {
        if (!_ignored.Contains(entry.Key.Span))
            return false;

        // What stands under it may still be read elsewhere, through an anchor.
        var unread = EntriesIn(entry.Value).Where(inner => !_keysOfProperties.Contains(inner.Key.Span)).Prepend(entry).ToList();
        return unread.Exists(inner => ConditionKeys.Contains(inner.Key.Text))
            || (Resembles(entry.Key, SectionKeys) && unread.Exists(inner => Compares(inner.Value)))
            || (Resembles(entry.Key, "include") && !entry.Value.IsNull)
            || (_keysOfProperties.Contains(entry.Key.Span) && IsPartOfProperty(entry));
    }
}
