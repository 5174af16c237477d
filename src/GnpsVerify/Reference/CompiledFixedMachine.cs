using System.Linq.Expressions;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;
using static System.Linq.Expressions.Expression;

namespace GnpsVerify.Reference;

/// <summary>The compiled twin of <see cref="FixedInterpreter"/>. Without <c>keepRecord</c> it notes neither coverage nor overflow.</summary>
internal sealed class CompiledFixedMachine : FixedMachine
{
    private readonly bool[] _wrapped = new bool[1];
    private readonly Action<long> _run;
    private readonly Action _drive;

    public CompiledFixedMachine(Design design, bool keepRecord = true, FastPaths? fastPaths = null)
        : base(design)
    {
        _run = new Compiler(this, keepRecord, fastPaths ?? FastPaths.Usual).CompileRun();
        _drive = new Compiler(this, keepRecord, fastPaths ?? FastPaths.Usual).CompileDrive();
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

    private sealed class Compiler : StepCompiler
    {
        private readonly CompiledFixedMachine _machine;
        private readonly bool _keepRecord;
        private readonly TermCompiler _terms;

        public Compiler(CompiledFixedMachine machine, bool keepRecord, FastPaths fastPaths)
            : base(machine.Design, machine.State, machine.Fired)
        {
            (_machine, _keepRecord) = (machine, keepRecord);
            _terms = new TermCompiler(Slot, Truth, fastPaths, keepRecord ? Assign(Element(machine._wrapped, 0), Constant(true)) : null);
        }

        public Action CompileDrive() =>
            CompileParts([.. _machine.Design.Driven.Select((wire, index) => Assign(Element(_machine.Driven, index), Number(wire.Value)))]);

        protected override Expression Number(Term term) => _terms.LowBits(term);

        protected override Expression Comparison(Term.Compare compare)
        {
            var (first, second) = _terms.Comparable(compare.Left, compare.Right);
            var (left, right) = (Variable(first.Type), Variable(first.Type));
            var seen = Condition(
                LessThan(left, right),
                Outcome(Relation.Less, Subtract(right, left), compare.Grain),
                Condition(
                    GreaterThan(left, right),
                    Outcome(Relation.Greater, Subtract(left, right), compare.Grain),
                    Constant((byte)((byte)Relation.Equal | AtBoundary))
                )
            );
            return Block(
                [left, right],
                Assign(left, first),
                Assign(right, second),
                _keepRecord ? OrAssign(Element(_machine.Seen, compare.Index), seen) : Empty(),
                MakeBinary(KindOf(compare.Relation), left, right)
            );
        }

        protected override Expression OnFiring(FlatRule rule) =>
            _keepRecord ? Block(base.OnFiring(rule), Assign(Element(_machine.EverFired, rule.Index), Constant(true))) : base.OnFiring(rule);

        protected override Expression? Apply(Update update, Expression consumed)
        {
            if (update.Slot.Kind != SlotKind.Register)
                return null;
            var total = _terms.DeclareTotal(update.Sum);
            var kept = Condition(consumed, Default(total.Type), Carriers.Widen(Number(update.Current), update.Current, total.Type));
            var additions = update.Producers.Select(rule =>
                IfThen(Fired(rule), AddAssign(total, Carriers.Widen(Production(rule), rule.Production, total.Type)))
            );
            return IfThen(
                Or(consumed, AnyFired(update.Producers)),
                Block([total], [Assign(total, kept), .. additions, Assign(Slot(update.Slot.Index), Number(update.Stored))])
            );
        }

        private static Expression Outcome(Relation order, Expression gap, long grain)
        {
            if (grain == 1)
                return Constant((byte)order);
            // The gap between two longs may need all 64 bits.
            gap = gap.Type == typeof(long) ? Convert(gap, typeof(ulong)) : gap;
            return Condition(
                LessThan(gap, Convert(Constant(grain), gap.Type)),
                Constant((byte)((byte)order | AtBoundary)),
                Constant((byte)order)
            );
        }
    }
}
