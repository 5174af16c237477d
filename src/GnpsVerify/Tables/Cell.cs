using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;

namespace GnpsVerify.Tables;

/// <summary>A number read from a table, with its place for messages.</summary>
internal readonly record struct Cell(ExactDecimal Number, string Text, SourceSpan Span, string Column)
{
    public static InputException Fault(SourceSpan span, string column, string cause, string remedy) =>
        new(span, $"row {span.Line}, column '{column}': {cause}", remedy);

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
}
