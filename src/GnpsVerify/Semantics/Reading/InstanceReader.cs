using GnpsVerify.Diagnostics;
using GnpsVerify.Syntax.Expressions;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Semantics.Reading;

/// <summary>Reads imports and externals, and what is connected to them.</summary>
internal sealed class InstanceReader(
    ModelFiles files,
    string path,
    ModuleSettings settings,
    NameScope scope,
    ConstantReader constants,
    DiagnosticBag messages
)
{
    private readonly Dictionary<string, Instance> _instances = [];
    private readonly List<Link> _connections = [];

    public ImmutableArray<Instance> Instances => [.. _instances.Values];

    /// <summary>The names that outputs are connected to; those that are variables become wires.</summary>
    public HashSet<string> DrivenNames => NamesDrivenBy(_ => true);

    public HashSet<string> NamesDrivenByExternals => NamesDrivenBy(instance => instance.Header is not null);

    /// <summary>The outputs of imports that no connection names.</summary>
    public IEnumerable<Pin> LooseImportOutputs =>
        _instances
            .Values.Where(instance => instance.Module is not null)
            .SelectMany(instance => instance.Pins)
            .Where(pin => !pin.Port.IsInput)
            .Except(_connections.Select(link => link.Pin));

    public void Read(YamlMap document)
    {
        Limits.Check(document.List("imports").Count, Limits.Instances, document["imports"]?.Span, "the number of instances");
        messages.AttemptEach(document.List("imports"), node =>
        {
            var map = node.Map("an import such as {module: file.yaml, as: name}").Expect(messages, Keys.Import);
            var file = map.Required("module");
            var name = Declare(map.Value("as") ?? file.WithText(Path.GetFileNameWithoutExtension(file.Text)));
            var module = files.Import(file, path, constants.ForImport(name.Text, map.Section("constants")));
            foreach (var (key, _) in map.Section("constants").Entries.Where(entry => !module.ConstantNames.Contains(entry.Key.Text)))
                messages.Error(
                    Code.UnknownName.At(key.Span),
                    $"'{name.Text}' has no constant '{Printable.Shortened(key.Text)}'",
                    module.ConstantNames.Any()
                        ? Spelling.SuggestOrList(key.Text, module.ConstantNames)
                        : $"Declare it under 'constants' in {file.Text}."
                );
            Add(name, map, module, null, module.PortsOfImport, []);
        });
        messages.AttemptEach(
            Keys.Named(document["externals"], "as", "an external").Concat(Keys.Named(settings.Externals, "as", "an external")),
            item =>
            {
                var (name, map) = (Declare(item.Name), item.Body.Expect(messages, Keys.External));
                var headerPath = map["schema"] is null ? files.Find(map.Required("header"), path) : path;
                var header = HeaderReader.Read(
                    map["schema"] ?? files.Yaml(headerPath, map["header"]!.Span),
                    headerPath,
                    settings.Encoding,
                    scope,
                    messages
                );
                var parameters = ParameterReader.Set(map.Section("parameters"), header, scope).ToList();
                Add(
                    name,
                    map,
                    null,
                    header,
                    header.Ports,
                    [.. parameters, .. header.Parameters.ExceptBy(parameters.Select(p => p.Name), p => p.Name)]
                );
            }
        );
    }

    /// <summary>Resolves the connections, once the variables and ports are known.</summary>
    public void Connect(Dictionary<Signal, Expr> drivers) => messages.AttemptEach(_connections, link =>
        {
            var (instance, pin, other) = link;
            var at = new Excerpt(other);
            if (link.Whole is var (array, length))
                RequireLength(array, length, pin);
            if (pin.Port.IsInput)
            {
                drivers[pin.Signal] = Source(other, instance);
                return;
            }
            if (
                (other.Text.Contains('[') ? scope.BinderOver(Resolve).Number(new Phrase(other)) : Resolve(at))
                is not Expr.Read { Signal: { Kind: SignalKind.Wire or SignalKind.OutputPort } target }
            )
                throw new InputException(
                    Code.BadConnection.At(other.Span),
                    $"the output '{pin.Signal.Name}' cannot drive '{at}'",
                    "Name a variable that is not an input, or an output port."
                );
            if (!drivers.TryAdd(target, new Expr.Read(at, pin.Signal)))
                throw new InputException(
                    Code.BadConnection.At(other.Span),
                    $"'{at}' is also driven at {drivers[target].At.Span}",
                    "Give each output its own variable or port."
                );
        });

    private HashSet<string> NamesDrivenBy(Func<Instance, bool> kind)
    {
        var names = new HashSet<string>();
        var outputs = _connections.Where(link => !link.Pin.Port.IsInput && kind(link.Instance));
        // Connecting them reports any fault.
        foreach (var link in outputs)
            new DiagnosticBag().Attempt(() => names.UnionWith(scope.PlainNames(new Phrase(link.Other)).Select(scope.Dealias)));
        return names;
    }

    private void RequireLength(YamlScalar array, int length, Pin pin)
    {
        var other = Resolve(new Excerpt(array));
        if (((other as Expr.ArrayName)?.Array.Elements.Length ?? (other as Expr.ListName)?.List.Entries.Length) != length)
            throw new InputException(
                Code.BadConnection.At(array.Span),
                $"'{array.Text}' is not an array of {Printable.Count(length, "element")}, as the port is",
                $"Name such an array, or connect the elements one by one, as in '{pin.Port.Name[..pin.Port.Name.LastIndexOf('_')]}_0: ...'."
            );
    }

    // A number goes to each element.
    private IEnumerable<Link> LinksOfArray(Instance instance, List<Pin> pins, YamlScalar other) =>
        new Phrase(other).BareName is { } name && !scope.Constants.ContainsKey(name) && !bool.TryParse(name, out _)
            ? pins.Select((pin, index) => new Link(instance, pin, other.StoodForBy($"{name}[{index}]")) { Whole = (other, pins.Count) })
            : pins.Select(pin => new Link(instance, pin, other));

    private YamlScalar Declare(YamlScalar name)
    {
        if (name.Identifier() == "top" || _instances.ContainsKey(name.Text))
        {
            throw new InputException(
                Code.DuplicateName.At(name.Span),
                name.Text == "top"
                    ? "'top' stands for this module's ports"
                    : $"the instance '{name.Text}' is also declared at {_instances[name.Text].Span}",
                "Choose another name."
            );
        }
        scope.Broken.Add(name.Text);
        return name;
    }

    private void Add(
        YamlScalar name,
        YamlMap map,
        Module? module,
        Header? header,
        ImmutableArray<Port> ports,
        ImmutableArray<Parameter> parameters
    )
    {
        var pins = ports.Select(port => new Pin(
            port,
            new Signal(
                $"{name.Text}.{port.Name}",
                port.IsInput ? SignalKind.InstanceInput : SignalKind.InstanceOutput,
                port.Type,
                name.Span
            )
        ));
        var instance = _instances[name.Text] = new Instance(name.Text, name.Span, module, header, [.. pins], parameters)
        {
            ChecksProperties = module is not null && map.Value(Keys.CheckProperties)?.Boolean() == true,
        };
        scope.Broken.Remove(name.Text);
        // A variable that is both input and output has two pins: a read means the output, and a connection the input.
        foreach (var pin in instance.Pins.OrderBy(pin => !pin.Port.IsInput))
            scope.Qualified[pin.Signal.Name] = pin.Signal;
        var byName = instance.Pins.OrderBy(pin => !pin.Port.IsInput).DistinctBy(pin => pin.Port.Name).ToDictionary(pin => pin.Port.Name);
        scope.Qualify(name.Text, module?.ArrayLengths ?? ImmutableDictionary<string, int>.Empty);
        var mentioned = new HashSet<Pin>();
        messages.AttemptEach(map.Section("connections").Entries, entry =>
        {
            var isArray = scope.ArrayLengths.TryGetValue($"{name.Text}.{entry.Key.Text}", out var length);
            if (isArray || byName.ContainsKey(entry.Key.Text))
            {
                List<Pin> named = isArray
                    ? [.. SignalArray.NamesOf(entry.Key.Text, length).Select(port => byName[port])]
                    : [byName[entry.Key.Text]];
                if (named.Find(pin => !mentioned.Add(pin)) is { } twice)
                    throw new InputException(
                        Code.BadConnection.At(entry.Key.Span),
                        $"'{twice.Signal.Name}' is connected twice",
                        "Connect either the array or its elements."
                    );
                // A null connection is none.
                if (entry.Value.IsNull)
                    return;
                var other = entry.Value.Scalar("a name or a number");
                _connections.AddRange(isArray ? LinksOfArray(instance, named, other) : [new Link(instance, named[0], other)]);
            }
            else if (!RepeatsClocking(module, entry))
            {
                messages.Error(
                    Code.UnknownName.At(entry.Key.Span),
                    $"'{name.Text}' has no port '{entry.Key.Text}'",
                    Spelling.SuggestOrList(entry.Key.Text, byName.Keys)
                );
            }
        });
        if (byName.Values.Where(pin => pin.Port.IsInput && !mentioned.Contains(pin)).ToList() is [var first, ..] open)
            messages.Warning(
                Code.UnconnectedInput.At(name.Span),
                $"nothing is connected to {Printable.List(open.Select(pin => $"'{pin.Signal.Name}'"), 4)}, so {(open.Count == 1 ? "it is" : "they are")} always 0",
                $"Connect it, as in 'connections: {{{first.Port.Name}: ...}}'. If 0 is meant, write that."
            );
    }

    // An import shares the clock and reset anyway; saying so does no harm.
    private bool RepeatsClocking(Module? module, YamlEntry connection)
    {
        var own =
            connection.Key.Text == module?.Clocking.Clock.Name ? settings.Clocking.Clock
            : connection.Key.Text == module?.Clocking.Reset.Name ? settings.Clocking.Reset
            : null;
        return own is not null
            && own.Name != Clocking.PowerUp
            && connection.Value is YamlScalar other
            && (other.Text == own.Name || other.Text == $"top.{own.Name}");
    }

    private Expr Source(YamlScalar text, Instance instance)
    {
        var phrase = new Phrase(text);
        if (bool.TryParse(text.Text, out var truth))
            return new Expr.Constant(phrase.At, truth ? 1 : 0);
        var source = scope.PortOfAlias(scope.Dealias(text.Text.Trim()), phrase.At) ?? scope.BinderOver(Resolve).Number(phrase);
        if (source is not (Expr.Read or Expr.Constant))
            throw new InputException(
                Code.BadConnection.At(text.Span),
                $"a connection cannot compute '{phrase.At}'",
                "Compute it into a variable with a rule, and connect that. Or, to pass it on within the step, make it an alias that is an output."
            );
        return source is Expr.Read { Signal.Kind: SignalKind.Clock or SignalKind.Reset } && instance.Module is not null
            ? throw new InputException(
                Code.BadConnection.At(text.Span),
                "the clock and the reset cannot be an import's data",
                "Remove the connection: imports share them anyway."
            )
            : source;
    }

    // TENNCell names the clock, the reset and ports without 'top.'.
    private Expr Resolve(Excerpt at) =>
        scope.Find(at.Text, at)
        ?? scope.Find($"top.{at.Text}", at)
        ?? throw (
            settings.Clocking.HasReset || at.Text is not ("rst" or "top.rst")
                ? scope.Unknown(at.Text, at)
                : new InputException([BuildCheck.NoResetToConnect(at, Severity.Error)])
        );

    private sealed record Link(Instance Instance, Pin Pin, YamlScalar Other)
    {
        /// <summary>For an element of an array that is connected as a whole: what was named, and the length that it must have.</summary>
        public (YamlScalar Name, int Length)? Whole { get; init; }
    }
}
