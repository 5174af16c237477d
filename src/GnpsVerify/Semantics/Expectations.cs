using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;

namespace GnpsVerify.Semantics;

/// <summary>A model's <c>verification</c> section.</summary>
internal sealed record Expectations(ImmutableArray<InputRange> Environment, bool Strict, ImmutableArray<Property> Properties)
{
    public IEnumerable<Expr> Conditions => Properties.SelectMany(property => new[] { property.Condition, property.Trigger }).OfType<Expr>();
}

internal sealed record InputRange(Port Port, Quantity Least, Quantity Most, SourceSpan Span);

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
);
