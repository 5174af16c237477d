using GnpsVerify.Semantics;

namespace GnpsVerify.Reference;

/// <summary>Notes which corners of the arithmetic a run's steps reach.</summary>
internal sealed class CornerRecord
{
    private readonly Design _design;
    private readonly ImmutableArray<Corner> _corners;
    private readonly long[] _state;
    private readonly WordEvaluator _terms;
    private readonly bool[] _held;
    private readonly Dictionary<Corner, HashSet<int>> _unswept;
    private Action? _compiled;
    private long _steps;

    public CornerRecord(Design design)
    {
        (_design, _corners, _state) = (design, design.Corners.Value, design.InitialState());
        (_terms, _held) = (new WordEvaluator(_state), new bool[_corners.Length]);
        _unswept = _corners
            .Where(corner => corner.Sweep is not null)
            .ToDictionary(corner => corner, corner => Enumerable.Range(corner.Sweep!.First, corner.Sweep.Count).ToHashSet());
    }

    public bool[] Reached => [.. _corners.Zip(_held, (corner, held) => held && !(_unswept.GetValueOrDefault(corner)?.Count > 0))];

    public void NoteStepFrom(long[] state)
    {
        state.AsSpan().CopyTo(_state);
        foreach (var (corner, values) in _unswept)
        {
            if (values.Count > 0 && _terms.Holds(corner.Condition))
                values.Remove(int.CreateSaturating(_terms.Value(corner.Sweep!.Index)));
        }

        if (++_steps == StepCompiler.StepsBeforeCompiling && _held.Contains(false))
            _compiled = new FixedCompiler(_design, _state, []).CompileCorners(_held);
        if (_compiled is not null)
        {
            _compiled();
            return;
        }
        for (var index = 0; index < _held.Length; index++)
            _held[index] = _held[index] || _terms.Holds(_corners[index].Condition);
    }
}
