using GnpsVerify.Diagnostics;

namespace GnpsVerify.Reports.Html;

internal sealed record SourceLine(int Number, Standing Standing, string Text, IReadOnlyList<string> Notes)
{
    public string Style => Standing.Style();
}

/// <summary>A file of the model, with what the runs found on each line.</summary>
internal sealed record SourceListing(string Title, List<SourceLine> Lines)
{
    private const int MostNotes = 3;

    /// <summary>Of a file with more than <paramref name="mostLines"/>, it keeps the lines of failures, then those with gaps, then the first.</summary>
    public static SourceListing Of(SourceFile source, ModelMarks marks, int mostLines)
    {
        Standing StandingOf(int line) => marks.ByLine[(source.Path, line)].Select(mark => mark.Standing).DefaultIfEmpty().Max();
        SourceLine LineAt(int line) =>
            new(line, StandingOf(line), Printable.Shortened(source.Line(line), 400), NotesOf(marks.ByLine[(source.Path, line)]));

        var count = source.LineCount - (source.Text.EndsWith('\n') ? 1 : 0);
        var kept = Enumerable
            .Range(1, count)
            .OrderByDescending(line => StandingOf(line) is > Standing.Reached and var standing ? standing : Standing.None)
            .Take(mostLines)
            .Order();
        var title = count <= mostLines ? source.Path : $"{source.Path}, {mostLines:N0} of its {count:N0} lines";
        return new SourceListing(title, [.. kept.Select(LineAt)]);
    }

    private static List<string> NotesOf(IEnumerable<Mark> marks)
    {
        var telling = marks.Where(mark => mark.Standing > Standing.Reached).OrderByDescending(mark => mark.Standing);
        var notes = (telling.Any() ? telling : marks).Select(mark => mark.Text).Distinct().ToList();
        return notes.Count <= MostNotes ? notes : [.. notes.Take(MostNotes), $"and {notes.Count - MostNotes:N0} more"];
    }
}
