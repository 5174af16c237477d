using GnpsVerify.Files;
using GnpsVerify.Lowering.Stages;
using GnpsVerify.Netlist;

namespace GnpsVerify.Lowering;

/// <summary>
/// Writes the small functions and processes of a large design out as wires. Icarus starts a thread for each call, and Icarus 11
/// goes through every always_comb of the design whenever one of them wakes.
/// </summary>
internal sealed class Unfolding
{
    public const int FewestRules = 200;

    // As wires, each term of a long sum would set off all the adders after it.
    private const int MostSteps = 8;

    private readonly NamePool _names;
    private readonly Net.Named _whole;
    private readonly LogicGraph _graph;
    private readonly Dictionary<Net, Net> _unfolded = [];
    private readonly List<NetItem> _wires = [];

    private Unfolding(NetItem item, NamePool names) => (_names, _whole, _graph) = (names, item.Driven!, new LogicGraph([item]));

    public static NetModule Of(NetModule module, NamePool names) =>
        module.WithWrittenOut([
            .. module.Body.Select(paragraph => paragraph with { Items = [.. paragraph.Items.SelectMany(item => Of(item, names))] }),
        ]);

    private static List<NetItem> Of(NetItem item, NamePool names)
    {
        var isSmall = item is NetItem.Process process
            ? StepsIn(process.Steps) <= MostSteps
            : item is NetItem.Wire wire && HasSmallCall(wire.Value);
        return isSmall ? new Unfolding(item, names).Wires(item as NetItem.Wire) : [item];
    }

    private static int StepsIn(ImmutableArray<NetStep> steps) => steps.Sum(step => step is NetStep.When block ? StepsIn(block.Steps) : 1);

    private static bool IsSmallCall(Net net) =>
        net is Net.Call { Function: var function }
        && function.Result is not Net.Table
        && function.Statements.All(statement => statement is NetStatement.Assign);

    private static bool HasSmallCall(Net net) => IsSmallCall(net) || net.Operands.Any(HasSmallCall);

    private List<NetItem> Wires(NetItem.Wire? before)
    {
        var value = Unfolded(_graph.DefinitionOf(_whole)!);
        _wires.Add(new NetItem.Wire(_whole, value, before?.Remark) { PartOf = before?.PartOf });
        return _wires;
    }

    private Net Unfolded(Net net)
    {
        if (_unfolded.TryGetValue(net, out var known))
            return known;
        return _unfolded[net] =
            _graph.IsPart(net) ? WireFor((Net.Named)net)
            : IsSmallCall(net) ? Unfolded(_graph.DefinitionOf(net)!)
            : net.Over(ImmutableArray.CreateRange(net.Operands, Unfolded));
    }

    private Net.Named WireFor(Net.Named part)
    {
        var value = Unfolded(_graph.DefinitionOf(part)!);
        var wire = new Net.Named(_names.Take($"{_whole.Name}{part.Name}"), part.Type);
        _wires.Add(new NetItem.Wire(wire, value) { PartOf = _whole });
        return wire;
    }
}
