using GnpsVerify.Numbers;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;

namespace GnpsVerify.Stimulus;

/// <summary>
/// Ends an unbroken run with a reset. That shows a missing reset only in a register that is away from its initial value,
/// so the last few inputs are drawn again if other inputs leave more registers away from theirs.
/// </summary>
internal static class ClosingReset
{
    private const int ResetCycles = 8;
    private const int TailCycles = 8;
    private const int Draws = 32;

    /// <summary>The ways to end the run, the best first. The last one leaves its inputs as they are.</summary>
    public static IEnumerable<InputSequence> Endings(Design design, RandomStimulus generator, InputSequence run, long seed)
    {
        var random = new SplitMix(~seed);
        run = run with { Closing = generator.Reset(ResetCycles, random) };
        if (design.Inputs.IsEmpty || design.HasExternals || run.Cycles > Effort.Steps(design))
            return [run];

        var tailCycles = (int)Math.Min(TailCycles, run.Cycles);
        List<StimulusRow> head = [.. run.Until(run.Cycles - tailCycles)];
        var fork = After(design, design.InitialState(), head);
        int Moved(long[] state) => design.Registers.Count(register => state[register.Index] != (long)register.Initial.Raw);

        var asDrawn = Moved(After(design, design.InitialState(), run.Rows));
        var better = Enumerable
            .Range(0, asDrawn == design.Registers.Length ? 0 : Draws)
            .Select(_ => Enumerable.Range(0, tailCycles).Select(_ => new StimulusRow(generator.Draw(random))).ToList())
            .Select(tail => (Rows: tail, Moved: Moved(After(design, fork, tail))))
            .Where(tail => tail.Moved > asDrawn)
            .OrderByDescending(tail => tail.Moved)
            .Select(tail => run with { Rows = head.Concat(tail.Rows) });
        return [.. better.Take(3), run];
    }

    private static long[] After(Design design, long[] start, IEnumerable<StimulusRow> rows)
    {
        var model = new FixedInterpreter(design);
        start.CopyTo(model.State, 0);
        foreach (var row in rows)
            row.PlayOn(model);
        return model.State;
    }
}
