using GnpsVerify.Lowering;
using GnpsVerify.Netlist;
using GnpsVerify.Semantics;

namespace GnpsVerify.Reports.Html;

/// <summary>The cycles of a step in which each shared unit of a scheduled module works, and what they serve.</summary>
internal static class ScheduleChart
{
    private const int MostUnits = 40;
    private const int MostRows = 300;

    public static IEnumerable<object> AllOf(Design design) =>
        design
            .ModulesWithRtl.Where(module => design.ScheduledAs(module) is not null)
            .Select(module => ModuleLowering.Lower(design, module))
            .Where(module => !module.Schedule.IsEmpty)
            .Select(Of);

    private static object Of(NetModule module) =>
        new
        {
            module.Name,
            Cycles = module.Stages,
            Units = module
                .Units.Take(MostUnits)
                .Select(unit => new
                {
                    unit.Name,
                    unit.What,
                    Busy = unit.Cycles.Distinct().Count(),
                    Path = PathOf(unit),
                })
                .ToList(),
            Rows = module.Schedule.Take(MostRows).ToList(),
            IsCut = module.Units.Length > MostUnits || module.Schedule.Length > MostRows,
        };

    // A line one unit long for each cycle, with neighbours joined.
    private static string PathOf(NetUnit unit)
    {
        var runs = unit.Cycles.Distinct().Order().Select((cycle, place) => (Cycle: cycle, Run: cycle - place)).GroupBy(each => each.Run);
        return string.Concat(runs.Select(run => $"M{run.First().Cycle} 0h{run.Count()}"));
    }
}
