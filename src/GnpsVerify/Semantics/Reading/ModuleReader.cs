using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Syntax.Expressions;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Semantics.Reading;

/// <summary>Turns one document into a <see cref="Module"/>, section by section.</summary>
internal sealed class ModuleReader(ModelFiles files, string path, YamlMap document, SplitMix random, DiagnosticBag messages)
{
    private readonly NameScope _scope = new(random);

    public Module Read(ConstantSources sources, IReadOnlySet<string> shapingConstants, bool isImport)
    {
        var settings = new ModuleSettings(
            document.Expect(messages, Keys.Document, remedyFor: Keys.PlaceOfTopLevel),
            path,
            files.Options,
            messages
        );
        var machines = FsmReader.Read(document.List("fsm"), _scope, messages);
        var constants = new ConstantReader(_scope, sources);
        messages.AttemptEach(document.Section("constants").Entries, entry => constants.Read(entry.Key, entry.Value));
        foreach (var constant in _scope.Constants.Values)
            constant.IsShaping |= shapingConstants.Contains(constant.Name);
        messages.AttemptEach(document.Section("aliases").Entries, entry =>
            _scope.Aliases[entry.Key.Identifier()] = entry.Value.Scalar("a name or an expression")
        );
        var cells = new CellReader(_scope, constants, messages);
        cells.Read(document.List("cells"));
        var variables = new VariableBinder(settings, cells, _scope, messages);
        variables.ReadTypes();
        var instances = new InstanceReader(files, path, settings, _scope, constants, messages);
        instances.Read(document);
        // An input that an external drives is a wire, and no port.
        foreach (var name in instances.NamesDrivenByExternals)
            cells.Inputs.Remove(name);

        variables.Declare(machines, instances.DrivenNames);

        var ports = PortBinder.Declare(settings, cells, _scope, messages);
        var drivers = new Dictionary<Signal, Expr>();
        instances.Connect(drivers);
        PortBinder.Bind(ports, cells, _scope, drivers, messages);
        messages.AttemptEach(_scope.Aliases, alias => _scope.Resolve(new Excerpt(alias.Value.WithText(alias.Key))));
        var inAliases = _scope.ExpandedParts;
        messages.AttemptEach(_scope.ShownAliases.Keys, alias => drivers[_scope.Variables[alias].Signal] = _scope.Bind(alias));
        Expr? enable = null;
        messages.Attempt(() =>
            enable = settings.Enable is { } text ? _scope.BinderOver(_scope.ResolveData).Condition(new Phrase(text)) : null
        );
        var rules = new RuleReader(_scope, machines, settings.ZeroReset, messages);
        rules.Read(document);
        if (files.Options.JoinByName)
            NameJoiner.Join(instances.LooseImportOutputs, _scope, rules.Rules, drivers, messages);

        var expectations = new ExpectationsReader(_scope, ports, messages).Read(document.Section("verification"));
        Handshake? stream = null;
        var portNames = ports
            .Select(port => (port.RtlName, port.Signal.Span))
            .Concat(settings.Clocking.Signals.Select(signal => (signal.Name, signal.Span)));
        messages.Attempt(() => stream = settings.Stream is { } node ? new HandshakeReader(_scope, messages).Read(node, portNames) : null);

        var variant = isImport ? VariantName.Suffix(constants.Changed) : "";
        var module = new Module
        {
            Name = settings.Name + variant,
            Variant = variant,
            Description = settings.Description,
            Path = path,
            Span = settings.Span,
            Arithmetic = settings.Arithmetic,
            Enable = enable is Expr.Truth { Value: true, Unfolded: null } ? null : enable,
            ZeroReset = settings.ZeroReset,
            Clocking = settings.Clocking,
            CyclesPerStep = settings.CyclesPerStep,
            AutoCycles = settings.AutoCycles,
            Multipliers = settings.Multipliers,
            MultiplierBits = settings.MultiplierBits,
            Stream = stream,
            Ram = settings.Ram,
            Constants = [.. _scope.Constants.Values],
            Lists = [.. _scope.Lists.Values],
            ArrayLengths = _scope.ArrayLengths.Where(array => !array.Key.Contains('.')).ToDictionary(),

            Variables = [.. _scope.Variables.Values],
            Cells = [.. cells.Groups],
            Ports = [.. ports],
            Outputs = [.. cells.Outputs.Keys.Select(name => _scope.Variables[name])],
            Instances = instances.Instances,
            Drivers = drivers,
            Rules = [.. rules.Rules],
            Fsms = [.. rules.Fsms],
            Expectations = expectations with { Unread = StrayProperties.Find(document, messages) },
            Resolve = _scope.ResolveShown,
            Size = Measure(rules.Rules, ports.Count, _scope.ExpandedParts - inAliases, instances.Instances),
        };
        new HardwareCheck(module.Arithmetic, messages).Check(module);
        EncodingLint.Check(module, messages);
        ModelLint.Check(module, _scope, NamesUnderWebots(), messages);
        return module;
    }

    // The section is for another tool, so whatever it holds is no fault here.
    private HashSet<string> NamesUnderWebots()
    {
        if (document["webots"] is not YamlMap webots)
            return [];
        var keys = new[] { webots["bindings"], webots["init"] }.OfType<YamlMap>().SelectMany(map => map.Entries, (_, entry) => entry.Key);
        var logged = webots["csv"] is YamlMap log ? log.List("variables") : webots.List("csv");
        var names = new HashSet<string>();
        messages.AttemptEach(keys.Concat(logged.OfType<YamlScalar>()), name => names.Add(_scope.Dealias(name.Text)));
        return names;
    }

    private ModuleSize Measure(List<Rule> rules, int ports, long expandedParts, ImmutableArray<Instance> instances)
    {
        var size = new ModuleSize
        {
            Rules = rules.Count,
            Variables = Math.Max(ports, _scope.Variables.Count),
            Instances = instances.Length,
            ExpandedParts = expandedParts + _scope.Sums.Parts,
            Addends = _scope.Sums.Addends,
            Elements = _scope.Variables.Values.Count(variable => variable.Array is not null),
            ElementRules = rules.Select(rule => rule.Element).OfType<Expr.Element>().Sum(target => (long)target.Array.Elements.Length),
        };
        foreach (var instance in instances)
        {
            size = size.Holding(instance.Module?.Size ?? new ModuleSize { Variables = instance.Pins.Length });
            Check(size.Instances, Limits.Instances, "the number of instances", instance.Span);
            Check(size.Rules, Limits.Rules, "the number of rules", instance.Span);
            Check(size.Variables, Limits.Variables, "the number of variables", instance.Span);
            Check(size.Depth, Limits.FileDepth, "the depth of imports", instance.Span);
        }
        Check(size.Variables, Limits.Variables, "the number of variables", document.Span);
        Check(
            size.ElementRules,
            Limits.ElementRules,
            "the number of rules with a variable target, times the lengths of their arrays,",
            document.Span
        );
        Check(
            size.ExpandedParts,
            Limits.ExpandedParts,
            "the size of the sums and aliases, written out at each use,",
            document["aliases"]?.Span ?? document.Span
        );
        return size;
    }

    private static void Check(long amount, int limit, string what, SourceSpan span) =>
        Limits.Check(amount, limit, span, what, "Make the model smaller; each instance counts in full.");
}
