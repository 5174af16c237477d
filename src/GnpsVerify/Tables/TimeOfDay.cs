using System.Globalization;
using GnpsVerify.Numbers;

namespace GnpsVerify.Tables;

/// <summary>Reads the time stamps that loggers write in place of a row's number.</summary>
internal static class TimeOfDay
{
    private const int DecimalsOfATick = 7;

    private static readonly string[] Forms =
    [
        "H:mm:ss.FFFFFFF",
        "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK",
        "yyyy-MM-dd HH:mm:ss.FFFFFFFK",
        "yyyy/MM/dd HH:mm:ss.FFFFFFF",
        "yyyy-MM-dd",
    ];

    /// <summary>Null if the text is no time stamp.</summary>
    public static ExactDecimal? Seconds(string text) =>
        DateTime.TryParseExact(
            text,
            Forms,
            CultureInfo.InvariantCulture,
            DateTimeStyles.AdjustToUniversal | DateTimeStyles.NoCurrentDateDefault,
            out var time
        )
            ? new ExactDecimal(time.Ticks, -DecimalsOfATick)
            : null;
}
