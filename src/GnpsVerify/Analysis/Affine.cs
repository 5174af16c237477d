using System.Numerics;
using GnpsVerify.Numbers;

namespace GnpsVerify.Analysis;

/// <summary>
/// A sum of variables times coefficients, plus something within <see cref="Rest"/>. All are integers with <see cref="Precision"/>
/// fraction bits. Where a coefficient is rounded, the rest takes up the worst that this can do, so no bound is ever lost.
/// </summary>
internal sealed record Affine(Dictionary<int, BigInteger> Coefficients, ValueRange Rest)
{
    public const int Precision = 192;
    public static readonly BigInteger One = BigInteger.One << Precision;

    public static Affine Variable(int number) => new(new() { [number] = One }, ValueRange.Only(0));

    /// <summary>Any value of a range of whole numbers.</summary>
    public static Affine Within(ValueRange range) => new([], range.Shifted(Precision));

    public static Affine Sum(params IEnumerable<Affine> parts)
    {
        var (coefficients, rest) = (new Dictionary<int, BigInteger>(), ValueRange.Only(0));
        foreach (var part in parts)
        {
            rest = rest.Plus(part.Rest);
            foreach (var (variable, coefficient) in part.Coefficients)
                coefficients[variable] = coefficients.GetValueOrDefault(variable) + coefficient;
        }

        return new Affine(coefficients, rest);
    }

    public Affine Negated => new(Coefficients.ToDictionary(term => term.Key, term => -term.Value), Rest.Times(-1));

    /// <summary>Times a fraction. <paramref name="rangeOf"/> bounds each variable.</summary>
    public Affine Times(BigInteger numerator, BigInteger denominator, Func<int, ValueRange> rangeOf)
    {
        if (denominator.Sign < 0)
            return Times(-numerator, -denominator, rangeOf);
        var (coefficients, error) = (new Dictionary<int, BigInteger>(), BigInteger.Zero);
        foreach (var (variable, coefficient) in Coefficients)
        {
            var (scaled, remainder) = BigInteger.DivRem(coefficient * numerator, denominator);
            error += remainder.IsZero ? 0 : rangeOf(variable).Magnitude;
            if (!scaled.IsZero)
                coefficients[variable] = scaled;
        }

        var rest = Rest.Times(numerator);
        return new Affine(
            coefficients,
            new ValueRange(Integers.FloorDivide(rest.Least, denominator) - error, error - Integers.FloorDivide(-rest.Most, denominator))
        );
    }

    /// <summary>With <see cref="Precision"/> fraction bits.</summary>
    public ValueRange Range(Func<int, ValueRange> rangeOf) =>
        Coefficients.Aggregate(Rest, (sum, term) => sum.Plus(rangeOf(term.Key).Times(term.Value)));
}
