using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;

namespace GnpsVerify.Semantics;

/// <summary>A model's <c>verification</c> section.</summary>
internal sealed record Expectations(ImmutableArray<InputRange> Environment, bool Strict, ImmutableArray<DeclaredProperty> Properties)
{
    public ImmutableArray<SerialLine> SerialLines { get; init; } = [];

    public ImmutableArray<CompareCondition> CompareConditions { get; init; } = [];

    public ImmutableArray<Waiver> Waivers { get; init; } = [];

    /// <summary>Set if the file has properties that were not read, so that no check of them all can pass.</summary>
    public string? Unread { get; init; }

    /// <summary>For <c>monitor</c>, where <c>backends.native</c> sets its own semantics.</summary>
    public bool? StrictInMonitor { get; init; }

    /// <summary>What is meant for TENNCell's other tools, such as raw SVA.</summary>
    public ImmutableArray<UncheckedPart> ForOtherTools { get; init; } = [];

    /// <summary>What only <c>monitor</c> heeds.</summary>
    public ImmutableArray<UncheckedPart> ForMonitor { get; init; } = [];

    public IEnumerable<Expr> Conditions => Properties.SelectMany(property => property.Conditions);
}

/// <summary>Given RTL may show anything on the output or register of this <paramref name="Name"/>, but <paramref name="When"/> this holds.</summary>
internal sealed record CompareCondition(string Name, Expr When, SourceSpan Span);

/// <summary>An input that carries UART frames of 8N1.</summary>
internal sealed record SerialLine(Port Port, int CyclesPerBit);

internal sealed record InputRange(Port Port, Quantity Least, Quantity Most, SourceSpan Span);
