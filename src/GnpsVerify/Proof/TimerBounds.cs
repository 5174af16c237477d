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

    // A counter may start some rows after the trigger.
    private static readonly int[] Delays = [0, 1, 2, 4];

    private Circuit Circuit => model.System.Circuit;

    /// <summary>Adds the bounds to the system's assumption, and says whether there are any.</summary>
    public async Task<bool> AssumeAsync(Word bad, Budget budget)
    {
        if (model.Timer is not var (isWaiting, age) || property.Latest is null || AtTrigger() is not { } start)
            return false;
        var cone = model.System.Cone(bad).ToHashSet();
        var registers = design
            .Registers.Zip(model.Registers)
            .Where(register => cone.Contains(register.Second.Bits[0].Node))
            .Take(MostRegisters);
        var guesses = registers
            .SelectMany(register => Guesses(register.First, register.Second, start[register.First.Index], age))
            .Append(Circuit.NotZero(age));
        var confirmed = await ConfirmAsync([.. guesses.Select(guess => Circuit.Or(Circuit.Not(isWaiting), guess)).Distinct()], budget);
        model.System.Assumption = Circuit.All([model.System.Assumption, .. confirmed]);
        return confirmed.Count > 0;
    }

    private Situation? AtTrigger() =>
        property is { Trigger: null, FromStep: 0 }
            ? new Situation([.. design.Slots.Select(slot => ValueRange.Only(slot.Initial.Raw))])
            : Invariants.Of(design).Given(property.Trigger is null ? Term.True : design.LowerOnRow(property.Trigger), true);

    private IEnumerable<Word> Guesses(Slot register, Word value, ValueRange start, Word age)
    {
        yield return KnownRanges.Within(Circuit, value, register.Type, start with { Least = register.Type.Min });
        yield return KnownRanges.Within(Circuit, value, register.Type, start with { Most = register.Type.Max });
        foreach (var step in StepsOf(register))
        {
            // Wide enough that nothing wraps.
            var width = 3 + Math.Max(value.Width, age.Width + 2 + (int)step.GetBitLength());
            var (wide, moved) = (
                value.Resize(width, register.Type.Signed),
                Circuit.Apply(Op.Mul, age.Resize(width, signed: false), Word.Of(step, width))
            );
            foreach (var slack in Delays.Select(delay => delay * step))
            {
                yield return Circuit.Not(
                    Circuit.Less(Circuit.Apply(Op.Sub, wide, moved), Word.Of(start.Least - slack, width), signed: true)
                );
                yield return Circuit.Not(
                    Circuit.Less(Word.Of(start.Most + slack, width), Circuit.Apply(Op.Add, wide, moved), signed: true)
                );
            }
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

    // All hold after reset, when nothing waits. Any that a step can break, while all held before it, is dropped.
    private async Task<List<Word>> ConfirmAsync(List<Word> guesses, Budget budget)
    {
        var system = model.System;
        while (guesses.Count > 0)
        {
            var (smt, cone) = (new SmtWriter(Circuit), system.Cone(guesses));
            smt.DefineStep(system, cone, 0);
            smt.DefineStep(system, cone, 1);

            guesses.ForEach(guess => smt.Assert(smt.IsSet(guess, 0)));
            smt.Assert($"(not (and true {string.Join(' ', guesses.Select(guess => smt.IsSet(guess, 1)))}))");
            var (answer, held) = await solver.AskAsync($"{smt}", [.. guesses.Select(guess => smt.Term(guess, 1))], budget);
            if (answer != Satisfiability.Satisfiable)
                return answer == Satisfiability.Unsatisfiable ? guesses : [];
            guesses = [.. guesses.Where((_, index) => held[index].IsOne)];
        }

        return guesses;
    }
}
