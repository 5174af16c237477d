using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;

namespace GnpsVerify.Tables;

/// <summary>A number read from a table, with its place for messages.</summary>
internal readonly record struct Cell(ExactDecimal Number, string Text, SourceSpan Span, string Column) : IGivenNumber
{
    public static InputException Fault(SourceSpan span, string column, string cause, string remedy) =>
        new(Code.BadTable.At(span), $"row {span.Line}, column '{column}': {cause}", remedy);

    public double Real() =>
        Number.ToDouble() is var value && double.IsFinite(value)
            ? value
            : throw Fault(Span, Column, $"{Text} is too large for a double", "Use a smaller value.");

    public long Encode(NumberType type) =>
        Number.Encode(type)
        ?? throw Fault(
            Span,
            Column,
            $"{Text} does not fit {type}",
            $"Use a value from {type.Range}{(Column.StartsWith('@') ? "" : ", or a wider port")}."
        );

    /// <summary>For a count, which is never rounded.</summary>
    public long Whole(int width)
    {
        var whole = Encode(NumberType.Logic(false, width));
        var rounded = new ExactDecimal(whole, 0);
        return rounded.Exceeds(Number) || Number.Exceeds(rounded)
            ? throw Fault(Span, Column, $"{Text} is not a whole number", "Write it without a fraction.")
            : whole;
    }
}
