using GnpsVerify.Reference;
using GnpsVerify.Semantics;

namespace GnpsVerify.Reports.Html;

/// <summary>The states of an FSM, with an arrow for each rule that is a transition.</summary>
internal static class FsmGraph
{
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
        foreach (var point in transitions)
        {
            var rule = point.Rule!.Source;
            var (_, from, to) = rule.Transition!;
            // Within a state, the first condition is the test for that state.
            var guard = from is null ? rule.Conditions : rule.Conditions[1..];
            var start = from is null ? nodes.Count - 1 : places[from];
            edges.Add(new(start, places[to], "", guard.IsEmpty ? "always" : Rule.SpellAll(guard), marks.Of(point)));
        }
        return new Graph($"FSM {scope.Prefix}{machine.Name}", "fsm", nodes, edges, Note: null);
    }
}
