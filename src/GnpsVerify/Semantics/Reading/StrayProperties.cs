using GnpsVerify.Diagnostics;
using GnpsVerify.Syntax.Expressions;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Semantics.Reading;

/// <summary>Finds checks under a misspelt or misplaced key. Such a key is only a warning, but a run that skips a check must not pass.</summary>
internal sealed class StrayProperties
{
    private static readonly string[] ConditionKeys = ["always", "never", "eventually", "when", "then_always", "cover"];
    private static readonly string[] SectionKeys = ["verification", "properties", "assertions", "assert"];
    private static readonly string[] RemarkKeys = ["comment", "note", "notes", "remark", "doc"];
    private static readonly string[] TimingKeys = ["for", "during", "delay", "before", "cycles", "steps", "timeout"];

    private readonly YamlMap _document;
    private readonly IReadOnlySet<SourceSpan> _ignored;
    private readonly HashSet<SourceSpan> _keysOfProperties;

    private StrayProperties(YamlMap document, IReadOnlySet<SourceSpan> ignored)
    {
        (_document, _ignored) = (document, ignored);
        var properties = document.Section("verification").List("properties").OfType<YamlMap>();
        _keysOfProperties = [.. properties.SelectMany(map => map.Entries, (_, entry) => entry.Key.Span)];
    }

    // Where a condition under an unknown key can only be a check. At the top it may also be a misplaced setting, such as 'enable'.
    private HashSet<SourceSpan> KeysWhereChecksStand =>
        field ??= [
            .. _document
                .Entries.Where(entry => !Keys.Module.Contains(entry.Key.Text))
                .Concat(_document.Section("verification").AllEntries())
                .Select(entry => entry.Key.Span),
        ];

    // What stands under an unknown key may still be read elsewhere, through an anchor.
    private HashSet<SourceSpan> ValuesRead => field ??= [.. ValuesIn(_document, skipsIgnored: true).Select(value => value.Span)];

    /// <summary>Why the model's properties are not all known, or null. The <paramref name="messages"/> tell what the reading passed over.</summary>
    public static string? Find(YamlMap document, DiagnosticBag messages)
    {
        var stray = new StrayProperties(document, messages.IgnoredKeys);
        if (messages.IgnoredKeys.Count > 0 && document.AllEntries().FirstOrDefault(stray.HidesCheck).Key is { } key)
            return $"the unknown key '{Printable.Shortened(key.Text)}' at {key.Span} may hold a property, which was not checked. Mend the key as its warning says, or comment it out.";

        // These two sections take any key without a warning.
        var forOtherTools = new[] { document["webots"], document.Section("verification")["backends"] }.OfType<YamlNode>();
        return forOtherTools.SelectMany(section => section.AllEntries()).FirstOrDefault(stray.IsUnreadCondition).Key is { } misplaced
            ? $"the property at {misplaced.Span} stands in a section for other tools, and was not checked. Move it to verification.properties, or comment it out."
            : messages.LostToRepeat("verification");
    }

    private static bool Resembles(YamlScalar key, params string[] known) => Spelling.Suggest(key.Text, known, "").Length > 0;

    private static bool Compares(YamlNode node) =>
        node.Items.OfType<YamlScalar>().SelectMany(Lexer.Tokens).Any(token => token.Text is "<" or "<=" or ">" or ">=" or "==" or "!=");

    // As a date is.
    private static bool IsNumeric(YamlNode node) =>
        node is YamlScalar { IsNull: false } text && !Lexer.Tokens(text).Exists(token => token.Kind == TokenKind.Name);

    // Neither a rule nor prose, which has one word after another.
    private static bool IsCondition(YamlScalar text)
    {
        static bool IsOperand(Token token) => token is { Kind: TokenKind.Name or TokenKind.Number, Text: not ("and" or "or" or "not") };
        var tokens = Lexer.Tokens(text);
        return Compares(text)
            && !tokens.Exists(token => token.Text == "->")
            && !tokens.Zip(tokens.Skip(1)).Any(pair => IsOperand(pair.First) && IsOperand(pair.Second));
    }

    // A misspelt condition, one that a comma has cut off, or timing.
    private static bool IsPartOfProperty(YamlEntry entry) =>
        (Resembles(entry.Key, ConditionKeys) && Compares(entry.Value))
        || Compares(entry.Key)
        || TimingKeys.Contains(entry.Key.Text)
        || entry.Value.Items is [YamlScalar { Text: [>= '0' and <= '9', ..] }, YamlScalar];

    private IEnumerable<YamlScalar> ValuesIn(YamlNode node, bool skipsIgnored) =>
        node switch
        {
            YamlScalar value => [value],
            YamlMap map => map
                .Entries.Where(entry => !skipsIgnored || !_ignored.Contains(entry.Key.Span))
                .SelectMany(entry => ValuesIn(entry.Value, skipsIgnored)),
            _ => node.Items.SelectMany(item => ValuesIn(item, skipsIgnored)),
        };

    private bool IsUnreadCondition(YamlEntry entry) =>
        ConditionKeys.Contains(entry.Key.Text) && Compares(entry.Value) && !_keysOfProperties.Contains(entry.Key.Span);

    private bool HidesCheck(YamlEntry entry)
    {
        if (!_ignored.Contains(entry.Key.Span) || (RemarkKeys.Contains(entry.Key.Text) && entry.Value is YamlScalar))
            return false;

        var unreadKeys = entry.Value.AllEntries().Where(inner => !_keysOfProperties.Contains(inner.Key.Span)).Prepend(entry);
        var unreadValues = ValuesIn(entry.Value, skipsIgnored: false).Where(value => !ValuesRead.Contains(value.Span));
        return unreadKeys.Any(inner => ConditionKeys.Contains(inner.Key.Text) && !IsNumeric(inner.Value))
            || (Resembles(entry.Key, SectionKeys) && unreadValues.Any(Compares))
            || (KeysWhereChecksStand.Contains(entry.Key.Span) && unreadValues.Any(IsCondition))
            || (Resembles(entry.Key, "include") && !entry.Value.IsNull)
            || (_keysOfProperties.Contains(entry.Key.Span) && IsPartOfProperty(entry));
    }
}
