using GnpsVerify.Diagnostics;

namespace GnpsVerify.Results;

/// <summary>A remark, with its place in a file if it has one.</summary>
internal sealed record Finding(string Message, string? File = null, long? Line = null, int? Column = null)
{
    public static Finding At(SourceSpan? span, string message) => new(message, span?.Path, span?.Line, span?.Column);

    /// <summary>The message without its remedy.</summary>
    public static Finding Briefly(Diagnostic said) => At(said.Span, said.Message);

    /// <summary>The message with its remedy.</summary>
    public static Finding? Of(Diagnostic? said) => said is null ? null : At(said.Span, $"{said.Message}. {said.Remedy}".TrimEnd());

    public override string ToString() => File is null ? Message : $"{File}:{Line}:{Column}: {Message}";
}
