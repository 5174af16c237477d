using System.Text.RegularExpressions;
using GnpsVerify.Diagnostics;

namespace GnpsVerify.Tables;

/// <summary>Finds the rows of a table that are not what the others are: one that has lost a cell, and one of totals.</summary>
internal sealed partial class RowShapes(string[] header, Action<Diagnostic> doubt)
{
    // For each column, the first row that ends before it, and what the other rows have there.
    private readonly TableRow?[] _endsBefore = new TableRow?[header.Length];
    private readonly bool[] _hasNumber = new bool[header.Length];
    private readonly bool[] _hasText = new bool[header.Length];
    private TableRow? _namedAsTotal;
    private bool _firstWereAllNumbers = true;

    /// <summary><paramref name="isRead"/> tells the columns whose cells must be numbers, and are checked where they are read.</summary>
    public void Check(TableRow row, Func<int, bool> isRead)
    {
        if (!isRead(0) && !IsOptional(0))
            CheckLabel(row);
        for (var column = 0; column < header.Length; column++)
        {
            if (column >= row.Cells.Length)
                _endsBefore[column] ??= IsOptional(column) || isRead(column) ? null : row;
            else if (row[column] != "" && !_hasNumber[column])
                (NumberDialect.IsNumber(row[column]) ? _hasNumber : _hasText)[column] = true;
            // A row may leave out a remark at its end. Where it leaves out a number, any of its cells may be the one that is lost.
            if (_endsBefore[column] is { } shorter && _hasNumber[column] && !_hasText[column])
                throw new InputException([Shortness(shorter) with { Severity = Severity.Error }]);
        }
    }

    public void End()
    {
        if (_endsBefore.Where((row, column) => row is not null && !_hasText[column]).FirstOrDefault() is { } shorter)
            doubt(Shortness(shorter));
        if (_namedAsTotal is { } last)
            doubt(Totals(last));
    }

    [GeneratedRegex(
        @"^(?:grand |sub-?)?(?:totals?|sum|average|avg|mean|median|min(?:imum)?|max(?:imum)?|std ?dev)\W*$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex TotalWord();

    private static Diagnostic Totals(TableRow row) =>
        Diagnostic.Warning(
            Code.DoubtfulRow.At(row.Span),
            $"row {row.Span.Line} starts with '{Printable.Shortened(row[0], 40)}', and looks like a row of totals, or like no data at all",
            "Remove it, or start its line with '# '."
        );

    private bool IsOptional(int column) => header[column] is "" or ['@', ..];

    private Diagnostic Shortness(TableRow row) =>
        Diagnostic.Warning(
            Code.DoubtfulRow.At(row.Span),
            $"row {row.Span.Line} has {Printable.Count(row.Cells.Length, "cell")}, and the header has {header.Length}, so its cells may have shifted",
            "Give it a cell for every column, even an empty one."
        );

    private void CheckLabel(TableRow row)
    {
        var isNumber = NumberDialect.IsNumber(row[0]);
        if (_hasNumber[0] && _firstWereAllNumbers && !isNumber)
            doubt(Totals(row));
        // Among labels of text such a word may be a name like any other, unless the table ends with it.
        _namedAsTotal = _firstWereAllNumbers && _hasNumber[0] || !TotalWord().IsMatch(row[0]) ? null : _namedAsTotal ?? row;
        _firstWereAllNumbers &= isNumber;
    }
}
