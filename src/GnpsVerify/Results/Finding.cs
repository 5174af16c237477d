using GnpsVerify.Diagnostics;

namespace GnpsVerify.Results;

/// <summary>A remark, with its place in a file if it has one. A warning or an error also has a <paramref name="Code"/>.</summary>
internal sealed record Finding(string Message, string? File = null, long? Line = null, int? Column = null, string? Code = null)
{
    public static Finding At(SourceSpan? span, string message) => new(message, span?.Path, span?.Line, span?.Column);

    public static Finding At(CodeAt where, string message) => At(where.Span, message) with { Code = where.Code.Name() };

    /// <summary>The message without its remedy.</summary>
    public static Finding Briefly(Diagnostic said) => At(said.Where, said.Message);

    /// <summary>The message with its remedy.</summary>
    public static Finding? Of(Diagnostic? said) => said is null ? null : At(said.Where, $"{said.Message}. {said.Remedy}".TrimEnd());

    /// <summary>In the form of a <see cref="Diagnostic"/>, which editors can follow: the place, and then the severity.</summary>
    public string As(Severity severity) => $"{Place}{Diagnostic.Label(severity)}{Codes.Tagged(Message, Code)}";

    public override string ToString() => Place + Codes.Tagged(Message, Code);

    private string Place => File is null ? "" : $"{File}:{Line}:{Column}: ";
}
