using GnpsVerify.Files;
using GnpsVerify.Semantics;
using GnpsVerify.Tools;
using GnpsVerify.Tools.Sources;

namespace GnpsVerify.Synthesis;

/// <summary>
/// Measures what each line of the model costs. Once a design is mapped, its cells no longer tell whose they are. So the design is
/// mapped a second time, with every net between two owners cut into an output and an input.
/// </summary>
internal sealed class RuleCosts(CellNetlist words, CellNetlist whole, Ownership owners)
{
    private readonly HashSet<int> _shown = [.. words.Ports.Where(port => !port.IsInput).SelectMany(port => port.Nets)];
    private readonly bool _hasBlocks = whole.Cells.Exists(cell => cell.IsMultiplier);

    public async Task<Dictionary<Owner, RuleCost>> MeasureAsync(SynthesisOptions options, Toolbox tools, CancellationToken cancel)
    {
        var groups = words.Cells.GroupBy(cell => owners[cell]).ToList();
        if (groups.Count == 0)
            return [];
        using var scratch = new ScratchFolder();
        scratch.Write("apart.json", Apart(groups));
        var mapper = new CellMapper(options.Target, options.MultiplierBlocks, scratch, tools, cancel);
        await mapper.MapAsync(new YosysDesign(null, [], HdlSources.None), "top", ["read_json apart.json"], []);
        var mapped = new CellNetlist(scratch[CellMapper.Netlist], "top");
        var outputs = mapped.Ports.ToDictionary(port => port.Name, port => port.Nets);
        var costs = new Dictionary<Owner, RuleCost>();
        var counted = new HashSet<MappedCell>();
        foreach (var (number, group) in groups.Index())
        {
            var nets = outputs.GetValueOrDefault($"of{number}", []);
            var cells = mapped.Behind(nets, _ => true);
            cells.ExceptWith(SpareFlipFlops(mapped, nets, UsedElsewhere(group), counted));
            costs[group.Key] = CostOf(group.Key, cells);
        }
        return costs;
    }

    // The whole design has no flip-flop for a bit that is constant, repeats another, or has moved into another owner's multiplier block.
    private List<MappedCell> SpareFlipFlops(CellNetlist mapped, int[] nets, int[] netsOfWords, HashSet<MappedCell> counted)
    {
        var spare = new List<MappedCell>();
        foreach (var bits in nets.Zip(netsOfWords).GroupBy(bit => bit.First, bit => bit.Second))
        {
            var isRegister = words.DriversOf(bits).All(cell => cell.IsFlipFlop);
            if (!isRegister || mapped.DriversOf([bits.Key]).FirstOrDefault() is not { IsFlipFlop: true } flipFlop)
                continue;
            var inWhole = bits.SelectMany(net => words.Names[net])
                .Where(name => whole.Signals.ContainsKey(name.Signal))
                .Select(name => whole.Signals[name.Signal].ElementAtOrDefault(name.Bit))
                .ToList();
            // Yosys 0.69 also drops the names of registers that it keeps.
            if (inWhole.Count == 0 && !FeedsBlock(bits))
                continue;
            if (whole.DriversOf(inWhole).FirstOrDefault(cell => cell.IsFlipFlop) is not { } real || !counted.Add(real))
                spare.Add(flipFlop);
        }
        return spare;
    }

    private bool FeedsBlock(IEnumerable<int> nets) =>
        _hasBlocks && nets.SelectMany(net => words.Readers[net]).All(reader => reader.Type == "$mul");

    private RuleCost CostOf(Owner owner, HashSet<MappedCell> cells)
    {
        // Some families put a buffer on each port, and these ports are not the design's.
        cells.RemoveWhere(cell => cell.Type is "IBUF" or "OBUF" or "GND" or "VCC");
        var rules = owners.RulesOf(owner);
        var first = rules.FirstOrDefault();
        return new RuleCost(
            (first?.Span ?? owner.Line)?.Path,
            (first?.Span ?? owner.Line)?.Line,
            first?.Text,
            owner.Part,
            owner.Part is null ? rules.Distinct<Rule>(ReferenceEqualityComparer.Instance).Count() : 1,
            cells.Count,
            cells.Count(cell => cell.IsLut),
            cells.Count(cell => cell.IsFlipFlop),
            cells.Count(cell => cell.IsMultiplier)
        )
        {
            RamBlocks = cells.Count(cell => cell.IsRam),
            Serves = owner.Serves,
        };
    }

    private string Apart(List<IGrouping<Owner, MappedCell>> groups)
    {
        var (cells, ports, free) = (new List<MappedCell>(), new List<CellPort>(), words.FirstFreeNet);
        foreach (var (number, group) in groups.Index())
        {
            var own = group.SelectMany(cell => cell.Driven);
            var given = group.SelectMany(cell => cell.Read).Except(own).ToDictionary(net => net, _ => free++);
            foreach (var cell in group)
            {
                var inputs = cell.Inputs.ToDictionary(
                    pin => pin.Key,
                    pin => Array.ConvertAll(pin.Value, net => given.GetValueOrDefault(net, net))
                );
                cells.Add(new MappedCell(cell.Type, cell.Parameters, inputs, cell.Outputs) { Attributes = cell.Attributes });
            }
            ports.Add(new CellPort($"for{number}", IsInput: true, [.. given.Values]));
            ports.Add(new CellPort($"of{number}", IsInput: false, UsedElsewhere(group)));
        }
        return CellNetlist.Json([.. ports.Where(port => port.Nets.Length > 0)], cells);
    }

    private int[] UsedElsewhere(IGrouping<Owner, MappedCell> group) =>
        [
            .. group
                .SelectMany(cell => cell.Driven)
                .Where(net => _shown.Contains(net) || words.Readers[net].Any(reader => owners[reader] != group.Key)),
        ];
}
