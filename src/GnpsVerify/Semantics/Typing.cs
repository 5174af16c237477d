using System.Numerics;
using GnpsVerify.Numbers;

namespace GnpsVerify.Semantics;

/// <summary>The fraction bits and the range of an exact result.</summary>
internal readonly record struct ExactShape(int Fraction, ValueRange Range, bool NeedsRounding = false);

/// <summary>Where hardware arithmetic rounds and wraps. Both the model and the RTL take that from the terms made here.</summary>
internal static class Typing
{
    /// <summary>An operator on values of the encoding: its exact result, rounded to the encoding, and wrapped.</summary>
    public static Term Apply(Operator @operator, ImmutableArray<Term> operands, NumberType encoding)
    {
        var exact = new Term.Operation(
            @operator,
            operands[0],
            operands.Length > 1 ? operands[1] : null,
            ShapeOf(@operator, operands[0].Range, operands[^1].Range, encoding.Fraction)
        );
        return Stored(exact, encoding, @operator == Operator.Divide ? Rounding.TowardZero : Rounding.Down);
    }

    public static Term As(this Term value, NumberType type)
    {
        if (type == value.Type)
            return value;
        return type.IsBit ? new Term.NotZero(value) : Stored(value, type, type.IsLogic ? Rounding.TowardZero : Rounding.Down);
    }

    /// <summary>The conversion of whatever slot 0 holds.</summary>
    public static Term Conversion(NumberType from, NumberType to) =>
        new Term.Read(new Signal("value", SignalKind.Wire, from, default), 0).As(to);

    /// <summary>A variable's value plus any of the productions, in the encoding.</summary>
    public static Term.Wrap Sum(Term current, IEnumerable<Term> productions)
    {
        var (least, most) = (BigInteger.Zero, BigInteger.Zero);
        foreach (var addend in productions.Append(current))
            (least, most) = (least + BigInteger.Min(0, addend.Range.Least), most + BigInteger.Max(0, addend.Range.Most));
        return new Term.Wrap(new Term.Total(current.Type.Fraction, new ValueRange(least, most)), current.Type);
    }

    private static Term.Wrap Stored(Term exact, NumberType type, Rounding mode)
    {
        var isRounded = exact.Type.Fraction != type.Fraction || exact is Term.Operation { NeedsRounding: true };
        return new Term.Wrap(isRounded ? new Term.Round(exact, type.Fraction, mode) : exact, type);
    }

    // Both operands have these fraction bits.
    private static ExactShape ShapeOf(Operator @operator, ValueRange a, ValueRange b, int fraction) =>
        @operator switch
        {
            Operator.Negate => new(fraction, new(-a.Most, -a.Least)),
            Operator.Add => new(fraction, new(a.Least + b.Least, a.Most + b.Most)),
            Operator.Subtract => new(fraction, new(a.Least - b.Most, a.Most - b.Least)),
            Operator.Multiply => new(
                2 * fraction,
                ValueRange.Spanning(a.Least * b.Least, a.Least * b.Most, a.Most * b.Least, a.Most * b.Most)
            ),
            Operator.Divide => new(0, Quotients(a, b), NeedsRounding: true),
        };

    private static ValueRange Quotients(ValueRange dividend, ValueRange divisor)
    {
        var smallestDivisor = divisor.Contains(0) ? 1 : BigInteger.Min(BigInteger.Abs(divisor.Least), BigInteger.Abs(divisor.Most));
        var largest = (dividend.Magnitude + smallestDivisor - 1) / smallestDivisor;
        return new ValueRange(dividend.Least.Sign < 0 || divisor.Least.Sign < 0 ? -largest : 0, largest);
    }
}
