using GnpsVerify.Files;
using GnpsVerify.Netlist;

namespace GnpsVerify.Lowering.Stages;

/// <summary>
/// Cuts a module's logic into stages. The model's registers hold still during a step, so a value that a later stage reads needs
/// only one register, however much later that is. The wires keep their names and their order.
/// </summary>
internal sealed class StageCutter
{
    private readonly StepCounter _counter;
    private readonly NamePool _names;
    private readonly LogicGraph _graph;
    private readonly Schedule _schedule;
    private readonly Dictionary<Net, Net> _inOwnStage = [];
    private readonly Dictionary<Net, Net.Named> _held = [];
    private readonly List<(int Stage, Net.Named Register, Net.Named Value)> _latches = [];
    private List<NetItem> _items = [];
    private Net.Named? _whole;

    /// <summary>The <paramref name="uncut"/> items drive ports and instances, and so must be ready in the first cycle.</summary>
    public StageCutter(
        StepCounter counter,
        NamePool names,
        IEnumerable<Net> constants,
        IReadOnlyList<NetItem> uncut,
        IReadOnlyList<NetItem> logic
    )
    {
        (_counter, _names, _graph) = (counter, names, new LogicGraph(uncut.Concat(logic)));
        var registers = logic.OfType<NetItem.Registers>().SelectMany(item => item.All).ToList();
        var addressed = logic.OfType<NetItem.Addressed>().ToList();
        var given = constants.ToDictionary(net => net, _ => new Arrival(0, 0, Lifetime.Constant));
        foreach (
            var state in registers
                .Select(register => register.State)
                .Concat(addressed.SelectMany(item => item.All, (_, word) => word.State))
                .Concat(logic.OfType<NetItem.Memory>().Select(memory => memory.Read))
        )
            given[state] = new Arrival(0, 0, Lifetime.Steady);
        var inOneStage = new Schedule(_graph, given, double.PositiveInfinity);
        foreach (var wire in uncut.OfType<NetItem.Wire>())
            given[wire.Net] = inOneStage[wire.Net];
        List<Net> nets =
        [
            .. logic.Select(item => item.Driven).OfType<Net>(),
            .. registers.Select(register => register.Next),
            .. addressed.SelectMany(item => item.Writes, (_, write) => write.Enable),
        ];
        _schedule = Schedule.Balanced(_graph, given, nets, counter.Cycles);
    }

    public int Stages => _schedule.Stages;

    public List<NetParagraph> Cut(IEnumerable<NetParagraph> logic)
    {
        var paragraphs = logic.Select(Cut).ToList();
        var stages = _latches.GroupBy(latch => latch.Stage).OrderBy(stage => stage.Key).ToList();
        var declarations = stages
            .SelectMany(stage => stage)
            .Select(latch => new NetItem.Declaration([latch.Register], StageName(latch.Stage)));
        var latching = stages.Select(stage => new NetParagraph(
            $"The end of {StageName(stage.Key)}.",
            [new NetItem.Latched([.. stage.Select(latch => (latch.Register, (Net)latch.Value))], _counter.IsIn(stage.Key))]
        ));
        return stages.Count == 0
            ? paragraphs
            : [new NetParagraph("What each stage leaves for later ones.", [.. declarations]), .. paragraphs, .. latching];
    }

    private static string StageName(int stage) => $"stage {stage + 1}";

    private NetParagraph Cut(NetParagraph paragraph)
    {
        _items = [];
        foreach (var item in paragraph.Items)
        {
            var cut = Cut(item);
            _items.Add(cut);
        }
        return paragraph with { Items = [.. _items] };
    }

    private NetItem Cut(NetItem item)
    {
        if ((_whole = item.Driven) is { } net)
        {
            var remarks = new[] { (item as NetItem.Wire)?.Remark, StageOf(net) }.OfType<string>().ToList();
            return new NetItem.Wire(net, InOwnStage(_graph.DefinitionOf(net)!), remarks.Count == 0 ? null : string.Join(", ", remarks));
        }
        return item switch
        {
            NetItem.Registers(var all, var enable) => new NetItem.Registers(
                [.. all.Select(register => register with { Next = AtEnd(register.Next) })],
                EnableAtEnd(enable)
            ),
            NetItem.Addressed(var all, var writes, var enable) => new NetItem.Addressed(
                all,
                [.. writes.Select(write => new NetWrite(AtEnd(write.Enable), AtEnd(write.Address), AtEnd(write.Value)))],
                EnableAtEnd(enable)
            ),
            NetItem.Memory memory => memory with
            {
                Written = AtEnd(memory.Written),
                ReadAddress = AtEnd(memory.ReadAddress),
                Enable = EnableAtEnd(memory.Enable),
            },
            _ => item,
        };
    }

    private string? StageOf(Net net) => _schedule[net].Lifetime <= Lifetime.Steady ? null : StageName(_schedule[net].Stage);

    private Net EnableAtEnd(Net? enable) => _counter.AtEnd(enable is null ? null : AtEnd(enable));

    private Net AtEnd(Net net) => _schedule[net].Lifetime == Lifetime.Fleeting ? Latched(net) : InOwnStage(net);

    private Net InOwnStage(Net net)
    {
        net.Visit(
            _inOwnStage.ContainsKey,
            next => WrittenOut(next) is { } definition ? [definition] : next.Operands,
            next => _inOwnStage[next] = Rebuilt(next)
        );
        return _inOwnStage[net];
    }

    // A call that lies within one stage stays a call.
    private Net? WrittenOut(Net net)
    {
        var isCut =
            net is Net.Call
            && net.Operands.Any(argument =>
                _schedule[argument].Lifetime != Lifetime.Constant && _schedule[argument].Stage != _schedule[net].Stage
            );
        return isCut || _graph.IsPart(net) ? _graph.DefinitionOf(net) : null;
    }

    private Net Rebuilt(Net net)
    {
        if (WrittenOut(net) is not { } definition)
            return In(_schedule[net].Stage, net);
        return net is Net.Named part ? Wire(part.Name, net, _inOwnStage[definition]) : _inOwnStage[definition];
    }

    private Net In(int stage, Net operation) =>
        operation.Over(ImmutableArray.CreateRange(operation.Operands, operand => AsReadIn(stage, operand)));

    private Net AsReadIn(int stage, Net net)
    {
        if (_schedule[net].Lifetime <= Lifetime.Steady || _schedule[net].Stage == stage)
            return _inOwnStage[net];
        return net is Net.Resize or Net.Shift or Net.Words ? In(stage, net) : Latched(net);
    }

    private Net.Named Latched(Net net)
    {
        var value = InOwnStage(net);
        if (_held.TryGetValue(value, out var known))
            return known;
        var wire = value as Net.Named ?? Wire("_part", net, value);
        var register = _held[value] = new Net.Named(_names.Take($"{wire.Name}_held"), wire.Type);
        _latches.Add((_schedule[net].Stage, register, wire));
        return register;
    }

    private Net.Named Wire(string suffix, Net net, Net value)
    {
        var wire = new Net.Named(_names.Take($"{_whole?.Name ?? "value"}{suffix}"), net.Type);
        _items.Add(new NetItem.Wire(wire, value, StageOf(net)) { PartOf = _whole });
        return wire;
    }
}
