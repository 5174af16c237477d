using GnpsVerify.Semantics;

namespace GnpsVerify.Reports.Html;

/// <summary>A module's inputs, cells, instances and outputs, and what flows between them.</summary>
internal sealed class FlowGraph
{
    private const string OnlyTested = "guard";

    private readonly Dictionary<Signal, int> _homes = [];
    private readonly List<GraphNode> _nodes = [];
    private readonly List<GraphEdge> _edges;

    private FlowGraph(Module module)
    {
        var variables = module.Variables.ToDictionary(variable => variable.Signal.Name, variable => variable.Signal);
        AddPorts("inputs", module.Ports.Where(port => port.IsInput));
        foreach (var cell in module.Cells.Where(cell => cell.Variables.Count > 0))
            Add(
                new GraphNode("cell", [$"cell {cell.Name}", string.Join(", ", cell.Variables)]),
                cell.Variables.Select(variables.GetValueOrDefault).OfType<Signal>()
            );
        foreach (var instance in module.Instances)
        {
            var node = instance.Module is { } imported
                ? new GraphNode("import", [instance.Name, imported.Name])
                : new GraphNode("external", [instance.Name, $"{instance.Header!.Name} (RTL)"]);
            Add(node, instance.Pins.Select(pin => pin.Signal));
        }
        AddPorts("outputs", module.Ports.Where(port => !port.IsInput));

        var flows = module
            .Drivers.SelectMany(driver => driver.Value.Reads(), (driver, source) => new Flow(source, driver.Key, IsTest: false))
            .Concat(module.Rules.SelectMany(rule => rule.Read, (rule, source) => new Flow(source, rule.Target, IsTest: false)))
            .Concat(
                module.Rules.SelectMany(
                    rule => rule.Conditions.Concat(rule.Values.Skip(1)).SelectMany(condition => condition.Reads()),
                    (rule, source) => new Flow(source, rule.Target, IsTest: true)
                )
            );
        _edges =
        [
            .. flows
                .Where(flow => _homes.ContainsKey(flow.Source) && _homes.ContainsKey(flow.Target))
                .GroupBy(flow => (From: _homes[flow.Source], To: _homes[flow.Target]))
                .Where(same => same.Key.From != same.Key.To)
                .Select(same => new GraphEdge(
                    same.Key.From,
                    same.Key.To,
                    same.All(flow => flow.IsTest) ? OnlyTested : "",
                    string.Join(", ", same.Select(flow => flow.Source.Name.Split('.')[^1]).Distinct())
                )),
        ];
    }

    public static Graph Of(Module module)
    {
        var flow = new FlowGraph(module);
        var note = flow._edges.Exists(edge => edge.Kind == OnlyTested) ? "What follows a dotted arrow is only tested, in guards." : null;
        return new Graph($"Cells and instances of {module.Name}", "flow", flow._nodes, flow._edges, note);
    }

    private void AddPorts(string name, IEnumerable<Port> ports)
    {
        if (ports.ToList() is [_, ..] all)
            Add(new GraphNode("port", [name, string.Join(", ", all.Select(port => port.Name))]), all.Select(port => port.Signal));
    }

    private void Add(GraphNode node, IEnumerable<Signal> signals)
    {
        foreach (var signal in signals)
            _homes[signal] = _nodes.Count;
        _nodes.Add(node);
    }

    private sealed record Flow(Signal Source, Signal Target, bool IsTest);
}
