using GnpsVerify.Netlist;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Lowering;

/// <summary>Lowers one model file to one module of the netlist. All its instances have the same terms, so any one will do.</summary>
internal sealed class ModuleLowering
{
    private readonly Design _design;
    private readonly Scope _scope;
    private readonly Module _module;
    private readonly RtlNames _names;
    private readonly ModuleTerms _terms;
    private readonly ImmutableArray<FlatRule> _rules;
    private readonly Gate? _gate;
    private readonly List<DelayLine> _lines;
    private Net.Named? _invertedReset;

    private ModuleLowering(Design design, Module module)
    {
        (_design, _module, _scope) = (
            design,
            module,
            design.Scopes.First(scope => scope.Module == module && design.ScheduledAround(scope) is null)
        );
        (_names, _lines) = (new RtlNames(design, module), [.. design.DelayLines.Where(line => line.Last.Scope == _scope)]);

        (_rules, _gate) = (
            [.. design.Rules.Where(rule => rule.Scope == _scope)],
            design.Gates.FirstOrDefault(gate => gate.Scope == _scope)
        );
        var shown = design.Shown.Where(wire => wire.Scope == _scope).ToDictionary(wire => wire.Signal, wire => wire.Value);
        _terms = new ModuleTerms(module, _names, FindShared(shown)) { Shown = shown };
    }

    /// <exception cref="Diagnostics.InputException">The module is scheduled, and its cycles are too few.</exception>
    public static NetModule Lower(Design design, Module module) =>
        design.ScheduledAs(module) is { } scheduled ? ScheduledLowering.Lower(scheduled) : new ModuleLowering(design, module).Lower();

    private static IEnumerable<bool> ResetStyles(Module module) =>
        module
            .Instances.Select(instance => instance.Module)
            .OfType<Module>()
            .Distinct()
            .SelectMany(ResetStyles)
            .Append(module.Clocking.Synchronous)
            .Distinct();

    private static string? Describe(NumberType type) => type.IsLogic ? null : $"{type}";

    private SharedTerms FindShared(Dictionary<Signal, Term> shown)
    {
        var shared = new SharedTerms();
        // A condition that several rules have is a wire already.
        foreach (var condition in _rules.SelectMany(rule => rule.Conditions).Select(RuleWires.WithoutNot).Distinct())
            shared.Use(condition);
        foreach (var term in _rules.SelectMany(rule => rule.Values).Concat(_gate is null ? [] : [_gate.Condition]).Concat(shown.Values))
            shared.Use(term);
        foreach (var word in _rules.Where(rule => !rule.Source.Assigns).Select(rule => rule.Destination).OfType<Term>())
            shared.Use(word);
        var ports = shown.Keys.Select(wire => wire.Name).ToHashSet();
        foreach (var (term, name) in _design.Aliases[_scope])
            shared.Name(term, ports.Contains(name) ? $"{name}_value" : name);
        return shared;
    }

    private NetModule Lower()
    {
        var (clock, reset, activeHigh, synchronous) = _module.Clocking;
        var clocking = new NetClocking(
            _terms.NetOf(clock),
            _design.HasReset ? _terms.NetOf(reset) : null,
            activeHigh,
            synchronous,
            ResetStyles(_module).Count() > 1
        );
        var rings = _lines.Select(line => new RamLine(line, _names.Rings[line.Last.Signal], _names.Pool, _terms)).ToList();
        List<NetParagraph> before = [Declarations(), .. Connections(), .. rings.Zip(_lines, (ring, line) => ring.Output(InitialOf(line)))];
        // Outputs that are aliases come first, since they are ready in every cycle of a long step.
        var shown = _module.Ports.Where(ShowsAlias).ToDictionary(port => port, port => Driver(port.Signal));
        before.AddRange(TakeSharedWires("The outputs that are no registers."));
        var logic = Logic(rings);
        var outputs = _module
            .Ports.Where(port => !port.IsInput)
            .Select(port => shown.GetValueOrDefault(port) ?? Driver(port.Signal))
            .ToList();
        var whole = new NetModule(_module.Name, [.. ModuleRemarks.Of(_design, _module)], clocking)
        {
            Parameters = _terms.Constants.Parameters(),
            Ports = [.. _module.Ports.Select(port => new NetPort(_terms.NetOf(port.Signal), port.IsInput, Describe(port.Type)))],
            Constants = [.. _terms.Constants.Literals],
            Functions = [.. _terms.Library.All],
            Body = [.. before, .. logic, new NetParagraph(null, [.. outputs])],
            Names = _names.Pool.Taken,
        };
        if (_design.CyclesPerStep > 1)
            whole = new LongStepLowering(_design, _names.Pool).Stage(whole, _terms.Constants.Nets, before, logic, outputs);
        return _design.Options.Unfolded || _design.Rules.Length + _design.Root.Size.Elements >= Unfolding.FewestRules
            ? Unfolding.Of(whole, _names.Pool)
            : whole;
    }

    private bool ShowsAlias(Port port) =>
        _module.Drivers.GetValueOrDefault(port.Signal) is Expr.Read read && _terms.Shown.ContainsKey(read.Signal);

    private List<NetParagraph> TakeSharedWires(string remark)
    {
        ImmutableArray<NetItem> wires = [.. _terms.SharedWires];
        _terms.SharedWires.Clear();
        return wires.IsEmpty ? [] : [new NetParagraph(remark, wires) { IsShared = true }];
    }

    private Term.Wire WireOf(Signal signal) => (Term.Wire)_design.ValueIn(_scope, signal);

    private NetItem.Wire Driver(Signal signal) => new(_terms.NetOf(signal), _terms.Lower(WireOf(signal).Value));

    private IEnumerable<Signal> Wires() =>
        _module
            .Variables.Select(variable => variable.Signal)
            .Where(signal =>
                signal.Kind != SignalKind.Register && !_terms.Shown.ContainsKey(signal) && !ModuleTerms.IsOnlyItsPort(WireOf(signal))
            )
            .Concat(_module.PinSignals.Where(pin => ClockingOn(pin) is null));

    // Such a pin is connected directly, so that no simulator delays the clock by a step of its scheduler.
    private Signal? ClockingOn(Signal pin) =>
        pin.Type.IsBit
        && _module.Drivers.GetValueOrDefault(pin) is Expr.Read { Signal: { Kind: SignalKind.Clock or SignalKind.Reset } source }
            ? source
            : null;

    private NetParagraph Declarations() =>
        new(
            null,
            [
                .. _module
                    .Registers.Select(variable => variable.Signal)
                    .Except(_lines.SelectMany(line => line.Hidden).Select(hidden => hidden.Signal))
                    .Concat(Wires())
                    .Select(signal => new NetItem.Declaration([_terms.NetOf(signal)], Describe(signal.Type))),
            ]
        );

    private bool NeedsInvertedReset(Instance instance) =>
        _design.HasReset && instance.Module?.Clocking.ActiveHigh == !_module.Clocking.ActiveHigh;

    private List<NetParagraph> Connections()
    {
        List<NetItem> wires = [.. Wires().Where(signal => signal.Kind != SignalKind.InstanceOutput).Select(Driver)];
        if (_module.Instances.Any(NeedsInvertedReset))
        {
            _invertedReset = new Net.Named(_names.Pool.Take($"{_names[_module.Clocking.Reset]}_inverted"), NumberType.Bit);
            wires.Add(new NetItem.InvertedReset(_invertedReset));
        }
        return
        [
            new NetParagraph(null, [.. wires]),
            .. _module.Instances.Select(instance => new NetParagraph(null, [.. Instantiate(instance)])),
        ];
    }

    private string ResetPortOf(Module import) =>
        _design.ScheduledAs(import) is { } part ? part.Root.Clocking.Reset.Name
        : import.Clocking.HasReset ? import.Clocking.Reset.Name
        : new RtlNames(_design, import)[import.Clocking.Reset];

    private IEnumerable<NetItem> Instantiate(Instance instance)
    {
        var pins = new List<(string, Net?)>();
        if (instance.Module?.Clocking is { } inner)
        {
            pins.Add((inner.Clock.Name, _terms.NetOf(_module.Clocking.Clock)));
            if (_design.HasReset)
                pins.Add(
                    (ResetPortOf(instance.Module), NeedsInvertedReset(instance) ? _invertedReset : _terms.NetOf(_module.Clocking.Reset))
                );
        }
        foreach (var (port, signal) in instance.Pins)
            pins.Add((port.RtlName, _terms.NetOf(ClockingOn(signal) ?? signal)));
        foreach (var port in instance.Header?.TiedToZero ?? [])
            pins.Add((port, null));
        foreach (var number in instance.Parameters.Select(parameter => parameter.Number).OfType<Expr>())
            _terms.Constants.Pin(number);
        if (_design.StepDone is { } done)
        {
            // Verilator takes a name with 'unused' in it as meant.
            var unused = new Net.Named(_names.Pool.Take($"{instance.Name}_done_unused"), NumberType.Bit);
            pins.Add((done.Name, unused));
            yield return new NetItem.Declaration([unused]);
        }
        yield return new NetItem.Instance(instance.Module?.Name ?? instance.Header!.Name, _names[instance], instance.Parameters, [.. pins]);
    }

    // One initial value stands for all of a line's, so an override would reach only that.
    private Net.Named InitialOf(DelayLine line)
    {
        var signals = line.Registers.Select(register => register.Signal).ToHashSet();
        var initial = _module.Registers.Where(register => signals.Contains(register.Signal)).Select(register => register.Initial).ToList();
        initial.ForEach(_terms.Constants.Pin);
        return _terms.Constants.NetOf(initial[0], line.Last.Type);
    }

    private List<NetParagraph> Logic(List<RamLine> rings)
    {
        var inRam = _lines.SelectMany(line => line.Updates).ToList();
        // Only the elements that an index can reach have logic for it.
        foreach (var word in _rules.Select(rule => rule.Destination).OfType<Term.Element>())
            _terms.Constants.Pin(word.Index);
        var rules = new RuleWires(_design, _rules, _terms, _names.Pool);
        var byIndex = _design
            .RegisterUpdates.Where(update => update.Slot.Scope == _scope)
            .ExceptBy(inRam.Select(update => update.Slot.Index), update => update.Slot.Index)
            .ToLookup(ArrayWrites.Serves);
        var sums = byIndex[false]
            .ToDictionary(update => update.Slot.Signal, update => new RegisterSum(_design, update, rules, _terms, _names.Pool));
        var arrays = byIndex[true]
            .GroupBy(update => update.Producers[0].Index)
            .Select(elements => new ArrayWrites(_design, [.. elements], rules, _terms, _names.Pool))
            .ToList();

        // Only now is it known which wires the sums need.
        List<NetParagraph> paragraphs =
        [
            .. rules.Paragraphs(leftOut: inRam.Select(update => update.Producers[0].Index).ToHashSet()),
            .. sums.Values.Select(sum => sum.Paragraph),
            .. arrays.SelectMany(array => array.Sums),
        ];
        var enabled = _gate is null ? null : new Net.Named(_names.Pool.Take("enabled"), NumberType.Bit);
        if (enabled is not null)
            paragraphs.Add(
                new NetParagraph(
                    $"A step is taken if: {_module.Enable!.At.Text}",
                    [new NetItem.Wire(enabled, _terms.Lower(_gate!.Condition))]
                )
                {
                    Span = _module.Enable.At.Span,
                }
            );
        paragraphs.InsertRange(0, TakeSharedWires("Aliases, and what is used more than once."));
        paragraphs.AddRange(rings.Select(ring => ring.Ring(enabled)));
        var initials = _module.Registers.ToDictionary(register => register.Signal, register => register.Initial);
        Net InitialOf(Signal register) => _terms.Constants.NetOf(initials[register], register.Type);
        var registers = sums.Select(sum => (_terms.NetOf(sum.Key), InitialOf(sum.Key), (Net)sum.Value.Next));
        if (sums.Count + rings.Count > 0)
            paragraphs.Add(
                new NetParagraph(null, [new NetItem.Registers([.. registers, .. rings.SelectMany(ring => ring.Registers)], enabled)])
            );
        paragraphs.AddRange(arrays.SelectMany(array => array.Registers(InitialOf, enabled)));
        return paragraphs;
    }
}
