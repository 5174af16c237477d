using GnpsVerify.Diagnostics;

namespace GnpsVerify.Editor;

/// <summary>Gives a file the one layout, and makes sure that nothing else has changed.</summary>
internal static class Formatter
{
    /// <summary>The new text, with line feeds. The file need not load, but it must be sound YAML.</summary>
    /// <exception cref="InputException">It is not, or the layout would change what it says.</exception>
    public static string Format(Snapshot snapshot, ParsedFile file)
    {
        file.Document.OrThrow();
        // An anchor's text may stand at several places, and is an expression only if it is one at each.
        var expressions = file
            .Places.GroupBy(entry => entry.Place.Scalar)
            .Where(uses => uses.All(use => IsExpression(use.Role)))
            .ToDictionary(uses => OffsetOf(uses.Key.Span), uses => uses.Key.Text);
        string Rewrite(int start, string written) =>
            !expressions.TryGetValue(start, out var text) ? written
            : written == text ? ExpressionLayout.Of(text)
            : written.Length == text.Length + 2 && written[1..^1] == text ? $"{written[0]}{ExpressionLayout.Of(text)}{written[0]}"
            : written;
        var laid = YamlLayout.Of(file.Source.Text, Rewrite);
        if (laid == file.Source.Text)
            return laid;

        var (after, owner) = (
            new Snapshot(new FileStore { Buffers = snapshot.Store.Buffers.SetItem(file.Path, laid) }),
            snapshot.OwnerOf(file.Path)
        );
        if (
            Content(after[file.Path]!) != Content(file)
            || Meaning.Of(after.CheckOf(owner).Modules) != Meaning.Of(snapshot.CheckOf(owner).Modules)
        )
            throw new InputException(
                file.Source.Span(0),
                "the layout would change what this file says, so it is left as it is",
                "Look for a block of text that keeps its blank lines, as '|+' does."
            );
        return laid;
    }

    private static bool IsExpression(Role role) => role is Role.Expression or Role.Declarations or Role.Names;

    private static int OffsetOf(SourceSpan span) => span.Source!.StartOf((int)span.Line) + span.Column - 1;

    // Each value with its keys, an expression as its tokens, and the comments.
    private static string Content(ParsedFile file)
    {
        static string Tight(string text) => Words.WithPlaceholders(text, Tokens);
        static string Tokens(string text) => string.Join(' ', Words.Tokens(text).Select(token => Tight(token.Text)));
        var values = file.Places.Select(entry =>
            $"{entry.Place.Keys.Length} {entry.Place.IsKey} {entry.Role} {(IsExpression(entry.Role) ? Tokens(entry.Place.Scalar.Text) : entry.Place.Scalar.Text)}"
        );
        var comments = file.Document.Comments.Select(span => file.Source.Text.Substring(OffsetOf(span), span.Length).TrimEnd());
        return string.Join('\0', [$"{file.Document.Faults.Length} {file.Document.Root.Size.Nodes}", .. values, .. comments]);
    }
}
