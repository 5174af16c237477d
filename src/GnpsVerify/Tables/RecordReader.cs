using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using GnpsVerify.Diagnostics;

namespace GnpsVerify.Tables;

/// <summary>A row's cells, trimmed. It has several <paramref name="Lines"/> where a quoted cell does.</summary>
internal sealed record TableRecord(string[] Cells, int Lines = 1, bool HasOpenQuote = false);

/// <summary>Reads a table record by record, without waiting for more input than the record needs.</summary>
internal sealed class RecordReader(TextReader text, string path)
{
    /// <summary>The separator of a table of one column. No text holds it.</summary>
    public const char NoSeparator = '\0';

    /// <summary>As a separator, a space stands for any run of white space.</summary>
    public const char WhiteSpace = ' ';

    private readonly LineReader _lines = new(text, path);
    private readonly List<string> _ahead = [];

    /// <summary>Where the next record starts.</summary>
    public SourceSpan Place { get; private set; } = new(path, 1);

    /// <summary>The first line of the next record, or null at the end.</summary>
    public string? NextLine => Line(0);

    /// <summary>A line's cells, with no heed to quotes.</summary>
    public static string[] Split(string line, char separator) =>
        separator == WhiteSpace ? Words(line) : line.Split(separator, StringSplitOptions.TrimEntries);

    private static string[] Words(string line) =>
        [.. line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Select(word => word.Trim('"'))];

    /// <summary>The next record, as it would be with this separator.</summary>
    public TableRecord Peek(char separator)
    {
        // A spreadsheet may end each row of a single column with empty cells.
        string? Trimmed(int index) => separator == NoSeparator ? Line(index)?.TrimEnd(',', ';') : Line(index);

        var first = Trimmed(0)!;
        if (separator == WhiteSpace || !first.Contains('"'))
            return new TableRecord(Split(first, separator));
        var feed = new LineFeed(Trimmed, Place);
        string? malformed = null;
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = $"{separator}",
            TrimOptions = TrimOptions.Trim,
            BadDataFound = bad => malformed = bad.Field,
            BufferSize = first.Length + 16,
        };
        using var parser = new CsvParser(feed, configuration);
        // CsvHelper would mend "1"2 into 12. As it was written, it is no number.
        string Cell(int index)
        {
            malformed = null;
            var cell = parser[index];
            return (malformed ?? cell).Trim();
        }
        string[] cells = parser.Read() ? [.. Enumerable.Range(0, parser.Count).Select(Cell)] : [""];
        return new TableRecord(cells, feed.Lines, feed.HasRunOut);
    }

    public void Pass(TableRecord record)
    {
        if (record.HasOpenQuote)
            throw new InputException(Code.BadTable.At(Place), "a quote in this row is not closed", "Close it, or remove it.");
        _ahead.RemoveRange(0, record.Lines);
        Place = Place with { Line = Place.Line + record.Lines };
    }

    public void PassLine() => Pass(new TableRecord([]));

    /// <summary>Looks ahead, by at most one line more than before.</summary>
    public string? Line(int index)
    {
        if (index == _ahead.Count && _lines.Next() is { } line)
            _ahead.Add(line);
        return index < _ahead.Count ? _ahead[index] : null;
    }

    // CsvHelper asks for a further line only while a quote is open.
    private sealed class LineFeed(Func<int, string?> lineAt, SourceSpan row) : TextReader
    {
        private ReadOnlyMemory<char> _rest;
        private int _characters;

        public int Lines { get; private set; }
        public bool HasRunOut { get; private set; }

        public override int Read(char[] buffer, int index, int count)
        {
            if (_rest.IsEmpty)
            {
                var line = lineAt(Lines);
                HasRunOut = line is null;
                if (line is null)
                    return 0;
                Lines++;
                _characters += line.Length + 1;
                _rest = _characters <= Limits.LineCharacters + 1 ? $"{line}\n".AsMemory() : throw LineReader.TooLong(row);
            }
            var taken = Math.Min(count, _rest.Length);
            _rest.Span[..taken].CopyTo(buffer.AsSpan(index));
            _rest = _rest[taken..];
            return taken;
        }
    }
}
