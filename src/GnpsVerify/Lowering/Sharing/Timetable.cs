using GnpsVerify.Lowering.Stages;
using GnpsVerify.Netlist;
using GnpsVerify.Numbers;

namespace GnpsVerify.Lowering.Sharing;

/// <summary>The operations that have been placed so far, and the cycles in which each resource is taken.</summary>
internal sealed class Timetable(Plan plan)
{
    private readonly List<Operation> _operations = [];
    private readonly Dictionary<Resource, HashSet<int>> _taken = [];

    public Plan Plan => plan;

    public ImmutableArray<Operation> Operations => [.. _operations];

    /// <summary>What the next operations are for.</summary>
    public Origin Origin { get; set; } = new("");

    /// <summary>The first cycle in which anything is computed.</summary>
    public int FirstCycle => plan.IsPipelined ? 1 : 0;

    /// <summary>The delay that the work adds, without the selectors that sharing may put before it.</summary>
    public static double DelayOf(Work work, ImmutableArray<Word> operands, int width) =>
        work switch
        {
            Work.Logic { Op: Op.Add or Op.Sub } or Work.Accumulate => Delays.Adder(width),
            Work.Logic { Op: Op.Slt or Op.Ult } => Delays.Adder(operands[0].Width) + Delays.Lut,
            Work.Logic { Op: Op.Eq } => Delays.Tree(operands[0].Bits.Zip(operands[1].Bits).Count(pair => pair.First != pair.Second)),
            Work.Logic { Op: Op.Ite } => Delays.Selector(width),
            Work.Logic { Op: Op.Not } => Delays.Lut / 4,
            Work.Logic => Delays.Lut,
            Work.Pick pick => Delays.Tree(pick.Length) + Delays.Lut,
            Work.Product => Delays.Product(width, operands.Min(factor => factor.Width)),
            Work.Turn turn => turn.Body.Delay,
            _ => Delays.Selector(width),
        };

    public Moment ReadyOf(params IEnumerable<Word> words) =>
        Sources(words).Select(source => source.Ready).Append(new Moment(FirstCycle, 0)).Max();

    /// <summary>When a unit that has selectors before it can take these operands.</summary>
    public Moment ReadyForSharedUnit(params IReadOnlyList<Word> operands)
    {
        var ready = ReadyOf(operands);
        var closesLoop = FollowSharedUnit(operands, ready.Cycle);
        return closesLoop || (ready.Time > 0 && ready.Time + Delays.SharedSelector > plan.Budget) ? new Moment(ready.Cycle + 1, 0) : ready;
    }

    /// <summary>The value depends on nothing that a schedule hands out, or on RAM alone.</summary>
    public bool CanWait(Word word) => Sources([word]).All(source => source.CanWait);

    public bool IsFree(Resource resource, int cycle) => _taken.GetValueOrDefault(resource)?.Contains(cycle) != true;

    public Word Given(Work.Given given, int width) => Add(given, [], width, default, default, null).Result;

    /// <summary>Places work that any unit may do, as early as its operands allow.</summary>
    public Word Place(Work work, int width, params ImmutableArray<Word> operands)
    {
        var delay = DelayOf(work, operands, width);
        var start = StartFor(delay, ReadyOf(operands));
        return Add(work, operands, width, start, start with { Time = start.Time + delay }, null).Result;
    }

    /// <summary>The same moment, or the start of the next cycle if the delay would not fit.</summary>
    public Moment StartFor(double delay, Moment ready) =>
        ready.Time > 0 && ready.Time + delay > plan.Budget ? new Moment(ready.Cycle + 1, 0) : ready;

    public Operation Add(Work work, ImmutableArray<Word> operands, int width, Moment start, Moment ready, Resource? resource)
    {
        var isShared = resource is not null && work is not Work.Read;
        var operation = new Operation(_operations.Count + 1, new FlowNode(work, operands, width), Origin)
        {
            Start = start,
            Ready = ready,
            Resource = resource,
            FollowsSharedUnit = isShared || FollowSharedUnit(operands, ready.Cycle),
            CanWait = !isShared && work is not (Work.Product or Work.Turn) && operands.All(CanWait),
        };
        if (resource is { } taken)
            _taken.GetOrAdd(taken, () => []).Add(start.Cycle);
        _operations.Add(operation);
        return operation;
    }

    private bool FollowSharedUnit(IEnumerable<Word> operands, int cycle) =>
        Sources(operands).Any(source => source.FollowsSharedUnit && source.Ready.Cycle == cycle);

    private IEnumerable<Operation> Sources(IEnumerable<Word> words) =>
        words.SelectMany(word => word.Nodes).Select(id => _operations[id - 1]);
}
