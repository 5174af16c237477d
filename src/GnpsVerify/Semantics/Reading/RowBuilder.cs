using GnpsVerify.Numbers;

namespace GnpsVerify.Semantics.Reading;

/// <summary>
/// Says what the names of an instance stand for on a property's row, and adds to the <paramref name="slots"/> those that only a row has.
/// <paramref name="inStep"/> gives what a signal shows during a step. The rows of an import with a stream follow only its own steps, so its
/// handshake keeps those values in registers.
/// </summary>
internal sealed class RowBuilder(List<Slot> slots, Func<Frame, Signal, Term> inStep)
{
    private readonly OrderedDictionary<(Frame Frame, Signal Pin), PassedValue> _passed = [];
    private readonly Dictionary<(int Source, bool OnOwnSteps), Slot> _previous = [];
    private readonly Dictionary<(View View, Frame Frame, Signal Signal), Term> _values = [];
    private readonly Dictionary<Module, Dictionary<Signal, Quantity>> _importInputs = [];

    public ImmutableArray<PassedValue> Passed => [.. _passed.Values];

    /// <summary>The slots are made now, for the signals that the module's <see cref="Module.RowConditions"/> read.</summary>
    public Func<Signal, Term> NamesOf(Frame frame)
    {
        var read = frame.Module.RowConditions.SelectMany(condition => condition.Reads()).Distinct();
        var names = read.ToDictionary(signal => signal, signal => Named(new View(frame, signal.RowsBack), signal.Present));
        return signal => names.GetValueOrDefault(signal) ?? inStep(frame, signal);
    }

    private Dictionary<Signal, Quantity> ImportInputsOf(Module module) => _importInputs.GetOrAdd(module, module.InitialInputsOfImports);

    private Term Named(View view, Signal signal) =>
        signal.Kind == SignalKind.InstanceInput && ImportInputsOf(view.Top.Module).ContainsKey(signal)
            ? Read(view, PassedTo(view.Top, signal))
            : Value(view, view.Top, signal);

    // The root's present row has the step's own terms. Any other view has the same wires over other slots.
    private Term Value(View view, Frame frame, Signal signal) =>
        view is { RowsBack: 0, Top.Scope.Parent: null }
            ? inStep(frame, signal)
            : _values.GetOrAdd((view, frame, signal), () => Rebuilt(view, frame, signal));

    private Term Rebuilt(View view, Frame frame, Signal signal)
    {
        var own = inStep(frame, signal);
        if (own is Term.Read stored)
            return Read(view, slots[stored.Slot]);
        if (signal.Kind == SignalKind.Reset)
            return new Term.Wire(signal, new Term.Not(Read(view, slots[Design.ResetSlot])));
        if (frame == view.Top && signal.Kind == SignalKind.InputPort)
            return Read(view, PassedInto(frame, signal));
        var value = frame.LinkOf(signal) is { } link
            ? Value(view, link.Frame, link.Signal)
            : frame.Driven(signal, other => Value(view, frame, other), slot => Read(view, slot));
        return new Term.Wire(signal, value) { IsCostly = own.IsCostly };
    }

    private Term.Read Read(View view, Slot slot)
    {
        for (var row = 0; row < view.RowsBack; row++)
            slot = PreviousOf(slot, view.Top.Handshake);
        return slot.Read();
    }

    private Slot PassedInto(Frame import, Signal port)
    {
        var (importer, pin) = import.Links[port];
        return import.Handshake?.Last(import, port, ImportInputsOf(importer.Module)[pin]) ?? PassedTo(importer, pin);
    }

    private Slot PassedTo(Frame importer, Signal pin)
    {
        if (importer.Handshake is { } handshake)
            return handshake.Last(importer, pin, ImportInputsOf(importer.Module)[pin]);
        if (_passed.TryGetValue((importer, pin), out var known))
            return known.Slot;
        var initial = ImportInputsOf(importer.Module)[pin];
        slots.Add(Slot.Of(slots.Count, SlotKind.Passed, importer.Scope, pin, initial).StartingWithinType());
        _passed[(importer, pin)] = new PassedValue(slots[^1], inStep(importer, pin));
        return slots[^1];
    }

    private Slot PreviousOf(Slot source, HandshakeBuilder? handshake)
    {
        var key = (source.Index, OnOwnSteps: handshake is not null);
        if (_previous.TryGetValue(key, out var known))
            return known;
        PreviousRow.CheckCount(_previous.Count + 1, source.Signal.Span);
        if (handshake is not null)
            return _previous[key] = handshake.Before(source);
        slots.Add(
            new Slot(slots.Count, SlotKind.Previous, source.Scope, source.Signal.Lagging(), source.Initial, RawRange.Of(source.Type))
            {
                Source = source,
            }
        );
        return _previous[key] = slots[^1];
    }

    /// <summary>The row as it would be if <paramref name="Top"/> were the root, or an earlier such row.</summary>
    private readonly record struct View(Frame Top, int RowsBack);
}
