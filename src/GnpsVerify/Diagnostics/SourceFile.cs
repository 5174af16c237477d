namespace GnpsVerify.Diagnostics;

/// <summary>The text of a user's file, with line feeds as line ends.</summary>
internal sealed class SourceFile
{
    private readonly List<int> _lineStarts = [0];

    public SourceFile(string path, string text)
    {
        Path = path;
        Text = text;
        for (var end = text.IndexOf('\n'); end >= 0; end = text.IndexOf('\n', end + 1))
            _lineStarts.Add(end + 1);
    }

    /// <summary>The path as messages show it.</summary>
    public string Path { get; }

    public string Text { get; }

    public int LineCount => _lineStarts.Count;

    public int LineAt(int offset)
    {
        var found = _lineStarts.BinarySearch(offset);
        return found >= 0 ? found + 1 : ~found;
    }

    public int StartOf(int line) => _lineStarts[line - 1];

    public ReadOnlySpan<char> Line(int line) =>
        Text.AsSpan(StartOf(line), (line < LineCount ? _lineStarts[line] - 1 : Text.Length) - StartOf(line));

    public SourceSpan Span(int offset, int length = 1)
    {
        offset = Math.Clamp(offset, 0, Text.Length);
        var line = LineAt(offset);
        return new SourceSpan(Path, line, offset - StartOf(line) + 1, length, this);
    }
}
