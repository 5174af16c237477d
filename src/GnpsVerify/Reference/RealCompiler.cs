using System.Linq.Expressions;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;
using static System.Linq.Expressions.Expression;

namespace GnpsVerify.Reference;

/// <summary>Compiles steps in doubles.</summary>
internal sealed class RealCompiler(Design design, double[] state, bool[] fired) : StepCompiler(design, state, fired)
{
    protected override Expression Number(Term term) =>
        term switch
        {
            Term.Constant constant => Constant(constant.Real),
            Term.Read read => Slot(read.Slot),
            Term.Convert convert => Number(convert.Operand),
            Term.Negate negate => Negate(Number(negate.Operand)),
            Term.Binary { Operation: Arithmetic.Add } sum => Add(Number(sum.Left), Number(sum.Right)),
            Term.Binary { Operation: Arithmetic.Subtract } difference => Subtract(Number(difference.Left), Number(difference.Right)),
            Term.Binary { Operation: Arithmetic.Multiply } product => Multiply(Number(product.Left), Number(product.Right)),
            Term.Binary quotient => Call(
                ((Func<double, double, double>)MathFunction.Divide).Method,
                Number(quotient.Left),
                Number(quotient.Right)
            ),
            _ => Call(
                Constant(((Term.Call)term).Function),
                nameof(MathFunction.Apply),
                null,
                NewArrayInit(typeof(double), term.Operands.Select(Number)),
                Constant(null, typeof(SplitMix))
            ),
        };

    protected override Expression Comparison(Term.Compare compare) =>
        MakeBinary(KindOf(compare.Relation), Number(compare.Left), Number(compare.Right));

    protected override Expression Apply(Update update, Expression consumed)
    {
        var slot = Slot(update.Slot.Index);
        return Block([
            Assign(slot, Condition(consumed, Constant(0.0), Number(update.Current))),
            .. update.Producers.Select(rule => IfThen(Fired(rule), AddAssign(slot, Production(rule)))),
        ]);
    }
}
