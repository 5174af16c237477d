using GnpsVerify.Numbers;

namespace GnpsVerify.Semantics;

/// <summary>
/// A function that is no <see cref="Operator"/>. Hardware makes pow, clamp, bits, sum, and min and max of three or more,
/// out of operators. It has none of the others.
/// </summary>
internal sealed record MathFunction(string Name, int LeastArguments, int MostArguments, Func<double[], double> Compute)
{
    public static readonly MathFunction Random = new("random", 0, 0, _ => double.NaN);
    public static readonly MathFunction Pow = new("pow", 2, 2, x => Math.Pow(x[0], x[1]));
    public static readonly MathFunction Min = new("min", 2, int.MaxValue, x => x.Aggregate((a, b) => Operator.Min.OnReals(a, b)));
    public static readonly MathFunction Max = new("max", 2, int.MaxValue, x => x.Aggregate((a, b) => Operator.Max.OnReals(a, b)));
    public static readonly MathFunction Clamp = new("clamp", 3, 3, x => Operator.Min.OnReals(Operator.Max.OnReals(x[0], x[1]), x[2]));

    public static readonly MathFunction Bits = new("bits", 3, 3, x => Field(x[0], high: x[1], low: x[2]));

    /// <summary>Its arguments are the terms of a <c>sum</c>, written out.</summary>
    public static readonly MathFunction Sum = new("sum", 4, 4, x => x.Aggregate((a, b) => a + b));

    public static readonly IReadOnlyDictionary<string, MathFunction> All = new[]
    {
        Random,
        Pow,
        Min,
        Max,
        Clamp,
        Bits,
        Sum,
        new("pi", 0, 0, _ => Math.PI),
        new("e", 0, 0, _ => Math.E),
        One("tan", Math.Tan),
        One("asin", Math.Asin),
        One("acos", Math.Acos),
        One("sinh", Math.Sinh),
        One("cosh", Math.Cosh),
        One("tanh", Math.Tanh),
        One("exp", Math.Exp),
        One("log", Math.Log),
        One("log10", Math.Log10),
        One("log2", Math.Log2),
        One("degrees", x => x * (180 / Math.PI)),
        One("radians", x => x * (Math.PI / 180)),
    }.ToDictionary(function => function.Name);

    /// <summary>True if its value is always one of its arguments.</summary>
    public bool Picks => Name is "min" or "max" or "clamp";

    /// <exception cref="ArithmeticException">The arguments are outside the function's domain, or the result outside a double's range.</exception>
    public static double Defined(string name, double result, params ReadOnlySpan<double> arguments)
    {
        if (double.IsFinite(result))
            return result;
        var given = arguments.ToArray();
        var isUndefined = double.IsNaN(result) ? !given.Any(double.IsNaN) : given.All(double.IsFinite);
        return isUndefined ? throw OutsideDomain(name, given) : result;
    }

    public static ArithmeticException OutsideDomain(string name, params double[] arguments) =>
        new($"{name}({string.Join(", ", arguments.Select(RealText.Shortest))}) is outside the function's domain");

    public double Apply(double[] arguments, SplitMix random) =>
        ReferenceEquals(this, Random) ? random.NextDouble()
        : ReferenceEquals(this, Sum) ? Compute(arguments)
        : Defined(Name, Compute(arguments), arguments);

    private static MathFunction One(string name, Func<double, double> compute) => new(name, 1, 1, x => compute(x[0]));

    private static double Field(double value, double high, double low) =>
        high < low ? double.NaN : Operator.Mod.OnReals(Operator.Shr.OnReals(value, low), Math.Pow(2, high - low + 1));
}
