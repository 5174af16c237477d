using GnpsVerify.Diagnostics;
using GnpsVerify.Semantics;

namespace GnpsVerify.Tuning;

/// <summary>
/// What tuning must meet for an output or a variable: its worst distance from real arithmetic or, if it <paramref name="IsSnr"/>, its
/// least signal-to-noise ratio in decibels.
/// </summary>
internal sealed record Demand(string Name, double Limit, bool IsSnr = false)
{
    /// <summary>One demand, or one for each element of an array.</summary>
    /// <exception cref="InputException">The design has no such output or variable.</exception>
    public IEnumerable<Demand> In(Design design)
    {
        var elements = design.Root.Variables.Where(variable => variable.Array == Name).Select(variable => variable.Signal.Name);
        List<string> known = [.. design.Driven.Select(output => output.Name).Union(design.Variables.Select(variable => variable.Name))];
        var names = elements.DefaultIfEmpty(Name).ToList();
        return names.TrueForAll(known.Contains)
            ? names.Select(name => this with { Name = name })
            : throw new InputException(
                Code.UnknownName.At(design.Root.Span),
                $"there is no output or stored variable '{Printable.Shortened(Name)}'",
                Spelling.SuggestOrList(Name, known)
            );
    }

    /// <summary>An output counts as its port shows it.</summary>
    public Term ValueIn(Design design) =>
        design.Driven.FirstOrDefault(output => output.Name == Name)?.Value ?? design.Variables.First(slot => slot.Name == Name).Read();

    /// <summary>The error that a figure stands for, as a part of the error that is allowed.</summary>
    public double Strain(double figure) =>
        IsSnr ? Math.Pow(10, (Limit - figure) / 20)
        : figure == 0 ? 0
        : figure / Limit;
}
