using GnpsVerify.Diagnostics;
using GnpsVerify.Semantics;

namespace GnpsVerify.Reference;

/// <summary>The model with no hardware beside it, in either arithmetic. It compiles itself once the run is long enough.</summary>
internal sealed class LoneModel
{
    private readonly Design _design;
    private readonly RealMachine? _real;
    private readonly long[] _before;
    private FixedMachine? _fixed;
    private bool _isCompiled;

    public LoneModel(Design design, bool isFixed, ImportTiming timing, long seed)
    {
        design.RefuseReadExternals();
        _design = design;
        _before = design.InitialState();
        Row = new Row(design);
        Lost = new LostSamples(design);
        _real = isFixed ? null : new RealMachine(design, timing, seed);
        _fixed = isFixed ? FixedMachine.Uncompiled(design) : null;
    }

    /// <summary>Null in hardware arithmetic.</summary>
    public RealMachine? Real => _real;

    /// <summary>Kept only in hardware arithmetic.</summary>
    public Row Row { get; }

    public long Steps { get; private set; }

    public LostSamples Lost { get; }

    /// <summary>The first overflow in hardware arithmetic, with the number of its step.</summary>
    public (long Step, Overflow What)? FirstOverflow { get; private set; }

    /// <summary>Takes each step of the table, and yields after it.</summary>
    public IEnumerable<long> Play(InputRows table, CancellationToken cancel)
    {
        while (table.Next() is { } row)
        {
            if (table.CountsClocks)
                throw InputTable.OnlyForVerify(row.Span);
            if (row.Reset || row.Start.Count > 0)
                throw new InputException(
                    Code.BadTable.At(row.Span),
                    "the model alone cannot be reset, or have its registers loaded",
                    "Replay this table with: gnps-verify MODEL --input FILE"
                );
            foreach (var (slot, cell) in _design.Inputs.Zip(row.Inputs))
            {
                if (_real is not null)
                    _real.State[slot.Index] = cell.Real();
                else
                    _fixed!.State[slot.Index] = cell.Encode(slot.Type);
            }

            for (long repeat = 0; repeat < row.Cycles; repeat++)
            {
                Run(1, cancel);
                yield return Steps;
                Expect(Steps);
            }
        }
    }

    /// <summary>Says that the run will have about this many steps.</summary>
    public void Expect(long steps)
    {
        if (_isCompiled || !StepCompiler.PaysOff(_design, steps))
            return;
        _isCompiled = true;
        _real?.Compile();
        if (_fixed is { } interpreter)
            interpreter.State.CopyTo((_fixed = new CompiledFixedMachine(_design, Noted.Overflow)).State, 0);
    }

    public void Run(long steps, CancellationToken cancel)
    {
        cancel.ThrowIfCancellationRequested();
        for (; steps > 0 && Lost.IsWatching; steps--)
        {
            Lost.Watch(Holds, "step", Steps + 1);
            Take(1);
        }
        if (steps > 0)
            Take(steps);
    }

    private bool Holds(Term condition) => _real is null ? new WordEvaluator(_fixed!.State).Holds(condition) : _real.Value(condition) != 0;

    private void Take(long steps)
    {
        _real?.Run(steps);
        if (_fixed is not null)
            RunFixed(_fixed, steps);
        Steps += steps;
    }

    private void RunFixed(FixedMachine machine, long steps)
    {
        machine.State.CopyTo(_before, 0);
        machine.Run(steps);
        machine.Drive();
        if (machine.Overflowed && FirstOverflow is null)
            FindOverflow(machine, steps);
        Row.Follow(_before, machine.State);
    }

    // The steps are retaken one at a time, so the machine ends in the state that it had.
    private void FindOverflow(FixedMachine machine, long steps)
    {
        var (before, taken) = (new long[_before.Length], 0L);
        _before.CopyTo(machine.State, 0);
        for (machine.Overflowed = false; taken < steps && !machine.Overflowed; taken++)
        {
            machine.State.CopyTo(before, 0);
            machine.Run(1);
            machine.Drive();
        }
        machine.Run(steps - taken);
        if (Overflow.InCycleFrom(_design, before) is { } overflow)
            FirstOverflow = (Steps + taken, overflow);
    }
}
