using System.Numerics;
using GnpsVerify.Netlist;

namespace GnpsVerify.Solving;

/// <summary>A product of two bits. With <see cref="One"/> for either or both, it is one bit or a constant.</summary>
internal readonly record struct Monomial(Bit First, Bit Second)
{
    public static readonly Bit One = new(0, 1);

    public static readonly Monomial Constant = new(One, One);

    /// <summary>In one order, whichever way it is written. A bit times itself is that bit.</summary>
    public static Monomial Of(Bit one, Bit other) =>
        one == other ? new(one, One)
        : (one.Node, one.Index).CompareTo((other.Node, other.Index)) > 0 ? new(one, other)
        : new(other, one);
}

/// <summary>A sum of bits and of products of two bits, each with a weight, modulo 2 to the power of <paramref name="width"/>.</summary>
internal sealed class Polynomial(int width)
{
    private readonly Dictionary<Monomial, BigInteger> _weights = [];
    private readonly BigInteger _mask = (BigInteger.One << width) - 1;

    public int Width => width;

    /// <summary>Each weight is the one nearest to zero of those that are the same modulo the width.</summary>
    public IEnumerable<(Monomial Monomial, BigInteger Weight)> Terms =>
        _weights.Select(term => (term.Key, term.Value >> (width - 1) == 0 ? term.Value : term.Value - _mask - 1));

    /// <summary>Equal polynomials have the same.</summary>
    public int Digest => _weights.Aggregate(width, (digest, term) => digest + HashCode.Combine(term.Key, term.Value));

    /// <summary>The least and the most that the <see cref="Terms"/> can add up to, as whole numbers.</summary>
    public (BigInteger Least, BigInteger Most) Bounds
    {
        get
        {
            var (least, most) = (BigInteger.Zero, BigInteger.Zero);
            foreach (var (monomial, weight) in Terms)
            {
                least += weight.Sign < 0 || monomial == Monomial.Constant ? weight : 0;
                most += weight.Sign > 0 || monomial == Monomial.Constant ? weight : 0;
            }
            return (least, most);
        }
    }

    /// <summary>The lowest column in which two weights have a one, or the width if there is none. No carry comes out of those below it.</summary>
    public int FirstCarryColumn
    {
        get
        {
            var (once, twice) = (BigInteger.Zero, BigInteger.Zero);
            foreach (var weight in _weights.Values)
            {
                twice |= once & weight;
                once |= weight;
            }
            return twice.IsZero ? width : (int)BigInteger.TrailingZeroCount(twice);
        }
    }

    public void Add(Monomial monomial, BigInteger weight)
    {
        if (monomial.First == Bit.Zero || monomial.Second == Bit.Zero)
            return;
        var total = (_weights.GetValueOrDefault(monomial) + weight) & _mask;
        if (total.IsZero)
            _weights.Remove(monomial);
        else
            _weights[monomial] = total;
    }

    /// <summary>Without the columns below this one, of which none may give a carry.</summary>
    public Polynomial From(int column)
    {
        var high = new Polynomial(width - column);
        foreach (var (monomial, weight) in _weights)
            high.Add(monomial, weight >> column);
        return high;
    }

    public bool IsSameAs(Polynomial other) =>
        other.Width == width
        && other._weights.Count == _weights.Count
        && _weights.All(term => other._weights.GetValueOrDefault(term.Key) == term.Value);
}
