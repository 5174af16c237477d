using System.Numerics;
using GnpsVerify.Numbers;
using MathNet.Numerics;

namespace GnpsVerify.Responses;

/// <summary>All roots lie in the discs round the estimates, and discs that overlap hold as many roots as they are.</summary>
internal readonly record struct Root(Complex Estimate, double Error);

/// <summary>
/// The roots of a polynomial with whole coefficients, the highest power first. In doubles a root that is repeated four times moves
/// by 0.0001, which may carry it over the unit circle. So Math.NET's roots are only the start of Weierstrass's iteration, in which
/// the polynomial is evaluated exactly, and whose corrections bound the error that is left.
/// </summary>
internal sealed class PolynomialRoots(BigInteger[] coefficients)
{
    // Estimates have this many fraction bits.
    private const int Grid = 60;
    private const double Close = 1e-14;
    private const int MostWork = 2_000_000;

    private readonly int _degree = coefficients.Length - 1;

    public List<Root> Find(CancellationToken cancel)
    {
        if (_degree == 0)
            return [];
        // The iteration needs estimates that differ, and would never leave the real axis.
        Complex[] roots =
        [
            .. Estimates().Select((root, index) => OnGrid(root + Complex.FromPolarCoordinates(1e-8 * (1 + root.Magnitude), index + 1))),
        ];
        var moving = Enumerable.Range(0, _degree).ToList();
        for (var round = 0; moving.Count > 0 && round < 50 + MostWork / (_degree * _degree); round++)
        {
            cancel.ThrowIfCancellationRequested();
            moving = moving.FindAll(index => Improve(roots, index));
        }
        return [.. roots.Select((root, index) => new Root(root, 1.01 * _degree * Correction(roots, index).Magnitude))];
    }

    private static Complex OnGrid(Complex value)
    {
        static double Rounded(double part) => Math.ScaleB(Math.Round(Math.ScaleB(part, Grid)), -Grid);
        return new(Rounded(value.Real), Rounded(value.Imaginary));
    }

    private Complex[] Estimates()
    {
        double[] monic = [.. coefficients.Select(coefficient => new Rational(coefficient, coefficients[0]).ToDouble()).Reverse()];
        try
        {
            if (monic.All(double.IsFinite) && new Polynomial(monic).Roots() is var roots && roots.All(Complex.IsFinite))
                return roots;
        }
        catch (NonConvergenceException)
        {
            // The iteration also gets there from a circle, in more rounds.
        }
        return [.. Enumerable.Range(0, _degree).Select(index => Complex.FromPolarCoordinates(1, 2 * Math.PI * (index + 0.3) / _degree))];
    }

    // False once the estimate is as good as it gets.
    private bool Improve(Complex[] roots, int index)
    {
        var correction = Correction(roots, index);
        var better = OnGrid(roots[index] - correction);
        if (Complex.IsFinite(better) && !roots.Contains(better))
            roots[index] = better;
        return correction.Magnitude > Close * Math.Max(roots[index].Magnitude, 0.01);
    }

    // In logarithms, since the product of many distances leaves the range of a double.
    private Complex Correction(Complex[] roots, int index)
    {
        if (LogOfMonic(roots[index]) is not { } log)
            return 0;
        for (var other = 0; other < roots.Length; other++)
            log -= other == index ? 0 : Complex.Log(roots[index] - roots[other]);
        return Complex.Exp(log);
    }

    // Null at a root.
    private Complex? LogOfMonic(Complex at)
    {
        var (x, y) = (new BigInteger(Math.ScaleB(at.Real, Grid)), new BigInteger(Math.ScaleB(at.Imaginary, Grid)));
        var (real, imaginary) = (BigInteger.Zero, BigInteger.Zero);
        for (var index = 0; index <= _degree; index++)
            (real, imaginary) = (real * x - imaginary * y + (coefficients[index] << (Grid * index)), real * y + imaginary * x);
        if (real.IsZero && imaginary.IsZero)
            return null;
        var dropped = (int)Math.Max(real.GetBitLength(), imaginary.GetBitLength()) - 64;
        var top = new Complex((double)(real >> dropped), (double)(imaginary >> dropped));
        return Complex.Log(top) + (dropped - Grid * _degree) * Math.Log(2) - BigInteger.Log(coefficients[0]);
    }
}
