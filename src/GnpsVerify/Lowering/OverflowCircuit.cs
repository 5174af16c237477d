using GnpsVerify.Netlist;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Lowering;

/// <summary>The bit that says that a step overflows, exactly where the interpreter would report it.</summary>
internal sealed class OverflowCircuit(ModelCircuit model)
{
    private readonly Circuit _circuit = model.Circuit;

    public Word InStep() =>
        _circuit.Any([
            .. model.Design.Rules.Select(rule => _circuit.Or(In(rule.Guard), _circuit.And(model.Fires(rule), In(rule.Production)))),
            .. model.Design.Updates.Where(update => update.Slot.Kind == SlotKind.Register).Select(InUpdate),
            .. model.Design.Driven.Select(net => In(net.Value)),
        ]);

    private Word In(Term term)
    {
        if (term is Term.Junction junction)
        {
            var goesOn = junction.IsAnd ? model.Value(junction.Left) : _circuit.Not(model.Value(junction.Left));
            return _circuit.Or(In(junction.Left), _circuit.And(goesOn, In(junction.Right)));
        }
        var (type, wide) = (term.Type, term.Type.Width + 2);
        return _circuit.Or(
            _circuit.Any(term.Operands.Select(In)),
            term switch
            {
                Term.Binary { Operation: Arithmetic.Add or Arithmetic.Subtract } sum => Outside(
                    _circuit.Apply(sum.Operation == Arithmetic.Add ? Op.Add : Op.Sub, Addend(sum.Left, wide), Addend(sum.Right, wide)),
                    type
                ),
                Term.Binary { Operation: Arithmetic.Multiply, Right: Term.Constant factor } product => Beyond(
                    model.Value(product.Left),
                    type,
                    type,
                    a => FixedPoint.Multiply(a, factor.Raw, type)
                ),
                Term.Binary { Right: Term.Constant divisor } quotient => Beyond(model.Value(quotient.Left), type, type, a =>
                    FixedPoint.Divide(a, divisor.Raw, type)
                ),
                Term.Negate negate => Beyond(model.Value(negate.Operand), type, type, a => -a),
                Term.Convert { Operand: var source } => Beyond(model.Value(source), source.Type, type, a =>
                    FixedPoint.Convert(a, source.Type, type)
                ),
                _ => Word.False,
            }
        );
    }

    private Word InUpdate(Update update)
    {
        var (encoding, consumed) = (update.Current.Type, model.Consumed(update));
        var wide = encoding.Width + int.Log2(update.Producers.Length + 1) + 3;
        var zero = Word.Of(0, wide);
        var exact = update.Producers.Aggregate(_circuit.Choose(consumed, zero, Addend(update.Current, wide)), (sum, rule) =>
            _circuit.Apply(Op.Add, sum, _circuit.Choose(model.Fires(rule), Addend(rule.Production, wide), zero))
        );
        return _circuit.And(
            model.Touched(update),
            _circuit.Any([
                _circuit.And(_circuit.Not(consumed), In(update.Current)),
                Outside(exact, encoding),
                Beyond(exact.Slice(0, encoding.Width), encoding, update.Slot.Type, a => FixedPoint.Convert(a, encoding, update.Slot.Type)),
            ])
        );
    }

    private Word Addend(Term term, int width) =>
        term is Term.Constant constant ? Word.Of(constant.Raw, width) : model.Value(term).Resize(width, term.Type.Signed);

    private Word Outside(Word exact, NumberType type) =>
        _circuit.Differ(exact, exact.Slice(0, type.Width).Resize(exact.Width, type.Signed));

    // The function is monotonic and keeps 0, so the operands whose result fits are a range, found by halving.
    private Word Beyond(Word operand, NumberType from, NumberType to, Func<Int128, Int128> function)
    {
        Int128 Furthest(Int128 end)
        {
            var (fits, fails) = (Int128.Zero, end + (end < 0 ? -1 : 1));
            while (Int128.Abs(fails - fits) > 1)
                (fits, fails) = (fits + fails) / 2 is var middle && to.Holds(function(middle)) ? (middle, fails) : (fits, middle);
            return fits;
        }
        return _circuit.Not(model.Within(operand, from, new RawRange(Furthest(from.Min), Furthest(from.Max))));
    }
}
