using GnpsVerify.Diagnostics;
using GnpsVerify.Syntax.Expressions;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Semantics.Reading;

/// <summary>Finds checks that the reading passed over. An unknown key is only a warning, but a run that skips a check must not pass.</summary>
internal sealed class StrayProperties(YamlMap document, IReadOnlySet<SourceSpan> ignored)
{
    private static readonly string[] RemarkKeys = ["comment", "note", "notes", "remark", "doc"];

    private readonly HashSet<SourceSpan> _keysOfProperties =
    [
        .. document
            .Section("verification")
            .List("properties")
            .OfType<YamlMap>()
            .SelectMany(map => map.Entries, (_, entry) => entry.Key.Span),
    ];

    // What stands under an unknown key may still be read elsewhere, through an anchor.
    private HashSet<SourceSpan> ValuesRead => field ??= [.. ValuesIn(document, skipsIgnored: true).Select(value => value.Span)];

    /// <summary>Why the model's properties are not all known, or null. The <paramref name="messages"/> tell what the reading passed over.</summary>
    public static string? Find(YamlMap document, DiagnosticBag messages)
    {
        var stray = new StrayProperties(document, messages.IgnoredKeys);
        var underVerification = document.Section("verification").AllEntries().Where(stray.IsUnknown).ToList();
        var elsewhere = messages.IgnoredKeys.Count == 0 ? [] : document.AllEntries().Where(stray.HidesCheck).ToList();
        messages.UnreadChecks.UnionWith(underVerification.Concat(elsewhere).Select(entry => entry.Key.Span));
        if (underVerification is [{ Key: var within }, ..])
            return $"the unknown key '{Printable.Shortened(within.Text)}' at {within.Span} stands under 'verification', so a check may not be as it was meant. "
                + "Mend the key as its warning says, or start it with 'x-' if it is only a remark.";
        if (elsewhere is [{ Key: var key }, ..])
            return $"the unknown key '{Printable.Shortened(key.Text)}' at {key.Span} may hold a property, which was not checked. Mend the key as its warning says, or comment it out.";

        // These two sections take any key without a warning.
        var forOtherTools = new[] { document["webots"], document.Section("verification")["backends"] }.OfType<YamlNode>();
        return
            forOtherTools
                .SelectMany(section => section.AllEntries())
                .FirstOrDefault(entry => stray.IsUnreadCondition(entry) && Compares(entry.Value))
                .Key
                is { } misplaced
            ? $"the property at {misplaced.Span} stands in a section for other tools, and was not checked. Move it to verification.properties, or comment it out."
            : messages.LostToRepeat("verification");
    }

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
            && !tokens.Exists(token => Lexer.IsArrow(token.Text))
            && !tokens.Zip(tokens.Skip(1)).Any(pair => IsOperand(pair.First) && IsOperand(pair.Second));
    }

    private bool IsUnknown(YamlEntry entry) =>
        ignored.Contains(entry.Key.Span)
        && !RemarkKeys.Contains(entry.Key.Text)
        && !entry.Key.Text.StartsWith("x-", StringComparison.Ordinal);

    private IEnumerable<YamlScalar> ValuesIn(YamlNode node, bool skipsIgnored) =>
        node switch
        {
            YamlScalar value => [value],
            YamlMap map => map
                .Entries.Where(entry => !skipsIgnored || !ignored.Contains(entry.Key.Span))
                .SelectMany(entry => ValuesIn(entry.Value, skipsIgnored)),
            _ => node.Items.SelectMany(item => ValuesIn(item, skipsIgnored)),
        };

    private bool IsUnreadCondition(YamlEntry entry) =>
        ExpectationsReader.Kinds.Contains(entry.Key.Text) && !_keysOfProperties.Contains(entry.Key.Span);

    // Outside 'verification' an unknown key may be anything, so it counts only if what it holds looks like a check.
    private bool HidesCheck(YamlEntry entry)
    {
        if (!IsUnknown(entry))
            return false;
        // At the top a condition may also be a misplaced setting, such as 'enable'.
        var mayBeSection = document.Entries.Contains(entry) && !Keys.Module.Contains(entry.Key.Text);
        var unread = ValuesIn(entry.Value, skipsIgnored: false).Where(value => !ValuesRead.Contains(value.Span));
        return entry.Value.AllEntries().Prepend(entry).Any(inner => IsUnreadCondition(inner) && !IsNumeric(inner.Value))
            || ((mayBeSection || Keys.Verification.Append("verification").Contains(entry.Key.Text)) && unread.Any(IsCondition))
            || (Spelling.Suggest(entry.Key.Text, ["include", "verification", Keys.CheckProperties], "").Length > 0 && !entry.Value.IsNull);
    }
}
