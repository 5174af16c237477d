using GnpsVerify.Semantics;

namespace GnpsVerify.Reference;

/// <summary>The model alone with its inputs held. It strides over counting, and is compiled once that pays.</summary>
internal sealed class HeldRun
{
    private const int LongestPause = 1 << 12;

    private long _stepsTaken;
    private long _nextStride;
    private long _pause = 1;

    public HeldRun(Design design, long[] start)
    {
        (Machine, Before) = (new FixedInterpreter(design), [.. start]);
        start.CopyTo(Machine.State, 0);
    }

    public FixedMachine Machine { get; private set; }

    /// <summary>The state before the last <see cref="Step"/>.</summary>
    public long[] Before { get; }

    /// <summary>True after as many single steps as a few seconds allow. A count, so that a run is the same on every machine.</summary>
    public bool IsSpent => _stepsTaken > 600_000_000 / (Machine.Design.Rules.Length + 3);

    /// <summary>False while trying to <see cref="Skip"/> is paused.</summary>
    public bool MaySkip => _stepsTaken >= _nextStride;

    public void Step()
    {
        if (++_stepsTaken == StepCompiler.StepsBeforeCompiling)
        {
            var compiled = new CompiledFixedMachine(Machine.Design, Noted.Nothing);
            Machine.State.CopyTo(compiled.State, 0);
            Machine = compiled;
        }
        Machine.State.AsSpan().CopyTo(Before);
        Machine.Run(1);
    }

    /// <summary>After a step, skips up to <paramref name="most"/> more that go alike and leave the conditions as they are.</summary>
    public long Skip(long most, IReadOnlyList<Condition> steady)
    {
        if (!MaySkip || most == 0)
            return 0;
        var skipped = Stride.Skip(Machine, Before, most, margin: 1, steady);
        // Trying costs far more than a step, so it is done less often while it gains little.
        _pause = skipped > _pause ? 1 : Math.Min(2 * _pause, LongestPause);
        _nextStride = _stepsTaken + _pause;
        return skipped;
    }

    /// <summary>False if the run is spent first.</summary>
    public bool Advance(long steps, CancellationToken cancel)
    {
        while (steps > 0 && !IsSpent)
        {
            cancel.ThrowIfCancellationRequested();
            Step();
            steps--;
            steps -= Skip(steps, []);
        }
        return steps == 0;
    }
}
