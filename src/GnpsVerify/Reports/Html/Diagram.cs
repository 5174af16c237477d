using GnpsVerify.Diagnostics;

namespace GnpsVerify.Reports.Html;

/// <summary>A graph as it is laid out for SVG. One that is not drawn has no boxes, and its <paramref name="Note"/> says why.</summary>
internal sealed record Diagram(Graph Graph, double Width, double Height, List<Box> Boxes, List<Arrow> Arrows, string? Note);

internal sealed record Box(string Style, Label Label, double X, double Y, double Width, double Height);

/// <summary><paramref name="Line"/> and <paramref name="Tip"/> are paths of SVG. The line is broken where its <paramref name="Caption"/> stands.</summary>
internal sealed record Arrow(string Style, string Line, string Tip, Box? Caption);

/// <summary>Text in lines of a fixed-width font. Only if the <paramref name="Lines"/> would be many do they lack some of the <paramref name="Whole"/>.</summary>
internal sealed record Label(string Whole, List<string> Lines)
{
    /// <summary>These two are those of the style sheet's font.</summary>
    public const double LineHeight = 15;
    private const double CharacterWidth = 7.3;

    private const int Columns = 36;
    private const int MostLines = 10;
    private const int MostWhole = 1000;

    public double Width => CharacterWidth * Lines.Select(line => line.Length).DefaultIfEmpty().Max();

    public double Height => LineHeight * Lines.Count;

    /// <summary>Each of the <paramref name="texts"/> starts a line.</summary>
    public static Label Of(params IReadOnlyList<string> texts)
    {
        var lines = texts.SelectMany(Wrapped).Take(MostLines + 1).ToList();
        var whole = Printable.Shortened(string.Join(", ", texts), MostWhole);
        return new Label(whole, lines.Count > MostLines ? [.. lines.Take(MostLines - 1), "..."] : lines);
    }

    // A name is broken only if it is longer than two lines.
    private static IEnumerable<string> Wrapped(string text)
    {
        var line = "";
        foreach (
            var word in text.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .SelectMany(word => word.Chunk(2 * Columns), (_, part) => new string(part))
        )
        {
            if (line != "" && line.Length + 1 + word.Length > Columns)
            {
                yield return line;
                line = "";
            }
            line = line == "" ? word : $"{line} {word}";
        }
        if (line != "")
            yield return line;
    }
}
