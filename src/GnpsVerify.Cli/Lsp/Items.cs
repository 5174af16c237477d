using GnpsVerify.Diagnostics;
using GnpsVerify.Editor;

namespace GnpsVerify.Cli.Lsp;

/// <summary>Offers, declarations and diagnostics in the protocol's own terms and numbers.</summary>
internal static class Items
{
    public static object Of(Offer offer) =>
        new
        {
            label = offer.Text,
            detail = offer.Detail,
            insertText = offer.Kind == OfferKind.Key ? $"{offer.Text}: " : null,
            kind = offer.Kind switch
            {
                OfferKind.Function => 3,
                OfferKind.Port => 5,
                OfferKind.Variable => 6,
                OfferKind.Instance => 9,
                OfferKind.Key => 10,
                OfferKind.Value => 12,
                OfferKind.File => 17,
                OfferKind.Folder => 19,
                OfferKind.State => 20,
                OfferKind.Constant => 21,
            },
        };

    public static List<object> Outline(Snapshot snapshot, ParsedFile file, Func<SourceSpan, Location> locate)
    {
        var declared = snapshot
            .MentionsIn(file.Path)
            .Where(mention => mention.Declares && mention.Role != Role.Repeat)
            .Select(mention => (mention.Symbol.Name, mention.Span, mention.Role));
        var titles = file
            .Places.Where(entry => entry.Role == Role.Title)
            .Select(entry => (Name: entry.Place.Scalar.Text, entry.Place.Scalar.Span, entry.Role));
        return
        [
            .. declared
                .Concat(titles)
                .Where(entry => entry.Name.Trim().Length > 0)
                .OrderBy(entry => (entry.Span.Line, entry.Span.Column))
                .Select(entry => new
                {
                    name = entry.Name,
                    location = locate(entry.Span),
                    kind = entry.Role switch
                    {
                        Role.Instance => 2,
                        Role.Port or Role.Handshake => 8,
                        Role.Fsm => 10,
                        Role.Alias => 12,
                        Role.Constant or Role.Parameter => 14,
                        Role.State => 22,
                        Role.Title => 24,
                        _ => 13,
                    },
                }),
        ];
    }

    /// <summary>It replaces only what lies between the first difference and the last, so that an editor keeps its cursor and its marks.</summary>
    public static TextEdit EditTo(string text, SourceFile source, string lineEnd)
    {
        var (old, start, kept) = (source.Text, text.AsSpan().CommonPrefixLength(source.Text), 0);
        while (kept < Math.Min(text.Length, old.Length) - start && text[^(kept + 1)] == old[^(kept + 1)])
            kept++;
        // Neovim takes a new last line end for one more line, unless the edit reaches past the end of the text.
        var end =
            kept == 0 && !old.EndsWith('\n') ? new Position(source.LineCount, 0) : Protocol.RangeOf(source.Span(old.Length - kept)).Start;
        var range = new TextRange(Protocol.RangeOf(source.Span(start)).Start, end);
        return new TextEdit(range, text[start..^kept].Replace("\n", lineEnd));
    }

    public static List<object> Diagnostics(Snapshot snapshot, string path)
    {
        if (snapshot[path] is not { } file)
            return [];
        var items = new List<object>();
        var messages = snapshot.CheckOf(snapshot.OwnerOf(path)).Messages;
        foreach (var message in messages.Select(snapshot.ProjectOf(path).Policy.Apply).OfType<Diagnostic>())
        {
            var isHere = message.Span?.Path == file.Source.Path;
            if (!isHere && message.Severity != Severity.Error)
                continue;
            if ((isHere ? message.Span : PlaceOfOther(snapshot, file, message.Span)) is not { } span)
                continue;
            var text =
                $"{(isHere || message.Span is null ? "" : $"{message.Span}: ")}{message.Message}{(message.Remedy is null ? "" : $"\n{message.Remedy}")}";
            items.Add(
                new
                {
                    range = Protocol.RangeOf(span),
                    severity = message.Severity == Severity.Error ? 1 : 2,
                    code = message.Code.Name(),
                    source = "gnps-verify",
                    message = text,
                }
            );
        }
        return items;
    }

    // An error in another file is shown where this one leads to that file. Failing that it is shown at the start, but not in a fragment.
    private static SourceSpan? PlaceOfOther(Snapshot snapshot, ParsedFile file, SourceSpan? elsewhere)
    {
        var lead = elsewhere is { Path: var other }
            ? snapshot
                .MentionsIn(file.Path)
                .Find(mention => mention.Symbol.Space == Space.File && snapshot.LeadsTo(mention.Symbol.Owner, Path.GetFullPath(other)))
            : null;
        return lead?.Span ?? (snapshot.OwnerOf(file.Path) == file.Path ? file.Source.Span(0) : null);
    }
}
