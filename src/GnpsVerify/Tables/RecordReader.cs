using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;
using GnpsVerify.Diagnostics;

namespace GnpsVerify.Tables;

/// <summary>Reads a table record by record, without waiting for more input than the record needs.</summary>
internal sealed class RecordReader(TextReader text, string path)
{
    private readonly StringBuilder _record = new();
    private bool _afterReturn;
    private long _nextLine = 1;

    public SourceSpan Place { get; private set; } = new(path, 1);

    /// <summary>The cells of a record, trimmed.</summary>
    public static string[] Split(string record, char separator)
    {
        if (!record.Contains('"'))
            return record.Split(separator, StringSplitOptions.TrimEntries);
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = $"{separator}",
            TrimOptions = TrimOptions.Trim,
            BadDataFound = null,
            BufferSize = record.Length + 16,
        };
        using var parser = new CsvParser(new StringReader(record), configuration);
        return parser.Read() ? [.. parser.Record!.Select(cell => cell.Trim())] : [""];
    }

    /// <summary>The next line, or several where a quoted cell goes on; null at the end.</summary>
    public string? Next()
    {
        _record.Clear();
        Place = Place with { Line = _nextLine };
        var (quoted, previous) = (false, ',');
        for (int read; (read = text.Read()) >= 0;)
        {
            var (c, isLineFeedOfPair) = ((char)read, _afterReturn && read == '\n');
            _afterReturn = c == '\r';
            if (isLineFeedOfPair || c is '\uFEFF' or '\u001A')
                continue;
            if (c is '\n' or '\r')
            {
                _nextLine++;
                if (!quoted)
                    return _record.ToString();
            }
            // A quote opens a cell only at its start; elsewhere it may be an inch sign.
            if (c == '"' && (quoted || previous is ',' or ';' or '\t' or '"'))
                quoted = !quoted;
            previous = c == ' ' ? previous : c;
            if (c == '\0')
                throw new InputException(Place, "this is not a text file", "Save the table as CSV.");
            if (_record.Append(c).Length > Limits.LineCharacters)
                throw new LimitException(Place, "the length of a row", Limits.LineCharacters, "Check for a quote that is not closed.");
        }
        if (quoted)
            throw new InputException(Place, "a quote in this row is not closed", "Close it, or remove it.");
        return _record.Length > 0 ? _record.ToString() : null;
    }
}
