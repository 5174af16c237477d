using GnpsVerify.Diagnostics;

namespace GnpsVerify.Semantics;

internal enum PropertyKind
{
    Always,
    Eventually,
    Response,
    Persistence,
    Cover,
}

/// <summary>
/// The window runs from <paramref name="Earliest"/> to <paramref name="Latest"/> rows after the trigger, or after
/// <paramref name="FromStep"/> when there is none. <c>never: P</c> is held as <c>always: !P</c>.
/// </summary>
internal sealed record Property(
    string Id,
    SourceSpan Span,
    PropertyKind Kind,
    Expr Condition,
    Expr? Trigger,
    long FromStep,
    int Earliest,
    int? Latest
)
{
    /// <summary>False if it has <c>targets</c>, and those leave out <c>native</c>.</summary>
    public bool IsForMonitor { get; init; } = true;

    /// <summary>Its numbers of steps as they were written.</summary>
    public ImmutableArray<Expr> Timing { get; init; } = [];

    public IEnumerable<Expr> Conditions => Trigger is null ? [Condition] : [Condition, Trigger];
}
