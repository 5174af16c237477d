using GnpsVerify.Semantics;

namespace GnpsVerify.Tuning;

/// <summary>
/// What tuning must meet for an output or a variable: its worst distance from real arithmetic or, if it <paramref name="IsSnr"/>, its
/// least signal-to-noise ratio in decibels.
/// </summary>
internal sealed record Demand(string Name, double Limit, bool IsSnr = false)
{
    /// <summary>One demand, or one for each element of an array.</summary>
    /// <exception cref="Diagnostics.InputException">The design has no such output or variable.</exception>
    public IEnumerable<Demand> In(Design design) => design.ShownNames(Name).Select(name => this with { Name = name });

    public Term ValueIn(Design design) => design.ShownAs(Name)!;

    /// <summary>The error that a figure stands for, as a part of the error that is allowed.</summary>
    public double Strain(double figure) =>
        IsSnr ? Math.Pow(10, (Limit - figure) / 20)
        : figure == 0 ? 0
        : figure / Limit;
}
