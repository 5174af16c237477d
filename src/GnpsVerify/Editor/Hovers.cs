using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Semantics;

namespace GnpsVerify.Editor;

/// <summary>Says what a symbol is, in Markdown. Users' text stands in it only as code.</summary>
internal static class Hovers
{
    private const int MostRules = 8;

    public static string Of(Snapshot snapshot, Symbol symbol)
    {
        if (snapshot.DeclarationsOf(symbol.Owner).Find(symbol) is not { } declaration)
            return Code(Paths.Display(symbol.Owner));
        var module = snapshot.CheckOf(Declarations.FileOf(symbol.Owner)).Modules.Find(found => found.Path == symbol.Owner);
        var written = declaration.Span.Source!.Line((int)declaration.Span.Line).Trim().ToString();
        List<string> described = module is null ? [] : [.. Describe(module, symbol)];
        return string.Join(
            "\n\n",
            described.Count > 0 ? described : [$"{$"{declaration.Role}".ToLowerInvariant()} {Code(symbol.Name)}", Code(written)]
        );
    }

    private static string Code(string text) => $"`{Printable.Shortened(text.Replace('`', '\''), 160)}`";

    private static IEnumerable<string> Describe(Module module, Symbol symbol)
    {
        var name = symbol.Name;
        if (symbol.Space == Space.State)
            return module
                .Fsms.SelectMany(
                    fsm => fsm.States.Where(state => $"{fsm.Name}.{state.Name}" == name),
                    (fsm, state) => OfState(module, fsm, state)
                )
                .SelectMany(lines => lines);
        if (symbol.Space == Space.Instance && module.Instances.FirstOrDefault(instance => instance.Name == name) is { } instance)
            return
            [
                $"instance {Code(name)} of {Code(instance.Module?.Name ?? instance.Header!.Name)}",
                Bullets(
                    instance.Pins.Select(pin => $"{(pin.Port.IsInput ? "input" : "output")} {Code(pin.Port.Name)}: {pin.Port.Type}"),
                    40
                ),
            ];
        if (symbol.Space != Space.Value)
            return [];
        if (module.Constants.FirstOrDefault(constant => constant.Name == name) is { } constant)
            return [$"constant {Code(name)} = {constant.Definition.Value}"];
        if (module.Lists.FirstOrDefault(list => list.Name == name) is { } list)
            return [$"list {Code(name)} of {list.Shape}: {Printable.List(list.Entries.Select(entry => $"{entry.Value}"))}"];
        if (module.ArrayLengths.TryGetValue(name, out var length))
            return OfSignals(
                module,
                $"{name}[{length}]",
                [.. module.Variables.Where(variable => variable.Array == name).Select(variable => variable.Signal)]
            );
        bool IsMeant(Signal signal) => signal.Name == name || (name.Contains('$') && Words.Family(signal.Name) == Words.Family(name));
        var signals = module
            .Variables.Select(variable => variable.Signal)
            .Concat(module.Ports.Select(port => port.Signal))
            .Where(IsMeant)
            .ToHashSet();
        return signals.Count > 0 ? OfSignals(module, name, signals) : OfHandshake(module.Stream, name);
    }

    private static string[] OfHandshake(Handshake? stream, string name)
    {
        if (stream?.Signals.FirstOrDefault(signal => signal.Name == name) is not { } port)
            return [];
        var meaning =
            port == stream.InValid ? "It offers the inputs for a step."
            : port == stream.InReady ? "It is 1 while a step can start."
            : port == stream.OutValid ? "It is 1 from the end of a step until its outputs are taken."
            : "It takes the outputs of a step.";
        return [$"{(port.Kind == SignalKind.InputPort ? "input" : "output")} {Code(name)} of the stream: {port.Type}", meaning];
    }

    private static IEnumerable<string> OfSignals(Module module, string name, HashSet<Signal> signals)
    {
        var first = signals.First();
        // One input among the many names of a repeat does not make them inputs.
        var port = signals.All(signal => signal.Name == first.Name)
            ? module.Ports.FirstOrDefault(port => signals.Contains(port.Signal))
            : null;
        var kind =
            port is not null ? (port.IsInput ? "input" : "output")
            : first.Kind == SignalKind.Wire ? "wire"
            : "variable";
        yield return $"{kind} {Code(name)}: {first.Type}, from {first.Type.Range}";
        if (port is not null && port.Type != first.Type)
            yield return $"Its port is {port.Type}, from {port.Type.Range}.";
        if (module.Expectations.Environment.FirstOrDefault(range => range.Port == port) is { } range)
            yield return $"The environment keeps it from {range.Least} to {range.Most}.";
        if (module.Drivers.GetValueOrDefault(first) is Expr.Alias alias)
            yield return $"It is no register: at every moment it shows {Code(alias.At.Text)}.";
        if (module.Registers.FirstOrDefault(register => register.Signal == first) is { } register)
            yield return $"It starts at {register.Initial.Value}{(module.ZeroReset ? ", and every step clears it" : "")}.";
        var readers = module.Rules.Where(rule => rule.Read.Any(signals.Contains)).ToLookup(rule => !module.ZeroReset && !rule.Assigns);
        var lines = Rules("Fed by", module.Rules.Where(rule => rule.Targets.Any(signals.Contains)))
            .Concat(Rules("Consumed by", readers[true]))
            .Concat(Rules("Read by", readers[false]));
        foreach (var line in lines)
            yield return line;
    }

    private static IEnumerable<string> OfState(Module module, Fsm fsm, FsmState state) =>
        [
            $"state {Code(state.Name)} of {Code(fsm.Name)}: {Code(fsm.Variable.Name)} is {state.Number.Definition.Value}",
            .. Rules(
                "Entered by",
                module.Rules.Where(rule => rule.Transition is { } move && (move.Fsm, move.To) == (fsm.Name, state.Name))
            ),
        ];

    private static string[] Rules(string lead, IEnumerable<Rule> rules) =>
        rules.GroupBy(rule => rule.Span).ToList() is [_, ..] all ? [$"{lead}:", Bullets(all.Select(Copies), MostRules)] : [];

    private static string Copies(IGrouping<SourceSpan, Rule> rules) =>
        $"line {rules.Key.Line}: {Code(rules.First().InContext)}{(rules.Count() > 1 ? $", and {rules.Count() - 1:N0} more like it" : "")}";

    private static string Bullets(IEnumerable<string> items, int most) =>
        items.ToList() is var all && all.Count > most
            ? $"{Bullets(all[..most], most)}\n- and {all.Count - most:N0} more"
            : string.Join('\n', all.Select(item => $"- {item}"));
}
