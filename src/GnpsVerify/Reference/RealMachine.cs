using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Reference;

/// <summary>The model in IEEE doubles.</summary>
internal sealed class RealMachine
{
    private readonly Design _design;
    private readonly RealEvaluator _terms;
    private readonly double[] _productions;
    private readonly double[] _next;
    private readonly bool[] _claimed;
    private readonly int[] _places;

    private readonly List<(Scope? Scope, Gate? Gate, FlatRule[] Rules, DueUpdates Updates)> _instances;
    private readonly ILookup<Scope, PassedValue> _passed;
    private readonly bool _importsFirst;
    private readonly double[]? _sampled;
    private readonly bool _canCompile;
    private Action<long>? _compiled;

    public RealMachine(Design design, ImportTiming timing = ImportTiming.Registered, long seed = 1)
    {
        State = [.. design.Slots.Select(slot => slot.Initial.Real)];
        (_design, _importsFirst) = (design, timing != ImportTiming.Registered);
        _sampled = timing == ImportTiming.Tenncell ? [.. State] : null;
        var random = new SplitMix(seed);
        _terms = new RealEvaluator(State, random) { AtConnections = _sampled is null ? null : new RealEvaluator(_sampled, random) };
        (_productions, _next) = (new double[design.Rules.Length], new double[State.Length]);
        (Fired, _claimed) = (new bool[design.Rules.Length], new bool[design.Rules.Length]);
        _places = new int[design.Rules.Length];
        // Handshakes go on in every step, whatever the gates of their instances.
        var rules = design.Rules.ToLookup(rule => rule.IsImplied ? null : rule.Scope);
        var updates = design.Updates.ToLookup(update => update.Slot.IsImplied ? null : update.Slot.Scope);
        _passed = design.Passed.ToLookup(passed => passed.Slot.Scope);
        var gates = design.Gates.ToDictionary(gate => gate.Scope);
        _instances =
        [
            .. StepOrder
                .Of(design, timing)
                .Select(scope => (scope, gates.GetValueOrDefault(scope), rules[scope].ToArray(), new DueUpdates([.. updates[scope]]))),
        ];
        if (!design.Streams.IsEmpty)
            _instances.Insert(0, (null, null, [.. rules[null]], new DueUpdates([.. updates[null]])));
        _canCompile =
            design.Scopes.Length == 1
            || (!_importsFirst && design.Passed.IsEmpty && design.Shown.IsEmpty && !design.Modules.Any(PassesInputOn));
    }

    public double[] State { get; }

    public bool[] Fired { get; }

    public long Steps { get; private set; }

    /// <summary>Switches to compiled steps, which give the same numbers, unless the order of evaluation could show.</summary>
    public void Compile()
    {
        var terms = _design
            .Rules.SelectMany(rule => rule.Values.Add(rule.Guard).SelectMany(term => term.Walk()))
            .Concat(_design.Gates.SelectMany(gate => gate.Condition.Walk()));
        if (_canCompile && !terms.Any(term => term is Term.Call call && call.Function == MathFunction.Random))
            _compiled ??= new RealCompiler(_design, State, Fired).CompileRun();
    }

    /// <exception cref="InputException">A rule divided by zero or left a function's domain.</exception>
    public void Run(long steps)
    {
        if (_compiled is not null)
        {
            if (steps > 1)
                State.CopyTo(_next, 0);
            try
            {
                _compiled(steps);
                Steps += steps;
                return;
            }
            catch (ArithmeticException)
            {
                // The interpreter goes over the same steps, to name the rule.
                if (steps > 1)
                    _next.CopyTo(State, 0);
            }
        }
        for (long step = 0; step < steps; step++)
            Step();
    }

    /// <exception cref="InputException">It reads an alias that is an output, and that has no value.</exception>
    public double Value(Term term)
    {
        try
        {
            return _terms.Value(term);
        }
        catch (ArithmeticException fault)
        {
            if (_design.Streams.FirstOrDefault(import => !HasValue(import.Full.Value)) is { } import)
                throw FailureOfWhen(import.Scope, fault);
            var held = _design.Streams.SelectMany(
                each => each.Outputs,
                (each, output) => new OutgoingWire(each.Scope, output.Port, output.Value)
            );
            var wires = _design.Shown.Concat(held).ToList();
            var blamed = wires.Where(shown => !HasValue(shown.Value)).MinBy(shown => shown.Value.Depth) ?? wires[0];
            throw Failure(blamed.Signal.Span, $"the output '{blamed.Name}'", fault, "Guard it with select against that value.");
        }
    }

    private bool HasValue(Term term)
    {
        try
        {
            _terms.Value(term);
            return true;
        }
        catch (ArithmeticException)
        {
            return false;
        }
    }

    // Compiled steps update slots in place, so an import's leftovers could be off; they show only in such a module.
    private static bool PassesInputOn(Module module) => module.Outputs.Any(output => output.Signal.Kind == SignalKind.InputVariable);

    private void Step()
    {
        Steps++;
        if (_sampled is not null)
            State.CopyTo(_sampled, 0);
        foreach (var (scope, gate, rules, updates) in _instances)
        {
            // It is asked only once, since it may call random().
            var isOpen = gate is null || IsOpen(gate);
            foreach (var rule in rules)
                Fired[rule.Index] = isOpen && Holds(rule);
            Rivalry.Settle(rules, Fired, _claimed);
            foreach (var rule in rules)
            {
                if (Fired[rule.Index])
                    Produce(rule);
            }
            foreach (var update in updates.Choose(Fired, _places))
                _next[update.Slot.Index] = Sum(update, isOpen);
            if (_passed.Count > 0 && scope is not null)
                NotePassed(scope);
            if (_importsFirst)
                Commit(updates.Chosen);
        }
        if (_importsFirst)
            return;
        foreach (var instance in _instances)
            Commit(instance.Updates.Chosen);
    }

    // For properties: what each import was given, as its importer's rules see it.
    private void NotePassed(Scope importer)
    {
        foreach (var (slot, value) in _passed[importer])
            State[slot.Index] = Value(value);
    }

    private bool IsOpen(Gate gate)
    {
        try
        {
            return _terms.Value(gate.Condition) != 0;
        }
        catch (ArithmeticException fault)
        {
            if (gate.Scope.Module.Enable?.At is not { } at)
                throw FailureOfWhen(gate.Scope.Streaming!, fault);
            throw Failure(at.Span, $"the enable '{at}'", fault, "Guard it with && against that value.");
        }
    }

    private bool Holds(FlatRule rule)
    {
        foreach (var condition in rule.Conditions)
        {
            if (Evaluate(rule, condition) == 0)
                return false;
        }
        return true;
    }

    private double Sum(Update update, bool isOpen)
    {
        var consumed = update.AlwaysCleared && isOpen;
        foreach (var rule in update.Consumers)
            consumed |= DueUpdates.Counts(rule, Fired, _places);
        var sum = consumed ? 0 : Value(update.Current);
        foreach (var rule in update.Producers)
            sum = DueUpdates.Counts(rule, Fired, _places) ? sum + _productions[rule.Index] : sum;
        return sum;
    }

    private void Commit(ReadOnlySpan<Update> updates)
    {
        foreach (var update in updates)
            State[update.Slot.Index] = _next[update.Slot.Index];
    }

    private void Produce(FlatRule rule)
    {
        _productions[rule.Index] = Evaluate(rule, rule.Production);
        try
        {
            if (rule.Destination is { } word)
                _places[rule.Index] = _terms.PlaceOf(word);
        }
        catch (ArithmeticException fault)
        {
            throw Failure(rule, fault);
        }
    }

    private double Evaluate(FlatRule rule, Term term)
    {
        try
        {
            return _terms.Value(term);
        }
        catch (ArithmeticException fault)
        {
            throw Failure(rule, fault);
        }
    }

    private InputException Failure(FlatRule rule, ArithmeticException fault) =>
        rule.IsImplied
            ? FailureOfWhen(rule.Scope, fault)
            : Failure(rule.Source.Span, $"the rule '{rule.Source.Text}'", fault, "Guard the rule against that value.");

    private InputException FailureOfWhen(Scope import, ArithmeticException fault) =>
        Failure(
            import.Module.Stream!.Span,
            $"the stream{import.Where}",
            fault,
            "Guard its 'when', and what is connected to it, against that value."
        );

    private InputException Failure(SourceSpan span, string what, ArithmeticException fault, string remedy) =>
        new([Diagnostic.Error(Code.NoValue.At(span), $"in step {Steps}, {what} failed: {fault.Message}", remedy)], fault);
}
