using System.Numerics;

namespace GnpsVerify.Responses;

/// <summary>The response from an input to an output. All frequencies are in cycles a step.</summary>
internal sealed record ResponseResult(SignalPath Path, List<ResponsePoint> Points)
{
    /// <summary>Enough points to draw.</summary>
    public required Lazy<List<ResponsePoint>> Curve { get; init; }

    /// <summary>Null if the design is not linear.</summary>
    public Stability? Stability { get; init; }

    /// <summary>Null if the design is linear.</summary>
    public Measurement? Measurement { get; init; }

    /// <summary>A linear output that does not depend on the input.</summary>
    public bool IsUnconnected { get; init; }
}

internal sealed record Measurement(Nonlinearity Nonlinearity, Tone Tone);

/// <summary>The gain and phase as written, and as rounded. They are null where there are none, as at a pole.</summary>
internal sealed record ResponsePoint(double Frequency, double? RealDb, double? FixedDb, double? RealDegrees, double? FixedDegrees)
{
    /// <summary>Stands for no gain at all. Doubles tell nothing below it.</summary>
    public const double SilenceDb = -300;

    /// <summary>For a tone on the fixed-point model.</summary>
    public bool? Settled { get; init; }

    public bool? Overflowed { get; init; }

    public static ResponsePoint Of(double frequency, Complex? real, Complex? inFixed) =>
        new(frequency, Db(real), Db(inFixed), Degrees(real), Degrees(inFixed));

    private static double? Db(Complex? gain) => gain is { } value ? Math.Max(SilenceDb, 20 * Math.Log10(value.Magnitude)) : null;

    // Adding 0 turns -0 into 0, so that a negative gain has +180.
    private static double? Degrees(Complex? gain) =>
        Db(gain) > SilenceDb ? double.RadiansToDegrees(Math.Atan2(gain!.Value.Imaginary + 0.0, gain.Value.Real)) : null;
}
