using System.Text;
using GnpsVerify.Diagnostics;

namespace GnpsVerify.Reports;

/// <summary>The body of a report: names at the left, each with its lines.</summary>
internal sealed class TextFields
{
    public const int MostListed = 10;
    private readonly StringBuilder _text = new();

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
    public void Add(string name, params IEnumerable<string?> lines)
    {
        foreach (var (number, line) in lines.OfType<string>().Index())
            _text.Append($"  {(number == 0 ? name : ""), -9} {Printable.Line(line)}\n");
    }

    public override string ToString() => _text.ToString();
}
