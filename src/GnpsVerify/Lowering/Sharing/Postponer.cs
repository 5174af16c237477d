namespace GnpsVerify.Lowering.Sharing;

/// <summary>
/// Moves each operation that can wait to just before its value is wanted. Such a value then needs no register, and the addresses and
/// the words of a long sum come one in a cycle, through one unit.
/// </summary>
internal static class Postponer
{
    /// <summary>The schedule's operations are changed. It must fit the <paramref name="cycles"/>.</summary>
    public static Schedule Into(Schedule schedule, int cycles)
    {
        var budget = schedule.Plan.Budget;
        var deadlines = schedule.Operations.ToDictionary(operation => operation, _ => new Moment(cycles - 1, budget));
        var taken = schedule
            .Operations.Where(operation => operation is { CanWait: false, Work: Work.Read })
            .Select(read => (read.Resource, read.Start.Cycle))
            .ToHashSet();
        foreach (var operation in schedule.Operations.OrderByDescending(operation => (operation.Start.Cycle, operation.Id)))
        {
            if (operation is { CanWait: true, Work: Work.Read })
                MoveRead(operation, deadlines[operation], taken);
            else if (operation is { CanWait: true, Work: not Work.Given })
                Move(operation, deadlines[operation], budget);
            foreach (var source in schedule.Sources(operation.Operands))
                deadlines[source] = new[] { deadlines[source], operation.Start }.Min();
        }
        return schedule with { Cycles = cycles };
    }

    private static void Move(Operation operation, Moment deadline, double budget)
    {
        var delay = operation.Ready.Time - operation.Start.Time;
        var start =
            deadline.Time >= delay
                ? deadline with
                {
                    Time = deadline.Time - delay,
                }
                : new Moment(deadline.Cycle - 1, Math.Max(0, budget - delay));
        if (start.CompareTo(operation.Start) <= 0)
            return;
        operation.Start = start;
        operation.Ready = start with { Time = start.Time + delay };
    }

    // The later readings have moved already, so its own cycle is still free if no other is.
    private static void MoveRead(Operation read, Moment deadline, HashSet<(Resource?, int)> taken)
    {
        var cycle = Math.Max(read.Start.Cycle, deadline.Cycle - (deadline.Time >= read.Ready.Time ? 1 : 2));
        while (!taken.Add((read.Resource, cycle)))
            cycle--;
        read.Start = read.Start with { Cycle = cycle };
        read.Ready = read.Ready with { Cycle = cycle + 1 };
    }
}
