using GnpsVerify.Diagnostics;

namespace GnpsVerify.Semantics;

/// <summary>A case of the arithmetic that a run should reach. The condition says that a step from the state does.</summary>
internal sealed record Corner(Term Condition, Scope Scope, SourceSpan Span, string Missing)
{
    /// <summary>If it has one, the corner is reached only once this has had each of its values under the condition.</summary>
    public Sweep? Sweep { get; init; }

    /// <summary>Narrower cases of it, which a run should try as well. They are made as they are asked for.</summary>
    public IEnumerable<Term> Aims { get; init; } = [];
}

internal sealed record Sweep(Term Index, int First, int Count);
