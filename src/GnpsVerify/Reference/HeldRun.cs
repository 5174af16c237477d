using GnpsVerify.Semantics;

namespace GnpsVerify.Reference;

/// <summary>The model alone with its inputs held. It strides over counting, and notices when it goes round in a circle.</summary>
/// <param name="machine">It starts from this machine's state, and steps this very machine unless it is <see cref="Compiling"/>.</param>
/// <param name="depth">The steps from reset to that state.</param>
internal sealed class HeldRun(FixedMachine machine, long depth = 0)
{
    public const long DeepestState = 1L << 61;

    private readonly long[] _landmark = [.. machine.State];
    private long _nextStride;
    private long _pause = 1;

    public FixedMachine Machine { get; private set; } = machine;

    /// <summary>The state before the last <see cref="Step"/>.</summary>
    public long[] Before { get; } = [.. machine.State];

    public long Depth { get; private set; } = depth;

    /// <summary>The steps that were taken one by one.</summary>
    public long StepsTaken { get; private set; }

    /// <summary>True after as many single steps as a few seconds allow.</summary>
    public bool IsSpent => StepsTaken > MostSteps;

    /// <summary>False while trying to <see cref="Skip"/> is paused.</summary>
    public bool MaySkip => StepsTaken >= _nextStride;

    /// <summary>The last step changed nothing, or led to a state that the run has had before.</summary>
    public bool IsInCircle => Machine.State.AsSpan().SequenceEqual(Before) || Machine.State.AsSpan().SequenceEqual(_landmark);

    private bool MayCompile { get; init; }

    private long MostSteps { get; } = Effort.Steps(machine.Design, share: machine.Design.HasCostlyAliases ? 0.1 : 300);

    /// <summary>A run on a machine of its own, which keeps no record and is compiled once that pays.</summary>
    public static HeldRun Compiling(Design design, long[] start)
    {
        var interpreter = new FixedInterpreter(design);
        start.CopyTo(interpreter.State, 0);
        return new HeldRun(interpreter) { MayCompile = !design.IsOnlyInterpreted };
    }

    public void Step()
    {
        // Brent's way of noticing a circle: the landmark moves on at each power of two.
        if (long.IsPow2(StepsTaken))
            Machine.State.CopyTo(_landmark, 0);
        if (++StepsTaken == StepCompiler.StepsBeforeCompiling && MayCompile)
        {
            var compiled = new CompiledFixedMachine(Machine.Design, Noted.Nothing);
            Machine.State.CopyTo(compiled.State, 0);
            Machine = compiled;
        }
        Machine.State.AsSpan().CopyTo(Before);
        Machine.Run(1);
        Depth++;
    }

    /// <summary>After a step, skips up to <paramref name="most"/> more that go alike; see <see cref="Stride.Skip"/>.</summary>
    public long Skip(long most, int margin = 1, SteadyConditions? steady = null)
    {
        if (!MaySkip || most == 0)
            return 0;
        var skipped = Stride.Skip(Machine, Before, most, margin, steady);
        // A try costs a few interpreted steps but hundreds of compiled ones, so it is made less often while it gains little.
        var (gain, longestPause) = MayCompile ? (_pause, 1 << 12) : (0, 1 << 6);
        _pause = skipped > gain ? 1 : Math.Min(2 * _pause, longestPause);
        _nextStride = StepsTaken + _pause;
        Depth += skipped;
        return skipped;
    }

    /// <summary>False if the run is spent before it has that <see cref="Depth"/>.</summary>
    public bool AdvanceTo(long target, CancellationToken cancel)
    {
        while (Depth < target && !IsSpent)
        {
            cancel.ThrowIfCancellationRequested();
            Step();
            Skip(target - Depth);
        }
        return Depth == target;
    }
}
