using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Reference;

/// <summary>A value that did not fit. It arose in a <paramref name="Rule"/>, or else on the way into <paramref name="Target"/>.</summary>
internal sealed record Overflow(FlatRule? Rule, string? Target, SourceSpan Span, double Value, NumberType Type);

/// <summary>The plain statement of what a step means in hardware arithmetic.</summary>
internal sealed class FixedInterpreter : FixedMachine
{
    private readonly FixedEvaluator _terms;
    private readonly Int128[] _productions;
    private readonly bool[] _claimed;
    private FlatRule? _rule;
    private OutgoingWire? _net;

    public FixedInterpreter(Design design)
        : base(design)
    {
        _terms = new FixedEvaluator(State, (term, exact) => NoteOverflow(exact, term.Type, null), NoteComparison);
        _productions = new Int128[design.Rules.Length];
        _claimed = new bool[design.Rules.Length];
    }

    /// <summary>The overflow that last set <see cref="FixedMachine.Overflowed"/>.</summary>
    public Overflow? FirstOverflow { get; private set; }

    public override void Run(long steps)
    {
        for (long step = 0; step < steps; step++)
        {
            Evaluate();
            foreach (var update in Design.Updates)
            {
                if (update.Slot.Kind == SlotKind.Register)
                    Apply(update);
            }
        }
    }

    public override void Drive()
    {
        _rule = null;
        for (var index = 0; index < Driven.Length; index++)
            Driven[index] = (long)_terms.Value((_net = Design.Driven[index]).Value);
    }

    // Every guard and production sees the values from before the step.
    private void Evaluate()
    {
        foreach (var rule in Design.Rules)
            Fired[rule.Index] = _terms.Holds((_rule = rule).Guard);
        Rivalry.Settle(Design.Rules.AsSpan(), Fired, _claimed);
        foreach (var rule in Design.Rules)
        {
            if (Fired[rule.Index])
                (_productions[rule.Index], EverFired[rule.Index]) = (_terms.Addend((_rule = rule).Production), true);
        }
    }

    private void Apply(Update update)
    {
        var (consumed, lastProducer, produced) = (update.AlwaysCleared, (FlatRule?)null, Int128.Zero);
        foreach (var rule in update.Consumers)
            consumed |= Fired[rule.Index];
        foreach (var rule in update.Producers)
        {
            if (Fired[rule.Index])
                (lastProducer, produced) = (rule, produced + _productions[rule.Index]);
        }
        if (!consumed && lastProducer is null)
            return;
        _rule = lastProducer;
        var encoding = update.Current.Type;
        var sum = Fit((consumed ? 0 : _terms.Value(update.Current)) + produced, encoding, update.Slot);
        State[update.Slot.Index] = (long)Fit(FixedPoint.Convert(sum, encoding, update.Slot.Type), update.Slot.Type, update.Slot);
    }

    private Int128 Fit(Int128 exact, NumberType type, Slot target)
    {
        if (!type.Holds(exact))
            NoteOverflow(exact, type, target);
        return type.Raw(type.Wrap((long)exact));
    }

    private void NoteOverflow(Int128 exact, NumberType type, Slot? target)
    {
        if (Overflowed)
            return;
        Overflowed = true;
        // Only an unsigned product or shift reaches the top bit of the 128, and then it is positive.
        var value = !type.Signed && exact < -(Int128.One << 100) ? (double)(UInt128)exact : (double)exact;
        FirstOverflow = new Overflow(
            _rule,
            target?.Name ?? (_rule is null ? _net?.Name : null),
            _rule?.Source.Span ?? _net!.Signal.Span,
            Math.ScaleB(value, -type.Fraction),
            type
        );
    }

    private void NoteComparison(Term.Compare compare, Int128 difference) =>
        Seen[compare.Index] |= (byte)(
            (int)Operators.Order(difference, 0) | (Int128.Abs(difference) < Design.Comparisons[compare.Index].Grain ? AtBoundary : 0)
        );
}
