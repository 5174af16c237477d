using GnpsVerify.Netlist;
using GnpsVerify.Numbers;

namespace GnpsVerify.Lowering.Sharing;

/// <summary>
/// Gives each operation of a schedule a unit, and each value that outlasts its cycle a register. A register takes the output of one unit
/// only, since a selector before it would cost as much as another register.
/// </summary>
internal sealed class UnitBinder
{
    // So that binding a long schedule does not try every unit for every operation.
    private const int MostUnitsToTry = 64;

    private readonly Schedule _schedule;
    private readonly List<Line> _lines = [];
    private readonly List<Unit> _units = [];
    private readonly Dictionary<UnitKind, List<Unit>> _byKind = [];
    private readonly Dictionary<Operation, Unit> _unitOf = [];
    private readonly Dictionary<Operation, int> _lastRead = [];
    private readonly Dictionary<Operation, Line> _kept = [];
    private readonly Dictionary<Net.Named, Line> _given = [];
    private readonly Dictionary<Net.Named, Line> _sampled = [];

    private UnitBinder(Schedule schedule)
    {
        _schedule = schedule;
        var reads = schedule
            .Operations.Select(operation => (operation.Operands, operation.Start.Cycle))
            .Append((schedule.Results, schedule.Cycles - 1));
        foreach (var (words, cycle) in reads)
        {
            foreach (var source in schedule.Sources(words))
                _lastRead[source] = Math.Max(cycle, _lastRead.GetValueOrDefault(source));
        }
    }

    public static Datapath Bind(Schedule schedule)
    {
        var binder = new UnitBinder(schedule);
        var working = schedule.Operations.Where(operation => operation.Work is not Work.Given);
        foreach (var operation in working.OrderBy(operation => (operation.Start.Cycle, operation.Id)))
            binder.Bind(operation);
        ImmutableArray<Word> results = [.. schedule.Results.Select(result => binder.AsReadIn(schedule.Cycles - 1, result))];
        return new Datapath(
            schedule,
            [.. binder._units],
            [.. binder._given.Select(given => (given.Value, given.Key))],
            [.. binder._sampled.Select(sampled => (sampled.Value, sampled.Key))],
            results
        );
    }

    private static Filling FillingOf(Work work) =>
        work switch
        {
            Work.Product or Work.Logic { Op: Op.Eq or Op.Slt } => Filling.Sign,
            Work.Logic { Op: Op.Ult } => Filling.Zeros,
            _ => Filling.Any,
        };

    private static IEnumerable<ImmutableArray<Word>> OrdersOf(Work work, ImmutableArray<Word> operands) =>
        work is Work.Logic { Op: Op.Eq or Op.Add or Op.And or Op.Or or Op.Xor } ? [operands, [operands[1], operands[0]]] : [operands];

    // A product or a turn that the schedule did not share out is meant to stand alone.
    private static int MostCellsForSharing(Operation operation) =>
        operation.Work is Work.Product or Work.Turn
            ? -1
            : operation.Operands.Skip(1).DefaultIfEmpty(operation.Result).Sum(operand => operand.Width)
                / CellsOfSharingPerCell(operation.Work);

    private static int CellsOfSharingPerCell(Work work) => work is Work.Logic { Op: Op.Ite } ? 4 : 2;

    private void Bind(Operation operation)
    {
        var cycle = operation.Start.Cycle;
        var operands = ImmutableArray.CreateRange(operation.Operands, operand => AsReadIn(cycle, operand));
        var alike = _byKind.GetOrAdd(KindOf(operation, operands), () => []);
        var unit = operation.Resource is not null ? alike.FirstOrDefault() : null;
        if (operation.Resource is null && Cheapest(operation, operands, alike) is var (shared, order))
            (unit, operands) = (shared, order);
        if (unit is null)
        {
            unit = new Unit(
                operation.Work,
                operation.Resource,
                NewLine(isRegister: false),
                [.. operands.Select(_ => new UnitInput(FillingOf(operation.Work)))]
            );
            alike.Add(unit);
            _units.Add(unit);
        }
        foreach (var (input, operand) in unit.Inputs.Zip(operands))
            input.Take(cycle, operand);
        unit.Output.Width = Math.Max(unit.Output.Width, operation.Width);
        unit.Operations.Add(operation);
        _unitOf[operation] = unit;
    }

    // Operations that share a unit follow the same units within their cycles. So sharing adds no path, and can close no loop.
    // The schedule has seen to that for multipliers, loops and RAM.
    private UnitKind KindOf(Operation operation, ImmutableArray<Word> operands)
    {
        var followed = operands.SelectMany(operand => operand.Nodes).Where(id => !_lines[id - 1].IsRegister).Distinct().Order();
        var isFreeToFollow = operation is { Resource: not null, Work: not Work.Accumulate };
        return new UnitKind(operation.Work, operation.Resource, isFreeToFollow ? "" : string.Join(' ', followed));
    }

    private static (Unit, ImmutableArray<Word>)? Cheapest(Operation operation, ImmutableArray<Word> operands, List<Unit> alike)
    {
        var choices =
            from unit in alike.Where(unit => unit.IsFreeIn(operation.Start.Cycle)).Take(MostUnitsToTry)
            from order in OrdersOf(operation.Work, operands)
            let cost = unit.Inputs.Zip(order).Sum(pair => pair.First.CostOf(pair.Second))
            where cost <= MostCellsForSharing(operation)
            orderby cost
            select ((Unit, ImmutableArray<Word>)?)(unit, order);
        return choices.FirstOrDefault();
    }

    private Word AsReadIn(int cycle, Word word) => word.With(bit => bit with { Node = LineOf(_schedule[bit.Node], cycle).Id });

    private Line LineOf(Operation source, int cycle)
    {
        if (source.Work is Work.Given(var net, var isInput))
            return (isInput && cycle > 0 ? _sampled : _given).GetOrAdd(net, () => NewLine(isRegister: !isInput || cycle > 0));
        var unit = _unitOf[source];
        return (cycle - source.Ready.Cycle) switch
        {
            0 => unit.Output,
            1 => unit.Last ??= NewLine(isRegister: true),
            _ => _kept.GetOrAdd(source, () => Keep(unit, source.Ready.Cycle, _lastRead[source])),
        };
    }

    private Line Keep(Unit unit, int written, int lastRead)
    {
        var keeper = unit.Keepers.Find(keeper => keeper.Spans.TrueForAll(span => span.LastRead <= written || lastRead <= span.Written));
        if (keeper is null)
            unit.Keepers.Add(keeper = new Keeper(NewLine(isRegister: true), []));
        keeper.Spans.Add((written, lastRead));
        return keeper.Line;
    }

    private Line NewLine(bool isRegister)
    {
        _lines.Add(new Line(_lines.Count + 1, isRegister));
        return _lines[^1];
    }

    private sealed record UnitKind(Work Work, Resource? Resource, string Followed);
}
