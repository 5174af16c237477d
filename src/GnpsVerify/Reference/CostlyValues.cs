using GnpsVerify.Semantics;

namespace GnpsVerify.Reference;

/// <summary>Keeps the values of <see cref="Term.IsCostly"/> terms while the outermost is computed, during which the state stands still.</summary>
internal sealed class CostlyValues<T>(Func<Term, T> compute)
{
    private readonly Dictionary<Term, T> _known = [];
    private int _depth;

    public T Of(Term term)
    {
        if (_known.TryGetValue(term, out var value))
            return value;
        _depth++;
        try
        {
            return _known[term] = compute(term);
        }
        finally
        {
            if (--_depth == 0)
                _known.Clear();
        }
    }
}
