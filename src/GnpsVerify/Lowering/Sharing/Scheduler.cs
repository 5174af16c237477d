using GnpsVerify.Lowering.Stages;
using GnpsVerify.Netlist;

namespace GnpsVerify.Lowering.Sharing;

/// <summary>Places the nodes of a step in their order, each as early as its operands and its resource allow.</summary>
internal sealed class Scheduler
{
    private readonly Dataflow _flow;
    private readonly IReadOnlyDictionary<int, Sum> _sums;
    private readonly Timetable _table;
    private readonly Dictionary<int, Word> _placed = [];

    private Scheduler(Dataflow flow, IReadOnlyDictionary<int, Sum> sums, Plan plan)
    {
        _flow = flow;
        _sums = sums;
        _table = new Timetable(plan);
    }

    /// <summary>The schedule has as few cycles as the plan needs.</summary>
    public static Schedule Earliest(Dataflow flow, IReadOnlyDictionary<int, Sum> sums, IReadOnlyList<Word> results, Plan plan)
    {
        var scheduler = new Scheduler(flow, sums, plan);
        foreach (var id in Numbers.Graphs.Reached(results.SelectMany(word => word.Nodes), scheduler.Needs).Order())
            scheduler.Place(id);
        ImmutableArray<Word> placed = [.. results.Select(scheduler.Placed)];
        var operations = scheduler._table.Operations;
        var last = operations.Select(operation => operation.Ready.Cycle).Append(scheduler._table.FirstCycle).Max();
        return new Schedule(plan, operations, placed, last + 1);
    }

    private IEnumerable<int> Needs(int id) =>
        (_sums.GetValueOrDefault(id)?.Operands ?? _flow[id].Operands).SelectMany(operand => operand.Nodes);

    private Word Placed(Word word) => word.With(bit => _placed[bit.Node].Bits[bit.Index]);

    private void Place(int id)
    {
        var node = _flow[id];
        _table.Origin = _flow.OriginOf(id);
        if (_sums.TryGetValue(id, out var sum))
        {
            _placed[id] = new SumScheduler(_table, sum, Placed).Place();
            return;
        }
        var operands = ImmutableArray.CreateRange(node.Operands, Placed);
        _placed[id] = node.Work switch
        {
            Work.Given given => _table.Given(given, node.Width),
            Work.Read read => Read(read, operands[0], node.Width),
            Work.Loop loop => Loop(loop.Body, operands),
            _ => _table.Place(node.Work, node.Width, operands),
        };
    }

    private Word Read(Work.Read read, Word address, int width)
    {
        var port = new Resource(read, 0);
        var cycle = _table.StartFor(Delays.SharedSelector, _table.ReadyOf(address)).Cycle;
        while (!_table.IsFree(port, cycle))
            cycle++;
        var start = new Moment(cycle, _table.Plan.Budget - Delays.SharedSelector);
        return _table.Add(read, [address], width, start, new Moment(cycle + 1, Timetable.DelayOf(read, [], width)), port).Result;
    }

    // The unit holds the loop's state from its first turn to its last, so no other loop may come between.
    private Word Loop(LoopBody body, ImmutableArray<Word> state)
    {
        var work = new Work.Turn(body);
        var turnsInCycle = (int)Math.Clamp(_table.Plan.Budget / body.Delay, 1, Math.Min(body.Turns, _table.Plan.MostTurns));
        var cycles = (body.Turns + turnsInCycle - 1) / turnsInCycle;
        var ready = _table.ReadyForSharedUnit(state);
        var first = _table.StartFor(turnsInCycle * body.Delay, ready);
        while (!Enumerable.Range(first.Cycle, cycles).All(cycle => _table.IsFree(new Resource(work, 0), cycle)))
            first = new Moment(first.Cycle + 1, 0);

        Word? result = null;
        for (var turn = 0; turn < body.Turns; turn++)
        {
            ImmutableArray<Word> operands =
            [
                .. result is null ? state : body.StateIn(result),
                Word.Of(body.ReadsCounter ? turn : 0, body.CounterWidth),
            ];
            var (cycle, place) = Math.DivRem(turn, turnsInCycle);
            var start = new Moment(first.Cycle + cycle, first.Time + place * body.Delay);
            result = _table.Plan.SharesLoops
                ? _table
                    .Add(work, operands, body.Width, start, start with { Time = start.Time + body.Delay }, new Resource(work, place))
                    .Result
                : _table.Place(work, body.Width, operands);
        }
        return result!;
    }
}
