using System.Numerics;
using GnpsVerify.Analysis;
using GnpsVerify.Backends;
using GnpsVerify.Lowering;
using GnpsVerify.Netlist;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;
using GnpsVerify.Solving;

namespace GnpsVerify.Proof;

/// <summary>
/// Relates counters to a property's timer: while it waits, a counter has moved by at least one step for each row. That turns a
/// long window into a short induction. The bounds are guessed from ranges, and only those that the solver confirms are used.
/// </summary>
internal sealed class TimerBounds(Design design, Property property, ModelSystem model, Solver solver)
{
    private const int MostRegisters = 16;

    // A counter may start some rows after the trigger, or be further on there than its range shows.
    private static readonly int[] Delays = [-2, -1, 0, 1, 2, 4];

    private Circuit Circuit => model.System.Circuit;

    /// <summary>Adds the bounds to the system's assumption, and says whether there are any.</summary>
    public async Task<bool> AssumeAsync(Word bad, Budget budget)
    {
        if (model.Timer is not var (isWaiting, age) || property.Latest is null || AtTrigger() is not { } start)
            return false;
        var guesses = model
            .RegistersIn(model.System.Cone(bad))
            .Take(MostRegisters)
            .SelectMany(register => Guesses(register.Slot, register.Word, start[register.Slot.Index], age))
            .Append(Circuit.NotZero(age))
            .Append(Circuit.Not(Circuit.Less(Word.Of(property.Latest.Value, age.Width), age, signed: false)));
        var whileWaiting = guesses.Select(guess => Circuit.Or(Circuit.Not(isWaiting), guess)).Distinct().ToList();
        // All hold after reset, when nothing waits. Those are kept that also hold a step later, and after any two steps in which all held.
        var confirmed = await UnbrokenAsync(await UnbrokenAsync(whileWaiting, fromReset: true, budget), fromReset: false, budget);
        model.System.Assumption = Circuit.All([model.System.Assumption, .. confirmed]);
        return confirmed.Count > 0;
    }

    private Situation? AtTrigger() =>
        property is { Trigger: null, FromStep: 0 }
            ? new Situation([.. design.Slots.Select(slot => ValueRange.Only(slot.Initial.Raw))])
            : Invariants.Of(design).Given(property.Trigger?.Term ?? Term.True, true);

    private IEnumerable<Word> Guesses(Slot register, Word value, ValueRange start, Word age)
    {
        yield return KnownRanges.Within(Circuit, value, register.Type, start with { Least = register.Type.Min });
        yield return KnownRanges.Within(Circuit, value, register.Type, start with { Most = register.Type.Max });
        var range = Invariants.Of(design).Box[register.Index];
        foreach (var step in StepsOf(register).Where(step => step < range.Most - range.Least))
        {
            // Wide enough that nothing wraps.
            var width = 4 + Math.Max(value.Width, age.Width + 2 + (int)step.GetBitLength());
            var wide = value.Resize(width, register.Type.Signed);
            var moved = Circuit.Apply(Op.Mul, age.Resize(width, signed: false), Word.Of(step, width));
            var period = range.Most - range.Least + step;
            var up = Rising(wide, moved, start, step, period);
            var down = Rising(Circuit.Negate(wide), moved, start.Times(-1), step, period);
            foreach (var guess in up.Concat(down))
                yield return guess;
        }
    }

    // The counter has risen from its first value, perhaps by starting again once, which then counts as a period more.
    private IEnumerable<Word> Rising(Word counter, Word moved, ValueRange first, BigInteger step, BigInteger period)
    {
        Word Constant(BigInteger value) => Word.Of(value, counter.Width);
        Word Unwrapped(int steps) =>
            Circuit.Choose(
                Circuit.Less(counter, Constant(first.Least + steps * step), signed: true),
                Circuit.Apply(Op.Add, counter, Constant(period)),
                counter
            );
        foreach (var count in new[] { counter, Unwrapped(0), Unwrapped(1), Unwrapped(2) })
        {
            var atTrigger = Circuit.Apply(Op.Sub, count, moved);
            yield return Circuit.Not(Circuit.Less(Constant(first.Most), atTrigger, signed: true));
            foreach (var delay in Delays)
                yield return Circuit.Not(Circuit.Less(atTrigger, Constant(first.Least - delay * step), signed: true));
        }
    }

    private IEnumerable<BigInteger> StepsOf(Slot register) =>
        design
            .Updates.First(update => update.Slot == register)
            .Producers.SelectMany(rule => rule.Production.Walk())
            .OfType<Term.Constant>()
            .Select(constant => BigInteger.Abs(constant.Raw) << register.Type.Fraction >> constant.Type.Fraction)
            .Where(step => !step.IsZero)
            .Distinct()
            .Order()
            .Take(2);

    private async Task<List<Word>> UnbrokenAsync(List<Word> guesses, bool fromReset, Budget budget)
    {
        var (system, last) = (model.System, fromReset ? 1 : 2);
        while (guesses.Count > 0)
        {
            var (smt, cone) = (new SmtWriter(Circuit), system.Cone(guesses));
            for (var step = 0; step <= last; step++)
            {
                smt.DefineStep(system, cone, step);
                var all = $"(and true {string.Join(' ', guesses.Select(guess => smt.IsSet(guess, step)))})";
                smt.Assert(step < last ? all : $"(not {all})");
            }
            if (fromReset)
                smt.AssertReset(system, cone);
            var (answer, held) = await solver.AskAsync($"{smt}", [.. guesses.Select(guess => smt.Term(guess, last))], budget);
            if (answer != Satisfiability.Satisfiable)
                return answer == Satisfiability.Unsatisfiable ? guesses : [];
            guesses = [.. guesses.Where((_, index) => held[index].IsOne)];
        }
        return guesses;
    }
}
