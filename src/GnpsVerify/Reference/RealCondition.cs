using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Reference;

/// <summary>A condition of a property or a scenario, in doubles.</summary>
internal sealed class RealCondition(ScopedExpr source, double[] row) : ICondition
{
    private readonly RealEvaluator _terms = new(row, new SplitMix(1)) { RefusesNaN = true };
    private readonly Term _term = source.Term;

    public bool Holds() => Number() != 0;

    /// <summary>For an expression that may be a number too. A condition is 0 or 1.</summary>
    public double Number()
    {
        try
        {
            return _terms.Value(_term);
        }
        catch (ArithmeticException fault)
        {
            throw Condition.NoValue(source.Source, fault);
        }
    }

    public string Values() =>
        Printable.List(
            source.Source.NamesRead().Select(read => $"{read.At} = {Text(_terms.Value(source.With(read).Term))}"),
            Condition.MostValues
        );

    // Six decimals could hide why a comparison fails.
    private static string Text(double value) => double.IsFinite(value) ? RealText.Shortest(value) : RealText.SixDecimals(value);
}
