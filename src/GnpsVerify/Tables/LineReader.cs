using System.Text;
using System.Text.RegularExpressions;
using GnpsVerify.Diagnostics;

namespace GnpsVerify.Tables;

/// <summary>Reads lines with any ending, of bounded length, and never waits for the character after one.
/// What a serial terminal adds to a line is taken away.</summary>
internal sealed partial class LineReader(TextReader text, string path)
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
                return Finished();
            if (_line.Append(c).Length > Limits.LineCharacters)
                throw TooLong(new SourceSpan(path, _number));
        }
        return _line.Length > 0 ? Finished() : null;
    }

    public static LimitException TooLong(SourceSpan row) =>
        new(row, "the length of a row", Limits.LineCharacters, "Check for a quote that is not closed.");

    [GeneratedRegex(@"\e\[[0-9;?]*[A-Za-z]")]
    private static partial Regex ColourCode();

    // As "12:34:56.789 -> " of Arduino's monitor, and "[2026-01-31 12:34:56.789] " of minicom and tio.
    [GeneratedRegex(@"^(?:\d\d:\d\d:\d\d[.:]\d+ ->|\[(?:[\d-]+[ T])?\d+:\d\d:\d\d(?:\.\d+)?\]) ?")]
    private static partial Regex TimeStamp();

    // A reset of the board sends a NUL between lines. Within a line, one may stand for a lost digit.
    private string Finished()
    {
        var line = TimeStamp().Replace(ColourCode().Replace(_line.ToString(), "").Trim('\0'), "").Trim('\0');
        return line.Contains('\0')
            ? throw new InputException(
                Code.BadTable.At(new SourceSpan(path, _number)),
                "this is not a text file, or a character of this line was lost",
                "Save the table as CSV, or remove the line."
            )
            : line;
    }
}
