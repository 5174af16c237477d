using System.Diagnostics;
using GnpsVerify.Netlist;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Lowering;

/// <summary>
/// One step of the lowered model as a circuit over a word for each slot. With <c>byReciprocal</c>, a division is the product
/// that <see cref="Reciprocal"/> gives; a proof that relies on this also has a solver confirm each of <see cref="Divisions"/>.
/// </summary>
internal sealed class ModelCircuit(Circuit circuit, Design design, IReadOnlyList<Word> slots, bool byReciprocal = false)
{
    private readonly Dictionary<Term, Word> _values = new(ReferenceEqualityComparer.Instance);
    private Word[]? _fires;

    public Circuit Circuit => circuit;

    public Design Design => design;

    public HashSet<(Int128 Divisor, NumberType Encoding)> Divisions { get; } = [];

    /// <summary>The inputs are within <c>verification.environment</c>.</summary>
    public Word InEnvironment => circuit.All(design.Inputs.Select(input => Within(slots[input.Index], input.Type, input.Range)));

    public static Word Initial(Slot slot) => Word.Of(slot.Initial.Raw, slot.Type.Width);

    public Word Within(Word value, NumberType type, RawRange range) =>
        circuit.Not(
            circuit.Or(
                range.Least > type.Min ? circuit.Less(value, Word.Of(range.Least, type.Width), type.Signed) : Word.False,
                range.Most < type.Max ? circuit.Less(Word.Of(range.Most, type.Width), value, type.Signed) : Word.False
            )
        );

    public Word Fires(FlatRule rule)
    {
        if (_fires is null)
        {
            var claimed = new Word[design.Rules.Length];
            _fires = new Word[design.Rules.Length];
            foreach (var each in design.Rules.Reverse())
            {
                var (guard, outranked) = (Value(each.Guard), each.Rival < 0 ? Word.False : claimed[each.Rival]);
                _fires[each.Index] = circuit.And(guard, circuit.Not(outranked));
                claimed[each.Index] = circuit.Or(_fires[each.Index], outranked);
            }
        }
        return _fires[rule.Index];
    }

    public Word Consumed(Update update) => update.AlwaysCleared ? Word.True : circuit.Any(update.Consumers.Select(Fires));

    public Word Touched(Update update) => circuit.Or(Consumed(update), circuit.Any(update.Producers.Select(Fires)));

    public Word Sum(Update update) =>
        update.Producers.Aggregate(
            circuit.Choose(Consumed(update), Word.Of(0, update.Current.Type.Width), Value(update.Current)),
            (sum, rule) => circuit.Choose(Fires(rule), circuit.Apply(Op.Add, sum, Value(rule.Production)), sum)
        );

    public Word Next(Update update) =>
        update.Slot.Type == update.Current.Type
            ? Sum(update)
            : circuit.Choose(Touched(update), Convert(Sum(update), update.Current.Type, update.Slot.Type), slots[update.Slot.Index]);

    public Word Value(Term term) =>
        _values.TryGetValue(term, out var known)
            ? known
            : _values[term] = term switch
            {
                Term.Constant constant => Word.Of(constant.Raw, term.Type.Width),
                Term.Read read => slots[read.Slot],
                Term.Convert convert => Convert(Value(convert.Operand), convert.Operand.Type, term.Type),
                Term.Negate negate => circuit.Negate(Value(negate.Operand)),
                Term.Binary { Operation: Arithmetic.Add } sum => circuit.Apply(Op.Add, Value(sum.Left), Value(sum.Right)),
                Term.Binary { Operation: Arithmetic.Subtract } difference => circuit.Apply(
                    Op.Sub,
                    Value(difference.Left),
                    Value(difference.Right)
                ),
                Term.Binary { Operation: Arithmetic.Multiply, Right: Term.Constant factor } product => Multiply(
                    Value(product.Left),
                    factor.Raw,
                    term.Type
                ),
                Term.Binary { Right: Term.Constant divisor } quotient => Divide(Value(quotient.Left), divisor.Raw, term.Type),
                Term.Compare compare => Compare(compare.Relation, Value(compare.Left), Value(compare.Right), compare.Left.Type.Signed),
                Term.Not not => circuit.Not(Value(not.Operand)),
                Term.Junction junction => circuit.Apply(junction.IsAnd ? Op.And : Op.Or, Value(junction.Left), Value(junction.Right)),
                _ => throw new UnreachableException("Hardware has no functions."),
            };

    private Word Compare(Relation relation, Word left, Word right, bool signed) =>
        relation switch
        {
            Relation.Equal => circuit.Equal(left, right),
            Relation.Less => circuit.Less(left, right, signed),
            Relation.Greater => circuit.Less(right, left, signed),
            _ => circuit.Not(Compare(relation ^ Relation.Any, left, right, signed)),
        };

    private Word Multiply(Word value, Int128 factor, NumberType type)
    {
        var wide = type.Width + type.Fraction;
        return circuit.Apply(Op.Mul, value.Resize(wide, type.Signed), Word.Of(factor, wide)).Slice(type.Fraction, type.Width);
    }

    private Word Divide(Word value, Int128 divisor, NumberType type)
    {
        if (!byReciprocal)
        {
            var scaled = value.Window(-type.Fraction, type.Width + type.Fraction, type.Signed);
            return circuit.Apply(type.Signed ? Op.Sdiv : Op.Udiv, scaled, Word.Of(divisor, scaled.Width)).Slice(0, type.Width);
        }
        Divisions.Add((divisor, type));
        var reciprocal = Reciprocal.Of(divisor, type);
        var wide = type.Width + reciprocal.Shift + 1;
        var product = circuit.Apply(Op.Mul, value.Resize(wide, type.Signed), Word.Of(reciprocal.MultiplierFor(type.Width), wide));
        var quotient = TowardZero(product, type.Signed ? value.Sign : Word.False, reciprocal.Shift).Slice(reciprocal.Shift, type.Width);
        return divisor < 0 ? circuit.Negate(quotient) : quotient;
    }

    // A shift to the right rounds down; adding this much to a negative number first makes it round toward zero.
    private Word TowardZero(Word value, Word isNegative, int shift) =>
        circuit.Apply(
            Op.Add,
            value,
            circuit.Choose(isNegative, Word.Of((System.Numerics.BigInteger.One << shift) - 1, value.Width), Word.Of(0, value.Width))
        );

    public Word Convert(Word value, NumberType from, NumberType to)
    {
        var shift = from.Fraction - to.Fraction;
        if (to.IsBit)
            return circuit.NotZero(value);
        if (to.IsLogic && from.Signed && shift > 0)
            value = TowardZero(value.Resize(Math.Max(Math.Max(from.Width, shift + 1), to.Width), signed: true), value.Sign, shift);
        return value.Window(shift, to.Width, from.Signed);
    }
}
