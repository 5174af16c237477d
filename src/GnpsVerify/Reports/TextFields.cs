using GnpsVerify.Diagnostics;

namespace GnpsVerify.Reports;

/// <summary>The lines of a table are aligned, and so must not be wrapped.</summary>
internal sealed record TextField(string Name, List<string> Lines, bool IsTable);

/// <summary>The body of a report: names at the left, each with its lines.</summary>
internal sealed class TextFields
{
    public const int MostListed = 10;
    private readonly List<TextField> _fields = [];

    public IReadOnlyList<TextField> All => _fields;

    public static IEnumerable<string> Aligned(IReadOnlyList<IReadOnlyList<string>> rows)
    {
        var widths = rows.SelectMany(row => row.Index())
            .GroupBy(cell => cell.Index, (_, cells) => cells.Max(cell => cell.Item.Length))
            .ToList();
        return rows.Select(row => string.Join("  ", row.Select((cell, column) => cell.PadLeft(widths[column]))));
    }

    public static IEnumerable<string> Capped(IReadOnlyCollection<string> lines) =>
        lines.Count <= MostListed ? lines : lines.Take(MostListed).Append($"and {lines.Count - MostListed:N0} more; --json lists them all");

    /// <summary>A null line is left out, and so is a field with no lines.</summary>
    public void Add(string name, params IEnumerable<string?> lines) => Add(name, lines, isTable: false);

    public void AddTable(string name, IReadOnlyList<IReadOnlyList<string>> rows) => Add(name, Aligned(rows), isTable: true);

    public override string ToString() =>
        string.Concat(
            _fields.SelectMany(field => field.Lines.Select((line, number) => $"  {(number == 0 ? field.Name : ""), -9} {line}\n"))
        );

    private void Add(string name, IEnumerable<string?> lines, bool isTable)
    {
        if (lines.OfType<string>().Select(Printable.Line).ToList() is [_, ..] some)
            _fields.Add(new TextField(name, some, isTable));
    }
}
