using GnpsVerify.Diagnostics;
using GnpsVerify.Responses;
using GnpsVerify.Results;

namespace GnpsVerify.Reports;

/// <summary>A frequency response in words and tables.</summary>
internal sealed class ResponseText(ResponseResult result, Frequencies frequencies)
{
    public const string Stable = "STABLE";

    private const string None = "-";

    /// <summary>Only what rounding does to the poles can fail it.</summary>
    public Verdict Verdict =>
        result.Stability switch
        {
            { IsHarmedByRounding: true } => Verdict.Fail,
            { IsDecided: false } => Verdict.Undecided,
            _ => Verdict.Pass,
        };

    public string Label =>
        result.Stability switch
        {
            null => "MEASURED",
            _ when Verdict != Verdict.Pass => TextReport.Label(Verdict),
            { IsStableAsRounded: true } => Stable,
            _ => "NOT STABLE",
        };

    public string Title => $"{result.Path.Design.Path}, from {result.Path.From.Name} to {result.Path.To.Name}";

    public string Summary =>
        result.Stability switch
        {
            null => "the design is not linear, so it was measured with tones on the fixed-point model. That shows nothing of its stability",
            { IsHarmedByRounding: true, IsStableAsWritten: true } stability =>
                $"rounding the constants makes this stable design unstable: {Worst(stability.Rounded)}",
            { IsHarmedByRounding: true } =>
                "the design is not stable as written, and rounding the constants moves a further pole onto the unit circle or beyond it",
            { IsDecided: false } => "a pole could not be found closely enough to tell on which side of the unit circle it is",
            { Written: [], Rounded: [] } => "it has no poles but at 0, so it is stable with any constants",
            { IsStableAsWritten: true } =>
                $"every pole that acts on '{result.Path.To.Name}' is inside the unit circle, with the constants as written and as rounded",
            { IsStableAsRounded: true } stability =>
                $"the design is not stable as written: {Worst(stability.Written)}. Only the rounding of its constants makes it stable",
            var stability =>
                $"the design is not stable as written: {Worst(stability.Written)}. That is no fault of rounding{(stability.Written[0].Place == PolePlace.OnCircle ? ", and is usual for an integrator or an oscillator" : "")}",
        };

    public IEnumerable<string> Notes
    {
        get
        {
            if (result.Path.Held is { Count: > 0 } held)
                yield return $"The other inputs are held: {Printable.List(held.Select(input => $"{input.Key} = {input.Value}"))}. --hold gives them other values.";
            if (result.IsUnconnected)
                yield return $"'{result.Path.To.Name}' does not depend on '{result.Path.From.Name}'.";
            if (result.Stability is { } stability && (stability.IsStableAsWritten != true || stability.IsStableAsRounded != true))
                yield return "Where the design is not stable, the gain is that of its transfer function, and a run need not settle to it.";
            if (result.Measurement is not var (nonlinearity, tone))
            {
                yield return "Overflow and the rounding of values are left out. prove --numbers bounds those.";
                yield break;
            }
            yield return $"{nonlinearity}.";
            yield return $"The tones have an amplitude of {tone.Amplitude:G6} about {tone.Centre:G6}. With another --amplitude the gain may differ.";
            if (Where(point => point.Overflowed == true) is { } overflowed)
                yield return $"A value overflowed at {overflowed}.";
            if (Where(point => point.Settled == false) is { } unsettled)
                yield return $"The output had not settled at {unsettled}, so the figures there are in doubt.";
        }
    }

    public string Body()
    {
        var fields = new TextFields();
        var (real, rounded) = result.Stability is null ? ("real", "fixed") : ("written", "rounded");
        string[] header = [frequencies.Unit, $"{real} dB", $"{rounded} dB", "change", $"{real} deg", $"{rounded} deg"];
        fields.AddTable("response", [header, .. result.Points.Select(Row)]);
        if (result.Stability is { } stability)
            fields.Add("poles", [.. PoleLines("as written", stability.Written), .. PoleLines("as rounded", stability.Rounded)]);
        fields.Add("notes", Notes);
        return $"{fields}";
    }

    public override string ToString() => $"{Label} {Printable.Line(Title)}\n  {Summary}\n{Body()}";

    private static string Number(double? value, int decimals) =>
        value is { } some ? (Math.Round(some, decimals) + 0.0).ToString($"F{decimals}") : None;

    // With as many decimals as it takes to tell it from 1.
    private static string Radius(Pole pole) =>
        $"{Math.Round(pole.Radius, (int)Math.Clamp(2 - Math.Log10(Math.Abs(1 - pole.Radius)), 6, 15))}";

    private static string Worst(List<Pole> poles) =>
        poles.Find(pole => pole.Place == PolePlace.Outside) is { } outside
            ? $"a pole is outside the unit circle, at radius {Radius(outside)}"
            : "a pole is on the unit circle";

    // Six digits, with no exponent.
    private string Frequency(double cycles) => $"{double.Parse($"{frequencies.Shown(cycles):G6}"):0.###############}";

    private string? Where(Predicate<ResponsePoint> holds) =>
        result.Points.FindAll(holds) is [_, ..] points
            ? $"{Printable.List(points.Select(point => Frequency(point.Frequency)))} {frequencies.Unit}"
            : null;

    private string[] Row(ResponsePoint point) =>
        [
            Frequency(point.Frequency),
            Number(point.RealDb, 3),
            Number(point.FixedDb, 3),
            Number(point.FixedDb - point.RealDb, 3),
            Number(point.RealDegrees, 2),
            Number(point.FixedDegrees, 2),
        ];

    // A pole and its mirror image take one line.
    private IEnumerable<string> PoleLines(string reading, List<Pole> poles)
    {
        string Line(Pole pole) =>
            $"{reading}: radius {Radius(pole)} at {(pole.Frequency is 0 or 0.5 ? "" : "+/-")}{Frequency(pole.Frequency)} {frequencies.Unit}";
        return TextFields.Capped([.. poles.Where(pole => pole.Frequency >= 0).Select(Line)]);
    }
}
