using GnpsVerify.Reference;
using GnpsVerify.Semantics;

namespace GnpsVerify.Stimulus;

/// <summary>Runs the model alone, with inputs held, to find reachable states just before something new happens.</summary>
internal sealed class RunAhead(FixedMachine scout, CancellationToken cancel)
{
    private const int Lead = 2,
        Window = 8,
        MostEvents = 48,
        LongStride = 64;
    private const long DeepestState = 1L << 61;

    private readonly Design _design = scout.Design;
    private readonly List<StimulusRow> _found = [];
    private readonly HashSet<string> _events = [];
    private long _windowEnd = -1;

    public IReadOnlyList<StimulusRow> Found => _found;

    /// <summary>Explores from reset. With <paramref name="persist"/> it goes on, compiled, if no stride helps and rules remain unfired.</summary>
    public void Explore(StimulusRow inputs, long budget, bool persist)
    {
        (inputs with { Reset = true }).ApplyTo(scout);
        _windowEnd = -1;
        var (depth, nextTry, pause, landmark) = (0L, 0L, 1L, (long[])[.. scout.State]);
        for (long step = 1; step <= budget && depth < DeepestState; step++)
        {
            cancel.ThrowIfCancellationRequested();
            var before = Step(depth++);
            if (step >= nextTry && depth >= _windowEnd)
            {
                var skipped = scout.State.AsSpan().SequenceEqual(before) ? 0 : Stride.Skip(scout, before, DeepestState - depth, Lead);
                depth += skipped;
                pause = skipped > 0 ? 1 : Math.Min(pause * 2, 64);
                nextTry = step + pause;
                if (
                    skipped >= LongStride
                    && depth < DeepestState - Window
                    && _events.Count < MostEvents
                    && _events.Add(string.Join(' ', scout.State))
                )
                    Record([.. scout.State], depth);
            }
            // Brent's way of noticing that the states repeat.
            if (scout.State.AsSpan().SequenceEqual(landmark))
                return;
            if (long.IsPow2(step))
                landmark = [.. scout.State];
        }
        if (persist && scout.EverFired.Contains(false) && depth < DeepestState)
            Persist(depth);
    }

    private static int Progress(FixedMachine machine)
    {
        var count = machine.EverFired.AsSpan().Count(true);
        foreach (var seen in machine.Seen)
            count += byte.PopCount(seen);
        return count;
    }

    private static int Cost(Term term) =>
        term switch
        {
            Term.Operation { Operator: Operator.Sqrt or Operator.Hypot or Operator.Sin or Operator.Cos or Operator.Atan or Operator.Atan2 }
            or { Type.Width: > 128 } => 100,
            Term.Wire or Term.Round or Term.Operation => 0,
            Term.Fit { Source: Term.Operation { NeedsRounding: true } } or { Type.Width: > 48 } => 8,
            _ => 1,
        };

    private long[] Step(long depth)
    {
        var (before, known) = ((long[])[.. scout.State], Progress(scout));
        scout.Run(1);
        if (Progress(scout) > known && depth >= _windowEnd)
            Record(before, depth);
        return before;
    }

    private void Record(long[] state, long depth)
    {
        _found.Add(StimulusRow.From(_design, state, Window, Jump.To(_design, state, Origin.Reached, depth)));
        _windowEnd = depth + Window;
    }

    // Runs in blocks; a block that reaches something new is halved until the step is found.
    private void Persist(long depth)
    {
        // Only a small design, such as a timer behind a prescaler, gets far enough in a moment to find anything.
        var cost = _design.Rules.SelectMany(rule => rule.Guard.Walk().Concat(rule.Production.Walk())).Sum(Cost);
        if (cost > 80)
            return;
        var budget = 2_000_000_000 / Math.Max(cost, 20);
        var fast = new CompiledFixedMachine(_design);
        for (long block = budget / 64, end = depth + budget; depth < end && scout.EverFired.Contains(false); )
        {
            cancel.ThrowIfCancellationRequested();
            scout.State.CopyTo(fast.State, 0);
            scout.Seen.CopyTo(fast.Seen, 0);
            scout.EverFired.CopyTo(fast.EverFired, 0);
            fast.Run(block);
            if (Progress(fast) == Progress(scout))
            {
                fast.State.CopyTo(scout.State, 0);
                (depth, block) = (depth + block, Math.Min(block * 2, budget / 64));
            }
            else if (block > 1)
            {
                block /= 2;
            }
            else
            {
                Step(depth++);
            }
        }
    }
}
