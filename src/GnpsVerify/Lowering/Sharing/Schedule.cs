using System.Diagnostics;
using GnpsVerify.Netlist;

namespace GnpsVerify.Lowering.Sharing;

/// <summary>A cycle of a step, counted from 0, and a delay within it.</summary>
internal readonly record struct Moment(int Cycle, double Time) : IComparable<Moment>
{
    public int CompareTo(Moment other) => (Cycle, Time).CompareTo((other.Cycle, other.Time));

    /// <summary>The first cycle at whose start a register can have a value that is ready now.</summary>
    public int Settled => Time > 0 ? Cycle + 1 : Cycle;
}

/// <summary>One of the units that a schedule itself hands out, such as multiplier 1, or the second turn in a cycle of a divider.</summary>
internal readonly record struct Resource(object Kind, int Number);

/// <summary>Work in a cycle. The bits of its operands are those of the results of earlier operations, each of which is a node by its <see cref="Id"/>.</summary>
internal sealed class Operation(int id, FlowNode node, Origin origin)
{
    public int Id => id;

    public Work Work => node.Work;

    public ImmutableArray<Word> Operands => node.Operands;

    public int Width => node.Width;

    public Origin Origin => origin;

    /// <summary>When it needs its operands.</summary>
    public Moment Start { get; set; }

    public Moment Ready { get; set; }

    /// <summary>Null if any unit will do.</summary>
    public Resource? Resource { get; set; }

    /// <summary>Its value comes, within its cycle, from a unit that has selectors before it. To lead it into another could close a loop.</summary>
    public bool FollowsSharedUnit { get; set; }

    /// <summary>It needs no product, loop or accumulator, so it can wait until its value is wanted.</summary>
    public bool CanWait { get; set; }

    public Word Result => Word.OfNode(id, Width);
}

/// <summary>How a step is to be scheduled.</summary>
/// <param name="Budget">The delay that operations which follow each other in a cycle may add up to.</param>
/// <param name="IsPipelined">Registers stand before and after each multiplier and accumulator, and the first cycle only samples the inputs.</param>
/// <param name="Multipliers">The number of shared multipliers, or 0 if each product has its own.</param>
/// <param name="SharesLoops">Each kind of loop has one unit, which takes several cycles if the budget asks for that.</param>
internal sealed record Plan(double Budget, bool IsPipelined, int Multipliers, bool SharesLoops)
{
    /// <summary>A budget that no step uses up.</summary>
    public const double AnyDelay = 1e9;

    /// <summary>All in one cycle, but for what is read from RAM.</summary>
    public static readonly Plan Unshared = new(AnyDelay, IsPipelined: false, Multipliers: 0, SharesLoops: false);

    public FactorBits Factors { get; init; }

    /// <summary>The turns of a shared loop that one cycle may take, if the budget allows so many.</summary>
    public int MostTurns { get; init; } = int.MaxValue;

    /// <summary>That of every shared product, so that each has its sign in the same place.</summary>
    public int ProductWidth { get; init; }
}

/// <summary>The operations of a step, each in its cycle. The <paramref name="Results"/> are taken in the last.</summary>
internal sealed record Schedule(Plan Plan, ImmutableArray<Operation> Operations, ImmutableArray<Word> Results, int Cycles)
{
    public Operation this[int id] => Operations[id - 1];

    public IEnumerable<Operation> Sources(IEnumerable<Word> words) =>
        words.SelectMany(word => word.Nodes).Distinct().Select(id => this[id]);

    /// <summary>Checks that each value is there when it is needed, and that no resource has two things to do at once.</summary>
    public Schedule Verified()
    {
        var busy = new HashSet<(Resource, int)>();
        foreach (var operation in Operations)
        {
            Require(operation.Ready.Cycle < Cycles, "an operation ends after the step");
            Require(Sources(operation.Operands).All(source => source.Ready.Cycle <= operation.Start.Cycle), "an operand comes too late");
            if (operation.Resource is not { } resource)
                continue;
            Require(busy.Add((resource, operation.Start.Cycle)), "a unit has two operations in one cycle");
            Require(operation.Work is not Work.Product || resource.Number < Plan.Multipliers, "there are too many multipliers");
        }
        return this;
    }

    private static void Require(bool holds, string fault)
    {
        if (!holds)
            throw new UnreachableException($"In the schedule, {fault}.");
    }
}
