using System.Text;
using GnpsVerify.Diagnostics;

namespace GnpsVerify.Tables;

/// <summary>Reads lines with any ending, of bounded length, and never waits for the character after one.</summary>
internal sealed class LineReader(TextReader text, string path)
{
    private readonly StringBuilder _line = new();
    private bool _afterReturn;
    private long _number;

    /// <summary>Null at the end.</summary>
    public string? Next()
    {
        _line.Clear();
        _number++;
        for (int read; (read = text.Read()) >= 0; )
        {
            var (c, isLineFeedOfPair) = ((char)read, _afterReturn && read == '\n');
            _afterReturn = c == '\r';
            if (isLineFeedOfPair || c is '\uFEFF' or '\u001A')
                continue;
            if (c is '\n' or '\r')
                return _line.ToString();
            if (c == '\0')
                throw new InputException(new SourceSpan(path, _number), "this is not a text file", "Save the table as CSV.");
            if (_line.Append(c).Length > Limits.LineCharacters)
                throw TooLong(new SourceSpan(path, _number));
        }
        return _line.Length > 0 ? _line.ToString() : null;
    }

    public static LimitException TooLong(SourceSpan row) =>
        new(row, "the length of a row", Limits.LineCharacters, "Check for a quote that is not closed.");
}
