using GnpsVerify.Diagnostics;
using GnpsVerify.Semantics;

namespace GnpsVerify.Responses;

/// <summary>How far the tones swing, and about which value.</summary>
internal sealed record Tone(double Amplitude, double Centre)
{
    // A type such as Q16.16 has far more room than its signals use.
    private const int MostStepsOfWideType = 1024;

    /// <summary>By default it takes half of the input's range, about 0 if that lies within it.</summary>
    public static Tone For(Slot input, double? amplitude)
    {
        var step = Math.ScaleB(1, -input.Type.Fraction);
        var (least, most) = ((double)input.Range.Least * step, (double)input.Range.Most * step);
        var centre = least < 0 && most > 0 ? 0 : (least + most) / 2;
        var room = Math.Min(most - centre + (centre == 0 ? step : 0), centre - least);
        if (room <= 0)
            throw new InputException(
                Code.Usage.At(input.Signal.Span),
                $"'{input.Name}' may take only one value, so no tone can go into it",
                "Widen its range in verification.environment."
            );
        var smallest = Math.Min(step, room);
        if (amplitude < smallest || amplitude > room)
            throw new InputException(
                Code.Usage,
                $"a tone of amplitude {amplitude} about {centre} does not suit '{input.Name}'",
                $"Give --amplitude from {smallest} to {room}."
            );
        var usual = input.Range == RawRange.Of(input.Type) ? Math.Min(room / 2, Math.Max(0.5, MostStepsOfWideType * step)) : room / 2;
        return new Tone(amplitude ?? Math.Max(usual, smallest), centre);
    }
}
