using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;

namespace GnpsVerify.Semantics.Reading;

/// <summary>Lowers a tree of modules to slots and terms.</summary>
internal sealed class Flattener
{
    private readonly List<Slot> _slots = [];
    private readonly List<Frame> _frames = [];
    private readonly List<FlatRule> _rules = [];
    private readonly List<Comparison> _comparisons = [];
    private readonly List<Update> _updates = [];
    private int _connectionDepth;

    public static Design Flatten(
        ImmutableArray<Module> modules,
        ImmutableArray<SourceFile> sources,
        ImmutableArray<Diagnostic> warnings,
        LoadOptions options
    )
    {
        var flattener = new Flattener();
        var root = flattener.Instantiate(new Scope(modules[^1], null, null));
        var frames = flattener._frames;
        foreach (var frame in frames)
            flattener.LowerRules(frame);
        // Following every connection now finds each loop, and leaves nothing to change when Lower is called later.
        foreach (var frame in frames)
        {
            foreach (
                var signal in frame.Module.Drivers.Keys.Concat(frame.Module.Instances.SelectMany(i => i.Pins.Select(pin => pin.Signal)))
            )
                flattener.Value(frame, signal);
        }
        var outputs = root.Module.Ports.Where(port => !port.IsInput).Select(port => (Frame: root, port.Signal));
        var externalInputs = frames.SelectMany(frame =>
            frame
                .Module.Instances.Where(instance => instance.Header is not null)
                .SelectMany(instance => instance.Pins)
                .Where(pin => pin.Port.IsInput)
                .Select(pin => (Frame: frame, pin.Signal))
        );
        var (row, passed) = flattener.RowOf(root);
        ImmutableArray<Slot> OfKind(SlotKind kind) => [.. flattener._slots.Where(slot => slot.Kind == kind)];
        return new Design
        {
            Root = root.Module,
            Modules = modules,
            Sources = sources,
            Options = options,
            Warnings = warnings,
            Slots = [.. flattener._slots],
            Inputs = OfKind(SlotKind.Input),
            Registers = OfKind(SlotKind.Register),
            ExternalOutputs = OfKind(SlotKind.ExternalOutput),
            Driven =
            [
                .. outputs
                    .Concat(externalInputs)
                    .Select(net => new OutgoingWire(net.Frame.Scope, net.Signal, flattener.Value(net.Frame, net.Signal))),
            ],
            Scopes = [.. frames.Select(frame => frame.Scope)],
            Rules = [.. flattener._rules],
            Updates = [.. flattener._updates],
            Comparisons = [.. flattener._comparisons],
            Lower = expr => flattener.LowerOutsideRules(root, expr),
            LowerOnRow = expr => flattener.LowerOutsideRules(row, expr),
            Passed = passed,
            AfterStep = signal => flattener.AfterStep(root, signal),
        };
    }

    // The root's names as a property sees them.
    private (Frame Row, ImmutableArray<PassedValue> Passed) RowOf(Frame root)
    {
        var (row, passed) = (new Frame(root.Scope), ImmutableArray.CreateBuilder<PassedValue>());
        foreach (var (signal, value) in root.Values)
            row.Values[signal] = value;
        var read = root.Module.Expectations.Conditions.SelectMany(condition => condition.Reads()).ToHashSet();
        foreach (var instance in root.Module.Instances.Where(instance => instance.Module is not null))
        {
            foreach (var (port, signal) in instance.Pins.Where(pin => pin.Port.IsInput && read.Contains(pin.Signal)))
            {
                var variable = instance.Module!.Variables.FirstOrDefault(variable => variable.Signal.Name == port.Name);
                var initial = variable?.Signal.Kind == SignalKind.InputVariable ? variable.Initial.Value : 0;
                var slot = AddSlot(SlotKind.Passed, root.Scope, signal, initial);
                row.Values[signal] = new Term.Read(signal.Type, slot.Index);
                passed.Add(new PassedValue(slot, Value(root, signal)));
            }
        }
        return (row, passed.ToImmutable());
    }

    // A bare name keeps its own type.
    private Term LowerOutsideRules(Frame frame, Expr expr) =>
        expr is Expr.Read read ? Value(frame, read.Signal) : Lower(frame, expr, inRule: false);

    private Frame Instantiate(Scope scope)
    {
        var (module, frame) = (scope.Module, new Frame(scope));
        _frames.Add(frame);
        if (scope.Parent is null)
        {
            AddSlot(SlotKind.Clocking, scope, module.Clocking.Clock);
            AddSlot(SlotKind.Clocking, scope, module.Clocking.Reset);
            AddInputs(frame);
        }
        frame.Values[module.Clocking.Clock] = new Term.Read(NumberType.Bit, Design.ClockSlot);
        var inReset = new Term.Read(NumberType.Bit, Design.ResetSlot);
        frame.Values[module.Clocking.Reset] = module.Clocking.ActiveHigh ? inReset : new Term.Not(inReset);
        foreach (var (signal, initial, _) in module.Variables.Where(variable => variable.Signal.Kind != SignalKind.Wire))
        {
            var slot = frame.Stores[signal] = AddSlot(
                signal.Kind == SignalKind.Register ? SlotKind.Register : SlotKind.Leftover,
                scope,
                signal,
                initial.Value
            );
            if (slot.Kind == SlotKind.Register)
                frame.Values[signal] = new Term.Read(signal.Type, slot.Index);
        }
        foreach (var instance in module.Instances)
        {
            var child = instance.Module is null ? null : Instantiate(new Scope(instance.Module, scope, instance));
            foreach (var (port, signal) in instance.Pins)
            {
                if (child is not null && port.IsInput)
                    child.Links[port.Signal] = (frame, signal);
                else if (child is not null)
                    frame.Links[signal] = (child, port.Signal);
                else if (!port.IsInput)
                    frame.Values[signal] = new Term.Read(signal.Type, AddSlot(SlotKind.ExternalOutput, scope, signal).Index);
            }
        }
        return frame;
    }

    private void AddInputs(Frame root)
    {
        var initial = root
            .Module.Variables.Where(v => v.Signal.Kind == SignalKind.InputVariable)
            .ToDictionary(v => v.Signal.Name, v => v.Initial.Value);
        var ranges = root.Module.Expectations.Environment.ToLookup(range => range.Port.Signal, RawRange.Of);
        foreach (var signal in root.Module.Ports.Where(port => port.IsInput).Select(port => port.Signal))
        {
            var slot = AddSlot(SlotKind.Input, root.Scope, signal, initial.GetValueOrDefault(signal.Name));
            _slots[^1] = slot with
            {
                Range = ranges[signal].FirstOrDefault(slot.Range),
                Initial = slot.Initial with { Raw = slot.Range.Clamp(slot.Initial.Raw) },
            };
            root.Values[signal] = new Term.Read(signal.Type, slot.Index);
        }
    }

    private Slot AddSlot(SlotKind kind, Scope scope, Signal signal, Quantity initial = default)
    {
        _slots.Add(new Slot(_slots.Count, kind, scope, signal, new Term.Constant(signal.Type, initial), RawRange.Of(signal.Type)));
        return _slots[^1];
    }

    private void LowerRules(Frame frame)
    {
        var (module, first) = (frame.Module, _rules.Count);
        foreach (
            var state in module.Fsms.SelectMany(
                machine => machine.States,
                (machine, state) => (state.IsActive, Name: $"{machine.Name}.{state.Name}")
            )
        )
        {
            Condition(frame, state.IsActive);
            _comparisons[^1] = _comparisons[^1] with { State = frame.Scope.Prefix + state.Name };
        }
        foreach (var rule in module.Rules)
        {
            var guard = rule
                .Conditions.Select(condition => Condition(frame, condition))
                .DefaultIfEmpty(Term.True)
                .Aggregate((outer, inner) => new Term.Junction(true, outer, inner));
            _rules.Add(
                new FlatRule(_rules.Count, frame.Scope, rule, guard, Lower(frame, rule.Production, inRule: true), first + rule.Rival ?? -1)
            );
        }
        var rules = _rules[first..];
        var producers = rules.ToLookup(rule => rule.Source.Target);
        var consumers = rules
            .Where(_ => !module.ZeroReset)
            .SelectMany(rule => rule.Source.Consumed, (rule, signal) => (rule, signal))
            .ToLookup(pair => pair.signal, pair => pair.rule);
        foreach (var (signal, slot) in frame.Stores)
        {
            _updates.Add(
                new Update(
                    slot,
                    Value(frame, signal).As(module.Encoding),
                    module.ZeroReset && slot.Kind == SlotKind.Register,
                    [.. consumers[signal]],
                    [.. producers[signal]]
                )
            );
        }
    }

    // The condition of an 'if' is shared by the rules under it, and counts once for coverage.
    private Term Condition(Frame frame, Expr condition)
    {
        if (!frame.Conditions.TryGetValue(condition, out var term))
            frame.Conditions[condition] = term = condition is Expr.Not not
                ? new Term.Not(Condition(frame, not.Operand))
                : Lower(frame, condition, inRule: true);
        return term;
    }

    private Term Lower(Frame frame, Expr expr, bool inRule)
    {
        var encoding = frame.Module.Encoding;
        Term Inner(Expr operand) => Lower(frame, operand, inRule);
        switch (expr)
        {
            case Expr.Compare compare:
                var term = new Term.Compare(compare.Relation, Inner(compare.Left), Inner(compare.Right), inRule ? _comparisons.Count : -1);
                if (inRule)
                    _comparisons.Add(new Comparison(term, frame.Scope, compare.At, null, Math.Min(Grain(term.Left), Grain(term.Right))));
                return term;
            case Expr.Binary { Operation: Arithmetic.Multiply, Left: Expr.Constant } product:
                return new Term.Binary(Arithmetic.Multiply, Inner(product.Right), Inner(product.Left));
            default:
                return expr switch
                {
                    Expr.Constant constant => new Term.Constant(encoding, constant.Value),
                    Expr.Truth truth => new Term.Constant(NumberType.Bit, truth.Value ? 1 : 0),
                    Expr.Read read => Value(frame, read.Signal).As(encoding),
                    Expr.Negate negate => new Term.Negate(Inner(negate.Operand)),
                    Expr.Binary binary => new Term.Binary(binary.Operation, Inner(binary.Left), Inner(binary.Right)),
                    Expr.Call call => new Term.Call(encoding, call.Function, [.. call.Arguments.Select(Inner)]),
                    Expr.Not not => new Term.Not(Inner(not.Operand)),
                    Expr.Junction junction => new Term.Junction(junction.IsAnd, Inner(junction.Left), Inner(junction.Right)),
                    _ => throw new System.Diagnostics.UnreachableException(),
                };
        }
    }

    private static long Grain(Term term) =>
        term switch
        {
            Term.Constant => 1L << 60,
            Term.Convert convert => 1L << Math.Clamp(term.Type.Fraction - convert.Walk().Min(part => part.Type.Fraction), 0, 60),
            Term.Binary { Operation: Arithmetic.Add or Arithmetic.Subtract } or Term.Negate => term.Operands.Min(Grain),
            _ => 1,
        };

    private Term AfterStep(Frame frame, Signal signal) =>
        frame.Stores.TryGetValue(signal, out var slot) ? new Term.Read(signal.Type, slot.Index) : Value(frame, signal);

    private Term Value(Frame frame, Signal signal)
    {
        if (frame.Values.TryGetValue(signal, out var known))
            return known
                ?? throw new InputException(
                    signal.Span,
                    $"the connections of '{frame.Scope.Prefix}{signal.Name}' form a loop",
                    "Pass the value through a variable."
                );
        if (++_connectionDepth > Limits.ExpressionDepth)
            throw new LimitException(
                signal.Span,
                "the length of a chain of connections",
                Limits.ExpressionDepth,
                "Connect the source directly."
            );
        frame.Values[signal] = null;
        var value = frame.Links.TryGetValue(signal, out var link)
            ? Value(link.Frame, link.Signal)
            : frame.Module.Drivers.GetValueOrDefault(signal) switch
            {
                Expr.Read read when signal.Kind == SignalKind.OutputPort && read.Signal.Name == signal.Name => AfterStep(frame, read.Signal)
                    .As(signal.Type),
                Expr.Read read => Value(frame, read.Signal).As(signal.Type),
                var other => new Term.Constant(signal.Type, (other as Expr.Constant)?.Value ?? default),
            };
        _connectionDepth--;
        return frame.Values[signal] = value;
    }

    private sealed record Frame(Scope Scope)
    {
        public Module Module => Scope.Module;

        public Dictionary<Signal, Term?> Values { get; } = [];

        public Dictionary<Signal, Slot> Stores { get; } = [];

        /// <summary>Signals whose value comes from the parent or from a child.</summary>
        public Dictionary<Signal, (Frame Frame, Signal Signal)> Links { get; } = [];

        public Dictionary<Expr, Term> Conditions { get; } = new(ReferenceEqualityComparer.Instance);
    }
}
