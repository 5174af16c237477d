using GnpsVerify.Numbers;
using GnpsVerify.Syntax.Expressions;

namespace GnpsVerify.Semantics;

/// <summary>
/// What hardware can do to one or two numbers. No switch over these has a default arm, so the build names each place that a
/// new one must be added to. docs/code.md goes through them.
/// </summary>
internal enum Operator
{
    Negate,
    Add,
    Subtract,
    Multiply,
    Divide,
}

/// <summary>How each operator is written, and what it means outside hardware. One with a single operand ignores the second.</summary>
internal static class Operators
{
    private static readonly Dictionary<(string, int), Operator> BySpelling = Enum.GetValues<Operator>().ToDictionary(Spelling);

    public static IEnumerable<string> FunctionNames => BySpelling.Values.Where(IsFunction).Select(function => function.Spelling().Text);

    /// <summary>A symbol, or the name of a function.</summary>
    public static (string Text, int Operands) Spelling(this Operator @operator) =>
        @operator switch
        {
            Operator.Negate => ("-", 1),
            Operator.Add => ("+", 2),
            Operator.Subtract => ("-", 2),
            Operator.Multiply => ("*", 2),
            Operator.Divide => ("/", 2),
        };

    public static bool IsFunction(this Operator @operator) => Lexer.IsName(@operator.Spelling().Text);

    public static Operator? Spelled(string text, int operands) => BySpelling.TryGetValue((text, operands), out var found) ? found : null;

    /// <exception cref="ArithmeticException">It has no value there.</exception>
    public static double OnReals(this Operator @operator, double a, double b) =>
        @operator switch
        {
            Operator.Negate => -a,
            Operator.Add => a + b,
            Operator.Subtract => a - b,
            Operator.Multiply => a * b,
            Operator.Divide => b == 0 ? throw new ArithmeticException("division by zero") : a / b,
        };

    /// <summary>As on reals, but that some operators keep all the bits of whole numbers.</summary>
    public static Quantity OnConstants(this Operator @operator, Quantity a, Quantity b) =>
        @operator switch
        {
            Operator.Negate => -a,
            Operator.Add => a + b,
            Operator.Subtract => a - b,
            Operator.Multiply => a * b,
            Operator.Divide => @operator.OnReals(a.Real, b.Real),
        };
}
