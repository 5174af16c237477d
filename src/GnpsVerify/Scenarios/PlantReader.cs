using GnpsVerify.Benches;
using GnpsVerify.Diagnostics;
using GnpsVerify.Loading;
using GnpsVerify.Semantics;
using GnpsVerify.Syntax.Expressions;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Scenarios;

/// <summary>Loads a plant, and joins its ports to those of the design.</summary>
internal sealed class PlantReader(WrittenPlant written, Design design, DiagnosticBag messages)
{
    private readonly FormulaReader _formulas = new(design, plant: null);
    private readonly List<PlantInput> _inputs = [];
    private readonly List<PlantOutput> _outputs = [];
    private readonly HashSet<Port> _joined = [];

    /// <exception cref="InputException">With all of its errors.</exception>
    public Plant Read()
    {
        if (Plant.IsNameTakenIn(design))
            throw new InputException(
                Code.DuplicateName.At(written.Span),
                $"the model has an instance or an FSM named '{Plant.Name}', so {Plant.Prefix}NAME could mean either",
                "Give that another name."
            );
        var plant = Load();
        var every = written.Every is { } count ? _formulas.Whole(count, 1, ScenarioReader.MostCycles) : 1;
        messages.AttemptEach(written.Connections, entry => Connect(plant, entry));
        messages.ThrowOnErrors();
        if (_outputs.Count == 0 && _inputs.TrueForAll(input => input.Port is null))
            throw new InputException(
                Code.BadConnection.At(written.Span),
                "no port of the plant is connected to the model",
                "Add 'connections: {ITS_PORT: OUR_PORT}'. Ports are not joined by their names alone."
            );
        AddOpenInputs(plant);
        RefusePathWithoutRegister();
        return new Plant(plant, written.Span, every, [.. _inputs], [.. _outputs]);
    }

    // The name of an array stands for all of its elements.
    private static List<Port> PortsNamed(Module module, string text)
    {
        var name = RtlView.PlainName(text.Trim());
        var names = module.ArrayLengths.TryGetValue(name, out var length) ? SignalArray.NamesOf(name, length) : [name];
        return [.. names.SelectMany(plain => module.Ports.Where(port => port.Name == plain || $"top.{port.Name}" == plain))];
    }

    private static string Suggestion(string name, IEnumerable<Port> ports) => Spelling.SuggestOrList(name, ports.Select(port => port.Name));

    private Design Load()
    {
        var values = written.Constants.ToDictionary(entry => entry.Key.Text, entry => ValueOf(entry.Value));
        var options = new LoadOptions
        {
            Workspace = design.Workspace,
            ImportPaths = design.Options.ImportPaths,
            OpenDocument = design.Options.OpenDocument,
            Policy = design.Options.Policy,
            Constants = values,
            WrittenConstants = written.Constants.ToDictionary(
                entry => entry.Key.Text,
                entry => entry with { Value = new YamlScalar(entry.Value.Span, "").StoodForBy(values[entry.Key.Text]) }
            ),
        };
        var plant = DesignLoader.Load(written.Path, Purpose.Real, options);
        if (plant.HasExternals)
            throw new InputException(
                Code.NeedsSimulator.At(written.Span),
                $"the plant has the external '{plant.Externals.First().Instance.Name}', and RTL cannot run in real arithmetic",
                "Describe that part with rules, or move it into the model."
            );
        foreach (var warning in plant.Warnings)
            messages.Add(warning);
        if (plant.Modules.Any(module => !module.Expectations.Properties.IsEmpty))
            messages.Warning(
                Code.PassedOver.At(written.Span),
                "passed over: the properties of the plant",
                $"Check them with a step, as in 'hold: {{condition: {Plant.Prefix}x < 1, for: 100}}'."
            );
        return plant;
    }

    // As on an import, a value is in the names of the model's constants.
    private string ValueOf(YamlNode node)
    {
        if (node is YamlList list)
            return $"[{string.Join(", ", list.Items.Select(ValueOf))}]";
        var text = node.Scalar("a number or a list");
        return new Binder(design.Root.Resolve).List(new Phrase(text))?.Spelled(value => $"{value}") ?? $"{_formulas.Constant(text)}";
    }

    private void Connect(Design plant, YamlEntry entry)
    {
        var (name, span) = (entry.Key.Text, entry.Key.Span);
        if (PortsNamed(plant.Root, name) is not [_, ..] own)
            throw new InputException(Code.UnknownName.At(span), $"the plant has no port '{name}'", Suggestion(name, plant.Root.Ports));
        var target = entry.Value.IsNull ? null : entry.Value.Scalar("a port of the model");
        var ours = target is null ? [] : PortsNamed(design.Root, target.Text);
        if (ours.Count > 0 && ours.Count != own.Count)
            throw new InputException(
                Code.BadConnection.At(span),
                $"'{name}' stands for {Printable.Count(own.Count, "port")}, and '{target!.Text}' for {ours.Count:N0}",
                "Connect arrays of one length, or their elements one by one."
            );
        foreach (var (place, port) in own.Index())
        {
            if (!_joined.Add(port))
                throw new InputException(Code.BadConnection.At(span), $"'{port.Name}' is connected twice", "Keep one of the connections.");
            if (port.IsInput)
                AddInput(plant.Inputs.First(slot => slot.Signal == port.Signal), ours.ElementAtOrDefault(place), target, span);
            else if (target is not null)
                AddOutput(plant.Driven.First(wire => wire.Signal == port.Signal), ours.ElementAtOrDefault(place), target);
        }
    }

    private void AddInput(Slot slot, Port? ours, YamlScalar? target, SourceSpan span) =>
        _inputs.Add(new PlantInput(slot, ours, span) { Value = ours is null && target is not null ? NumberFor(target) : 0 });

    private double NumberFor(YamlScalar target)
    {
        var isUnknownName = new Phrase(target).BareName is { } name && !design.Root.ConstantNames.Contains(name);
        return isUnknownName ? throw NoPort(target, "port", design.Root.Ports) : _formulas.Finite(target);
    }

    private void AddOutput(OutgoingWire wire, Port? ours, YamlScalar target)
    {
        if (ours is not { IsInput: true })
            throw NoPort(target, "input", design.Root.Ports.Where(port => port.IsInput));
        var input = design.Inputs.Index().First(entry => entry.Item.Signal == ours.Signal).Index;
        if (_outputs.Find(output => output.Input == input) is { } other)
            throw new InputException(
                Code.BadConnection.At(target.Span),
                $"the input '{ours.Name}' is driven by both '{other.Wire.Name}' and '{wire.Name}'",
                "Connect only one output of the plant to it."
            );
        _outputs.Add(new PlantOutput(wire, input, target.Span));
    }

    private InputException NoPort(YamlScalar target, string kind, IEnumerable<Port> ports) =>
        design.Handshake.Any(slot => slot.Name == target.Text)
            ? new(
                Code.BadConnection.At(target.Span),
                $"'{target.Text}' is a port of the model's handshake, which the scenario works itself",
                "Connect only data ports. Each tick is one transfer."
            )
            : new(
                Code.UnknownName.At(target.Span),
                $"the model has no {kind} '{Printable.Shortened(target.Text)}'",
                Suggestion(target.Text, ports)
            );

    private void AddOpenInputs(Design plant)
    {
        var open = plant.Inputs.Except(_inputs.Select(input => input.Slot)).ToList();
        _inputs.AddRange(open.Select(slot => new PlantInput(slot, Port: null, written.Span)));
        if (open is [var first, ..])
            messages.Warning(
                Code.UnconnectedInput.At(written.Span),
                $"nothing is connected to {Printable.List(open.Select(slot => $"'{Plant.Prefix}{slot.Name}'"), 4)}, so {(open.Count == 1 ? "it is" : "they are")} 0 until set",
                $"Connect it, as in 'connections: {{{first.Name}: ...}}'. If 0 is meant, write that."
            );
    }

    // The RTL would have to show its answer to an input before that input is known.
    private void RefusePathWithoutRegister()
    {
        bool FollowsInputs(Port port) =>
            port.IsInput
                ? _outputs.Exists(output => design.Inputs[output.Input].Signal == port.Signal)
                : design.Stream is null && design.Value(port.Signal).Slots().Any(slot => design.Slots[slot].Kind == SlotKind.Input);
        foreach (var input in _inputs.Where(input => input.Port is { } port && FollowsInputs(port)))
        {
            if (_outputs.Find(output => output.Follows(input)) is { } output)
                throw new InputException(
                    Code.Cycle.At(input.Span),
                    $"the plant's '{output.Wire.Name}' follows '{input.Port!.Name}' at once, and that follows the model's inputs at once",
                    "Keep one of the two in a variable, so that it shows the step before."
                );
        }
    }
}
