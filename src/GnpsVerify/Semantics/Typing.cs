using System.Numerics;
using GnpsVerify.Numbers;

namespace GnpsVerify.Semantics;

/// <summary>
/// Where hardware arithmetic rounds, wraps and saturates. Both the model and the RTL take that from the terms made here.
/// It remembers the ranges that it worked out, since a large model has many terms and few kinds of them.
/// </summary>
internal sealed class Typing(Arithmetic arithmetic)
{
    private readonly Dictionary<ShapeKey, ExactShape> _shapes = [];
    private readonly Dictionary<RoundingKey, ValueRange> _rounded = [];

    public Arithmetic Arithmetic => arithmetic;

    /// <summary>The same value with at least these fraction bits.</summary>
    public Term Aligned(Term value, int fraction) => value.Type.Fraction >= fraction ? value : Round(value, fraction, Rounding.Down);

    public (Term, Term) Aligned(Term one, Term other) => (Aligned(one, other.Type.Fraction), Aligned(other, one.Type.Fraction));

    /// <summary>In exact arithmetic a constant has only the bits that it needs.</summary>
    public Term.Constant Constant(Quantity value, Expr? source)
    {
        if (!arithmetic.IsExact)
            return new Term.Constant(arithmetic.Encoding, value, source);
        var raw = value.Scaled(arithmetic.Fraction);
        var needless = NeedlessBits(raw);
        return new Term.Constant(ValueRange.Only(raw >> needless).TypeWith(arithmetic.Fraction - needless), value, source);
    }

    public Rom Rom(NamedList list)
    {
        var entries = list.Entries.Select(entry => entry.Value.Scaled(arithmetic.Fraction)).ToList();
        var needless = arithmetic.IsExact ? entries.Min(NeedlessBits) : 0;
        ImmutableArray<BigInteger> held = [.. entries.Select(raw => raw >> needless)];
        var range = ValueRange.Spanning([0, .. held]);
        return new Rom(list, arithmetic.IsExact ? range.TypeWith(arithmetic.Fraction - needless) : arithmetic.Encoding, range, held);
    }

    /// <summary>A signal's value as a rule reads it.</summary>
    public Term Operand(Term value) => arithmetic.IsExact ? value : Convert(value, arithmetic.Encoding);

    /// <summary>The operator's exact result and, unless the arithmetic is exact, that rounded to the encoding and wrapped.</summary>
    public Term Apply(Operator @operator, Term first, Term? second = null)
    {
        var result = Exact(@operator, first, second);
        return arithmetic.IsExact ? result : new Term.Fit(Rounded(result, arithmetic.Encoding, arithmetic), arithmetic.Encoding);
    }

    /// <summary>A whole number that need not fit the encoding, such as a count of bits.</summary>
    public static Term.Constant Whole(BigInteger number) => new(ValueRange.Only(number).TypeWith(0), Quantity.Of(number), null);

    /// <summary>The result with nothing wrapped, for a step within a function.</summary>
    public Term Exact(Operator @operator, Term first, Term? second = null)
    {
        if (second is not null)
        {
            (first, second) = Shapes.FormOf(@operator) switch
            {
                OperandForm.AsTheyAre => (first, second),
                OperandForm.Aligned => Aligned(first, second),
                OperandForm.Floors => (Floor(first), Floor(second)),
            };
        }
        var key = new ShapeKey(@operator, ShapeOf(first), ShapeOf(second ?? first));
        if (!_shapes.TryGetValue(key, out var shape))
            _shapes[key] = shape = Shapes.Of(@operator, key.First, key.Second, arithmetic);
        var result = new Term.Operation(@operator, first, second, shape);
        return shape.Rounding is { } mode ? Round(result, shape.Fraction, mode) : result;
    }

    public Term Select(Term condition, Term then, Term otherwise)
    {
        (then, otherwise) = Aligned(then, otherwise);
        var type = arithmetic.IsExact ? then.Range.Union(otherwise.Range).TypeWith(then.Type.Fraction) : arithmetic.Encoding;
        return new Term.Select(type, condition, then, otherwise);
    }

    public Term Floor(Term value) => value.Type.Fraction == 0 ? value : Round(value, 0, Rounding.Down);

    public Term Convert(Term value, NumberType type) => Convert(value, type, default, null);

    /// <summary>A sum as its variable holds it, or a value as the type of its alias does.</summary>
    public Term Store(Term value, Signal target) =>
        Convert(value, target.Type, target.Modes, target.Kind == SignalKind.Wire ? target : null);

    /// <summary>The conversion of whatever slot 0 holds.</summary>
    public Term Conversion(NumberType from, NumberType to) =>
        Convert(new Term.Read(new Signal("value", SignalKind.Wire, from, default), 0), to);

    /// <summary>A total with this range, wrapped to the encoding unless the arithmetic is exact.</summary>
    public Term Sum(int fraction, ValueRange range)
    {
        var total = new Term.Total(fraction, range);
        return arithmetic.IsExact ? total : new Term.Fit(total, arithmetic.Encoding);
    }

    private static ExactShape ShapeOf(Term term) => new(term.Type.Fraction, term.Range);

    private int NeedlessBits(BigInteger raw) =>
        raw.IsZero ? arithmetic.Fraction : (int)BigInteger.Min(arithmetic.Fraction, BigInteger.TrailingZeroCount(raw));

    private Term Convert(Term value, NumberType type, TypeModes modes, Signal? alias)
    {
        if (type == value.Type)
            return value;
        if (type.IsBit)
            return new Term.NotZero(value);
        var own = arithmetic.With(modes);
        return new Term.Fit(Rounded(value, type, own), type, own.Saturates)
        {
            Source = value,
            IsMeant = modes.Saturates is not null,
            Alias = alias,
        };
    }

    private Term Rounded(Term value, NumberType type, Arithmetic own) =>
        value.Type.Fraction == type.Fraction ? value : Round(value, type.Fraction, own.RoundingTo(type));

    private Term.Round Round(Term value, int fraction, Rounding mode)
    {
        var key = new RoundingKey(value.Range, fraction - value.Type.Fraction, mode);
        if (!_rounded.TryGetValue(key, out var range))
            _rounded[key] = range = Shapes.Rounded(value.Range, key.Left, mode);
        return new Term.Round(value, fraction, mode, range);
    }

    private sealed record ShapeKey(Operator Operator, ExactShape First, ExactShape Second);

    private sealed record RoundingKey(ValueRange Range, int Left, Rounding Mode);
}
