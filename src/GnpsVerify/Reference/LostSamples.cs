using GnpsVerify.Diagnostics;
using GnpsVerify.Semantics;

namespace GnpsVerify.Reference;

/// <summary>Finds, for each import with a stream and no <c>ready</c> on its input, the first offer that it was too busy to take.</summary>
internal sealed class LostSamples(Design design)
{
    private readonly List<StreamedImport> _watched = [.. design.Streams.Where(import => import.LosesSample is not null)];

    public List<Diagnostic> Warnings { get; } = [];

    public bool IsWatching => _watched.Count > 0;

    /// <summary>The <paramref name="moment"/> is such as "in cycle 7".</summary>
    public static Diagnostic Warning(Handshake stream, string prefix, string moment) =>
        Diagnostic.Warning(
            Code.LostSample.At(stream.InValid.Span),
            $"{moment}, '{prefix}{stream.InValid.Name}' came while the step before was not over, so its sample was lost",
            "Give the stream's 'in' a 'ready' and wait for it, or leave more cycles between two samples."
        );

    /// <summary><paramref name="holds"/> judges a condition on the state before the clock edge. The <paramref name="unit"/> is what the run counts.</summary>
    public void Watch(Func<Term, bool> holds, string unit, long count)
    {
        for (var index = 0; index < _watched.Count; index++)
        {
            if (!holds(_watched[index].LosesSample!))
                continue;
            Warnings.Add(Warning(_watched[index].Stream, _watched[index].Scope.Prefix, $"at {unit} {count}"));
            _watched.RemoveAt(index--);
        }
    }
}
