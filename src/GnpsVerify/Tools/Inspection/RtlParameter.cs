using System.Globalization;
using System.Numerics;
using System.Text;

namespace GnpsVerify.Tools.Inspection;

/// <summary>A parameter as it was elaborated. One that is neither a <see cref="Whole"/> nor a <see cref="Real"/> has only its text.</summary>
internal sealed record RtlParameter(string Name, string Value)
{
    public BigInteger? Whole { get; private init; }
    public double? Real { get; private init; }
    public int Width { get; private init; }
    public bool Signed { get; private init; }

    /// <summary>Its kind, sign and width, in words.</summary>
    public string Form =>
        Whole is not null ? $"{(Signed ? "signed" : "unsigned")}, {Width} bits"
        : Real is not null ? "real"
        : "text";

    /// <summary>Verilog keeps an untyped string as its bits, so this may as well be a number that happens to spell something.</summary>
    public string? Spelled =>
        Whole is { Sign: > 0 } whole
        && !Signed
        && whole.ToByteArray(isUnsigned: true, isBigEndian: true) is var bytes
        && bytes.Length * 8 == Width
        && bytes.All(c => c is >= 32 and < 127)
            ? $"\"{Encoding.ASCII.GetString(bytes)}\""
            : null;

    public static RtlParameter OfBits(string name, BigInteger bits, int width, bool signed)
    {
        var whole = signed && bits >> (width - 1) == 1 ? bits - (BigInteger.One << width) : bits;
        var parameter = new RtlParameter(name, $"{whole}")
        {
            Whole = whole,
            Width = width,
            Signed = signed,
        };
        return width > 64 && parameter.Spelled is { } text ? parameter with { Value = text } : parameter;
    }

    public static RtlParameter OfText(string name, string text) =>
        new(name, text) { Real = double.TryParse(text, CultureInfo.InvariantCulture, out var real) ? real : null };

    public bool HasValueOf(RtlParameter other) =>
        (Whole, other.Whole) switch
        {
            ({ } one, { } two) => one == two,
            _ when ((double?)Whole ?? Real, (double?)other.Whole ?? other.Real) is ({ } one, { } two) => one == two,
            _ => Value == other.Value,
        };
}
