using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Results;

namespace GnpsVerify.Reports;

/// <summary>The numbers report of a run, and that of a proof.</summary>
internal static class NumbersText
{
    public static void Write(TextFields fields, NumbersResult? numbers)
    {
        if (numbers is not { Variables: { } variables, Tolerance: { } tolerance })
            return;
        fields.Add(
            "numbers",
            TextFields.Aligned([
                ["variable", "type", "least", "most", "worst error"],
                .. variables.Select(variable =>
                    (IReadOnlyList<string>)
                        [
                            variable.Name,
                            variable.Type,
                            RealText.SixDecimals(variable.Min),
                            RealText.SixDecimals(variable.Max),
                            $"{variable.WorstError:G3}",
                        ]
                ),
            ])
        );
        fields.Add(
            "encoding",
            new[]
            {
                numbers.SmallestEncoding is null
                    ? null
                    : $"the smallest that holds this run within {tolerance} is {numbers.SmallestEncoding}",
                numbers.Note,
            }.OfType<string>()
        );
    }

    public static void Write(TextFields fields, ProvedNumbers? numbers)
    {
        if (numbers is null)
            return;
        const string None = "no bound";
        // Rounded up, so that it is still a bound.
        static string Error(double bound)
        {
            var lastDigit = Math.Pow(10, Math.Floor(Math.Log10(bound)) - 2);
            return bound == 0 ? "0" : $"{(Math.Floor(bound / lastDigit) + 1) * lastDigit:G3}";
        }
        fields.Add(
            "numbers",
            TextFields.Aligned([
                ["variable", "type", "least", "most", "whole bits", "worst error"],
                .. numbers.Variables.Select(variable =>
                    (IReadOnlyList<string>)
                        [
                            variable.Name,
                            variable.Type,
                            variable.Min,
                            variable.Max,
                            variable.WholeBits is { } whole ? $"{whole}{(variable.NeedsSign == true ? ", signed" : "")}" : None,
                            variable.WorstError is { } error ? Error(error) : None,
                        ]
                ),
            ])
        );
        fields.Add(
            "encoding",
            [
                numbers.WholeBits is { } bits
                    ? $"{Printable.Count(bits, "whole bit")}, with any sign among them, are enough for every value that is stored or wrapped{(numbers.NeedsSign == true ? "; but an unsigned value may go below 0, so its type needs a sign" : "")}"
                    : "no number of whole bits is proved to be enough: a value may grow without bound, or no bound on it was found",
            ]
        );
    }
}
