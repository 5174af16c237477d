using System.Runtime.CompilerServices;
using GnpsVerify.Semantics;

namespace GnpsVerify.Reference;

/// <summary>The compiled twin of <see cref="FixedInterpreter"/>. Without <c>keepRecord</c> it notes neither coverage nor overflow.</summary>
internal sealed class CompiledFixedMachine : FixedMachine
{
    private readonly bool[] _overflowed = new bool[1];
    private readonly Action<long> _run;
    private readonly Action _drive;

    public CompiledFixedMachine(Design design, bool keepRecord = true, FastPaths? fastPaths = null)
        : base(design)
    {
        var record = keepRecord ? new RunRecord(Seen, EverFired, _overflowed) : null;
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
