using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;

namespace GnpsVerify.Semantics.Reading;

/// <summary>Gives each instance of a tree of modules its slots, and follows the connections between them.</summary>
internal sealed class Flattener
{
    private readonly List<Slot> _slots = [];
    private readonly List<Frame> _frames = [];
    private readonly List<HandshakeBuilder> _handshakes = [];

    // The signals whose values are being sought, each for the one before it.
    private readonly List<(Frame Frame, Signal Signal)> _path = [];
    private int _pathDepth;

    public static Design Flatten(
        ImmutableArray<Module> modules,
        ParsedModel parsed,
        LoadOptions options,
        DiagnosticBag messages,
        int automaticCycles = 1
    )
    {
        var flattener = new Flattener();
        var root = flattener.Instantiate(new Scope(modules[^1], null, null));
        var frames = flattener._frames.OrderBy(frame => frame.Handshake is not null).ToList();
        var step = new StepBuilder(messages);
        foreach (var frame in frames)
            step.Add(frame.Scope, frame.Typing, signal => flattener.Value(frame, signal), frame.Stores, frame.Handshake?.TakesEffect);
        foreach (var frame in frames)
            flattener.FollowConnections(frame);
        var rows = new RowBuilder(flattener._slots, flattener.Value);
        var rowNames = frames
            .Where(frame => frame.Scope.ChecksProperties)
            .Select(frame => (frame.Scope, Read: rows.NamesOf(frame), IsNewRow: RowsOfProperties(frame)))
            .ToList();
        var passed = rows.Passed;
        var cycles = options.CyclesPerStep ?? (options.AutoCycles ? null : root.Module.CyclesPerStep?.Value) ?? automaticCycles;
        ImmutableArray<StreamedImport> streams = [.. flattener._handshakes.Select(handshake => handshake.Finish(step))];
        var stepDone =
            cycles == 1 || root.Module.Stream is not null
                ? null
                : flattener.AddSlot(
                    SlotKind.Clocking,
                    root.Scope,
                    new Signal(Design.StepDoneName, SignalKind.OutputPort, NumberType.Bit, root.Module.Span)
                );
        ImmutableArray<Slot> handshake =
        [
            .. (root.Module.Stream?.Signals ?? []).Select(signal => flattener.AddSlot(SlotKind.Clocking, root.Scope, signal)),
        ];
        var byScope = frames.ToDictionary(frame => frame.Scope);
        ImmutableArray<Slot> OfKind(SlotKind kind) => [.. flattener._slots.Where(slot => slot.Kind == kind)];
        return new Design
        {
            Root = root.Module,
            Modules = modules,
            Parsed = parsed,
            Options = options,
            CyclesPerStep = cycles,
            StepDone = stepDone,
            Handshake = handshake,
            MakePart = DesignParts.Of,

            Slots = [.. flattener._slots],
            Inputs = OfKind(SlotKind.Input),
            Registers = OfKind(SlotKind.Register),
            ExternalOutputs = OfKind(SlotKind.ExternalOutput),
            Driven = [.. flattener.OutgoingWires(root)],
            Scopes = [.. frames.Select(frame => frame.Scope)],
            Streams = streams,
            Rules = [.. step.Rules],
            Gates = [.. step.Gates],
            Observations =
            [
                .. step.Observations,
                .. passed.Where(given => given.Value.Risks().Any()).Select(given => Term.Computing(given.Value)),
            ],
            Shown = [.. step.Shown],
            Updates = [.. step.Updates],
            Comparisons = [.. step.Comparisons],
            Aliases = step.Aliases,
            Corners = new(() =>
                CornerFinder.Find(frames.Select(frame => frame.Scope), step, (scope, signal) => flattener.Value(byScope[scope], signal))
            ),
            ValueIn = (scope, signal) => flattener.Value(byScope[scope], signal),
            Properties =
            [
                .. rowNames.SelectMany(
                    names => names.Scope.Module.Expectations.Properties,
                    (names, declared) => new Property(declared, names.Scope, names.Read) { IsNewRow = names.IsNewRow }
                ),
            ],
            RootOnRow = rowNames[0].Read,
            Remembered = OfKind(SlotKind.Previous),
            Passed = passed,
            AfterStep = signal => flattener.AfterStep(root, signal),
        };
    }

    private static ScopedExpr? RowsOfProperties(Frame frame) =>
        frame.Module.Expectations.Properties.IsEmpty ? null : frame.Handshake?.IsNewRow;

    // Doing this now finds each loop, and leaves nothing to change when the design is asked for a value later.
    private void FollowConnections(Frame frame)
    {
        var pins = frame.Module.PinSignals;
        foreach (var signal in frame.Module.Drivers.Keys.Concat(pins))
            Value(frame, signal);
    }

    private IEnumerable<OutgoingWire> OutgoingWires(Frame root)
    {
        foreach (var port in root.Module.Ports.Where(port => !port.IsInput))
            yield return new OutgoingWire(root.Scope, port.Signal, Value(root, port.Signal));
        foreach (var frame in _frames)
        {
            var externals = frame.Module.Instances.Where(instance => instance.Header is not null);
            foreach (var pin in externals.SelectMany(external => external.Pins).Where(pin => pin.Port.IsInput))
                yield return new OutgoingWire(frame.Scope, pin.Signal, Value(frame, pin.Signal));
        }
    }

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
        AddClocking(frame, module.Clocking);
        foreach (var (signal, initial, _) in module.Variables.Where(variable => variable.Signal.Kind != SignalKind.Wire))
        {
            var slot = frame.Stores[signal] = AddSlot(
                signal.Kind == SignalKind.Register ? SlotKind.Register : SlotKind.Leftover,
                scope,
                signal,
                initial.Value
            );
            if (slot.Kind == SlotKind.Register)
                frame.Values[signal] = new Term.Read(signal, slot.Index);
        }
        foreach (var instance in module.Instances)
        {
            if (instance.Module is null)
                AddExternal(frame, instance);
            else
                AddImport(frame, instance);
        }
        return frame;
    }

    private static void AddClocking(Frame frame, Clocking clocking)
    {
        var (clock, reset, activeHigh, _) = clocking;
        var inReset = new Term.Read(reset, Design.ResetSlot);
        frame.Values[clock] = new Term.Read(clock, Design.ClockSlot);
        frame.Values[reset] = activeHigh ? inReset : new Term.Wire(reset, new Term.Not(inReset));
    }

    private void AddExternal(Frame parent, Instance external)
    {
        if (external.Header!.Clocking is { } clocking)
            AddClocking(parent, clocking);
        foreach (var (_, pin) in external.Pins.Where(pin => !pin.Port.IsInput))
            parent.Values[pin] = new Term.Read(pin, AddSlot(SlotKind.ExternalOutput, parent.Scope, pin).Index);
    }

    private void AddImport(Frame parent, Instance import)
    {
        var firstFrame = _frames.Count;
        var child = Instantiate(new Scope(import.Module!, parent.Scope, import));
        var showing = child;
        if (child.Module.Stream is not null)
        {
            var handshake = new HandshakeBuilder(child, _slots, Value);
            _handshakes.Add(handshake);
            _frames[firstFrame..].ForEach(frame => frame.Handshake ??= handshake);
            showing = handshake.Showing;
        }
        foreach (var (port, pin) in import.Pins)
        {
            if (port.IsInput)
                child.Links[port.Signal] = showing.Links[port.Signal] = (parent, pin);
            else
                parent.Links[pin] = (showing, port.Signal);
        }
    }

    private void AddInputs(Frame root)
    {
        var initial = root.Module.InitialInputs();
        var ranges = root.Module.Expectations.Environment.ToLookup(range => range.Port.Signal, RawRange.Of);
        foreach (var signal in root.Module.Ports.Where(port => port.IsInput).Select(port => port.Signal))
        {
            var slot = AddSlot(SlotKind.Input, root.Scope, signal, initial.GetValueOrDefault(signal.Name));
            _slots[^1] = slot.StartingWithinType() with { Range = ranges[signal].FirstOrDefault(slot.Range) };
            root.Values[signal] = new Term.Read(signal, slot.Index);
        }
    }

    private Slot AddSlot(SlotKind kind, Scope scope, Signal signal, Quantity initial = default)
    {
        _slots.Add(Slot.Of(_slots.Count, kind, scope, signal, initial));
        return _slots[^1];
    }

    private Term AfterStep(Frame frame, Signal signal) =>
        frame.Stores.TryGetValue(signal, out var slot) ? new Term.Read(signal, slot.Index) : Value(frame, signal);

    private Term Value(Frame frame, Signal signal)
    {
        if (frame.Values.TryGetValue(signal, out var known))
            return known ?? throw Loop(frame, signal);
        var driver = frame.Module.Drivers.GetValueOrDefault(signal);
        var depth = 1 + ((driver as Expr.Alias)?.Size.Depth ?? 0);
        CheckDepth(_pathDepth += depth, signal);
        frame.Values[signal] = null;
        _path.Add((frame, signal));
        var value = frame.LinkOf(signal) is { } link ? Value(link.Frame, link.Signal) : Driven(frame, signal);
        _path.RemoveAt(_path.Count - 1);
        _pathDepth -= depth;

        var wire = new Term.Wire(signal, value);
        if (driver is Expr.Alias)
        {
            CheckDepth(wire.Depth, signal);
            wire.IsCostly = TermBuilder.IsFarLargerWrittenOut(wire);
        }
        return frame.Values[signal] = wire;
    }

    private Term Driven(Frame frame, Signal signal) => frame.Driven(signal, other => Value(frame, other), slot => slot.Read());

    private static void CheckDepth(int depth, Signal signal) =>
        Limits.Check(
            depth,
            Limits.PathDepth,
            signal.Span,
            "the length of a chain of connections and outputs",
            "Connect the source directly, or keep a value in a variable on the way."
        );

    // The outermost module in it is the one that closes it.
    private InputException Loop(Frame frame, Signal signal)
    {
        var loop = _path[_path.IndexOf((frame, signal))..];
        var outermost = loop.Select(step => step.Frame).MinBy(inner => inner.Scope.Prefix.Length)!;
        var own = loop.Where(step => step.Frame == outermost).Select(step => step.Signal).ToList();
        var names = own.Select(part => $"'{outermost.Scope.Prefix}{part.Name}'").Distinct();
        return new InputException(
            Code.Cycle.At(own.Select(outermost.Module.Drivers.GetValueOrDefault).OfType<Expr>().First().At.Span),
            $"the connections form a loop within one step, through {Printable.List(names)}",
            "Pass the value through a variable that a rule sets."
        );
    }
}
