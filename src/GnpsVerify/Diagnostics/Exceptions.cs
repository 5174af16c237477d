namespace GnpsVerify.Diagnostics;

/// <summary>A fault in a user's file or command line. Its message is ready to print.</summary>
internal class InputException(ImmutableArray<Diagnostic> diagnostics, Exception? cause = null) : Exception(null, cause)
{
    public InputException(SourceSpan? span, string message, string? remedy = null)
        : this([Diagnostic.Error(span, message, remedy)]) { }

    public ImmutableArray<Diagnostic> Diagnostics => diagnostics;

    public override string Message => string.Join('\n', diagnostics);
}

/// <summary>Input past one of the <see cref="Limits"/>. It ends the reading at once.</summary>
internal sealed class LimitException(SourceSpan? span, string what, long limit, string remedy)
    : InputException(span, $"{what} is past the limit of {limit:N0}", remedy);

/// <summary>A tool is missing, crashed, timed out, or gave an answer that cannot be trusted.</summary>
internal class ToolException(string message) : Exception(message);

/// <summary>A simulator could not compile the RTL.</summary>
internal sealed class BuildException(string message) : ToolException(message);
