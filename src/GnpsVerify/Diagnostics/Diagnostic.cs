using System.Text;

namespace GnpsVerify.Diagnostics;

internal enum Severity
{
    Warning,

    /// <summary>A warning that has no bearing on real arithmetic.</summary>
    HardwareWarning,

    /// <summary>An error for hardware, and no obstacle to real arithmetic.</summary>
    HardwareError,

    Error,
}

internal sealed record Diagnostic(Severity Severity, CodeAt Where, string Message, string? Remedy = null)
{
    private const int QuotedWidth = 120;

    public Code Code => Where.Code;

    public SourceSpan? Span => Where.Span;

    /// <summary>It was a <see cref="Severity.HardwareError"/>, and is a warning only because no hardware was asked for.</summary>
    public bool RulesOutHardware { get; init; }

    public static Diagnostic Error(CodeAt where, string message, string? remedy = null) => new(Severity.Error, where, message, remedy);

    public static Diagnostic Warning(CodeAt where, string message, string? remedy = null) => new(Severity.Warning, where, message, remedy);

    public static string Label(Severity severity) => severity == Severity.Warning ? "warning: " : "error: ";

    public override string ToString()
    {
        var text = new StringBuilder(Span is null ? "" : $"{Span}: ");
        text.Append(Label(Severity)).Append(Codes.Tagged(Printable.Text(Message), Code.Name()));
        if (Span is { Source: { } source } span)
            Quote(text, source.Line((int)span.Line), span);
        if (Remedy is not null)
            text.Append("\n  ").Append(Printable.Text(Remedy));
        return text.ToString();
    }

    private static void Quote(StringBuilder text, ReadOnlySpan<char> line, SourceSpan span)
    {
        var column = Math.Min(span.Column - 1, line.Length);
        var skipped = line.Length <= QuotedWidth ? 0 : Math.Max(0, column - QuotedWidth / 2);
        var shown = line.Slice(skipped, Math.Min(QuotedWidth, line.Length - skipped));
        text.Append("\n    ").Append(Printable.Line(shown.ToString())).Append("\n    ").Append(' ', column - skipped);
        text.Append('^', Math.Max(1, Math.Min(span.Length, shown.Length - (column - skipped))));
    }
}
