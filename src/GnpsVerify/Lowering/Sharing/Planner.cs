using GnpsVerify.Netlist;
using GnpsVerify.Semantics;

namespace GnpsVerify.Lowering.Sharing;

/// <summary>
/// Chooses how to schedule the <paramref name="results"/> of a step on at most so many multiplier <paramref name="blocks"/>: with as much
/// shared as the cycles allow, then with the shortest cycle, and then with the fewest multipliers.
/// </summary>
internal sealed class Planner(Dataflow flow, IReadOnlyList<Word> results, BlockSize block, int? blocks)
{
    // In the nanoseconds of Delays. The usual budget is about that of a wide accumulator, which cannot be cut anyway.
    private const double UsualBudget = 12;
    private const double BudgetGrowth = 1.4;

    private static readonly double[] QuickBudgets = [6, 8.5];

    // With 'auto', a further multiplier must save a fair part of the cycles.
    private const double LongerForFewerMultipliers = 1.25;

    // What a step without pipeline registers has in each cycle beyond its budget: the control word, a selector and a multiplier.
    private const double UnpipelinedDelay = 12;

    private readonly Dictionary<int, Sum> _sums = Sum.AllOf(flow, results, repeatsProducts: false);

    /// <summary>The blocks that the products take if none is shared.</summary>
    public int UnsharedBlocks =>
        Products.Where(product => product.Factors is { IsGate: false, IsShift: false }).Sum(product => product.Factors.Blocks(block));

    /// <summary>Null if it has products and no block.</summary>
    public int? LeastCycles => Tightest.Select(plan => (int?)Earliest(plan).Cycles).Min();

    /// <summary>Each product, and each turn of a loop, has a cycle of its unit.</summary>
    public int AutomaticCycles()
    {
        var plan = Tightest.First() with { Budget = UsualBudget, IsPipelined = true, MostTurns = 1 };
        plan = blocks is null ? plan with { Multipliers = 1 } : plan;
        return Fewest(plan, (int)(Earliest(plan).Cycles * LongerForFewerMultipliers)).Cycles;
    }

    public Schedule Unshared() => Earliest(Plan.Unshared).Verified();

    /// <summary>There must be at least <see cref="LeastCycles"/>.</summary>
    public Schedule Within(int cycles)
    {
        var tightest = Tightest.First(plan => Earliest(plan).Cycles <= cycles);
        bool Fits(Plan plan) => Earliest(plan).Cycles <= cycles;
        var plans = Budgets(cycles)
            .SelectMany(budget => new[] { tightest with { Budget = budget, IsPipelined = true }, tightest with { Budget = budget } })
            .OrderBy(plan => plan.Budget + (plan.IsPipelined ? 0 : UnpipelinedDelay));
        var fewest = Smallest(plans.First(Fits), cycles);
        // Cycles that are left over save turns of loops and then shorten the clock, but are not worth a further multiplier.
        var turns = fewest.Operations.Where(operation => operation.Work is Work.Turn).Max(turn => turn.Resource?.Number) ?? 0;
        var smaller = Enumerable.Range(1, turns).Select(most => fewest.Plan with { MostTurns = most }).FirstOrDefault(Fits) ?? fewest.Plan;
        var quicker = QuickBudgets.Select(budget => smaller with { Budget = budget }).FirstOrDefault(plan => cycles > 1 && Fits(plan));
        return Postponer.Into(Earliest(quicker ?? smaller), cycles).Verified();
    }

    private List<(Factors Factors, int Width)> Products =>
        field ??= [.. _sums.Values.SelectMany(sum => sum.Products, (sum, product) => (product.Value, sum.Width))];

    private Plan Shared => field ??= SharedPlan(blocks);

    private IEnumerable<Plan> Tightest
    {
        get
        {
            var canShare = blocks is not <= 0;
            if (canShare)
            {
                yield return Shared;
                yield return Shared with
                {
                    SharesLoops = false,
                };
            }
            if (UnsharedBlocks <= (blocks ?? int.MaxValue))
                yield return Plan.Unshared;
        }
    }

    private static IEnumerable<double> Budgets(int cycles)
    {
        for (var budget = UsualBudget; budget < 1e5 && cycles > 1; budget *= BudgetGrowth)
            yield return budget;
        yield return Plan.AnyDelay;
    }

    // Blocks may be joined into wider multipliers. The size is that which needs the fewest cycles, and then the fewest products.
    private Plan SharedPlan(int? allowed)
    {
        var widest = Products.Select(product => Math.Max(product.Factors.First.Width, product.Factors.Second.Width)).Append(1).Max();
        var kinds = Products.GroupBy(product => (product.Factors.First.Width, product.Factors.Second.Width, product.Width)).ToList();
        var plans =
            from across in Enumerable.Range(1, (widest + block.Wider - 1) / block.Wider)
            from down in Enumerable.Range(1, (widest + block.Narrower - 1) / block.Narrower)
            where across * down <= (allowed ?? int.MaxValue)
            let bits = new FactorBits(across * block.Wider, down * block.Narrower)
            let parts = kinds.Sum(kind => kind.Count() * kind.First().Factors.Split(bits, kind.Key.Item3).Count(part => !part.IsGate))
            let units = Math.Clamp(allowed / (across * down) ?? parts, 1, Math.Max(1, parts))
            orderby (parts + units - 1) / units, parts, across * down
            select new Plan(Plan.AnyDelay, IsPipelined: false, units, SharesLoops: true) { Factors = bits };
        var best = plans.First();
        var taken = Products.SelectMany(product => product.Factors.Split(best.Factors, product.Width)).Where(part => !part.IsGate).ToList();
        return best with
        {
            ProductWidth = taken.Count == 0 ? 0 : taken.Max(part => part.First.Width) + taken.Max(part => part.Second.Width),
        };
    }

    // With cycles to spare, narrower multipliers take wide products in parts.
    private Schedule Smallest(Plan plan, int cycles)
    {
        var best = Fewest(plan, cycles);
        var used = best.Plan.Multipliers * block.CountFor(plan.Factors.First, plan.Factors.Second);
        if (used <= best.Plan.Multipliers)
            return best;
        var fewer = SharedPlan(used - 1);
        var narrower = plan with { Multipliers = fewer.Multipliers, Factors = fewer.Factors, ProductWidth = fewer.ProductWidth };
        return Earliest(narrower).Cycles <= cycles ? Smallest(narrower, cycles) : best;
    }

    // The plan itself must fit.
    private Schedule Fewest(Plan plan, int cycles)
    {
        var best = Earliest(plan);
        for (var tooFew = 0; best.Plan.Multipliers - tooFew > 1; )
        {
            var tried = Earliest(plan with { Multipliers = (tooFew + best.Plan.Multipliers) / 2 });
            if (tried.Cycles <= cycles)
                best = tried;
            else
                tooFew = tried.Plan.Multipliers;
        }
        return best;
    }

    private Dictionary<int, Sum> RepeatingSums => field ??= Sum.AllOf(flow, results, repeatsProducts: true);

    private Schedule Earliest(Plan plan) =>
        Scheduler.Earliest(flow, plan is { IsPipelined: true, Multipliers: > 0 } ? RepeatingSums : _sums, results, plan);
}
