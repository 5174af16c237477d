using GnpsVerify.Diagnostics;
using GnpsVerify.Reference;

namespace GnpsVerify.Results;

internal sealed record NumbersResult(
    OverflowResult? Overflow,
    Finding? GuardDifference,
    IReadOnlyList<VariableNumbers>? Variables = null,
    double? Tolerance = null,
    string? SmallestEncoding = null,
    string? Note = null,
    Finding? RealFault = null
)
{
    public IReadOnlyList<OutputNoise>? Outputs { get; init; }

    /// <summary>Those of the outputs and variables that have their own.</summary>
    public IReadOnlyDictionary<string, double>? Tolerances { get; init; }
}

/// <summary>The root mean square of an output in real arithmetic, and that of its error in hardware arithmetic.</summary>
internal sealed record OutputNoise(string Name, double SignalRms, double ErrorRms)
{
    /// <summary>Null if there is no signal, or no error.</summary>
    public double? SnrDb => SignalRms > 0 && ErrorRms > 0 ? 20 * Math.Log10(SignalRms / ErrorRms) : null;
}

internal sealed record OverflowResult(long Cycle, double Value, Finding Finding, bool? RangeEndsOnly = null)
{
    public static OverflowResult Of(Overflow overflow, string unit, long count) =>
        new(count, overflow.Value, Finding.At(Code.Overflow.At(overflow.Span), overflow.At(unit, count)));
}

/// <summary>The range is that of real arithmetic, which the type would have to hold.</summary>
internal sealed record VariableNumbers(string Name, string Type, double Min, double Max, double WorstError);
