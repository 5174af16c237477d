using System.Runtime.CompilerServices;
using GnpsVerify.Checking.Watching;
using GnpsVerify.Reference;
using GnpsVerify.Results;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Checking;

/// <summary>
/// What the checker asks of a kind of timing. This class itself gives the plain answers: each clock edge is a step, and the outputs
/// show it at once.
/// </summary>
internal class CheckerTiming(FixedMachine model, long[]? stepInputs = null)
{
    private readonly WordEvaluator _terms = new(model.State);
    private readonly bool _hasTerms = !model.Design.Held.IsEmpty || model.Design.CompareConditions.Count > 0;
    private readonly long[] _ignoredInputs = model.Design.InitialState();

    /// <summary>The clock edges that the step under way has had. It is 0 between steps.</summary>
    public int Edges { get; protected set; }

    /// <summary>The cycles that the last step needs after its edge, to reach the outputs.</summary>
    public virtual int DrainingCycles => 0;

    /// <summary>The steps that have been taken, and whose outputs have yet to be compared.</summary>
    public virtual int UnderWay => 0;

    /// <summary>The step that gave the outputs which the RTL must show now, if that is not the latest.</summary>
    public virtual EarlierStep? ShownStep => null;

    /// <summary>The state into which the inputs go, as their wires now show them. A step that is under way ignores them.</summary>
    public long[] InputTarget => Edges == 0 ? StepInputs : _ignoredInputs;

    /// <summary>The state that holds the inputs of the step under way.</summary>
    public long[] StepInputs { get; } = stepInputs ?? model.State;

    /// <summary>For each of <see cref="Design.CompareConditions"/>, whether it held at the last <see cref="Drive"/>.</summary>
    public bool[] IsDue { get; } = new bool[model.Design.CompareConditions.Count];

    /// <summary>Why a run that matched to its end may have shown too little, each with what to do about it.</summary>
    public virtual IEnumerable<string> Doubts => [];

    /// <summary>It has found a fault by itself, and has ended its <see cref="PhasesOf"/> for that.</summary>
    public virtual bool HasFailed => false;

    protected FixedMachine Model => model;

    /// <summary>The phases that the checker is to take, if those are not the dump's own.</summary>
    public virtual DumpPhases PhasesOf(DumpPhases dump) => dump;

    /// <summary>
    /// At the end of a live run, the clock cycles that bring the steps under way to the outputs. Each is asked for after the one before was checked.
    /// </summary>
    public virtual IEnumerable<StimulusRow> Draining(long[] lastInputs) => [];

    /// <summary>Adds what only this timing knows of a run.</summary>
    public virtual RunResult AddTo(RunResult result) => result;

    /// <summary>Has the model compute what it shows in its present state, and which of that is to be compared.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Drive()
    {
        model.Drive();
        if (_hasTerms)
            EvaluateTerms();
    }

    /// <summary>Called at each rising edge outside reset. True if the model is to take a step, with the inputs that its state then has.</summary>
    public virtual bool TakeEdge(RowInfo row) => true;

    public virtual void Reset() { }

    /// <summary>May replace the model's outputs, in <see cref="FixedMachine.Driven"/>, and <see cref="IsDue"/>, by those that hold for the RTL now.</summary>
    public virtual void Expect(Phase phase) { }

    /// <summary>What helps to read a difference.</summary>
    public virtual IEnumerable<string> Notes(RowInfo row, Difference difference) => [];

    private void EvaluateTerms()
    {
        foreach (var held in model.Design.Held)
            model.State[held.Slot.Index] = _terms.Stored(held.Value);
        for (var index = 0; index < IsDue.Length; index++)
            IsDue[index] = _terms.Holds(model.Design.CompareConditions[index]);
    }
}
