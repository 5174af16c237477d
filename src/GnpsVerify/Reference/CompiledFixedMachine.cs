using System.Linq.Expressions;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;
using static System.Linq.Expressions.Expression;

namespace GnpsVerify.Reference;

/// <summary>The fast twin of <see cref="FixedInterpreter"/>. Without <c>keepRecord</c> it notes neither coverage nor overflow.</summary>
internal sealed class CompiledFixedMachine : FixedMachine
{
    private readonly bool[] _wrapped = new bool[1];
    private readonly Action<long> _run;
    private readonly Action _drive;

    public CompiledFixedMachine(Design design, bool keepRecord = true)
        : base(design)
    {
        _run = new Compiler(this, keepRecord).CompileRun();
        _drive = new Compiler(this, keepRecord).CompileDrive();
    }

    public override void Run(long steps)
    {
        _run(steps);
        CollectOverflow();
    }

    public override void Drive()
    {
        _drive();
        CollectOverflow();
    }

    private void CollectOverflow()
    {
        if (_wrapped[0])
            (Overflowed, _wrapped[0]) = (true, false);
    }

    private sealed class Compiler(CompiledFixedMachine machine, bool keepRecord)
        : StepCompiler(machine.Design, machine.State, machine.Fired)
    {
        // An exact result of up to this many bits is safe in a long; wider ones go through Int128.
        private const int NarrowBits = 62;

        public Action CompileDrive() =>
            CompileParts([.. machine.Design.Driven.Select((net, index) => Assign(Element(machine.Driven, index), Number(net.Value)))]);

        protected override Expression Number(Term term) =>
            term switch
            {
                Term.Constant constant => Constant(term.Type.Wrap((long)constant.Raw)),
                Term.Read read => Slot(read.Slot),
                Term.Not not => ExclusiveOr(Number(not.Operand), Constant(1L)),
                Term.Convert convert => Conversion(Number(convert.Operand), convert.Operand.Type, term.Type),
                Term.Negate negate => Fit(Negate(Addend(negate.Operand, term.Type.Width + 1)), term.Type),
                Term.Binary { Operation: Arithmetic.Add } sum => Fit(
                    Add(Addend(sum.Left, term.Type.Width + 1), Addend(sum.Right, term.Type.Width + 1)),
                    term.Type
                ),
                Term.Binary { Operation: Arithmetic.Subtract } difference => Fit(
                    Subtract(Addend(difference.Left, term.Type.Width + 1), Addend(difference.Right, term.Type.Width + 1)),
                    term.Type
                ),
                _ => Scaled((Term.Binary)term, ((Term.Constant)((Term.Binary)term).Right).Raw),
            };

        protected override Expression Comparison(Term.Compare compare)
        {
            var type = compare.Left.Type is { Signed: false, Width: 64 } ? typeof(ulong) : typeof(long);
            var (left, right) = (Variable(type), Variable(type));
            var grain = Convert(Constant(machine.Design.Comparisons[compare.Index].Grain), typeof(ulong));
            Expression Note(Relation order, Expression larger, Expression smaller) =>
                machine.Design.Comparisons[compare.Index].Grain == 1
                    ? Constant((byte)order)
                    : Condition(
                        LessThan(Convert(Subtract(larger, smaller), typeof(ulong)), grain),
                        Constant((byte)((byte)order | AtBoundary)),
                        Constant((byte)order)
                    );
            var seen = Condition(
                LessThan(left, right),
                Note(Relation.Less, right, left),
                Condition(
                    GreaterThan(left, right),
                    Note(Relation.Greater, left, right),
                    Constant((byte)((byte)Relation.Equal | AtBoundary))
                )
            );
            return Block(
                [left, right],
                Assign(left, Convert(Number(compare.Left), type)),
                Assign(right, Convert(Number(compare.Right), type)),
                keepRecord ? OrAssign(Element(machine.Seen, compare.Index), seen) : Empty(),
                MakeBinary(KindOf(compare.Relation), left, right)
            );
        }

        protected override Expression OnFiring(FlatRule rule) =>
            keepRecord ? Block(base.OnFiring(rule), Assign(Element(machine.EverFired, rule.Index), Constant(true))) : base.OnFiring(rule);

        protected override Expression? Apply(Update update, Expression consumed)
        {
            if (update.Slot.Kind != SlotKind.Register)
                return null;
            var encoding = update.Current.Type;
            var bits = encoding.Width + int.Log2(update.Producers.Length + 1) + 1;
            var zero = Addend(new Term.Constant(encoding, 0), bits);
            var sum = Variable(zero.Type);
            var additions = update.Producers.Select(rule =>
                IfThen(
                    Fired(rule),
                    AddAssign(
                        sum,
                        rule.Production is Term.Constant ? Addend(rule.Production, bits) : Widened(Production(rule), encoding, bits)
                    )
                )
            );
            return IfThen(
                Or(consumed, AnyFired(update.Producers)),
                Block(
                    [sum],
                    [
                        Assign(sum, Condition(consumed, zero, Addend(update.Current, bits))),
                        .. additions,
                        Assign(Slot(update.Slot.Index), Conversion(Fit(sum, encoding), encoding, update.Slot.Type)),
                    ]
                )
            );
        }

        private static Expression Wide(Expression stored, NumberType type) =>
            Convert(type.Signed ? stored : Convert(stored, typeof(ulong)), typeof(Int128));

        // A sum wraps alike in any width, so 128 bits are needed only to tell that it did.
        private Expression Widened(Expression stored, NumberType type, int bits) =>
            bits > NarrowBits && keepRecord ? Wide(stored, type) : stored;

        private Expression Addend(Term term, int bits) =>
            term is not Term.Constant constant ? Widened(Number(term), term.Type, bits)
            : bits > NarrowBits && keepRecord ? Constant(constant.Raw)
            : Constant((long)constant.Raw);

        private Expression Scaled(Term.Binary term, Int128 constant)
        {
            var (type, value, multiplies) = (term.Type, Number(term.Left), term.Operation == Arithmetic.Multiply);
            var constantBits = (int)Int128.Log2(Int128.Abs(constant)) + 1;
            if (multiplies && type.Width + constantBits <= NarrowBits && type.Fraction < 64)
                return Fit(RightShift(Multiply(value, Constant((long)constant)), Constant(type.Fraction)), type);
            if (!multiplies && type.Width + type.Fraction <= NarrowBits)
                return Fit(Divide(LeftShift(value, Constant(type.Fraction)), Constant((long)constant)), type);
            Func<Int128, Int128, NumberType, Int128> operation = multiplies ? FixedPoint.Multiply : FixedPoint.Divide;
            return Fit(Call(operation.Method, Wide(value, type), Constant(constant), Constant(type)), type);
        }

        private Expression Conversion(Expression value, NumberType from, NumberType to)
        {
            var shift = to.Fraction - from.Fraction;
            if (from == to)
                return value;
            if (to.IsBit)
                return Condition(Equal(value, Constant(0L)), Constant(0L), Constant(1L));
            if (from.Width + Math.Max(0, shift) > NarrowBits)
                return Fit(
                    Call(
                        ((Func<Int128, NumberType, NumberType, Int128>)FixedPoint.Convert).Method,
                        Wide(value, from),
                        Constant(from),
                        Constant(to)
                    ),
                    to
                );
            return Fit(
                shift >= 0 ? LeftShift(value, Constant(shift))
                    : to.IsLogic ? Divide(value, Constant(1L << -shift))
                    : RightShift(value, Constant(-shift)),
                to
            );
        }

        private Expression Fit(Expression exact, NumberType type)
        {
            Expression Wrap(Expression value) =>
                type.Signed
                    ? RightShift(LeftShift(Convert(value, typeof(long)), Constant(64 - type.Width)), Constant(64 - type.Width))
                    : And(Convert(value, typeof(long)), Constant((long)type.Mask));
            if (!keepRecord)
                return Wrap(exact);
            var (before, after) = (Variable(exact.Type), Variable(typeof(long)));
            var differs =
                exact.Type == typeof(Int128) ? NotEqual(before, Wide(after, type))
                : type is { Signed: false, Width: 64 } ? LessThan(before, Constant(0L))
                : NotEqual(before, after);
            return Block(
                [before, after],
                Assign(before, exact),
                Assign(after, Wrap(before)),
                IfThen(differs, Assign(Element(machine._wrapped, 0), Constant(true))),
                after
            );
        }
    }
}
