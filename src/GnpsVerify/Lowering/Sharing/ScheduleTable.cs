using GnpsVerify.Diagnostics;
using GnpsVerify.Netlist;
using GnpsVerify.Semantics;

namespace GnpsVerify.Lowering.Sharing;

/// <summary>Tells a reader of the RTL, and synth, what each cycle of a step does.</summary>
internal static class ScheduleTable
{
    private const int NamedUnits = 4;
    private const int LongestOrigin = 90;

    /// <summary>A row for each run of cycles that serves one rule or alias.</summary>
    public static ImmutableArray<NetScheduleRow> Rows(Datapath path, DatapathNets nets)
    {
        var uses = path.Units.SelectMany(
            unit => unit.Operations,
            (unit, operation) => new Use(unit, operation.Origin, operation.Start.Cycle)
        );
        return
        [
            .. path.Sampled.IsEmpty ? [] : new[] { new NetScheduleRow("0", "the inputs are sampled", "") },
            .. uses.GroupBy(use => use.Origin).SelectMany(Runs).OrderBy(run => run[0].Cycle).Select(run => Row(run, nets)),
            new($"{path.Schedule.Cycles - 1}", "the step takes effect", ""),
        ];
    }

    /// <summary>The rows as a table for a comment.</summary>
    public static IEnumerable<string> Lines(ImmutableArray<NetScheduleRow> schedule)
    {
        List<NetScheduleRow> rows = [new("cycle", "serves", "on"), .. schedule];
        var (cycles, serves) = (rows.Max(row => row.Cycles.Length), rows.Max(row => row.Serves.Length));
        return rows.Select(row => $"| {row.Cycles.PadRight(cycles)} | {row.Serves.PadRight(serves)} | {row.Units}");
    }

    /// <summary>The units that the schedule shares out, and the multipliers that it does not.</summary>
    public static IEnumerable<NetUnit> Units(Datapath path, DatapathNets nets, BlockSize block)
    {
        foreach (var unit in path.Units.Where(unit => unit.Resource is not null || unit.Work is Work.Product))
        {
            var what = unit.Work switch
            {
                Work.Product => $"{unit.Inputs[0].Width} x {unit.Inputs[1].Width} bits",
                Work.Read => "the read port of a RAM",
                Work.Turn => "one digit",
                _ => $"{unit.Output.Width} bits",
            };
            yield return new NetUnit(nets.NameOf(unit), what, [.. unit.Operations.Select(operation => operation.Start.Cycle)])
            {
                MultiplierBlocks = unit.Work is Work.Product ? BlocksOf(unit, block) : 0,
            };
        }
    }

    private static int BlocksOf(Unit multiplier, BlockSize block) =>
        multiplier.Operations is [{ Operands: [var first, var second] }]
            ? new Factors(first, second, 0).Blocks(block)
            : block.CountFor(multiplier.Inputs[0].Width, multiplier.Inputs[1].Width);

    // A product is on its way for a cycle in which no unit takes it.
    private static IEnumerable<List<Use>> Runs(IEnumerable<Use> uses)
    {
        var runs = new List<List<Use>>();
        foreach (var use in uses.OrderBy(use => use.Cycle))
        {
            if (runs is not [.., [.., var last]] || use.Cycle > last.Cycle + 2)
                runs.Add([]);
            runs[^1].Add(use);
        }
        return runs;
    }

    private static NetScheduleRow Row(List<Use> run, DatapathNets nets)
    {
        var units = run.Select(use => use.Unit).Distinct().OrderBy(unit => unit.Resource is null).Select(nets.NameOf);
        var cycles = run[0].Cycle == run[^1].Cycle ? $"{run[0].Cycle}" : $"{run[0].Cycle}-{run[^1].Cycle}";
        return new(cycles, Printable.Shortened(run[0].Origin.Text, LongestOrigin), Printable.List(units, NamedUnits));
    }

    private sealed record Use(Unit Unit, Origin Origin, int Cycle);
}
