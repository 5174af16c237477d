using System.Globalization;
using GnpsVerify.Diagnostics;

namespace GnpsVerify.Syntax.Pep;

/// <summary>Writes a constant power with roots and a quotient, since hardware's <c>pow</c> is only a product. The double may differ in its last bits.</summary>
internal static class PepPowers
{
    private const int MostRoots = 3;

    private static readonly Formula One = new("1");

    /// <summary>Null if <c>pow</c> does as well. The <paramref name="value"/> is the translation of the power's base.</summary>
    public static Formula? ForHardware(PepExpression power, Formula value)
    {
        var exponent = Constant(power.Operands[1]);
        var isProduct = exponent >= 1 && double.IsInteger(exponent);
        if (isProduct || power.Operands[0].Names().Count == 0)
            return null;
        // The base stays, since the program consumes its variables.
        if (exponent == 0)
            return Formula.Infix(Formula.Infix(value, "*", new("0")), "+", One);
        var rooted = Rooted(value, Math.Abs(exponent), MostRoots);
        return exponent < 0 && rooted is not null ? Formula.Infix(One, "/", rooted) : rooted;
    }

    private static Formula? Rooted(Formula value, double exponent, int rootsLeft)
    {
        if (exponent == 1)
            return value;
        if (double.IsInteger(exponent))
            return exponent <= Limits.HighestPower ? Formula.Call("pow", value, new($"{(int)exponent}")) : null;
        return rootsLeft > 0 && Rooted(value, 2 * exponent, rootsLeft - 1) is { } square ? Formula.Call("sqrt", square) : null;
    }

    // NaN for what is no plain arithmetic on numbers.
    private static double Constant(PepExpression expression) =>
        (expression.Token.Text, expression.Operands.Select(Constant).ToList()) switch
        {
            (var number, []) when !expression.IsName => double.Parse(number, CultureInfo.InvariantCulture),
            ("~", [var a]) => -a,
            ("+", [var a, var b]) => a + b,
            ("-", [var a, var b]) => a - b,
            ("*", [var a, var b]) => a * b,
            ("/", [var a, var b]) => a / b,
            // Math.Pow gives 1 for NaN ^ 0 and for 1 ^ NaN.
            ("^", [var a, var b]) when !double.IsNaN(a + b) => Math.Pow(a, b),
            _ => double.NaN,
        };
}
