namespace GnpsVerify.Reports.Html;

/// <summary>Boxes and arrows, laid out for SVG. Its view starts at the height <paramref name="Top"/>.</summary>
internal sealed record Diagram(
    string Title,
    string Style,
    double Width,
    double Top,
    double Height,
    List<Box> Boxes,
    List<Arrow> Arrows,
    string? Note = null
);

internal sealed record Box(string Style, string Title, List<string> Lines, double X, double Y, double Width, double Corner)
{
    public double Height => 20 + 14 * Lines.Count;
}

/// <summary><paramref name="Line"/> and <paramref name="Tip"/> are paths of SVG, and the label stands at <paramref name="X"/> and <paramref name="Y"/>.</summary>
internal sealed record Arrow(string Style, string Title, string Label, string Line, string Tip, double X, double Y)
{
    public static string TipToTheRight(double x, double y) => $"M{x} {y}l-8 -4v8z";
}
