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
/// A property as its file has it. The window runs from <paramref name="Earliest"/> to <paramref name="Latest"/> rows after the trigger, or after
/// <paramref name="FromStep"/> when there is none. <c>never: P</c> is held as <c>always: !P</c>.
/// </summary>
internal sealed record DeclaredProperty(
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

/// <summary>A property that a design checks: one of the root's, or of an instance that is asked for its own. Its conditions read a row.</summary>
internal sealed class Property(DeclaredProperty declared, Scope scope, Func<Signal, Term> onRow)
{
    public DeclaredProperty Declared => declared;

    public Scope Scope => scope;

    public string Id { get; } = scope.Prefix + declared.Id;

    public SourceSpan Span => declared.Span;

    public PropertyKind Kind { get; } = declared.Kind;

    public long FromStep => declared.FromStep;

    public int Earliest => declared.Earliest;

    public int? Latest => declared.Latest;

    public ScopedExpr Condition { get; } = new(declared.Condition, scope, onRow);

    public ScopedExpr? Trigger { get; } = declared.Trigger is { } trigger ? new(trigger, scope, onRow) : null;

    /// <summary>Within an import with a stream: holds on those of the design's rows that are the import's. The others do not count.</summary>
    public ScopedExpr? IsNewRow { get; init; }

    public IEnumerable<ScopedExpr> Conditions => Trigger is null ? [Condition] : [Condition, Trigger];

    /// <summary>False if a condition needs what hardware arithmetic lacks, such as log().</summary>
    public bool CanCompute => Conditions.All(condition => condition.CanCompute);

    /// <summary>An obligation that is open at the end of a run fails it.</summary>
    public bool IsStrict => scope.Module.Expectations.Strict;

    public bool IsStrictInMonitor => scope.Module.Expectations.StrictInMonitor ?? IsStrict;
}
