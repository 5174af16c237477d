using System.Numerics;
using Terms = System.Collections.Generic.Dictionary<int, System.Numerics.BigInteger>;

namespace GnpsVerify.Responses;

/// <summary>The determinant of a loop's equations, exactly: a polynomial in the delay of one step, as whole coefficients by their powers.</summary>
internal static class LoopDeterminant
{
    // Bareiss's elimination, whose divisions leave no remainder. Each link has a delay, so every pivot has a constant term.
    public static Terms Of(int sums, List<Link> links, Constants constants, CancellationToken cancel)
    {
        var into = links.ToLookup(link => link.To);
        var rows = Enumerable.Range(0, sums).Select(sum => Equation(sum, sums, into[sum], constants)).ToList();
        var previous = new Terms { [0] = 1 };
        for (var pivot = 0; pivot < sums; pivot++)
        {
            foreach (var row in rows.Skip(pivot + 1))
            {
                cancel.ThrowIfCancellationRequested();
                for (var column = pivot + 1; column < sums; column++)
                {
                    var minor = new Terms();
                    foreach (var (power, coefficient) in row[column])
                        Add(rows[pivot][pivot], coefficient, power, minor);
                    foreach (var (power, coefficient) in row[pivot])
                        Add(rows[pivot][column], -coefficient, power, minor);
                    row[column] = Quotient(minor, previous);
                }
            }
            previous = rows[pivot][pivot];
        }
        return previous;
    }

    // The sum less what goes into it, times the denominator that its weights share.
    private static Terms[] Equation(int sum, int sums, IEnumerable<Link> links, Constants constants)
    {
        var scale = links
            .Select(link => link.Weight[constants].Denominator)
            .Aggregate(BigInteger.One, (common, next) => common / BigInteger.GreatestCommonDivisor(common, next) * next);
        var row = Enumerable.Range(0, sums).Select(_ => new Terms()).ToArray();
        row[sum][0] = scale;
        foreach (var link in links)
            Add(
                new Terms { [0] = scale / link.Weight[constants].Denominator },
                -link.Weight[constants].Numerator,
                link.Delay,
                row[link.From]
            );
        return row;
    }

    private static void Add(Terms terms, BigInteger factor, int delay, Terms into)
    {
        foreach (var (power, coefficient) in terms)
        {
            var total = into.GetValueOrDefault(power + delay) + coefficient * factor;
            if (total.IsZero)
                into.Remove(power + delay);
            else
                into[power + delay] = total;
        }
    }

    private static Terms Quotient(Terms rest, Terms divisor)
    {
        var quotient = new Terms();
        while (rest.Count > 0)
        {
            var power = rest.Keys.Min();
            quotient.Add(power, rest[power] / divisor[0]);
            Add(divisor, -quotient[power], power, rest);
        }
        return quotient;
    }
}
