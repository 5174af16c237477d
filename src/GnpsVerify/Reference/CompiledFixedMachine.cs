using System.Runtime.CompilerServices;
using GnpsVerify.Semantics;

namespace GnpsVerify.Reference;

/// <summary>What compiled steps note as they go. Each costs time.</summary>
internal enum Noted
{
    Nothing,
    Overflow,
    OverflowAndCoverage,
}

/// <summary>The compiled twin of <see cref="FixedInterpreter"/>.</summary>
internal sealed class CompiledFixedMachine : FixedMachine
{
    private readonly bool[] _overflowed = new bool[1];
    private readonly Action<long> _run;
    private readonly Action _drive;

    public CompiledFixedMachine(Design design, Noted noted = Noted.OverflowAndCoverage, FastPaths? fastPaths = null)
        : base(design)
    {
        var record = noted switch
        {
            Noted.Nothing => null,
            Noted.Overflow => new RunRecord(_overflowed),
            Noted.OverflowAndCoverage => new RunRecord(_overflowed, Seen, EverFired),
        };
        _run = new FixedCompiler(design, State, Fired, record, fastPaths).CompileRun();
        _drive = new FixedCompiler(design, State, Fired, record, fastPaths).CompileDrive(Driven);
    }

    public override void Run(long steps)
    {
        _run(steps);
        CollectOverflow();
    }

    public override void Drive()
    {
        _drive();
        CollectOverflow();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CollectOverflow()
    {
        if (_overflowed[0])
            (Overflowed, _overflowed[0]) = (true, false);
    }
}
