namespace GnpsVerify.Diagnostics;

/// <summary>Keeps users' text from acting on a terminal, or from leaving a comment in generated code.</summary>
internal static class Printable
{
    public static string Line(string text) => IsPlain(text) ? text : string.Concat(text.Select(c => IsControl(c) ? ' ' : c));

    public static string Text(string text) => string.Concat(text.Select(c => c != '\n' && IsControl(c) ? ' ' : c));

    public static string Shortened(ReadOnlySpan<char> text, int width = 100) =>
        text.Length <= width ? Line(text.ToString()) : Line(text[..(width - 3)].ToString()) + "...";

    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    public static string List(IEnumerable<string> items, int most = 12)
    {
        var all = items.ToList();
        return string.Join(", ", all.Take(most)) + (all.Count > most ? $" and {all.Count - most:N0} more" : "");
    }

    private static bool IsPlain(string text) => !text.AsSpan().ContainsAnyExceptInRange(' ', '~');

    private static bool IsControl(char c) => char.IsControl(c) || c is '\u2028' or '\u2029' or '\uFFFE' or '\uFFFF';
}
