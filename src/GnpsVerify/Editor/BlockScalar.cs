namespace GnpsVerify.Editor;

/// <summary>A literal or folded block as it is written. All that stands right of its margin is its value, and so are spaces at the end of a line.</summary>
internal sealed class BlockScalar
{
    private readonly int _margin;
    private readonly string[] _lines;

    /// <param name="scanned">From its '|' or '>' to the end of the blank lines after it.</param>
    /// <param name="parentColumn">That of the key or the dash to which it belongs.</param>
    public BlockScalar(string scanned, int parentColumn)
    {
        var all = scanned.Split('\n');
        var body = all[1..];
        Header = all[0];
        var indicators = Header.Split('#')[0];
        StatedIndent = indicators.Where(char.IsAsciiDigit).Select(digit => (int?)(digit - '0')).FirstOrDefault();
        _margin = parentColumn + StatedIndent ?? LeastIndent(body);

        var withText = Array.FindLastIndex(body, line => line.Length > _margin) + 1;
        var ended = body.Length - 1;
        _lines = body[..(indicators.Contains('+') ? Math.Max(withText, ended) : withText)];
        LacksLineEnd = withText > 0 && withText > ended && !indicators.Contains('-');
    }

    public string Header { get; }

    public int? StatedIndent { get; }

    /// <summary>Without the margin. Blank lines at the end are among them only if the header keeps those.</summary>
    public IEnumerable<string> Lines => _lines.Select(line => line.Length > _margin ? line[_margin..] : "");

    /// <summary>Of the header and the lines in the source, without the last line end.</summary>
    public int Length => Header.Length + _lines.Sum(line => line.Length + 1);

    /// <summary>It ends the file in the middle of a line, and a line end would become a part of its value.</summary>
    public bool LacksLineEnd { get; }

    private static int LeastIndent(string[] lines) =>
        lines
            .Where(line => line.Trim().Length > 0)
            .Select(line => line.Length - line.TrimStart(' ').Length)
            .DefaultIfEmpty(int.MaxValue)
            .Min();
}
