using GnpsVerify.Diagnostics;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Scenarios;

/// <summary>A distance from the target of a response: in the units of what is measured, or in percent of the step.</summary>
internal sealed record Margin(SourceSpan Span, double Amount, bool IsPercent)
{
    public double For(double step) => IsPercent ? Amount / 100 * Math.Abs(step) : Amount;
}

internal sealed class ResponseReader(FormulaReader formulas)
{
    public static readonly string[] Keys = ["of", "to", "overshoot", "settles_within", "band"];

    private const double UsualBandPercent = 2;

    public ScenarioStep.Response Read(YamlMap map)
    {
        var subject = formulas.Number(map.Required("of"));
        if (subject.Names is [])
            throw new InputException(
                Code.NothingToCheck.At(subject.Source.At.Span),
                $"'{subject}' reads no signal, so it has no response",
                "Name a signal of the model or of the plant."
            );
        var band = MarginAt(map, "band") ?? new Margin(map.Span, UsualBandPercent, IsPercent: true);
        if (band.Amount == 0)
            throw new InputException(
                Code.BadValue.At(band.Span),
                "a band of 0 has no room to settle in",
                "Give a distance from the target, such as 0.01 or 2%. For an exact value, use wait and hold."
            );
        var within = formulas.Whole(map.Required("settles_within"), 1, ScenarioReader.MostCycles);
        return new(map.Span, subject, formulas.Finite(map.Required("to")), within, band, MarginAt(map, "overshoot"));
    }

    // A key without a value is an error, since its check would be lost.
    private Margin? MarginAt(YamlMap map, string key)
    {
        if (map.Find(key)?.Value.Scalar($"a number or a percentage for '{key}'") is not { } text)
            return null;
        var isPercent = text.Text.EndsWith('%');
        var amount = formulas.Finite(isPercent ? text.Slice(0, text.Text.Length - 1) : text);
        return amount >= 0
            ? new Margin(text.Span, amount, isPercent)
            : throw new InputException(Code.BadValue.At(text.Span), $"'{key}' is negative", "It is a distance, also for a step down.");
    }
}
