using GnpsVerify.Lowering.Stages;
using GnpsVerify.Netlist;

namespace GnpsVerify.Lowering.Sharing;

/// <summary>
/// Places one sum. Its products follow each other through the multipliers and into accumulators, as do terms that come in different
/// cycles. All else is added in a tree. <paramref name="placed"/> gives the operations' bits for those of the dataflow.
/// </summary>
internal sealed class SumScheduler(Timetable table, Sum sum, Func<Word, Word> placed)
{
    // Fewer terms than these save no adder by waiting for an accumulator.
    private const int FewestToAccumulate = 3;

    // Among so many products, a cycle of the multiplier is cheaper than an adder for a shifted value.
    private const int ProductsThatKeepShifts = 4;

    private const string OfProducts = "products";
    private const string OfValues = "values";

    private readonly Plan _plan = table.Plan;
    private readonly List<Addend<Word>> _rest = [];

    public Word Place()
    {
        _rest.AddRange(sum.Values.Select(value => value with { Value = placed(value.Value) }));
        if (Word.Of(sum.Constant, sum.Width) is var constant && constant.Value != 0)
            _rest.Add(new(constant, IsSubtracted: false));
        var keepsShifts =
            _plan is { IsPipelined: true, Multipliers: > 0 }
            && sum.Products.Count(product => !product.Value.IsShift) >= ProductsThatKeepShifts;
        var isShift = sum.Products.ToLookup(product => product.Value.IsShift && !keepsShifts);
        _rest.AddRange(isShift[true].Select(Shifted));
        var products = Multiply([.. isShift[false].SelectMany(Parts)]);
        if (_plan.Multipliers == 0 || (products.Count == 1 && _rest.Count == 0))
            return Tree([.. Accumulated(_rest), .. products]);

        var lanes = Lanes(products, OfProducts);
        var others = Accumulated(_rest);
        // The accumulator starts from the other terms, if they are there in time.
        var start = others.Count == 0 || lanes.Count == 0 ? null : Tree(others);
        var startsFromOthers = start is not null && table.ReadyOf(start).Settled <= lanes[0].Terms[0].Start.Cycle;
        var totals = lanes.Select(
            (lane, number) => new Addend<Word>(Accumulate(lane, number == 0 && startsFromOthers ? start : null), false)
        );
        return Tree([
            .. totals,
            .. start is null ? others
            : startsFromOthers ? []
            : [new(start, false)],
        ]);
    }

    private Addend<Word> Shifted(Addend<Factors> product)
    {
        var (value, factor, left) = product.Value;
        return new(placed(value).Window(-left - factor.LowZeros, sum.Width, signed: true), product.IsSubtracted != factor.SignedValue < 0);
    }

    private IEnumerable<Addend<Factors>> Parts(Addend<Factors> product)
    {
        var (first, second, left) = product.Value;
        var whole = new Factors(placed(first), placed(second), left);
        return (_plan.Multipliers == 0 ? [whole] : whole.Split(_plan.Factors, sum.Width)).Select(part => product with { Value = part });
    }

    private List<Addend<Word>> Multiply(List<Addend<Factors>> parts)
    {
        _rest.AddRange(parts.Where(part => part.Value.IsGate).Select(part => new Addend<Word>(Gate(part.Value), part.IsSubtracted)));
        var products = parts.Where(part => !part.Value.IsGate).OrderBy(part => ReadyOf(part.Value).Cycle).ToList();
        var slots = _plan.Multipliers == 0 ? null : Slots([.. products.Select(product => ReadyOf(product.Value).Cycle)]);
        return [.. products.Select((product, place) => new Addend<Word>(Product(product.Value, slots?[place]), product.IsSubtracted))];
    }

    private Moment ReadyOf(Factors factors)
    {
        var ready = table.ReadyForSharedUnit(factors.First, factors.Second);
        var delay = Timetable.DelayOf(new Work.Product(), [factors.First, factors.Second], factors.First.Width + factors.Second.Width);
        return _plan.IsPipelined ? ready : table.StartFor(delay, ready);
    }

    private Word Gate(Factors factors)
    {
        var (bit, other) = Factors.IsOneBit(factors.First) ? (factors.First, factors.Second) : (factors.Second, factors.First);
        var gated = table.Place(new Work.Logic(Op.And), other.Width, other, bit.Slice(0, 1).Resize(other.Width, signed: true));
        return gated.Window(-factors.Left, sum.Width, signed: true);
    }

    private Word Product(Factors factors, (int Cycle, Resource Multiplier)? slot)
    {
        ImmutableArray<Word> operands = [factors.First, factors.Second];
        var work = new Work.Product();
        var width = factors.First.Width + factors.Second.Width;
        if (slot is not var (cycle, multiplier))
            return table.Place(work, Math.Min(width, sum.Width), operands).Window(-factors.Left, sum.Width, signed: true);

        var ready = ReadyOf(factors);
        var start = new Moment(
            cycle,
            _plan.IsPipelined ? _plan.Budget - Delays.SharedSelector
                : ready.Cycle == cycle ? ready.Time
                : 0
        );
        var end = _plan.IsPipelined
            ? new Moment(cycle + 1, _plan.Budget)
            : start with
            {
                Time = start.Time + Delays.SharedSelector + Timetable.DelayOf(work, operands, width),
            };
        return table
            .Add(work, operands, Math.Max(width, _plan.ProductWidth), start, end, multiplier)
            .Result.Window(-factors.Left, sum.Width, signed: true);
    }

    // The first run of cycles that takes all the products without a gap, in which a partial sum would need a register of its own.
    private List<(int Cycle, Resource Multiplier)> Slots(List<int> readyCycles)
    {
        var slots = new List<(int, Resource)>();
        for (var first = readyCycles.FirstOrDefault(); slots.Count < readyCycles.Count; first++)
        {
            slots.Clear();
            for (int cycle = first, before = -1; slots.Count > before && slots.Count < readyCycles.Count; cycle++)
            {
                before = slots.Count;
                for (
                    var number = 0;
                    number < _plan.Multipliers && slots.Count < readyCycles.Count && readyCycles[slots.Count] <= cycle;
                    number++
                )
                {
                    if (new Resource(new Work.Product(), number) is var multiplier && table.IsFree(multiplier, cycle))
                        slots.Add((cycle, multiplier));
                }
            }
        }
        return slots;
    }

    // The terms, of which those that come one after another have been added up.
    private List<Addend<Word>> Accumulated(List<Addend<Word>> terms)
    {
        var isLate = terms.ToLookup(term => table.ReadyOf(term.Value).Cycle > table.FirstCycle || !table.CanWait(term.Value));
        var lanes = Lanes([.. isLate[true]], OfValues).ToLookup(lane => lane.Terms.Count >= FewestToAccumulate);
        return
        [
            .. isLate[false],
            .. lanes[false].SelectMany(lane => lane.Terms, (_, term) => term.Term),
            .. lanes[true].Select(lane => new Addend<Word>(Accumulate(lane, null), false)),
        ];
    }

    // Each term goes to the first accumulator that is free as it comes.
    private List<Lane> Lanes(List<Addend<Word>> terms, string kind)
    {
        var lanes = new List<Lane>();
        foreach (var (term, start) in terms.Select(term => (term, Start: StartOfAdding(term.Value))).OrderBy(term => term.Start.Cycle))
        {
            for (var number = 0; ; number++)
            {
                if (number == lanes.Count)
                    lanes.Add(new Lane(new Resource(kind, number), []));
                if (
                    !table.IsFree(lanes[number].Accumulator, start.Cycle)
                    || lanes[number].Terms is [.., var last] && last.Start.Cycle == start.Cycle
                )
                    continue;
                lanes[number].Terms.Add((term, start));
                break;
            }
        }
        return lanes.FindAll(lane => lane.Terms.Count > 0);
    }

    private Moment StartOfAdding(Word term)
    {
        var ready = table.ReadyOf(term);
        return _plan.IsPipelined ? new Moment(ready.Settled, 0) : table.StartFor(AccumulatorDelay, ready);
    }

    private double AccumulatorDelay => Delays.Lut + Delays.Adder(sum.Width);

    private Word Accumulate(Lane lane, Word? start)
    {
        var total = start ?? Word.Of(0, sum.Width);
        foreach (var ((value, isSubtracted), begins) in lane.Terms)
        {
            var ends = begins with { Time = _plan.IsPipelined ? _plan.Budget : begins.Time + AccumulatorDelay };
            var sign = isSubtracted ? Word.True : Word.False;
            total = table.Add(new Work.Accumulate(), [total, value, sign], sum.Width, begins, ends, lane.Accumulator).Result;
        }
        return total;
    }

    // The two that are ready first are joined first.
    private Word Tree(List<Addend<Word>> terms)
    {
        if (terms.TrueForAll(term => term.IsSubtracted))
            terms = [new(Word.Of(0, sum.Width), false), .. terms];
        var queue = new PriorityQueue<Addend<Word>, (Moment, int)>(
            terms.Select((term, place) => (term, (table.ReadyOf(term.Value), place)))
        );
        for (var joined = terms.Count; queue.Count > 1; joined++)
        {
            var both = Joined(queue.Dequeue(), queue.Dequeue());
            queue.Enqueue(both, (table.ReadyOf(both.Value), joined));
        }
        return queue.Dequeue().Value;
    }

    private Addend<Word> Joined(Addend<Word> one, Addend<Word> other)
    {
        if (one.IsSubtracted != other.IsSubtracted)
        {
            var (added, subtracted) = one.IsSubtracted ? (other, one) : (one, other);
            return new(table.Place(new Work.Logic(Op.Sub), sum.Width, added.Value, subtracted.Value), false);
        }
        var pairs = one.Value.Bits.Zip(other.Value.Bits).ToList();
        var hasNoCarry = pairs.TrueForAll(pair => pair.First == Bit.Zero || pair.Second == Bit.Zero);
        var total = hasNoCarry
            ? new Word([.. pairs.Select(pair => pair.First == Bit.Zero ? pair.Second : pair.First)])
            : table.Place(new Work.Logic(Op.Add), sum.Width, one.Value, other.Value);
        return one with { Value = total };
    }

    private sealed record Lane(Resource Accumulator, List<(Addend<Word> Term, Moment Start)> Terms);
}
