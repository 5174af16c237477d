using GnpsVerify.Numbers;
using GnpsVerify.Syntax.Expressions;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Semantics.Reading;

/// <summary>
/// Turns the handshake of one import into registers and rules, which every machine then runs as it does the written ones.
/// The import has two frames. Its rules read one, with the inputs of the step. Its importer reads the other, with the inputs of the last
/// step that took effect. So <c>when</c> and the aliases among the outputs need no registers of their own to hold still.
/// </summary>
internal sealed class HandshakeBuilder
{
    private static readonly Typing Exact = new(Arithmetic.Exact(NumberType.DefaultEncoding));

    private readonly List<Slot> _slots;
    private readonly Func<Frame, Signal, Term> _value;
    private readonly Handshake _stream;
    private readonly int _cycles;
    private readonly Slot? _phase;
    private readonly Slot _done;
    private readonly Dictionary<Signal, Slot> _sampled = [];
    private readonly Dictionary<(Frame Frame, Signal Signal), Slot> _last = [];

    // The registers that take a value whenever a step takes effect.
    private readonly List<(Slot Slot, Func<Term> Value)> _kept = [];
    private Slot? _newRow;

    /// <summary>The registers are added to the <paramref name="slots"/>. <paramref name="value"/> gives what a signal of a frame shows.</summary>
    public HandshakeBuilder(Frame stepping, List<Slot> slots, Func<Frame, Signal, Term> value)
    {
        Stepping = stepping;
        _slots = slots;
        _value = value;
        _stream = stepping.Module.Stream!;
        _cycles = stepping.Module.CyclesPerStep?.Value ?? 1;
        if (_cycles > 1)
            _phase = AddRegister("stream(phase)", NumberType.Logic(false, int.Log2(_cycles - 1) + 1), 0);
        _done = AddRegister("stream(done)", NumberType.Bit, 0);
        Showing = stepping.Twin();
        var initial = stepping.Module.InitialInputs();
        foreach (var port in stepping.Module.Ports.Where(port => port.IsInput).Select(port => port.Signal))
        {
            var start = initial.GetValueOrDefault(port.Name);
            Showing.Made[port] = (_, stored) => stored(Last(stepping, port, start));
            if (_cycles > 1)
                _sampled[port] = AddRegister($"sampled({port.Name})", port.Type, start);
        }
        foreach (var (port, sampled) in _sampled)
            stepping.Made[port] = (_, stored) => stored(sampled);
        Showing.Made[_stream.OutValid] = IsFull;
        if (_stream.InReady is { } ready)
            Showing.Made[ready] = IsReady;
    }

    /// <summary>The import as its rules see it.</summary>
    public Frame Stepping { get; }

    /// <summary>The import as its importer sees it.</summary>
    public Frame Showing { get; }

    public Term TakesEffect => field ??= _phase is null ? Starts : Compare(_phase, Relation.GreaterOrEqual, _cycles - 1);

    /// <summary>Holds on the rows that follow its steps, and on row 0.</summary>
    public ScopedExpr IsNewRow
    {
        get
        {
            var slot = _newRow ??= AddRegister("stream(stepped)", NumberType.Bit, 1);
            return new ScopedExpr(new Expr.Read(At, slot.Signal), Stepping.Scope, _ => IsSet(slot.Read()));
        }
    }

    private Excerpt At => new(new YamlScalar(_stream.Span, "stream"));

    private Term IsOffered => IsSet(Shown(_stream.InValid));

    private Term CanTake => field ??= IsReady(Shown, slot => slot.Read());

    private Term Starts => field ??= Term.All([IsOffered, CanTake]);

    /// <summary>A register with what a signal showed in the last step that took effect.</summary>
    public Slot Last(Frame frame, Signal signal, Quantity initial) =>
        _last.GetOrAdd((frame, signal), () => Keep($"last({signal.Name})", frame.Scope, signal.Type, initial, () => _value(frame, signal)));

    /// <summary>A register with what another held before the last step that took effect.</summary>
    public Slot Before(Slot source)
    {
        var slot = Keep(source.Signal.Lagging().Name, source.Scope, source.Type, 0, source.Read);
        return _slots[slot.Index] = slot with { Initial = source.Initial };
    }

    /// <summary>Call this once nothing more will ask for a register.</summary>
    public StreamedImport Finish(StepBuilder step)
    {
        var ports = Stepping.Module.Ports.Where(port => !port.IsInput).Select(port => port.Signal);
        var import = new StreamedImport(Stepping.Scope, _cycles)
        {
            Phase = _phase,
            TakesEffect = TakesEffect,
            LosesSample = _stream.InReady is null ? Term.All([IsOffered, new Term.Not(CanTake)]) : null,
            Full = Held("stream(full)", _stream.OutValid),
            Outputs = [.. ports.Where(port => !ShowsVariable(port)).Select(port => Held($"held({port.Name})", port))],
        };

        void Assign(Slot slot, Term guard, Term value) => step.AddImplied(Stepping.Scope, At, _slots[slot.Index], guard, value);
        Term OneIfStepping() => Exact.Select(TakesEffect, Typing.Whole(1), Typing.Whole(0));
        if (_phase is not null)
            Assign(
                _phase,
                new Term.Junction(isAnd: false, Compare(_phase, Relation.NotEqual, 0), Starts),
                Exact.Select(TakesEffect, Typing.Whole(0), Exact.Apply(Operator.Add, _phase.Read(), Typing.Whole(1)))
            );
        Assign(
            _done,
            _stream.OutReady is { } ready ? new Term.Junction(isAnd: false, TakesEffect, IsSet(Shown(ready))) : Term.True,
            OneIfStepping()
        );
        if (_newRow is not null)
            Assign(_newRow, Term.True, OneIfStepping());
        foreach (var (port, sampled) in _sampled)
            Assign(sampled, Starts, _value(Stepping.Links[port].Frame, Stepping.Links[port].Signal));
        foreach (var (slot, value) in _kept)
            Assign(slot, TakesEffect, value());
        return import;
    }

    private static Term IsSet(Term bit) => new Term.Compare(Relation.NotEqual, bit, Typing.Whole(0));

    private static Term Compare(Slot slot, Relation relation, int number) => new Term.Compare(relation, slot.Read(), Typing.Whole(number));

    private Term Shown(Signal signal) => _value(Showing, signal);

    // Through any wires and conversions. The wire of an alias is none of those.
    private bool ShowsVariable(Signal port)
    {
        var (frame, signal) = (Stepping, port);
        while (signal.Kind is not (SignalKind.Register or SignalKind.InputPort))
        {
            if (frame.Links.TryGetValue(signal, out var link))
                (frame, signal) = link;
            else if (frame.Module.Drivers.GetValueOrDefault(signal) is Expr.Read read)
                signal = read.Signal;
            else
                return false;
        }
        return signal.Kind == SignalKind.Register;
    }

    private Term IsFull(Func<Signal, Term> value, Func<Slot, Term> stored)
    {
        var isDone = IsSet(stored(_done));
        if (_stream.When is not { } when)
            return isDone;
        // On a row, the input of an import is what that was given in the step.
        var passed = Stepping.Module.InitialInputsOfImports();
        Term OnRow(Signal signal) => passed.TryGetValue(signal, out var initial) ? stored(Last(Stepping, signal, initial)) : value(signal);
        return Term.All([isDone, IsSet(new ScopedExpr(when, Stepping.Scope, OnRow).Term)]);
    }

    private Term IsReady(Func<Signal, Term> value, Func<Slot, Term> stored)
    {
        List<Term> needs = _phase is null ? [] : [new Term.Not(IsSet(stored(_phase)))];
        if (_stream.OutReady is { } ready)
            needs.Add(new Term.Junction(isAnd: false, new Term.Not(IsSet(value(_stream.OutValid))), IsSet(value(ready))));
        return Term.All([.. needs]);
    }

    private HeldValue Held(string name, Signal port)
    {
        var value = Shown(port);
        _slots.Add(Slot.Of(_slots.Count, SlotKind.Held, Stepping.Scope, new Signal(name, SignalKind.Wire, port.Type, port.Span), 0));
        return new HeldValue(_slots[^1], port, value);
    }

    private Slot Keep(string name, Scope scope, NumberType type, Quantity initial, Func<Term> value)
    {
        var slot = AddRegister(name, type, initial, scope);
        _kept.Add((slot, value));
        return slot;
    }

    // The brackets keep its name apart from every variable's.
    private Slot AddRegister(string name, NumberType type, Quantity initial, Scope? scope = null)
    {
        var signal = new Signal(name, SignalKind.Register, type, _stream.Span);
        var slot = Slot.Of(_slots.Count, SlotKind.Register, scope ?? Stepping.Scope, signal, initial).StartingWithinType();
        _slots.Add(slot with { IsImplied = true });
        return _slots[^1];
    }
}
