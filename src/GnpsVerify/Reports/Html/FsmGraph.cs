using GnpsVerify.Reference;
using GnpsVerify.Semantics;

namespace GnpsVerify.Reports.Html;

/// <summary>The states of an FSM, with an arrow for each rule that is a transition.</summary>
internal static class FsmGraph
{
    private const string NoteOnRanks = "If the guards of several arrows from a state hold, the one with the lowest number is taken.";

    public static Graph Of(Scope scope, Fsm machine, ModelMarks marks)
    {
        var own = marks.Points.FindAll(point => point.Scope == scope);
        var states = own.Where(point => point.Kind == PointKind.State).ToLookup(point => point.Comparison!.State);
        GraphNode NodeOf(FsmState state) =>
            new("state", [state.Name], states[$"{scope.Prefix}{machine.Name}.{state.Name}"].Select(marks.Of).FirstOrDefault());

        var places = machine.States.Index().ToDictionary(state => state.Item.Name, state => state.Index);
        List<GraphNode> nodes = [.. machine.States.Select(NodeOf), new("start", ["reset"])];
        List<GraphEdge> edges = [new(nodes.Count - 1, places[machine.Initial], "", "")];

        var transitions = own.FindAll(point => point.Rule?.Source.Transition?.Fsm == machine.Name);
        if (transitions.Exists(point => point.Rule!.Source.Transition!.From is null))
            nodes.Add(new("start", ["any state"]));
        foreach (var rivals in transitions.GroupBy(point => point.Rule!.Source.Transition!.From))
        {
            var start = rivals.Key is null ? nodes.Count - 1 : places[rivals.Key];
            var isRanked = rivals.Key is not null && rivals.Count() > 1;
            // Of a state's rules, the last that fires wins.
            foreach (var (rank, point) in rivals.Reverse().Index())
            {
                var text = $"{(isRanked ? $"{rank + 1}: " : "")}{GuardOf(point.Rule!.Source)}";
                edges.Add(new(start, places[point.Rule.Source.Transition!.To], "", text, marks.Of(point)));
            }
        }
        var hasRanks = transitions.Exists(point => point.Rule!.Source.Rival is not null);
        return new Graph($"FSM {scope.Prefix}{machine.Name}", "fsm", nodes, edges, hasRanks ? NoteOnRanks : null);
    }

    private static string GuardOf(Rule rule)
    {
        // Within a state, the first condition is the test for that state.
        var guard = rule.Transition!.From is null ? rule.Conditions : rule.Conditions[1..];
        return !guard.IsEmpty ? Rule.SpellAll(guard)
            : rule.Rival is null ? "always"
            : "otherwise";
    }
}
