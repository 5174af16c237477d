using System.Numerics;
using GnpsVerify.Backends;
using GnpsVerify.Diagnostics;
using GnpsVerify.Netlist;

namespace GnpsVerify.Solving;

/// <summary>
/// Whether a bit can ever be set. If it can, <paramref name="Steps"/> holds the watched words in each step up to the first
/// where it is. Either way, it is not set in the first <paramref name="Depth"/> steps of any run.
/// </summary>
internal sealed record ModelCheck(Satisfiability Answer, string Method, int Depth, IReadOnlyList<BigInteger[]> Steps)
{
    /// <summary>The bit can be set, and no run sets it in fewer steps than these.</summary>
    public bool IsShortest => Answer == Satisfiability.Satisfiable && Depth == Steps.Count - 1;
}

/// <summary>Bounded model checking and induction with z3, and PDR with ABC.</summary>
internal sealed class ModelChecker(TransitionSystem system, Word bad, IReadOnlyList<Word> watched, Solver solver)
{
    private const int DeepestUnrolling = 4096;

    private readonly List<int> _cone = system.Cone([bad, .. watched]);
    private int _clearSteps;

    private bool HasProducts => _cone.Count(id => SmtWriter.IsHard(system.Circuit[id])) > 1;

    private ModelCheck Unknown => new(Satisfiability.Unknown, "", _clearSteps, []);

    /// <summary>Short counterexamples and short inductions.</summary>
    public Task<ModelCheck> QuicklyAsync(Budget budget) => InductionWithAsync(Word.True, budget);

    /// <summary>The same, with an <paramref name="invariant"/> that is known to be set in every reachable state.</summary>
    public async Task<ModelCheck> InductionWithAsync(Word invariant, Budget budget)
    {
        var help = invariant.Equals(Word.True) ? "" : ", with the registers that correspond";
        foreach (var steps in new[] { 1, 3, 10 })
        {
            if (await SearchAsync(steps, budget) is { Answer: not Satisfiability.Unsatisfiable } found)
                return found;
            if (await InductionHoldsAsync(steps, invariant, budget.Share(0.5)))
                return new ModelCheck(Satisfiability.Unsatisfiable, $"induction over {Printable.Count(steps, "step")}{help}", steps, []);
        }
        return Unknown;
    }

    public async Task<ModelCheck> ThoroughlyAsync(Budget budget)
    {
        var (answer, step) = await new Pdr(system, solver).RunAsync(bad, budget.Share(0.7));
        if (answer == Satisfiability.Unsatisfiable)
            return new ModelCheck(answer, "PDR", 0, []);
        // z3 must find the trace too, so that it is in our own terms.
        var fewest = answer == Satisfiability.Satisfiable ? step + 1 : Math.Max(2 * _clearSteps, 1);
        for (var steps = fewest; steps <= DeepestUnrolling; steps *= 2)
        {
            if (await SearchAsync(steps, budget) is { Answer: not Satisfiability.Unsatisfiable } found)
                return found;
        }
        return Unknown;
    }

    public async Task<ModelCheck> DecideAsync(Budget budget) =>
        await QuicklyAsync(budget.Share(0.4, 10)) is { Answer: not Satisfiability.Unknown } quick ? quick : await ThoroughlyAsync(budget);

    /// <summary>Asks for ever shorter counterexamples, until there is none or the time is up. Any other answer stays as it is.</summary>
    public async Task<ModelCheck> ShortenAsync(ModelCheck found, Budget budget)
    {
        while (found is { Answer: Satisfiability.Satisfiable, IsShortest: false })
        {
            var shorter = await SearchAsync(found.Steps.Count - 1, budget);
            if (shorter.Answer != Satisfiability.Satisfiable)
                return found with { Depth = _clearSteps };
            found = shorter;
        }
        return found;
    }

    private async Task<ModelCheck> SearchAsync(int steps, Budget budget)
    {
        if (steps <= _clearSteps)
            return Unknown with { Answer = Satisfiability.Unsatisfiable };
        if (!HasProducts)
            return await SearchAsync(steps, opaqueProducts: false, budget);
        var loose = await SearchAsync(steps, opaqueProducts: true, budget.Share(0.3));
        if (loose.Answer == Satisfiability.Unsatisfiable)
            return loose;
        // Only the real products can give a counterexample, and with its inputs given they are mere numbers.
        return loose.Answer == Satisfiability.Satisfiable && await IsCounterexampleAsync(loose.Steps, budget.Share(0.3))
            ? loose
            : await SearchAsync(steps, opaqueProducts: false, budget);
    }

    private async Task<bool> IsCounterexampleAsync(IReadOnlyList<BigInteger[]> run, Budget budget)
    {
        var smt = Unroll(system, _cone, run.Count, fromReset: true);
        foreach (var (step, values) in run.Index())
            smt.AssertValues(watched, values, step);
        smt.Assert(smt.IsSet(bad, run.Count - 1));
        return (await solver.AskAsync($"{smt}", [], budget)).Answer == Satisfiability.Satisfiable;
    }

    private async Task<ModelCheck> SearchAsync(int steps, bool opaqueProducts, Budget budget)
    {
        var smt = Unroll(system, _cone, steps, fromReset: true, opaqueProducts);
        var open = Enumerable.Range(0, steps).Skip(_clearSteps);
        smt.Assert($"(or false {string.Join(' ', open.Select(step => smt.IsSet(bad, step)))})");
        var wanted = Enumerable.Range(0, steps).SelectMany(step => watched.Prepend(bad).Select(word => smt.Term(word, step)));
        var (answer, values) = await solver.AskAsync($"{smt}", [.. wanted], budget, smt.Logic, asGates: opaqueProducts);
        if (answer == Satisfiability.Unsatisfiable)
            _clearSteps = Math.Max(_clearSteps, steps);
        var rows = values.Chunk(watched.Count + 1).ToList();
        var upToBad = rows.Take(rows.FindIndex(row => row[0].IsOne) + 1);
        return new ModelCheck(answer, "bounded model checking", _clearSteps, [.. upToBad.Select(row => row[1..])]);
    }

    private async Task<bool> InductionHoldsAsync(int steps, Word invariant, Budget budget) =>
        (HasProducts && await InductionHoldsAsync(steps, invariant, opaqueProducts: true, budget.Share(0.5)))
        || await InductionHoldsAsync(steps, invariant, opaqueProducts: false, budget);

    private async Task<bool> InductionHoldsAsync(int steps, Word invariant, bool opaqueProducts, Budget budget)
    {
        var smt = Unroll(system, system.Cone([bad, invariant, .. watched]), steps + 1, fromReset: false, opaqueProducts);
        var state = new Word([.. Word.False.Bits, .. _cone.Select(system.LatchOf).OfType<Latch>().SelectMany(latch => latch.Value.Bits)]);
        for (var step = 0; step <= steps; step++)
        {
            smt.Assert(smt.IsSet(invariant, step));
            smt.Assert(step < steps ? $"(not {smt.IsSet(bad, step)})" : smt.IsSet(bad, step));
            // The shortest counterexample has no step that changes nothing, as a stall does.
            if (step > 0 && steps > 1)
                smt.Assert($"(distinct {smt.Term(state, step - 1)} {smt.Term(state, step)})");
        }
        return (await solver.AskAsync($"{smt}", [], budget, smt.Logic, asGates: opaqueProducts || !invariant.Equals(Word.True))).Answer
            == Satisfiability.Unsatisfiable;
    }

    public static SmtWriter Unroll(TransitionSystem system, List<int> cone, int steps, bool fromReset, bool opaqueProducts = false)
    {
        var smt = new SmtWriter(system.Circuit);
        if (opaqueProducts)
            smt.MakeProductsOpaque(cone);
        for (var step = 0; step < steps; step++)
            smt.DefineStep(system, cone, step);
        if (fromReset)
            smt.AssertReset(system, cone);
        return smt;
    }
}
