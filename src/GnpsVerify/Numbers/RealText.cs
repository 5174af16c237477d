using System.Globalization;

namespace GnpsVerify.Numbers;

internal static class RealText
{
    /// <summary>Six decimals without trailing zeros, as gnps prints.</summary>
    public static string SixDecimals(double value)
    {
        if (!double.IsFinite(value))
            return double.IsNaN(value) ? "nan"
                : value > 0 ? "inf"
                : "-inf";
        // Only odd multiples of 1/128 are exact ties. Python sends those to the even digit, and .NET away from zero.
        var text =
            double.IsOddInteger(value * 128) && Math.Abs(value) < 1e15
                ? decimal.Round((long)(value * 128) / 128m, 6, MidpointRounding.ToEven).ToString("F6", CultureInfo.InvariantCulture)
                : value.ToString("F6", CultureInfo.InvariantCulture);
        text = text.TrimEnd('0').TrimEnd('.');
        return text == "-0" ? "0" : text;
    }

    /// <summary>Exactly this many decimals, as Python formats them.</summary>
    public static string WithDecimals(double value, int decimals)
    {
        if (!double.IsFinite(value))
            return SixDecimals(value);
        var (magnitude, fraction) = FixedPoint.Exactly(Math.Abs(value));
        return (double.IsNegative(value) ? "-" : "") + ExactDecimal.WithDecimals(magnitude, fraction, decimals);
    }

    /// <summary>The shortest text that Verilog and Python take for a real.</summary>
    public static string WithPoint(double value) => Shortest(value) is var text && text.AsSpan().ContainsAny('.', 'e') ? text : text + ".0";

    /// <summary>The shortest text that reads back as the same double.</summary>
    public static string Shortest(double value) => value.ToString("R", CultureInfo.InvariantCulture).Replace('E', 'e');
}
