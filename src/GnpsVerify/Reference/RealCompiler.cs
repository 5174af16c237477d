using System.Linq.Expressions;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;
using static System.Linq.Expressions.Expression;

namespace GnpsVerify.Reference;

/// <summary>Compiles steps in doubles.</summary>
internal sealed class RealCompiler(Design design, double[] state, bool[] fired) : StepCompiler(design, state, fired)
{
    protected override Expression Number(Term term) =>
        term.Bare switch
        {
            Term.Constant constant => Constant(constant.Real),
            Term.Read read => Slot(read.Slot),
            Term.Operation operation => Operation(operation),
            Term.Call call => Call(
                Constant(call.Function),
                nameof(MathFunction.Apply),
                null,
                NewArrayInit(typeof(double), call.Operands.Select(Number)),
                Constant(null, typeof(SplitMix))
            ),
            var condition => Condition(Truth(condition), Constant(1.0), Constant(0.0)),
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

    private Expression Operation(Term.Operation operation)
    {
        var (first, second) = (Number(operation.First), operation.Second is null ? null : Number(operation.Second));
        return FastPaths.Usual.Of(operation) is { } path
            ? FastPaths.Compile(path, first, second)
            : Call(typeof(Operators), nameof(Operators.OnReals), null, Constant(operation.Operator), first, second ?? Constant(0.0));
    }
}
