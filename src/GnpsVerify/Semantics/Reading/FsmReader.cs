using GnpsVerify.Diagnostics;
using GnpsVerify.Syntax.Expressions;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Semantics.Reading;

/// <summary>An FSM as written. Its states are numbered before anything else is read, since any expression may name them.</summary>
internal sealed record FsmSyntax(string Name, YamlScalar Variable, YamlScalar Initial, IReadOnlyDictionary<string, FsmSyntax.State> States)
{
    internal sealed record State(YamlScalar Name, NamedConstant Number, IReadOnlyList<YamlNode> Rules);
}

internal static class FsmReader
{
    public static List<FsmSyntax> Read(IReadOnlyList<YamlNode> nodes, NameScope scope, DiagnosticBag messages)
    {
        var machines = new Dictionary<string, FsmSyntax>();
        messages.AttemptEach(nodes, node =>
        {
            var map = node.Map("an FSM").Expect(messages, Keys.Fsm);
            var name = map.Required("name").Identifier();
            if (machines.TryGetValue(name, out var other))
                throw new InputException(
                    Code.DuplicateName.At(map["name"]!.Span),
                    $"the FSM '{name}' is also declared at {other.Variable.Span}",
                    "Rename one."
                );
            scope.Broken.Add(name);
            var states = States(map, name, messages);
            foreach (var state in states.Values)
                scope.States[$"{name}.{state.Name.Text}"] = scope.States[state.Number.Name] = state.Number;
            var initial = map.Value("initial") ?? states.Values.First().Name;
            if (!states.ContainsKey(initial.Text))
            {
                messages.Error(
                    Code.UnknownName.At(initial.Span),
                    $"'{initial.Text}' is not a state of '{name}'",
                    Spelling.SuggestOrList(initial.Text, states.Keys)
                );
                initial = states.Values.First().Name;
            }
            machines[name] = new FsmSyntax(name, map.Required("variable"), initial, states);
            scope.Broken.Remove(name);
        });
        return [.. machines.Values];
    }

    private static Dictionary<string, FsmSyntax.State> States(YamlMap fsm, string fsmName, DiagnosticBag messages)
    {
        var states = new Dictionary<string, FsmSyntax.State>();
        var entries = fsm.List("states")
            .SelectMany(item =>
                item switch
                {
                    YamlScalar bare => [new YamlEntry(bare, new YamlList(bare.Span, []))],
                    YamlMap named when named["name"] is YamlScalar name => [new YamlEntry(name, named)],
                    _ => item.Map("a state such as 'IDLE: {rules: [...]}'").Entries,
                }
            );
        foreach (var (name, body) in entries)
        {
            if (name.Text == "rules")
                throw new InputException(
                    Code.BadValue.At(name.Span),
                    "'rules' stands beside the state's name",
                    "Indent it further, under the state."
                );
            var rules =
                body is YamlMap map && !map.Has("if") ? map.Expect(messages, ["rules", "name", "description"]).List("rules") : body.Items;
            var number = new NamedConstant(
                $"{fsmName}__{name.Identifier()}",
                new Expr.Constant(new Excerpt(name), states.Count),
                isState: true
            );
            if (!states.TryAdd(name.Text, new FsmSyntax.State(name, number, rules)))
                messages.Error(
                    Code.DuplicateName.At(name.Span),
                    $"the state '{name.Text}' is also declared at {states[name.Text].Name.Span}",
                    "Join the two, or rename one."
                );
        }
        return states.Count > 0
            ? states
            : throw new InputException(Code.MissingKey.At(fsm.Span), $"the FSM '{fsmName}' has no states", "List them under 'states'.");
    }
}
