using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Results;

namespace GnpsVerify.Reports;

/// <summary>The numbers report of a run, and that of a proof.</summary>
internal static class NumbersText
{
    private const string PointerToTune = "for a type of its own for each variable: gnps-verify tune MODEL --error NAME=BOUND";

    public static string[] Row(VariableNumbers row) =>
        [row.Name, row.Type, RealText.SixDecimals(row.Min), RealText.SixDecimals(row.Max), $"{row.WorstError:G3}"];

    public static void Write(TextFields fields, NumbersResult? numbers)
    {
        if (numbers is not { Variables: { } variables, Tolerance: { } tolerance })
            return;
        string[] header = ["variable", "type", "least", "most", "worst error"];
        fields.AddTable("numbers", [header, .. variables.Select(Row)]);
        fields.Add("noise", (numbers.Outputs ?? []).Select(Noise));
        var limits = (numbers.Tolerances?.Select(own => $"{own.Value} for {own.Key}") ?? []).Concat(
            double.IsFinite(tolerance) ? [$"{tolerance}"] : []
        );
        var smallest = numbers.SmallestEncoding is { } encoding
            ? $"the smallest that holds this run within {string.Join(" and ", limits)} is {encoding}"
            : null;
        fields.Add("encoding", smallest, numbers.Note, PointerToTune);
    }

    /// <summary>To three digits, so that it is still a bound.</summary>
    public static string RoundedUp(double bound)
    {
        var lastDigit = Math.Pow(10, Math.Floor(Math.Log10(bound)) - 2);
        return bound == 0 ? "0" : $"{(Math.Floor(bound / lastDigit) + 1) * lastDigit:G3}";
    }

    public static void Write(TextFields fields, ProvedNumbers? numbers)
    {
        if (numbers is null)
            return;
        const string None = "no bound";
        static string[] Row(ProvedVariable row)
        {
            var bits = row.WholeBits is { } whole ? $"{whole}{(row.NeedsSign == true ? ", signed" : "")}" : None;
            return [row.Name, row.Type, row.Min, row.Max, bits, row.WorstError is { } error ? RoundedUp(error) : None];
        }

        string[] header = ["variable", "type", "least", "most", "whole bits", "worst error"];
        fields.AddTable("numbers", [header, .. numbers.Variables.Select(Row)]);
        fields.Add(
            "encoding",
            numbers.WholeBits is { } bits
                ? $"{Printable.Count(bits, "whole bit")}, with any sign among them, are enough for every value that is stored or wrapped{(numbers.NeedsSign == true ? "; but an unsigned value may go below 0, so its type needs a sign" : "")}"
                : "no number of whole bits is proved to be enough: a value may grow without bound, or no bound on it was found",
            PointerToTune
        );
    }

    private static string Noise(OutputNoise output) =>
        output switch
        {
            { SnrDb: { } ratio } =>
                $"{output.Name} has a signal-to-noise ratio (SNR) of {ratio:0.0} dB, with an RMS error of {output.ErrorRms:G3}",
            { ErrorRms: 0 } => $"{output.Name} has no noise: it is exact in this run",
            _ => $"{output.Name} has only noise: it is 0 in real arithmetic, with an RMS error of {output.ErrorRms:G3}",
        };
}
