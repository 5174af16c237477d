using System.Numerics;
using System.Text.RegularExpressions;
using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;

namespace GnpsVerify.Tables;

/// <summary>Reads numbers as spreadsheets write them. A table's other cells settle whether 1,234 or 1.234 has a decimal mark.</summary>
internal sealed partial class NumberDialect(char separator)
{
    private bool _seenPoint;
    private bool _seenComma;

    public static bool IsAmbiguous(string text) => MaybeThousands().IsMatch(Normalised(text));

    public static bool IsNumber(string text) => TryParse(text, out _);

    public void Learn(string text)
    {
        if (!text.AsSpan().ContainsAny('.', ',') || IsAmbiguous(text) || !IsNumber(text))
            return;
        _seenPoint |= text.Contains('.');
        _seenComma |= text.Contains(',');
    }

    /// <summary>False while a number like 1.234 could go either way.</summary>
    public bool CanRead(string text) =>
        !IsAmbiguous(text)
        || (text.Contains('.') ? !_seenComma && (_seenPoint || separator != ';') : !_seenPoint && (_seenComma || separator == ';'));

    public Cell Read(string text, SourceSpan span, string column)
    {
        if (text.Length == 0)
            throw Cell.Fault(span, column, "the cell is empty", "Give this column a value in every row.");
        if (bool.TryParse(text, out var truth))
            return new Cell(new ExactDecimal(truth ? 1 : 0, 0), text, span, column);
        if (!CanRead(text))
        {
            throw Cell.Fault(
                span,
                column,
                $"{text} is ambiguous: its mark could be a decimal mark or a thousands separator",
                $"Write {text}0 for the fraction, or {text.Replace(",", "").Replace(".", "")} for the whole number."
            );
        }
        return TryParse(text, out var number)
            ? new Cell(number, text, span, column)
            : throw Cell.Fault(
                span,
                column,
                $"'{Printable.Shortened(text, 40)}' is not a number",
                "Write numbers like -12, 0.5, 2.5E+03 or 0x1F, without units or thousands separators."
            );
    }

    private static bool TryParse(string text, out ExactDecimal number)
    {
        text = Normalised(text);
        if (ExactDecimal.TryParse(text.Replace(',', '.'), out number))
            return true;
        if (OtherBase().Match(text) is not { Success: true, Groups: var parts })
            return false;
        var radix =
            parts["hex"].Success ? 16
            : parts["octal"].Success ? 8
            : 2;
        var whole = text.TrimStart('+', '-')[2..]
            .Aggregate(BigInteger.Zero, (value, digit) => value * radix + Convert.ToInt32($"{digit}", 16));
        number = new ExactDecimal(text[0] == '-' ? -whole : whole, 0);
        return true;
    }

    [GeneratedRegex(@"^[+-]?0(?:(?<hex>x)[0-9a-f]{1,100}|(?<octal>o)[0-7]{1,100}|b[01]{1,400})$", RegexOptions.IgnoreCase)]
    private static partial Regex OtherBase();

    private static string Normalised(string text) => text.Replace('\u2212', '-').Replace('\u2013', '-');

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex MaybeThousands();
}
