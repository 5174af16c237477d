using System.Globalization;
using System.Numerics;
using System.Text;
using GnpsVerify.Numbers;

namespace GnpsVerify.Tools.Inspection;

/// <summary>A parameter as it was elaborated. One that is neither a <see cref="Whole"/> nor a <see cref="Real"/> has only its text.</summary>
internal sealed record RtlParameter(string Name, string Value)
{
    public BigInteger? Whole { get; private init; }
    public double? Real { get; private init; }
    public int Width { get; private init; }
    public bool Signed { get; private init; }

    /// <summary>For an item of an enum in a package, its full name; for a string, the string in quotes.</summary>
    public string? Symbol { get; init; }

    /// <summary>In Verilog, with its sign, width and kind. Null for what no header can hold, such as an array.</summary>
    public string? Literal =>
        Symbol
        ?? (Whole, Real) switch
        {
            ({ } whole, _) when this is { Width: 32, Signed: true } => $"{whole}",
            ({ Sign: < 0 } whole, _) => $"-{Width}'sd{-whole}",
            ({ } whole, _) => whole < 10 || Signed
                ? $"{Width}'{(Signed ? "s" : "")}d{whole}"
                : $"{Width}'h{whole.ToString("x").TrimStart('0')}",
            (_, { } real) => RealText.WithPoint(real),
            _ => Value is ['"', ..] ? Value : null,
        };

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

    /// <summary>True if the two are one pattern of bits, read with and without a sign.</summary>
    public bool HasBitsOf(RtlParameter other) =>
        Whole - other.Whole is { } difference && BigInteger.Abs(difference) == BigInteger.One << other.Width;

    public bool HasValueOf(RtlParameter other) =>
        (Whole, other.Whole) switch
        {
            ({ } one, { } two) => one == two,
            _ when ((double?)Whole ?? Real, (double?)other.Whole ?? other.Real) is ({ } one, { } two) => one == two,
            _ => Value == other.Value,
        };
}
