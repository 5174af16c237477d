using System.Globalization;
using GnpsVerify.Diagnostics;

namespace GnpsVerify.Harness;

/// <summary>The testbench's clock. It matters only to RTL with delays, which must settle within half of it.</summary>
internal sealed record ClockPeriod(decimal Nanoseconds)
{
    private const decimal Shortest = 0.002m;
    private const decimal Longest = 1_000_000_000;

    private static readonly (string Suffix, decimal Nanoseconds)[] Units =
    [
        ("ps", 0.001m),
        ("ns", 1),
        ("us", 1000),
        ("ms", 1_000_000),
        ("s", 1_000_000_000),
        ("", 1),
    ];

    public static ClockPeriod Default { get; } = new(10);

    /// <summary>In nanoseconds, to the picosecond.</summary>
    public decimal Half => Math.Round(Nanoseconds / 2, 3);

    public bool HalfIsWhole => decimal.IsInteger(Half);

    public static ClockPeriod Parse(string text)
    {
        var (suffix, scale) = Units.First(unit => text.EndsWith(unit.Suffix, StringComparison.OrdinalIgnoreCase));
        return
            decimal.TryParse(text[..^suffix.Length], NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && number >= Shortest / scale
            && number <= Longest / scale
            ? new ClockPeriod(number * scale)
            : throw new InputException(
                Code.Usage,
                $"'{Printable.Shortened(text)}' is not a clock period",
                "Give one from 2ps to 1s, such as 40ns. A bare number is in ns."
            );
    }

    public override string ToString() => $"{Nanoseconds:0.###}ns";
}
