using System.Numerics;
using GnpsVerify.Diagnostics;
using GnpsVerify.Semantics;

namespace GnpsVerify.Reference;

/// <summary>The plain statement of what a step means in hardware arithmetic.</summary>
internal sealed class FixedInterpreter : FixedMachine
{
    private readonly ReferenceEvaluator _terms;
    private readonly BigInteger[] _productions;
    private readonly bool[] _claimed;
    private readonly bool[] _open;
    private readonly int[] _places;
    private readonly DueUpdates _updates;
    private readonly Lazy<Dictionary<Term, Signal>> _wires;

    // Where the evaluation stands, for the report of an overflow.
    private FlatRule? _rule;
    private Slot? _storing;
    private OutgoingWire? _wire;
    private Gate? _gate;

    /// <summary>Without <paramref name="onWords"/>, every value goes through the reference.</summary>
    public FixedInterpreter(Design design, bool onWords = true)
        : base(design)
    {
        _terms = onWords
            ? new WordEvaluator(State) { OnOverflow = NoteOverflow, Seen = Seen }
            : new ReferenceEvaluator(State) { OnOverflow = NoteOverflow, Seen = Seen };
        _productions = new BigInteger[design.Rules.Length];
        _places = new int[design.Rules.Length];
        _updates = new DueUpdates([.. design.RegisterUpdates]);
        _wires = new(() => Connections(design));
        (_claimed, _open) = (new bool[design.Rules.Length], new bool[design.Gates.Length]);
    }

    /// <summary>The overflow that last set <see cref="FixedMachine.Overflowed"/>.</summary>
    public Overflow? FirstOverflow { get; private set; }

    public override void Run(long steps)
    {
        for (long step = 0; step < steps; step++)
        {
            Evaluate();
            foreach (var update in _updates.Choose(Fired, _places))
                Apply(update);
        }
    }

    public override void Drive()
    {
        _rule = null;
        for (var index = 0; index < Driven.Length; index++)
        {
            _wire = Design.Driven[index];
            Driven[index] = _terms.Stored(_wire.Value);
        }
    }

    private static Dictionary<Term, Signal> Connections(Design design) =>
        design
            .Scopes.SelectMany(
                scope => scope.Module.Drivers.Keys.Where(signal => signal.Kind != SignalKind.OutputPort),
                (scope, signal) => design.ValueIn(scope, signal)
            )
            .OfType<Term.Wire>()
            .Where(wire => wire.Value is Term.Fit)
            .DistinctBy(wire => wire.Value)
            .ToDictionary(wire => wire.Value, wire => wire.Signal);

    // Every guard and production sees the values from before the step.
    private void Evaluate()
    {
        (_rule, _wire) = (null, null);
        foreach (var gate in Design.Gates)
        {
            _gate = gate;
            _open[gate.Index] = _terms.Holds(gate.Condition);
        }
        _gate = null;
        foreach (var test in Design.Observations)
            _terms.Holds(test);
        foreach (var shown in Design.Shown)
        {
            _wire = shown;
            _terms.Stored(shown.Value);
        }
        _wire = null;
        foreach (var rule in Design.Rules)
        {
            _rule = rule;
            Fired[rule.Index] = _terms.Holds(rule.Guard);
        }
        Rivalry.Settle(Design.Rules.AsSpan(), Fired, _claimed);
        foreach (var rule in Design.Rules)
        {
            if (!Fired[rule.Index])
                continue;
            _rule = rule;
            _productions[rule.Index] = _terms.Value(rule.Production);
            if (rule.Destination is { } word)
                _places[rule.Index] = word.PlaceOf(_terms.Value(word.Index));
            EverFired[rule.Index] = true;
        }
    }

    private void Apply(Update update)
    {
        var consumed = update.AlwaysCleared && (update.Gate is null || _open[update.Gate.Index]);
        foreach (var rule in update.Consumers)
            consumed |= DueUpdates.Counts(rule, Fired, _places);

        var (lastProducer, produced) = ((FlatRule?)null, BigInteger.Zero);
        foreach (var rule in update.Producers)
        {
            if (DueUpdates.Counts(rule, Fired, _places))
                (lastProducer, produced) = (rule, produced + _productions[rule.Index]);
        }

        // A variable that the step neither consumes nor adds to keeps its bits.
        if (!consumed && lastProducer is null)
            return;
        _rule = lastProducer;
        _terms.Total = consumed ? produced : produced + _terms.Value(update.Current);
        _storing = update.Slot;
        State[update.Slot.Index] = _terms.Stored(update.Stored);
        _storing = null;
    }

    private void NoteOverflow(Term.Fit fit, BigInteger exact)
    {
        if (Overflowed)
            return;
        Overflowed = true;
        Overflow Into(string target, SourceSpan span) => Overflow.Of(fit, exact, span, null, target);

        // A rule that reads a connection or an alias is not to blame for what that loses.
        if ((fit.Alias ?? (_wire is null ? _wires.Value.GetValueOrDefault(fit) : null)) is { } wire)
            FirstOverflow = Into(wire.Name, wire.Span);
        else if (_gate is not null)
            FirstOverflow = Into(_gate.Scope.Prefix + (_gate.Scope.Module.Enable is null ? "stream" : "enable"), _gate.Span);
        else if (_rule is { IsImplied: true })
            FirstOverflow = Into($"{_rule.Scope.Prefix}stream", _rule.Source.Span);
        else if (_rule is not null)
            FirstOverflow = Overflow.Of(fit, exact, _rule.Source.Span, _rule, _storing?.Name);
        else if (_wire is not null)
            FirstOverflow = Into(_wire.Name, _wire.Signal.Span);
        else
            FirstOverflow = Into("the test of a state", Design.Root.Span);
    }
}
