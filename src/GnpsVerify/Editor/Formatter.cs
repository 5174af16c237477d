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
            .ToDictionary(uses => uses.Key.Span.Offset, uses => uses.Key.Text);
        string Rewrite(int start, string written) =>
            !expressions.TryGetValue(start, out var text) ? written
            : written == text ? ExpressionLayout.Of(text)
            : written.Length == text.Length + 2 && written[1..^1] == text ? $"{written[0]}{ExpressionLayout.Of(text)}{written[0]}"
            : written;
        var laid = YamlLayout.Of(file.Source.Text, Rewrite);
        if (laid == file.Source.Text)
            return laid;

        var (after, owner) = (snapshot.With([new(file.Path, laid)]), snapshot.OwnerOf(file.Path));
        var (said, saidAfter) = (Content(file), Content(after[file.Path]!));
        var kept = said.Zip(saidAfter).TakeWhile(pair => pair.First.Text == pair.Second.Text).Count();
        if (
            kept < Math.Max(said.Count, saidAfter.Count)
            || Meaning.Of(after.CheckOf(owner).Modules) != Meaning.Of(snapshot.CheckOf(owner).Modules)
        )
            throw new InputException(
                Code.CannotEdit.At(kept < said.Count ? said[kept].Span : file.Source.Span(0)),
                "the layout would change what this file says, so it is left as it is",
                "If this is a text of several lines, write it on one, or as a block that starts with '|'."
            );
        return laid;
    }

    private static bool IsExpression(Role role) => role is Role.Expression or Role.Declarations or Role.Names;

    // Each value with its keys, an expression as its tokens, and the comments.
    private static List<(SourceSpan Span, string Text)> Content(ParsedFile file)
    {
        static string Tight(string text) => Words.WithPlaceholders(text, Tokens);
        static string Tokens(string text) => string.Join(' ', Words.Tokens(text).Select(token => Tight(token.Text)));
        static string Value(Place place, Role role) =>
            $"{place.Keys.Length} {place.IsKey} {role} {(IsExpression(role) ? Tokens(place.Scalar.Text) : place.Scalar.Text)}";
        return
        [
            (file.Source.Span(0), $"{file.Document.Faults.Length} {file.Document.Root.Size.Nodes}"),
            .. file.Places.Select(entry => (entry.Place.Scalar.Span, Value(entry.Place, entry.Role))),
            .. file.Document.Comments.Select(span => (span, file.Source.Text.Substring(span.Offset, span.Length).TrimEnd(' ', '\t'))),
        ];
    }
}
