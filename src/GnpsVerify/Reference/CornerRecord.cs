using GnpsVerify.Semantics;

namespace GnpsVerify.Reference;

/// <summary>Notes which corners of the arithmetic a run's steps reach.</summary>
internal sealed class CornerRecord
{
    private const int StepsBeforeCompiling = 20_000;

    private readonly Design _design;
    private readonly ImmutableArray<Corner> _corners;
    private readonly long[] _state;
    private readonly WordEvaluator _terms;
    private Action? _compiled;
    private long _steps;

    public CornerRecord(Design design)
    {
        (_design, _corners, _state) = (design, design.Corners.Value, design.InitialState());
        (_terms, Reached) = (new WordEvaluator(_state), new bool[_corners.Length]);
    }

    public bool[] Reached { get; }

    public void NoteStepFrom(long[] state)
    {
        state.AsSpan().CopyTo(_state);
        if (++_steps == StepsBeforeCompiling && Reached.Contains(false))
            _compiled = new FixedCompiler(_design, _state, []).CompileCorners(Reached);
        if (_compiled is not null)
        {
            _compiled();
            return;
        }
        for (var index = 0; index < Reached.Length; index++)
            Reached[index] = Reached[index] || _terms.Holds(_corners[index].Condition);
    }
}
