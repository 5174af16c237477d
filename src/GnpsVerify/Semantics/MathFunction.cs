using GnpsVerify.Numbers;

namespace GnpsVerify.Semantics;

/// <summary>A function that only real arithmetic and constants can use. One that hardware has is an <see cref="Operator"/>.</summary>
internal sealed record MathFunction(string Name, int LeastArguments, int MostArguments, Func<double[], double> Compute)
{
    public static readonly MathFunction Random = new("random", 0, 0, _ => double.NaN);

    public static readonly IReadOnlyDictionary<string, MathFunction> All = new[]
    {
        Random,
        new("pi", 0, 0, _ => Math.PI),
        new("e", 0, 0, _ => Math.E),
        One("sin", Math.Sin),
        One("cos", Math.Cos),
        One("tan", Math.Tan),
        One("asin", Math.Asin),
        One("acos", Math.Acos),
        One("atan", Math.Atan),
        One("sinh", Math.Sinh),
        One("cosh", Math.Cosh),
        One("tanh", Math.Tanh),
        One("exp", Math.Exp),
        One("log", Math.Log),
        One("log10", Math.Log10),
        One("sqrt", Math.Sqrt),
        One("abs", Math.Abs),
        One("degrees", x => x * (180 / Math.PI)),
        One("radians", x => x * (Math.PI / 180)),
        // Python gives integers for these three, so never a negative zero.
        One("ceil", x => Math.Ceiling(x) + 0.0),
        One("floor", x => Math.Floor(x) + 0.0),
        One("round", x => Math.Round(x) + 0.0),
        new("pow", 2, 2, x => Math.Pow(x[0], x[1])),
        new("atan2", 2, 2, x => Math.Atan2(x[0], x[1])),
        new("hypot", 2, 2, x => double.Hypot(x[0], x[1])),
        new("min", 2, int.MaxValue, x => x.Aggregate((best, next) => next < best ? next : best)),
        new("max", 2, int.MaxValue, x => x.Aggregate((best, next) => next > best ? next : best)),
    }.ToDictionary(function => function.Name);

    /// <exception cref="ArithmeticException">The arguments are outside the function's domain, or the result outside a double's range.</exception>
    public double Apply(double[] arguments, SplitMix random)
    {
        if (ReferenceEquals(this, Random))
            return random.NextDouble();
        var result = Compute(arguments);
        var undefined =
            Name is "ceil" or "floor" or "round" ? !double.IsFinite(result)
            : double.IsNaN(result) ? !arguments.Any(double.IsNaN)
            : double.IsInfinity(result) && arguments.All(double.IsFinite);
        return undefined
            ? throw new ArithmeticException(
                $"{Name}({string.Join(", ", arguments.Select(RealText.Shortest))}) is outside the function's domain"
            )
            : result;
    }

    private static MathFunction One(string name, Func<double, double> compute) => new(name, 1, 1, x => compute(x[0]));
}
