using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;

namespace GnpsVerify.Tables.Sound;

/// <summary>A sample for a <paramref name="Port"/>. The line of its place is its number, and the column is its channel.</summary>
internal sealed record Sample(double Value, SourceSpan Span, string Port) : IGivenNumber
{
    public double Real() =>
        double.IsFinite(Value) ? Value : throw Fault($"{RealText.SixDecimals(Value)} is not a number", "Export the sound again.");

    public long Encode(NumberType type)
    {
        var raw = FixedPoint.Encode(Real(), type.Fraction);
        // Sound that peaks at full scale is not too loud for a port such as Q1.7, whose range ends one step below that.
        if (Value <= 1 && raw == type.Max + 1)
            raw = type.Max;
        return type.Holds(raw)
            ? (long)raw
            : throw Fault(
                $"{RealText.SixDecimals(Value)} does not fit {type}",
                $"Full scale is 1. Keep the sound from {type.Range}, or give the port a type that holds it."
            );
    }

    private InputException Fault(string cause, string remedy) =>
        new(Code.BadSound.At(Span), $"sample {Span.Line}, channel {Span.Column} ('{Port}'): {cause}", remedy);
}
