namespace GnpsVerify.Diagnostics;

/// <summary>A fault in a user's file or command line. Its message is ready to print.</summary>
internal class InputException(ImmutableArray<Diagnostic> diagnostics, Exception? cause = null) : Exception(null, cause)
{
    public InputException(CodeAt where, string message, string? remedy = null)
        : this([Diagnostic.Error(where, message, remedy)]) { }

    public ImmutableArray<Diagnostic> Diagnostics => diagnostics;

    public bool Has(Code code) => diagnostics.Any(diagnostic => diagnostic.Code == code);

    public override string Message => string.Join('\n', diagnostics);
}

/// <summary>Input past one of the <see cref="Limits"/>. It ends the reading at once.</summary>
internal sealed class LimitException(SourceSpan? span, string what, long limit, string remedy)
    : InputException(Code.Limit.At(span), $"{what} is past the limit of {limit:N0}", remedy);

/// <summary>A tool is missing, crashed, timed out, or gave an answer that cannot be trusted.</summary>
internal sealed class ToolException(string message, Code code = Code.ToolFailed) : Exception(message)
{
    public Code Code => code;

    /// <summary>The end of what the tool printed, if that tells more.</summary>
    public IReadOnlyList<string> Log { get; init; } = [];
}
