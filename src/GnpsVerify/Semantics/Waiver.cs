using GnpsVerify.Diagnostics;

namespace GnpsVerify.Semantics;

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
