using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;

namespace GnpsVerify.Semantics;

/// <summary>A model's <c>verification</c> section.</summary>
internal sealed record Expectations(ImmutableArray<InputRange> Environment, bool Strict, ImmutableArray<Property> Properties)
{
    public ImmutableArray<SerialLine> SerialLines { get; init; } = [];

    public ImmutableArray<Waiver> Waivers { get; init; } = [];

    /// <summary>For <c>monitor</c>, where <c>backends.native</c> sets its own semantics.</summary>
    public bool? StrictInMonitor { get; init; }

    /// <summary>What is meant for TENNCell's other tools, such as raw SVA.</summary>
    public ImmutableArray<Aside> ForOtherTools { get; init; } = [];

    /// <summary>What only <c>monitor</c> heeds.</summary>
    public ImmutableArray<Aside> ForMonitor { get; init; } = [];

    public IEnumerable<Expr> Conditions => Properties.SelectMany(property => new[] { property.Condition, property.Trigger }).OfType<Expr>();
}

/// <summary>A part of the <c>verification</c> section that some commands pass over.</summary>
internal sealed record Aside(SourceSpan Span, string What)
{
    /// <summary>One warning for all that a command passes over, or none.</summary>
    public static Diagnostic[] PassedOver(Design design, bool isMonitor)
    {
        var root = design.Root.Expectations;
        var ofImports = design
            .Modules.Where(module => module != design.Root)
            .SelectMany(
                module => module.Expectations.Properties.Take(1),
                (module, first) => new Aside(first.Span, $"the properties of the import {Path.GetFileName(module.Path)}")
            );
        List<Aside> asides = [.. root.ForOtherTools, .. isMonitor ? [] : root.ForMonitor, .. ofImports];
        var remedy = isMonitor
            ? "Only the root's own 'properties' are checked."
            : "All of the root's own 'properties' are checked, under verification.trace_semantics, and nothing else is.";
        return asides.Count == 0
            ? []
            :
            [
                Diagnostic.Warning(
                    asides[0].Span with
                    {
                        Source = null,
                    },
                    $"passed over: {Printable.List(asides.Select(aside => aside.What))}",
                    remedy
                ),
            ];
    }
}

/// <summary>An input that carries UART frames of 8N1.</summary>
internal sealed record SerialLine(Port Port, int CyclesPerBit);

internal enum WaiverKind
{
    Rule,
    State,
    Comparison,
}

/// <summary>The user's word that something is meant to be unreachable. <paramref name="Instance"/> is a path from its module.</summary>
internal sealed record Waiver(SourceSpan Span, WaiverKind Kind, string Subject, string? Instance, string Reason)
{
    public bool Covers(FlatRule rule) => Kind == WaiverKind.Rule && Names(rule.Source.Text);

    public bool Covers(Comparison comparison) =>
        comparison.State is { } state
            ? Kind == WaiverKind.State && Names(state[comparison.Scope.Prefix.Length..])
            : Kind == WaiverKind.Comparison && Names(comparison.At.Text);

    /// <summary>The <see cref="Scope.Prefix"/> of the instance that it speaks of, given that of the one whose file it is in.</summary>
    public string PrefixFrom(Scope own) => own.Prefix + (Instance is null ? "" : $"{Instance}.");

    private bool Names(string text) => text.Where(c => !char.IsWhiteSpace(c)).SequenceEqual(Subject.Where(c => !char.IsWhiteSpace(c)));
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
)
{
    /// <summary>False if it has <c>targets</c>, and those leave out <c>native</c>.</summary>
    public bool IsForMonitor { get; init; } = true;

    /// <summary>Its numbers of steps as they were written.</summary>
    public ImmutableArray<Expr> Timing { get; init; } = [];
}
